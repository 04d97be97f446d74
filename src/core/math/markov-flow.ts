import { denseProduct } from './dense-product.js';
import type { Rows } from './matrix.js';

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
  /** A row for each state: the function after n jumps from there, over n!. */
  readonly #afterJumps: Float64Array;
  readonly #powers: Float64Array[] = [];
  #law: Float64Array;
  #spare: Float64Array;
  #units = 0;
  /** The means of those under the current law. */
  readonly #means = new Float64Array(TERMS);

  /** @param rates From state to state, with 0 on the diagonal. */
  constructor(rates: Rows, start: readonly number[], values: Float64Array) {
    const size = start.length;
    const leaving = rates.map((row) => row.reduce((sum, rate) => sum + rate, 0));
    this.#size = size;
    this.#rate = Math.max(...leaving);
    this.#jump = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) this.#jump[i * size + j] = rates[i][j] / this.#rate;
      this.#jump[i * size + i] = 1 - (leaving[i] / this.#rate || 0);
    }
    this.#afterJumps = new Float64Array(size * TERMS);
    for (let n = 0, column = values; n < TERMS; n++) {
      for (let i = 0; i < size; i++) this.#afterJumps[i * TERMS + n] = column[i];
      column = divided(denseProduct(this.#jump, column, size), n + 1);
    }
    this.#law = normalised(Float64Array.from(start), size);
    this.#spare = new Float64Array(size);
    weighRows(this.#law, this.#afterJumps, this.#means);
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
        const before = this.#law;
        this.#law = normalised(weighRows(before, this.#power(level), this.#spare), this.#size);
        this.#spare = before;
      }
      this.#units = units;
      weighRows(this.#law, this.#afterJumps, this.#means);
    }
    const fraction = time * this.#rate - units;
    let sum = 0;
    for (let n = TERMS - 1; n >= 0; n--) sum = this.#means[n] + sum * fraction;
    return sum * Math.exp(-fraction);
  }

  /** The transition matrix over 2^level units. */
  #power(level: number): Float64Array {
    const size = this.#size;
    if (this.#powers.length === 0) {
      let sum: Float64Array = new Float64Array(size * size);
      for (let n = TERMS; n > 0; n--) {
        sum = divided(denseProduct(this.#jump, sum, size), n);
        for (let i = 0; i < size; i++) sum[i * size + i] += 1;
      }
      this.#powers.push(normalised(sum, size));
    }
    while (this.#powers.length <= level) {
      const last = this.#powers[this.#powers.length - 1];
      this.#powers.push(normalised(denseProduct(last, last, size), size));
    }
    return this.#powers[level];
  }
}

/** Writes the sum of the matrix's rows with these weights. It runs for each time, so it allocates nothing. */
function weighRows(weights: Float64Array, matrix: Float64Array, out: Float64Array): Float64Array {
  const columns = out.length;
  for (let j = 0; j < columns; j++) out[j] = weights[0] * matrix[j];
  for (let i = 1; i < weights.length; i++) {
    const weight = weights[i];
    if (weight !== 0) for (let j = 0; j < columns; j++) out[j] += weight * matrix[i * columns + j];
  }
  return out;
}

function divided(values: Float64Array, divisor: number): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] /= divisor;
  return values;
}

function normalised(rows: Float64Array, size: number): Float64Array {
  for (let start = 0; start < rows.length; start += size) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += rows[start + j];
    for (let j = 0; j < size; j++) rows[start + j] /= sum;
  }
  return rows;
}
