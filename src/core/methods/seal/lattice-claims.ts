import type { Distribution } from '../../distributions/distribution.js';
import type { TailMoments } from '../../fem/tail-moments.js';

/** P(X > j · span) for every j below `size`, for claims that lie on the lattice. */
export function exactTails({ atoms }: Distribution, span: number, size: number): Float64Array {
  const tails = new Float64Array(size);
  atoms.values.forEach((value, i) => {
    const last = Math.min(size, Math.round(value / span)) - 1;
    if (last >= 0) tails[last] += atoms.probabilities[i];
  });
  for (let j = size - 2; j >= 0; j--) tails[j] += tails[j + 1];
  return tails;
}

/**
 * The tails of lattice claims with the mean and the variance of the real ones. Sharing each claim between its two
 * neighbours keeps the mean but adds variance, which would pile up over many claims; small signed weights take it back.
 */
export function matchedTails(claims: Distribution, moments: TailMoments, span: number, size: number): Float64Array {
  const tails = new Float64Array(size + 2);
  const cell = new Float64Array(2);
  for (let j = 0; j <= size && j * span < claims.max; j++) {
    moments.moments(j * span, span, cell);
    const addedVariance = -cell[1];
    const [below, share] = j === 0 ? [0, addedVariance / 2] : [j - 1, addedVariance / 4];
    tails[j] += cell[0];
    tails[below] += share;
    tails[j + 1] -= share;
  }
  return tails.subarray(0, size);
}
