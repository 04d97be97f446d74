import type { WorkBudget } from '../../context.js';
import { addLegendreAll } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import type { Rule } from '../../math/quadrature.js';
import { zeros } from '../../math/small-arrays.js';

/** A function that is as good as a polynomial between consecutive edges, and 0 past the last. */
export class Cells {
  readonly edges: number[] = [0];
  readonly #valuesAtNodes: Float64Array[] = [];
  readonly #places: Float64Array;
  readonly #masses: Float64Array;

  /**
   * @param cost The work of one value.
   * @param falls Whether the function never rises, so that a sum may stop once the rest is negligible.
   */
  constructor(
    readonly valueAt: (x: number, cell: number) => number,
    private readonly cost: number,
    private readonly rule: Rule,
    private readonly falls: boolean,
    private readonly work: WorkBudget,
  ) {
    this.#places = zeros(rule.nodes.length);
    this.#masses = zeros(rule.nodes.length);
  }

  get end(): number {
    return this.edges[this.edges.length - 1];
  }

  narrowestIn(from: number, to: number): number {
    const { edges } = this;
    let narrowest = Infinity;
    for (let cell = countAtMost(edges, from) - 1; edges[cell] < to && cell + 1 < edges.length; cell++) {
      narrowest = Math.min(narrowest, edges[cell + 1] - edges[cell]);
    }
    return narrowest;
  }

  /** Writes the weights of `Kernel.weights` directly if the span lies in one cell, and says whether it did. */
  weightsInOneCell(start: number, width: number, out: Float64Array): boolean {
    const cell = countAtMost(this.edges, start) - 1;
    if (!(start + width <= this.edges[cell + 1])) return false;
    const { nodes, weights } = this.rule;
    for (let i = 0; i < nodes.length; i++) out[i] = weights[i] * this.valueAt(start + width * nodes[i], cell);
    this.work.spend(this.cost * nodes.length);
    return true;
  }

  /** Adds the means of Pₙ times the function over the span. */
  addMoments(start: number, width: number, moments: Float64Array): void {
    const { edges } = this;
    const { nodes, weights } = this.rule;
    for (let cell = countAtMost(edges, start) - 1; cell + 1 < edges.length; cell++) {
      const from = Math.max(edges[cell] - start, 0);
      const to = Math.min(edges[cell + 1] - start, width);
      if (from >= to) return;
      const whole = edges[cell] >= start && to < width ? this.#wholeCell(cell) : undefined;
      let value = 0;
      for (let i = 0; i < nodes.length; i++) {
        const offset = from + (to - from) * nodes[i];
        value = whole ? whole[i] : this.valueAt(start + offset, cell);
        this.#places[i] = offset / width;
        this.#masses[i] = ((to - from) / width) * weights[i] * value;
      }
      addLegendreAll(this.#places, this.#masses, nodes.length, moments);
      this.work.spend(nodes.length * (3 * moments.length + (whole ? 0 : this.cost)));
      if (this.falls && Math.abs(value) < 1e-19 * moments[0]) return;
    }
  }

  #wholeCell(cell: number): Float64Array {
    const known = this.#valuesAtNodes[cell];
    if (known) return known;
    const [left, right] = [this.edges[cell], this.edges[cell + 1]];
    const { nodes } = this.rule;
    const values = zeros(nodes.length);
    for (let i = 0; i < nodes.length; i++) values[i] = this.valueAt(left + (right - left) * nodes[i], cell);
    this.#valuesAtNodes[cell] = values;
    return values;
  }
}
