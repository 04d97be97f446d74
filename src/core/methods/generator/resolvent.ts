import type { Generator } from './generator.js';

/**
 * Solves (σ - A) x = r for a complex σ.
 *
 * Claims lead only downwards, and premium brings in one number from above: β, the value at the start of the next
 * element. So going up, each element is x = y + z β, and eliminating costs no more than a product with A.
 * Complex arrays hold each real part before its imaginary one.
 */
export class Resolvent {
  /** For each element, its diagonal block as L U. */
  readonly #factors: Float64Array;
  readonly #pivots: Uint8Array;
  /** z: the response of each element to the value above it. */
  readonly #responses: Float64Array;
  /** For each row, what elimination adds on the starting values of the elements below. */
  readonly #fill: Float64Array[];
  readonly #starts: Float64Array;

  constructor(private readonly generator: Generator) {
    const { terms, rows } = generator;
    this.#factors = new Float64Array(2 * rows.length * terms * terms);
    this.#pivots = new Uint8Array(rows.length * terms);
    this.#responses = new Float64Array(2 * rows.length * terms);
    this.#fill = rows.map(({ first }, k) => new Float64Array(2 * terms * (k - first)));
    this.#starts = new Float64Array(2 * rows.length);
  }

  static solveWork({ terms, rows }: Generator): number {
    return rows.reduce((sum, { entries }) => sum + (1 + 2 / terms) * entries.length + 6 * terms * terms + 60, 0);
  }

  static shiftWork(generator: Generator): number {
    return 1.5 * Resolvent.solveWork(generator) + generator.rows.length * generator.terms ** 3;
  }

  shiftTo(real: number, imaginary: number): this {
    const { terms, rows } = this.generator;
    const factors = this.#factors;
    const z = this.#responses;
    const starts = this.#starts;
    for (let k = 0; k < rows.length; k++) {
      const { first, entries, inflow } = rows[k];
      const fill = this.#fill[k];
      for (let a = 0, entry = 0, filled = 0; a < terms; a++) {
        let re = 0;
        let im = 0;
        for (let j = first, column = 2 * first * terms; j < k; j++) {
          fill[filled++] = re;
          fill[filled++] = im;
          const carried = re * starts[2 * j] - im * starts[2 * j + 1];
          im = re * starts[2 * j + 1] + im * starts[2 * j];
          re = carried;
          for (const end = entry + terms; entry < end; entry++, column += 2) {
            re -= entries[entry] * z[column];
            im -= entries[entry] * z[column + 1];
          }
        }
        const row = 2 * (k * terms + a) * terms;
        for (let b = 0; b < terms; b++, entry++, re = -re, im = -im) {
          factors[row + 2 * b] = re - entries[entry];
          factors[row + 2 * b + 1] = im;
        }
        factors[row + 2 * a] += real;
        factors[row + 2 * a + 1] += imaginary;
        z[2 * (k * terms + a)] = (2 * a + 1) * inflow;
        z[2 * (k * terms + a) + 1] = 0;
      }
      this.#factorBlock(k);
      this.#solveBlock(k, z);
    }
    return this;
  }

  /** Replaces r by x. */
  solve(x: Float64Array): void {
    const { terms, rows } = this.generator;
    const starts = this.#starts;
    for (let k = 0; k < rows.length; k++) {
      const { first, entries } = rows[k];
      const fill = this.#fill[k];
      const below = k - first;
      const width = (below + 1) * terms;
      // Two rows at a time share their loads of x. An odd last row is simply done twice.
      for (let a = 0; a < terms; a += 2) {
        const b = Math.min(a + 1, terms - 1);
        let reA = x[2 * (k * terms + a)];
        let imA = x[2 * (k * terms + a) + 1];
        let reB = x[2 * (k * terms + b)];
        let imB = x[2 * (k * terms + b) + 1];
        const apart = (b - a) * width;
        for (let entry = a * width, end = entry + below * terms, column = 2 * first * terms; entry < end; entry++) {
          const re = x[column++];
          const im = x[column++];
          reA += entries[entry] * re;
          imA += entries[entry] * im;
          reB += entries[entry + apart] * re;
          imB += entries[entry + apart] * im;
        }
        for (
          let j = 2 * first, fillA = 2 * a * below, fillB = 2 * b * below;
          j < 2 * k;
          j += 2, fillA += 2, fillB += 2
        ) {
          const re = starts[j];
          const im = starts[j + 1];
          reA -= fill[fillA] * re - fill[fillA + 1] * im;
          imA -= fill[fillA] * im + fill[fillA + 1] * re;
          reB -= fill[fillB] * re - fill[fillB + 1] * im;
          imB -= fill[fillB] * im + fill[fillB + 1] * re;
        }
        x[2 * (k * terms + a)] = reA;
        x[2 * (k * terms + a) + 1] = imA;
        x[2 * (k * terms + b)] = reB;
        x[2 * (k * terms + b) + 1] = imB;
      }
      this.#solveBlock(k, x);
    }
    const z = this.#responses;
    for (let k = rows.length - 2; k >= 0; k--) {
      const re = starts[2 * k + 2];
      const im = starts[2 * k + 3];
      for (let i = 2 * k * terms; i < 2 * (k + 1) * terms; i += 2) {
        x[i] += z[i] * re - z[i + 1] * im;
        x[i + 1] += z[i] * im + z[i + 1] * re;
      }
      this.#noteStart(k, x);
    }
  }

