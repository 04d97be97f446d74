// The large claims as a life table in t = log(x / u). With the hazard h taken as constant in each band, the
// log-likelihood is Σ deaths · log h - h · exposure. A claim is exposed from its own reporting threshold, and one at its
// limit leaves without a death, so truncation and censoring are exact, and the cost does not grow with the claims.

import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import type { ClaimAmounts } from './irregular-amounts.js';
import type { TailLaw } from './tail-families.js';

export interface LifeTable {
  /** Rising from 0. */
  readonly edges: readonly number[];
  readonly deaths: Float64Array;
  readonly exposures: Float64Array;
}

/** The claims that are left fall by this factor in a band, within which the hazard then changes by a few percent. */
const SURVIVAL_PER_BAND = 0.75;
/** Further bands of equal width divide the wide gaps between the largest claims. */
const EVEN_BANDS = 8;

/** The claims above `threshold`, followed up to `end`. */
export function lifeTable({ amounts, thresholds, limits }: ClaimAmounts, threshold: number, end: number): LifeTable {
  const first = countAtMost(amounts, threshold);
  const position = (amount: number): number => Math.log(Math.min(end, Math.max(amount, threshold)) / threshold);
  const last = position(amounts[amounts.length - 1]);
  const cuts = Array.from({ length: EVEN_BANDS + 1 }, (_, i) => (last * i) / EVEN_BANDS);
  for (let left = SURVIVAL_PER_BAND * (amounts.length - first); left >= 1; left *= SURVIVAL_PER_BAND) {
    cuts.push(position(amounts[amounts.length - Math.ceil(left)]));
  }
  const edges = sortedDistinct(cuts).filter((edge, i, all) => !(all[i + 1] - edge < 1e-9 * last));
  const [deaths, exposures, leaving] = [0, 0, 0].map(() => new Float64Array(edges.length - 1));
  /** Adds `sign` times the exposure from 0 to t, and gives the band that holds t. */
  const expose = (t: number, sign: number): number => {
    let band = Math.min(countAtMost(edges, t), deaths.length) - 1;
    if (band > 0 && edges[band] === t) band--;
    exposures[band] += sign * (t - edges[band]);
    leaving[band] += sign;
    return band;
  };
  for (let i = first; i < amounts.length; i++) {
    const band = expose(position(amounts[i]), 1);
    if (thresholds[i] > threshold) expose(position(thresholds[i]), -1);
    if (amounts[i] < limits[i] && amounts[i] <= end) deaths[band]++;
  }
  for (let band = deaths.length - 2, passing = 0; band >= 0; band--) {
    passing += leaving[band + 1];
    exposures[band] += passing * (edges[band + 1] - edges[band]);
  }
  return { edges, deaths, exposures };
}

export function tableLogLikelihood({ edges, deaths, exposures }: LifeTable, law: TailLaw): number {
  let [sum, before] = [0, 0];
  for (let band = 0; band < deaths.length; band++) {
    const after = law.cumulativeHazard(edges[band + 1]);
    const hazard = (after - before) / (edges[band + 1] - edges[band]);
    sum += (deaths[band] > 0 ? deaths[band] * Math.log(hazard) : 0) - hazard * exposures[band];
    before = after;
  }
  return sum;
}
