// A Poisson count with mean 1 exceeds this with a probability below rounding.
const TERMS = 20;

/**
 * The mean of a function of a continuous-time Markov chain, at rising times. Whole units of time go by binary powers of
 * one transition matrix, and the rest by uniformisation. All terms are positive and rows are kept adding up to 1, so
 * errors do not grow with time.
 */
export class MarkovFlow {
  readonly #size: number;
  readonly #rate: number;
  readonly #jump: Float64Array;
  /** The function after n jumps, over n!. */
  readonly #afterJumps: Float64Array[];
  readonly #powers: Float64Array[] = [];
  #law: Float64Array;
  #spare: Float64Array;
  #units = 0;
  /** The means of those under the current law. */
  readonly #means = new Float64Array(TERMS);

  /** @param rates From state to state, with 0 on the diagonal. */
  constructor(rates: readonly (readonly number[])[], start: readonly number[], values: readonly number[]) {
    const size = start.length;
    const leaving = rates.map((row) => row.reduce((sum, rate) => sum + rate, 0));
    this.#size = size;
    this.#rate = Math.max(...leaving);
    this.#jump = Float64Array.from(
      rates.flatMap((row, i) =>
        row.map((rate, j) => (i === j ? 1 - (leaving[i] / this.#rate || 0) : rate / this.#rate)),
      ),
    );
    this.#afterJumps = [Float64Array.from(values)];
    for (let n = 1; n < TERMS; n++) {
      const before = this.#afterJumps[n - 1];
      this.#afterJumps.push(before.map((_, i) => dot(this.#jump, i * size, before) / n));
    }
    this.#law = normalised(Float64Array.from(start), size);
    this.#spare = new Float64Array(size);
    this.#updateMeans();
  }

  reaches(time: number): boolean {
    return time * this.#rate < Number.MAX_SAFE_INTEGER;
  }

  /** Times must not fall from one call to the next. */
  meanAt(time: number): number {
    const units = Math.floor(time * this.#rate);
    if (units > this.#units) {
      for (let rest = units - this.#units, level = 0; rest > 0; rest = Math.floor(rest / 2), level++) {
        if (rest % 2 === 0) continue;
        multiply(this.#law, this.#power(level), this.#size, this.#spare);
        [this.#law, this.#spare] = [normalised(this.#spare, this.#size), this.#law];
      }
      this.#units = units;
      this.#updateMeans();
    }
    const fraction = time * this.#rate - units;
    let sum = 0;
    for (let n = TERMS - 1; n >= 0; n--) sum = this.#means[n] + sum * fraction;
    return sum * Math.exp(-fraction);
  }

  #updateMeans(): void {
    for (let n = 0; n < TERMS; n++) this.#means[n] = dot(this.#afterJumps[n], 0, this.#law);
  }

  /** The transition matrix over 2^level units. */
  #power(level: number): Float64Array {
    const size = this.#size;
    if (this.#powers.length === 0) {
      let sum: Float64Array = new Float64Array(size * size);
      for (let n = TERMS; n > 0; n--) {
        sum = multiply(this.#jump, sum, size, new Float64Array(size * size));
        for (let i = 0; i < sum.length; i++) sum[i] /= n;
        for (let i = 0; i < size; i++) sum[i * size + i] += 1;
      }
      this.#powers.push(normalised(sum, size));
    }
    while (this.#powers.length <= level) {
      const last = this.#powers[this.#powers.length - 1];
      this.#powers.push(normalised(multiply(last, last, size, new Float64Array(size * size)), size));
    }
    return this.#powers[level];
  }
}

function dot(rows: Float64Array, start: number, vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += rows[start + i] * vector[i];
  return sum;
}

/** One or more rows times a square matrix. */
function multiply(rows: Float64Array, matrix: Float64Array, size: number, out: Float64Array): Float64Array {
  out.fill(0);
  for (let start = 0; start < rows.length; start += size) {
    for (let k = 0; k < size; k++) {
      const factor = rows[start + k];
      if (factor !== 0) for (let j = 0; j < size; j++) out[start + j] += factor * matrix[k * size + j];
    }
  }
  return out;
}

function normalised(rows: Float64Array, size: number): Float64Array {
  for (let start = 0; start < rows.length; start += size) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += rows[start + j];
    for (let j = 0; j < size; j++) rows[start + j] /= sum;
  }
  return rows;
}
