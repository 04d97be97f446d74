import type { Atoms, Distribution } from '../distributions/distribution.js';
import { countAtMost } from '../math/numbers.js';
import type { RiskModel } from '../model/risk-model.js';

/** In ordinary claims. */
const OUTLIER_SIZE = 12;
const MOST_OUTLIERS = 8;

/** The size of an ordinary claim: the median of those above 0, unless nearly all of them are negligible. */
export function typicalClaim({ claims, arrivals, premium }: RiskModel): number {
  const median = claims.tailQuantile(claims.tail(0) / 2);
  const premiumPerClaim = premium.meanRate > 0 ? premium.meanRate / arrivals.rate : Infinity;
  const size = Math.min(claims.mean, premiumPerClaim);
  return Math.min(1e290, Math.max(median, Number.isFinite(size) ? size / 16 : 0, 1e-290));
}

/** The atoms far above an ordinary claim, if they are so few that they do not blur each other. */
export function outliers({ atoms: { values, probabilities } }: Distribution, claimSize: number): Atoms {
  const ordinary = countAtMost(values, OUTLIER_SIZE * claimSize);
  const first = values.length - ordinary > MOST_OUTLIERS ? values.length : ordinary;
  return { values: values.subarray(first), probabilities: probabilities.subarray(first) };
}

/** Whether the claims put kinks on ψ, which then travel as the horizon grows. */
export function hasKinks({ claims }: RiskModel): boolean {
  return claims.kinks.length > 0 || claims.atoms.values.some((value) => value > 0);
}
