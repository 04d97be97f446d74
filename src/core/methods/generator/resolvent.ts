import type { Generator } from './equation.js';

/**
 * Solves (σ - A) x = r for a complex σ, by block elimination.
 *
 * Claims lead only downwards, and from above an element gets only m numbers β: traces of the next element, such as its value
 * at its start. So going up, each element is x = y + Z β, and eliminating costs no more than a product with A. Drift alone
 * needs m = 1; a diffusion passes the slope as well. Complex arrays hold each real part before its imaginary one.
 */
export class Resolvent {
  /** m, the most inflows of any element. */
  readonly #passed: number;
  /** For each element, its diagonal block as L U. */
  readonly #factors: Float64Array;
  readonly #pivots: Uint16Array;
  /** For each element, the m real vectors that take its coefficients to its β. */
  readonly #traces: Float64Array;
  /** The columns of Z: the response of each element to one of the values passed from above. */
  readonly #responses: Float64Array[];
  /** For each element, the m × m matrix that takes the β of the next to its own. */
  readonly #transfers: Float64Array;
  /** For each row, what elimination adds on the β of the elements up to its own. */
  readonly #fill: Float64Array[];
  readonly #betas: Float64Array;

  constructor(private readonly generator: Generator) {
    const { blockSize: size, rows } = generator;
    const passed = passedValues(generator);
    this.#passed = passed;
    this.#factors = new Float64Array(2 * rows.length * size * size);
    this.#pivots = new Uint16Array(rows.length * size);
    this.#traces = new Float64Array(rows.length * passed * size);
    for (let k = 1; k < rows.length; k++) {
      for (const [c, { trace }] of rows[k - 1].inflows.entries()) this.#traces.set(trace, (k * passed + c) * size);
    }
    this.#responses = Array.from({ length: passed }, () => new Float64Array(2 * rows.length * size));
    this.#transfers = new Float64Array(2 * rows.length * passed * passed);
    this.#fill = rows.map(({ first }, k) => new Float64Array(2 * size * passed * (k - first + 1)));
    this.#betas = new Float64Array(2 * rows.length * passed);
  }

  static solveWork(generator: Generator): number {
    const { blockSize: size, rows } = generator;
    const perEntry = 1 + (2 * passedValues(generator)) / size;
    return rows.reduce((sum, { entries }) => sum + perEntry * entries.length + 6 * size * size + 60, 0);
  }

  static shiftWork(generator: Generator): number {
    const { blockSize, rows } = generator;
    return 1.5 * passedValues(generator) * Resolvent.solveWork(generator) + rows.length * blockSize ** 3;
  }

  shiftTo(real: number, imaginary: number): this {
    const { blockSize: size, rows } = this.generator;
    const passed = this.#passed;
    for (let k = 0; k < rows.length; k++) {
      for (let a = 0; a < size; a++) {
        this.#eliminateRow(k, a);
        this.#factors[2 * ((k * size + a) * size + a)] += real;
        this.#factors[2 * ((k * size + a) * size + a) + 1] += imaginary;
      }
      this.#factorBlock(k);
      for (let c = 0; c < passed; c++) {
        const z = this.#responses[c];
        const lift = rows[k].inflows[c]?.lift;
        for (let a = 0; a < size; a++) {
          z[2 * (k * size + a)] = lift ? lift[a] : 0;
          z[2 * (k * size + a) + 1] = 0;
        }
        this.#solveBlock(k, z);
        this.#takeTraces(k, z, this.#transfers, 2 * (k * passed + c) * passed);
      }
    }
    return this;
  }

  /** Replaces r by x. */
  solve(x: Float64Array): void {
    const { blockSize: size, rows } = this.generator;
    const passed = this.#passed;
    const betas = this.#betas;
    for (let k = 0; k < rows.length; k++) {
      const { first, entries } = rows[k];
      const fill = this.#fill[k];
      const below = k - first;
      const width = (below + 1) * size;
      const fillWidth = 2 * (below + 1) * passed;
      // Two rows at a time share their loads of x. An odd last row is simply done twice.
      for (let a = 0; a < size; a += 2) {
        const b = Math.min(a + 1, size - 1);
        let reA = x[2 * (k * size + a)];
        let imA = x[2 * (k * size + a) + 1];
        let reB = x[2 * (k * size + b)];
        let imB = x[2 * (k * size + b) + 1];
        const apart = (b - a) * width;
        for (let entry = a * width, end = entry + below * size, column = 2 * first * size; entry < end; entry++) {
          const re = x[column++];
          const im = x[column++];
          reA += entries[entry] * re;
          imA += entries[entry] * im;
          reB += entries[entry + apart] * re;
          imB += entries[entry + apart] * im;
        }
        const end = 2 * k * passed;
        for (
          let j = 2 * first * passed, ofA = a * fillWidth, ofB = b * fillWidth;
          j < end;
          j += 2, ofA += 2, ofB += 2
        ) {
          const re = betas[j];
          const im = betas[j + 1];
          reA -= fill[ofA] * re - fill[ofA + 1] * im;
          imA -= fill[ofA] * im + fill[ofA + 1] * re;
          reB -= fill[ofB] * re - fill[ofB + 1] * im;
          imB -= fill[ofB] * im + fill[ofB + 1] * re;
        }
        x[2 * (k * size + a)] = reA;
        x[2 * (k * size + a) + 1] = imA;
        x[2 * (k * size + b)] = reB;
        x[2 * (k * size + b) + 1] = imB;
      }
      this.#solveBlock(k, x);
      this.#takeTraces(k, x, betas, 2 * k * passed);
    }
    for (let k = rows.length - 2; k >= 0; k--) {
      for (let c = 0; c < passed; c++) {
        const z = this.#responses[c];
        const re = betas[2 * ((k + 1) * passed + c)];
        const im = betas[2 * ((k + 1) * passed + c) + 1];
        for (let i = 2 * k * size; i < 2 * (k + 1) * size; i += 2) {
          x[i] += z[i] * re - z[i + 1] * im;
          x[i + 1] += z[i] * im + z[i + 1] * re;
        }
      }
      this.#takeTraces(k, x, betas, 2 * k * passed);
    }
  }

