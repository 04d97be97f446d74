import { zeros } from '../math/small-arrays.js';

/** Whether two spans of one width overlap less and less as the distance grows, or more and more. */
export const [PARTING, MEETING] = [1, -1] as const;

/**
 * The matrix of ∫∫ Pⱼ(u) Pₙ(y) k over half of the unit square: k(u - y) for u > y when parting, and k(1 + u - y) for
 * u < y when meeting. Convolution commutes with integration, which gives each column from the two before it. That is
 * stable below the diagonal, and the rest follows by symmetry (Hale and Townsend 2014).
 */
export class Overlap {
  readonly matrix: Float64Array;
  readonly #columns: [Float64Array, Float64Array];

  constructor(
    private readonly order: number,
    private readonly direction: typeof PARTING | typeof MEETING,
  ) {
    this.matrix = zeros(order * order);
    this.#columns = [zeros(2 * order), zeros(2 * order)];
  }

  /** Fills the matrix, times `factor`, from twice as many moments of k on [0, 1] as the order. */
  fill(moments: Float64Array, factor: number): void {
    const { order, direction, matrix } = this;
    let before = this.#columns[0];
    let column = this.#columns[1];
    for (let j = 0; j < 2 * order - 1; j++) {
      const lower = j > 0 ? moments[j - 1] : direction * moments[0];
      column[j] = (direction * factor * (lower - moments[j + 1])) / (4 * j + 2);
      before[j] = -direction * column[j];
    }
    for (let n = 0; n < order; n++) {
      for (let j = n, sign = 1; j < order; j++, sign = -sign) {
        matrix[j * order + n] = column[j];
        matrix[n * order + j] = sign * column[j];
      }
      const next = before;
      for (let j = n + 1; j < 2 * order - 2 - n; j++) {
        next[j] += ((2 * n + 1) * (column[j - 1] - column[j + 1])) / (2 * j + 1);
      }
      before = column;
      column = next;
    }
  }

  /** Writes the matrix times the coefficients. */
  times(coefficients: Float64Array, out: Float64Array): void {
    const { order, matrix } = this;
    for (let j = 0; j < order; j++) {
      let sum = 0;
      for (let n = 0; n < order; n++) sum += matrix[j * order + n] * coefficients[n];
      out[j] = sum;
    }
  }
}
