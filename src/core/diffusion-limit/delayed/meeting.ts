/** Bounds the work. Entries fall off like a normal density with their distance from the diagonal. */
const MAX_DIAGONALS = 24;
/** Entries further out than the first diagonal enter the determinant only in products with others. */
const NEGLIGIBLE_ENTRY = 1e-11;

/**
 * The probability that some two of a stack of independent Brownian bridges meet, from the gaps between neighbours
 * at both ends. It is one less the determinant of Karlin and McGregor (1959), scaled to a unit diagonal. That matrix
 * is totally positive and nearly banded, so it is eliminated without pivoting, and a tiny answer is a sum of
 * positive terms, not a difference.
 */
export class BridgeStack {
  readonly startGaps: Float64Array;
  readonly endGaps: Float64Array;
  /** Work done by the last call. */
  work = 0;
  // Entry i of diagonal d links bridges i and i + d. They are allocated as far out as needed.
  readonly #above: Float64Array[] = [];
  readonly #below: Float64Array[] = [];
  /** What elimination has taken from each diagonal entry. */
  readonly #loss: Float64Array;

  constructor(
    private readonly gaps: number,
    private readonly duration: number,
  ) {
    this.startGaps = new Float64Array(gaps);
    this.endGaps = new Float64Array(gaps);
    this.#loss = new Float64Array(gaps + 1);
  }

  /** The logarithm of the probability that none meet. */
  logChanceApart(): number {
    const { gaps, startGaps, endGaps } = this;
    this.work = 0;
    for (let i = 0; i < gaps; i++) if (!(startGaps[i] > 0 && endGaps[i] > 0)) return -Infinity;
    const band = this.#fillBand();
    const [above, below, loss] = [this.#above, this.#below, this.#loss.fill(0)];
    let logChance = 0;
    for (let i = 0; i <= gaps; i++) {
      if (!(loss[i] < 1) || logChance < -40) return -Infinity;
      logChance += Math.log1p(-loss[i]);
      const reach = Math.min(band, gaps - i);
      for (let row = 1; row <= reach; row++) {
        const factor = below[row][i] / (1 - loss[i]);
        for (let column = 1; column < row; column++) below[row - column][i + column] -= factor * above[column][i];
        loss[i + row] += factor * above[row][i];
        for (let column = row + 1; column <= reach; column++) above[column - row][i + row] -= factor * above[column][i];
      }
    }
    this.work = gaps * (20 + 45 * band + 4 * band * band);
    return logChance;
  }

  #fillBand(): number {
    const { gaps, startGaps, endGaps, duration } = this;
    for (let d = 1; d <= Math.min(gaps, MAX_DIAGONALS); d++) {
      this.#above[d] ??= new Float64Array(gaps);
      this.#below[d] ??= new Float64Array(gaps);
      const [above, below] = [this.#above[d], this.#below[d]];
      let largest = 0;
      for (let i = 0; i + d <= gaps; i++) {
        let [up, down] = [-startGaps[i + d - 1] / 2, -startGaps[i] / 2];
        for (let k = i; k < i + d; k++) {
          up += startGaps[k];
          down += startGaps[k];
        }
        above[i] = (d > 1 ? this.#above[d - 1][i] : 1) * Math.exp((-endGaps[i + d - 1] * up) / duration);
        below[i] = (d > 1 ? this.#below[d - 1][i + 1] : 1) * Math.exp((-endGaps[i] * down) / duration);
        largest = Math.max(largest, above[i], below[i]);
      }
      if (largest < NEGLIGIBLE_ENTRY) return d;
    }
    return Math.min(gaps, MAX_DIAGONALS);
  }
}
