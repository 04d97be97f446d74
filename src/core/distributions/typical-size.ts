import type { Distribution } from './distribution.js';

/** A median this far below the mean says nothing of the amounts that matter, as for a gamma law of a tiny shape. */
const MIN_SHARE_OF_MEAN = 1 / 16;
/** Sizes within these limits leave room to multiply and divide by a mesh's ratios. */
const [MIN_SIZE, MAX_SIZE] = [1e-290, 1e290];

/** The median of the values above 0, unless nearly all of them are negligible beside the mean. */
export function typicalSize(law: Distribution, mean: number = law.mean): number {
  const median = law.tailQuantile(law.tail(0) / 2);
  return Math.min(MAX_SIZE, Math.max(median, mean < Infinity ? MIN_SHARE_OF_MEAN * mean : 0, MIN_SIZE));
}
