import type { WorkBudget } from '../context.js';
import type { Block } from '../math/dense-product.js';
import { addMultiple } from '../math/matrix.js';
import type { Space } from './space.js';

/** The map f ↦ A f + source on a space. Entry (a, b) of block (k, j) takes mode b on element j to mode a on element k. */
export interface Operator {
  readonly space: Space;
  readonly source: Float64Array;
  /** A view to add to. It is valid until the next call. */
  block(k: number, j: number): Block;
  /** Adds a flux through an edge: element k gains `lift` times the product of `trace` with element j, which is k or beside it. */
  addFlux(k: number, j: number, lift: Float64Array, trace: Float64Array): void;
}

/** One term of an equation. It adds itself to an operator, and may stop short once the budget is spent. */
export type Term = (operator: Operator, work: WorkBudget) => void;

/** The operator with the terms added, or undefined if the budget ran out. */
export function assemble<Sum extends Operator>(sum: Sum, terms: readonly Term[], work: WorkBudget): Sum | undefined {
  for (const term of terms) term(sum, work);
  return work.exhausted ? undefined : sum;
}

function addOuterProduct({ values, start, stride }: Block, column: Float64Array, row: Float64Array): void {
  for (let a = 0; a < column.length; a++) {
    for (let b = 0; b < row.length; b++) values[start + a * stride + b] += column[a] * row[b];
  }
}

/** An operator in which any element may act on any other. */
export class DenseOperator implements Operator {
  /** @param matrix Row by row. */
  constructor(
    readonly space: Space,
    readonly matrix: Float64Array = new Float64Array(space.size ** 2),
    readonly source: Float64Array = new Float64Array(space.size),
  ) {}

  block(k: number, j: number): Block {
    const { size, modes } = this.space;
    return { values: this.matrix, start: (k * size + j) * modes, stride: size };
  }

  addFlux(k: number, j: number, lift: Float64Array, trace: Float64Array): void {
    addOuterProduct(this.block(k, j), lift, trace);
  }
}

/** The rows of one element in a `HessenbergOperator`. */
export interface BlockRow {
  /** The lowest element that acts on this one. */
  first: number;
  /** Row by row, with the columns of the elements from `first` to this one. */
  entries: Float64Array;
  /** The fluxes from the next element, one for each of its traces. */
  readonly inflows: { readonly lift: Float64Array; readonly trace: Float64Array }[];
}

/**
 * An operator in which all lower elements may act on an element, but from above only the next, and only by fluxes. That is
 * so for a process without upward jumps, and lets a system be solved for the cost of a product.
 */
export class HessenbergOperator implements Operator {
  readonly rows: readonly BlockRow[];
  readonly source: Float64Array;

  constructor(readonly space: Space) {
    this.rows = space.mesh.map((_, k) => ({ first: k + 1, entries: new Float64Array(0), inflows: [] }));
    this.source = new Float64Array(space.size);
  }

  block(k: number, j: number): Block {
    if (j > k) throw new RangeError('In a Hessenberg operator, a higher element can act only by a flux');
    const { modes } = this.space;
    const row = this.rows[k];
    if (j < row.first) {
      const [before, width] = [(k + 1 - row.first) * modes, (k + 1 - j) * modes];
      const entries = new Float64Array(modes * width);
      for (let a = 0; before > 0 && a < modes; a++) {
        entries.set(row.entries.subarray(a * before, (a + 1) * before), (a + 1) * width - before);
      }
      [row.first, row.entries] = [j, entries];
    }
    return { values: row.entries, start: (j - row.first) * modes, stride: (k + 1 - row.first) * modes };
  }

  addFlux(k: number, j: number, lift: Float64Array, trace: Float64Array): void {
    const { inflows } = this.rows[k];
    const known = inflows.find((inflow) => inflow.trace === trace);
    if (j !== k + 1) addOuterProduct(this.block(k, j), lift, trace);
    else if (known) addMultiple(known.lift, 1, lift);
    else inflows.push({ lift: lift.slice(), trace });
  }
}