  #noteStart(k: number, x: Float64Array): void {
    const { terms } = this.generator;
    let re = 0;
    let im = 0;
    for (let i = 2 * ((k + 1) * terms - 1); i >= 2 * k * terms; i -= 2) {
      re = x[i] - re;
      im = x[i + 1] - im;
    }
    this.#starts[2 * k] = re;
    this.#starts[2 * k + 1] = im;
  }

  /** Gaussian elimination with row exchanges. The diagonal is left holding the reciprocals of the pivots. */
  #factorBlock(k: number): void {
    const { terms } = this.generator;
    const m = this.#factors;
    const stride = 2 * terms;
    const end = (k + 1) * terms * stride;
    for (let c = 0, row = k * terms * stride; c < terms; c++, row += stride) {
      let best = row;
      let largest = 0;
      for (let other = row; other < end; other += stride) {
        const size = Math.abs(m[other + 2 * c]) + Math.abs(m[other + 2 * c + 1]);
        if (size > largest) {
          largest = size;
          best = other;
        }
      }
      this.#pivots[k * terms + c] = c + (best - row) / stride;
      for (let i = 0; best !== row && i < stride; i++) {
        const kept = m[row + i];
        m[row + i] = m[best + i];
        m[best + i] = kept;
      }
      const scaledRe = m[row + 2 * c] / largest;
      const scaledIm = m[row + 2 * c + 1] / largest;
      const norm = (scaledRe * scaledRe + scaledIm * scaledIm) * largest;
      const inverseRe = scaledRe / norm;
      const inverseIm = -scaledIm / norm;
      m[row + 2 * c] = inverseRe;
      m[row + 2 * c + 1] = inverseIm;
      for (let other = row + stride; other < end; other += stride) {
        const re = m[other + 2 * c] * inverseRe - m[other + 2 * c + 1] * inverseIm;
        const im = m[other + 2 * c] * inverseIm + m[other + 2 * c + 1] * inverseRe;
        m[other + 2 * c] = re;
        m[other + 2 * c + 1] = im;
        for (let i = 2 * c + 2; i < stride; i += 2) {
          m[other + i] -= re * m[row + i] - im * m[row + i + 1];
          m[other + i + 1] -= re * m[row + i + 1] + im * m[row + i];
        }
      }
    }
  }

  #solveBlock(k: number, x: Float64Array): void {
    const { terms } = this.generator;
    const m = this.#factors;
    const at = 2 * k * terms;
    for (let a = 0; a < terms; a++) {
      const row = (at + 2 * a) * terms;
      const exchanged = at + 2 * this.#pivots[k * terms + a];
      let re = x[exchanged];
      let im = x[exchanged + 1];
      x[exchanged] = x[at + 2 * a];
      x[exchanged + 1] = x[at + 2 * a + 1];
      for (let i = 0; i < 2 * a; i += 2) {
        re -= m[row + i] * x[at + i] - m[row + i + 1] * x[at + i + 1];
        im -= m[row + i] * x[at + i + 1] + m[row + i + 1] * x[at + i];
      }
      x[at + 2 * a] = re;
      x[at + 2 * a + 1] = im;
    }
    for (let a = terms - 1; a >= 0; a--) {
      const row = (at + 2 * a) * terms;
      let re = x[at + 2 * a];
      let im = x[at + 2 * a + 1];
      for (let i = 2 * a + 2; i < 2 * terms; i += 2) {
        re -= m[row + i] * x[at + i] - m[row + i + 1] * x[at + i + 1];
        im -= m[row + i] * x[at + i + 1] + m[row + i + 1] * x[at + i];
      }
      x[at + 2 * a] = re * m[row + 2 * a] - im * m[row + 2 * a + 1];
      x[at + 2 * a + 1] = re * m[row + 2 * a + 1] + im * m[row + 2 * a];
    }
    this.#noteStart(k, x);
  }
}
