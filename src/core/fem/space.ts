import { legendreSeries } from '../math/legendre.js';
import { countAtMost } from '../math/numbers.js';
import { alternating } from './legendre.js';
import type { Mesh } from './mesh.js';

/**
 * How many modes a solution that checks another leaves out. With two, an even or an odd function would lose only one; with
 * four, the check would often be the one that the mesh has to be refined for.
 */
export const DROPPED_MODES = 3;

/**
 * The piecewise polynomials on a mesh, which may jump at its edges. A function is the vector of its Legendre coefficients:
 * `modes` on the first element, then as many on the second, and so on. Past the mesh it is 0.
 */
export class Space {
  readonly size: number;
  /** The traces: the values of the modes at the two ends of an element. */
  readonly atStart: Float64Array;
  readonly atEnd: Float64Array;
  readonly #starts: readonly number[];

  constructor(
    readonly mesh: Mesh,
    readonly modes: number,
  ) {
    this.size = mesh.length * modes;
    this.atEnd = new Float64Array(modes).fill(1);
    this.atStart = this.atEnd.map((_, mode) => alternating(mode));
    this.#starts = mesh.map(({ from }) => from);
  }

  /** The index of the element that holds a point. */
  locate(point: number): number {
    return countAtMost(this.#starts, point) - 1;
  }

  /** A view of the coefficients on element k. */
  on(vector: Float64Array, k: number): Float64Array {
    return vector.subarray(k * this.modes, (k + 1) * this.modes);
  }

  valueAt(vector: Float64Array, point: number, k: number = this.locate(point)): number {
    const { from, to } = this.mesh[k];
    return legendreSeries(this.on(vector, k), (point - from) / (to - from));
  }

  /** The joint size of the last coefficients on element k. Two show the error of an even and of an odd function. */
  lastModes(vector: Float64Array, k: number, count: number = 2): number {
    let sum = 0;
    for (let i = (k + 1) * this.modes - count; i < (k + 1) * this.modes; i++) sum += Math.abs(vector[i]);
    return sum;
  }
}
