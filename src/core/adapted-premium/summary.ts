import type { AdaptedPremiumSummary } from '../../../schemas/adapted-premium.js';
import { finiteOrNull } from '../math/numbers.js';
import { adjustmentCoefficient } from '../model/adjustment-coefficient.js';
import { resolveRiskModel } from '../model/resolve.js';
import { adaptedAdjustmentCoefficient, smallLoadingExpansion } from './adjustment-coefficient.js';
import { fixedPremiumModel } from './fixed-premium.js';
import type { AdaptedPremiumModel } from './model.js';

export function summarizeAdaptedPremium(model: AdaptedPremiumModel): AdaptedPremiumSummary {
  const { claims, pace, rule } = model;
  const expansion = smallLoadingExpansion(model);
  return {
    premiumRate: finiteOrNull((1 + rule.loading) * pace * claims.mean),
    meanClaim: claims.mean,
    tail: claims.tailClass,
    adjustmentCoefficient: finiteOrNull(adaptedAdjustmentCoefficient(model)),
    fixedPremiumAdjustmentCoefficient: finiteOrNull(adjustmentCoefficient(resolveRiskModel(fixedPremiumModel(model)))),
    ...(expansion && {
      smallLoading: {
        adjustmentCoefficient: finiteOrNull(expansion.adapted),
        fixedPremiumAdjustmentCoefficient: finiteOrNull(expansion.fixed),
      },
    }),
  };
}
