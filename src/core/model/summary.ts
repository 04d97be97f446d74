import type { RiskSummary } from '../../../schemas/risk-model.js';
import { finiteOrNull } from '../math/numbers.js';
import { adjustmentCoefficient } from './adjustment-coefficient.js';
import type { RiskModel } from './risk-model.js';

export function summarizeRiskModel(model: RiskModel): RiskSummary {
  const { claims, arrivals, premium } = model;
  const premiumRate = finiteOrNull(premium.meanRate);
  return {
    premiumRate,
    ...(premium.cededRate !== undefined && {
      grossPremiumRate: finiteOrNull(premium.meanRate + premium.cededRate),
      cededPremiumRate: premium.cededRate,
      netPremiumRate: premiumRate,
    }),
    loading: claims.mean === Infinity ? null : finiteOrNull(model.loading),
    meanClaim: finiteOrNull(claims.mean),
    claimRate: arrivals.rate > 0 ? arrivals.rate : null,
    tail: claims.tailClass,
    tailIndex: finiteOrNull(claims.tailIndex),
    adjustmentCoefficient: finiteOrNull(adjustmentCoefficient(model)),
  };
}
