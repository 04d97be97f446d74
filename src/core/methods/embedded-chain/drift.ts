import { alternating } from '../../fem/jump-blocks.js';
import type { Space } from './space.js';

/**
 * Adds (rate + interestForce · u) f′(u) by the upwind method: to `rise` where that speed is positive, and to `fall`
 * where it is negative. It must not change sign within an element.
 */
export function addDrift(
  space: Space,
  rate: number,
  interestForce: number,
  operators: { rise: Float64Array; fall: Float64Array },
): void {
  const { mesh, terms } = space;
  mesh.forEach(({ from, to }, k) => {
    // In element widths per unit of time.
    const middle = (rate + (interestForce * (from + to)) / 2) / (to - from);
    const rises = middle > 0;
    const operator = rises ? operators.rise : operators.fall;
    const inflow = Math.abs(middle) + interestForce / 2;
    const next = rises ? k + 1 : k - 1;
    for (let a = 0; a < terms; a++) {
      const test = (2 * a + 1) * inflow * (rises ? 1 : alternating(a));
      for (let b = 0; b < terms; b++) {
        const slope =
          a < b ? (2 * a + 1) * ((b - a) & 1 ? 2 * middle : interestForce) : a === b ? b * interestForce : 0;
        operator[space.at(k, a, k, b)] += slope - test * (rises ? 1 : alternating(b));
        if (mesh[next]) operator[space.at(k, a, next, b)] += test * (rises ? alternating(b) : 1);
      }
    }
  });
}

/** What ruin by a surplus that drains through 0 at this rate adds to the drift. */
export function addDrainedRuin({ mesh: [first], terms }: Space, rate: number, source: Float64Array): void {
  for (let a = 0; a < terms; a++) source[a] += (alternating(a) * (2 * a + 1) * rate) / first.to;
}
