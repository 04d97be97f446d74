import { MODES } from './legendre.js';

/** The blocks of an operator on a mesh, by the element that they write and the element that they read. */
export type Blocks = readonly (readonly (Float64Array | undefined)[])[];

/** Neighbouring blocks of one row of elements, as one dense matrix with `modes` rows. */
export interface Run {
  readonly row: number;
  readonly column: number;
  readonly width: number;
  readonly entries: Float64Array;
}

/** An operator on functions that keep an even number of `modes` on each element. */
export class BlockMatrix {
  readonly runs: Run[] = [];
  /** Multiplications in one product with a vector. */
  readonly entryCount: number = 0;

  constructor(
    blocks: Blocks,
    readonly modes: number,
  ) {
    for (const [element, row] of blocks.entries()) {
      for (let first = 0; first < row.length; first++) {
        let end = first;
        while (row[end]) end++;
        if (end === first) continue;
        const width = (end - first) * modes;
        const entries = new Float64Array(modes * width);
        for (let source = first; source < end; source++) {
          const block = row[source] as Float64Array;
          const at = (source - first) * modes;
          for (let a = 0; a < modes; a++)
            for (let b = 0; b < modes; b++) entries[a * width + at + b] = block[a * MODES + b];
        }
        this.runs.push({ row: element * modes, column: first * modes, width, entries });
        this.entryCount += entries.length;
        first = end;
      }
    }
  }

  /** Adds the product with `input` to `output`. Both start at `offset`. */
  addProduct(input: Float64Array, output: Float64Array, offset: number): void {
    for (const { row, column, width, entries } of this.runs) {
      const start = offset + column;
      // Two rows and two columns at a time keep the processor's pipelines full.
      for (let a = 0; a < this.modes; a += 2) {
        let upperEven = 0;
        let upperOdd = 0;
        let lowerEven = 0;
        let lowerOdd = 0;
        for (let j = 0, upper = a * width, lower = upper + width; j < width; j += 2) {
          const even = input[start + j];
          const odd = input[start + j + 1];
          upperEven += entries[upper + j] * even;
          upperOdd += entries[upper + j + 1] * odd;
          lowerEven += entries[lower + j] * even;
          lowerOdd += entries[lower + j + 1] * odd;
        }
        output[offset + row + a] += upperEven + upperOdd;
        output[offset + row + a + 1] += lowerEven + lowerOdd;
      }
    }
  }

  addTransposedProduct(input: Float64Array, output: Float64Array, offset: number): void {
    for (const { row, column, width, entries } of this.runs) {
      const start = offset + column;
      for (let a = 0; a < this.modes; a += 2) {
        const first = input[offset + row + a];
        const second = input[offset + row + a + 1];
        if (first === 0 && second === 0) continue;
        for (let j = 0, upper = a * width, lower = upper + width; j < width; j++) {
          output[start + j] += entries[upper + j] * first + entries[lower + j] * second;
        }
      }
    }
  }
}
