import type { Distribution } from '../distributions/distribution.js';

/** A law by depth: entry j is at the tail probability exp(-j · `DEPTH_STEP`). Between entries it is linear. */
export interface ClaimTable {
  readonly quantiles: Float64Array;
  /** E X and E X² over the claims below each quantile. */
  readonly means: Float64Array;
  readonly squares: Float64Array;
}

/** Linear interpolation then errs by 0.2% in a Pareto quantile of index 1. */
export const DEPTH_STEP = 1 / 8;
/** The march along log x keeps each step's fall in log P(X > x) below this, and so finds every large atom. */
const MAX_FALL = 0.2;
const [MIN_STRIDE, MAX_STRIDE] = [1 / 512, 1 / 4];

/** From the tail alone: the quantiles of a mixture would each need a search. */
function quantilesOf(law: Distribution, typical: number, size: number): Float64Array {
  const quantiles = new Float64Array(size);
  let x = Math.max(law.min, Math.min(typical, law.max) / 1000);
  let [depth, stride, filled] = [-law.logTail(x), MAX_STRIDE, 0];
  while (filled < size && filled * DEPTH_STEP <= depth) quantiles[filled++] = x;
  while (filled < size) {
    const next = Math.min(x * Math.exp(stride), law.max, 1e150);
    const nextDepth = next < Math.min(law.max, 1e150) ? -Math.log(law.tail(next)) : Infinity;
    const fall = nextDepth - depth;
    if (fall > MAX_FALL && stride > MIN_STRIDE) {
      stride /= 2;
      continue;
    }
    for (; filled < size && filled * DEPTH_STEP <= nextDepth; filled++) {
      quantiles[filled] = fall < Infinity ? x * (next / x) ** ((filled * DEPTH_STEP - depth) / fall) : next;
    }
    [x, depth] = [next, nextDepth];
    if (fall < MAX_FALL / 2) stride = Math.min(2 * stride, MAX_STRIDE);
  }
  return quantiles;
}

/**
 * @param typical The order of size of a claim.
 * @param exactDepth Below the quantile at this depth, the table has exactly the law's mean. A large book needs that.
 */
export function claimTable(law: Distribution, typical: number, exactDepth: number, maxDepth: number): ClaimTable {
  const size = Math.ceil(maxDepth / DEPTH_STEP) + 2;
  const quantiles = quantilesOf(law, typical, size);
  const [means, squares] = [new Float64Array(size), new Float64Array(size)];
  const share = -Math.expm1(-DEPTH_STEP);
  const upperShare = share / DEPTH_STEP - Math.exp(-DEPTH_STEP);
  for (let j = 1, tail = 1; j < size; j++, tail *= 1 - share) {
    const [low, high] = [quantiles[j - 1], quantiles[j]];
    const mean = low + ((high - low) * upperShare) / share;
    means[j] = means[j - 1] + tail * share * mean;
    squares[j] = squares[j - 1] + tail * share * (mean ** 2 + (high - low) ** 2 / 12);
  }
  const exact = Math.round(exactDepth / DEPTH_STEP);
  const error = law.limitedMean(quantiles[exact]) - Math.exp(-exact * DEPTH_STEP) * quantiles[exact] - means[exact];
  return { quantiles, means: means.map((mean) => mean + error), squares };
}
