import { findRoot } from '../math/roots.js';
import type { Distribution } from './distribution.js';

/** Where a rising `f` reaches 0 between `low` and `high`. The distance from `low` may be of any size. */
function solveRising(f: (x: number) => number, low: number, high: number, guess: number): number {
  const width = Math.min(high - low, Number.MAX_VALUE);
  const at = (distance: number): number => (distance === high - low ? high : low + distance);
  let near = guess > low && guess < high ? guess - low : Math.min(width / 2, low || 1);
  let far = near;
  for (let factor = 2; f(at(near)) >= 0; factor *= factor) {
    if (near <= Number.MIN_VALUE) return low;
    far = near;
    near = Math.max(near / factor, Number.MIN_VALUE);
  }
  for (let factor = 2; f(at(far)) < 0; factor *= factor) {
    if (far === width) return high;
    near = far;
    far = Math.min(far * factor, width);
  }
  while (far > 4 * near) {
    const middle = Math.sqrt(near) * Math.sqrt(far);
    if (f(at(middle)) < 0) near = middle;
    else far = middle;
  }
  return findRoot(f, at(near), at(far));
}

/** The x with cdf p and tail q = 1 - p, where the law is continuous from `low` to `high`. The smaller of the two counts. */
export function invert(law: Distribution, p: number, q: number, low: number, high: number): number {
  if (p <= 0) return low;
  if (q <= 0) return high;
  const logQ = Math.log(q);
  const excess = p < q ? (x: number): number => Math.log(law.cdf(x) / p) : (x: number): number => logQ - law.logTail(x);
  return solveRising(excess, low, high, law.mean);
}
