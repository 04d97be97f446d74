import type { ErrorIndicators } from './error-indicators.js';
import type { Readings } from './exits.js';
import type { Mesh } from './mesh.js';
import type { Fields } from './period.js';

/** Relative error that rounding may add in one period. */
export const ROUNDING_PER_PERIOD = 8 * Number.EPSILON;

/** The solution on one mesh with one number of modes. */
export interface Solution {
  readonly mesh: Mesh;
  readonly modes: number;
  /** For each horizon. */
  readonly readings: readonly Readings[];
  /** For each horizon and start, a bound on the error from rounding and from stopping an iteration. */
  residue(): Float64Array[];
  /** At the longest horizon. */
  readonly fields: Fields;
  /** `weights` holds, for each horizon, the weight of each start. */
  indicators(weights: readonly Float64Array[]): ErrorIndicators;
}
