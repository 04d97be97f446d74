import type { Distribution } from './distribution.js';

/** The integral of the tail over [from, to], as whichever difference has the smaller terms. `to` may be Infinity. */
export function tailIntegral(distribution: Distribution, from: number, to: number): number {
  const beyond = distribution.stopLoss(from);
  if (to === Infinity) return beyond;
  const within = distribution.limitedMean(to);
  return Math.max(0, beyond < within ? beyond - distribution.stopLoss(to) : within - distribution.limitedMean(from));
}
