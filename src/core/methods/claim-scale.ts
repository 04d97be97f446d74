import type { Atoms, Distribution } from '../distributions/distribution.js';
import { countAtMost } from '../math/numbers.js';
import type { RiskModel } from '../model/risk-model.js';

/** In ordinary claims. */
const OUTLIER_SIZE = 12;
const MOST_OUTLIERS = 8;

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
