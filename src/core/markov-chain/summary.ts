import type { MarkovChainSummary } from '../../../schemas/markov-chain.js';
import { finiteOrNull, sortedDistinct } from '../math/numbers.js';
import { lundbergExponent } from './bounds.js';
import { certainRuinCauses } from './certain-ruin.js';
import { hienCoefficients, hienLimit } from './hien.js';
import type { MarkovChainModel } from './model.js';

export function summarizeMarkovChainModel(
  model: MarkovChainModel,
  periods: readonly number[] = [],
): MarkovChainSummary {
  const { claims, premium, chain } = model;
  const finalClasses = chain.classes.filter(({ stationary }) => stationary);
  const only = finalClasses.length === 1 ? finalClasses[0] : undefined;
  const regular = claims.tailClass === 'regularly-varying';
  return {
    meanClaim: finiteOrNull(claims.mean),
    meanPremium: finiteOrNull(premium.mean),
    loading: claims.mean < Infinity ? finiteOrNull(premium.mean / claims.mean - 1) : null,
    tail: claims.tailClass,
    tailIndex: finiteOrNull(claims.tailIndex),
    stationaryDistribution: only
      ? chain.rates.map((_, state) => only.stationary?.[only.states.indexOf(state)] ?? 0)
      : null,
    meanLogReturn: only?.meanLogReturn ?? null,
    adjustmentCoefficient: finiteOrNull(lundbergExponent(model)),
    powerLawExponent: finiteOrNull(Math.min(...chain.classes.map(({ exponent }) => exponent))),
    certainRuin: certainRuinCauses(model).map(Boolean),
    hienCoefficients: regular
      ? [...hienCoefficients(chain, claims.tailIndex, sortedDistinct(periods))].map(([horizon, values]) => ({
          periods: horizon,
          values: values.map(finiteOrNull),
        }))
      : null,
    hienLimit: regular ? hienLimit(chain, claims.tailIndex).map(finiteOrNull) : null,
  };
}