  /** Puts x = y + Z β for each lower element into row a of -A on element k, which leaves it a row of the diagonal block. */
  #eliminateRow(k: number, a: number): void {
    const { blockSize: size, rows } = this.generator;
    const { first, entries } = rows[k];
    const passed = this.#passed;
    const fill = this.#fill[k];
    const transfers = this.#transfers;
    const traces = this.#traces;
    let entry = a * (k - first + 1) * size;
    let filled = 2 * a * (k - first + 1) * passed;
    for (let j = first; j < k; j++, entry += size, filled += 2 * passed) {
      for (let c = 0; c < passed; c++) {
        const z = this.#responses[c];
        let re = 0;
        let im = 0;
        for (let i = entry, column = 2 * j * size; i < entry + size; i++, column += 2) {
          re -= entries[i] * z[column];
          im -= entries[i] * z[column + 1];
        }
        for (let i = filled, at = 2 * (j * passed + c) * passed; i < filled + 2 * passed; i += 2, at += 2) {
          re += fill[i] * transfers[at] - fill[i + 1] * transfers[at + 1];
          im += fill[i] * transfers[at + 1] + fill[i + 1] * transfers[at];
        }
        fill[filled + 2 * (passed + c)] = re;
        fill[filled + 2 * (passed + c) + 1] = im;
      }
    }
    for (let b = 0, at = 2 * (k * size + a) * size; b < size; b++, at += 2) {
      let re = -entries[entry + b];
      let im = 0;
      for (let c = 0; c < passed; c++) {
        const trace = traces[(k * passed + c) * size + b];
        re += fill[filled + 2 * c] * trace;
        im += fill[filled + 2 * c + 1] * trace;
      }
      this.#factors[at] = re;
      this.#factors[at + 1] = im;
    }
  }

  /** Writes the β of x on element k to `out`, from `at` on. */
  #takeTraces(k: number, x: Float64Array, out: Float64Array, at: number): void {
    const size = this.generator.blockSize;
    const traces = this.#traces;
    for (let c = 0, trace = k * this.#passed * size; c < this.#passed; c++) {
      let re = 0;
      let im = 0;
      for (let i = 2 * k * size; i < 2 * (k + 1) * size; i += 2, trace++) {
        re += traces[trace] * x[i];
        im += traces[trace] * x[i + 1];
      }
      out[at + 2 * c] = re;
      out[at + 2 * c + 1] = im;
    }
  }

  /** Gaussian elimination with row exchanges. The diagonal is left holding the reciprocals of the pivots. */
  #factorBlock(k: number): void {
    const size = this.generator.blockSize;
    const m = this.#factors;
    const stride = 2 * size;
    const end = (k + 1) * size * stride;
    for (let c = 0, row = k * size * stride; c < size; c++, row += stride) {
      let best = row;
      let largest = 0;
      for (let other = row; other < end; other += stride) {
        const magnitude = Math.abs(m[other + 2 * c]) + Math.abs(m[other + 2 * c + 1]);
        if (magnitude > largest) {
          largest = magnitude;
          best = other;
        }
      }
      this.#pivots[k * size + c] = c + (best - row) / stride;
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
    const size = this.generator.blockSize;
    const m = this.#factors;
    const at = 2 * k * size;
    for (let a = 0; a < size; a++) {
      const row = (at + 2 * a) * size;
      const exchanged = at + 2 * this.#pivots[k * size + a];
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
    for (let a = size - 1; a >= 0; a--) {
      const row = (at + 2 * a) * size;
      let re = x[at + 2 * a];
      let im = x[at + 2 * a + 1];
      for (let i = 2 * a + 2; i < 2 * size; i += 2) {
        re -= m[row + i] * x[at + i] - m[row + i + 1] * x[at + i + 1];
        im -= m[row + i] * x[at + i + 1] + m[row + i + 1] * x[at + i];
      }
      x[at + 2 * a] = re * m[row + 2 * a] - im * m[row + 2 * a + 1];
      x[at + 2 * a + 1] = re * m[row + 2 * a + 1] + im * m[row + 2 * a];
    }
  }
}

function passedValues({ rows }: Generator): number {
  return rows.reduce((most, { inflows }) => Math.max(most, inflows.length), 1);
}
