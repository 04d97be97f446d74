import { countAtMost } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';
import { premiumRateAt } from '../growth.js';
import { TailMoments } from '../tail-moments.js';
import { JumpBlocks } from './jump-blocks.js';
import type { Element } from './mesh.js';

/** The rows of one element. */
export interface GeneratorRows {
  /** The lowest element that a claim can lead to. */
  readonly first: number;
  /** One row for each term, with the columns of the elements from `first` to this one. */
  readonly entries: Float64Array;
  /** Term a also changes by (2a + 1) · inflow · ψ at the start of the next element. */
  readonly inflow: number;
}

/** dψ/dt = A ψ + source, for the Legendre coefficients of ψ on each element. Beyond the last, ψ is 0. */
export interface Generator {
  readonly terms: number;
  readonly rows: readonly GeneratorRows[];
  readonly source: Float64Array;
}

/**
 * Discretises ∂ψ/∂t = (c(u) + δu) ∂ψ/∂u + λ (E ψ(u - X) - ψ(u)) by the upwind discontinuous Galerkin method.
 * Blocks are remembered for as long as their elements live, and those of a lower degree are parts of the same blocks.
 */
export class GeneratorBuilder {
  readonly #jumps: JumpBlocks;
  readonly #blocks = new WeakMap<Element, WeakMap<Element, Float64Array | undefined>>();
  #work = 0;

  constructor(
    private readonly model: RiskModel,
    private readonly mostTerms: number,
    finest: number,
  ) {
    this.#jumps = new JumpBlocks(new TailMoments(model.claims, 2 * mostTerms, finest), mostTerms);
  }

  get work(): number {
    return this.#work + this.#jumps.work;
  }

  /** At most how many blocks this mesh has, and about what the ones not yet made will cost. */
  blocksToMake(mesh: readonly Element[]): { count: number; work: number } {
    const ends = mesh.map(({ to }) => to);
    let [count, missing] = [0, 0];
    mesh.forEach((element, k) => {
      const first = Math.max(0, countAtMost(ends, element.from - this.model.claims.max) - 1);
      const known = this.#blocks.get(element);
      count += k + 1 - first;
      for (let j = first; j <= k; j++) if (!known?.has(mesh[j])) missing++;
    });
    return { count, work: missing * (8000 + 14 * this.mostTerms ** 3) };
  }

  build(mesh: readonly Element[], terms: number): Generator {
    const { rate } = this.model.arrivals;
    const source = new Float64Array(mesh.length * terms);
    const rows = mesh.map((element, k) => {
      const ruinous = this.#jumps.tailOn(element, 0);
      for (let a = 0; a < terms; a++) source[k * terms + a] = rate * ruinous[a];
      return this.#rows(element, mesh.slice(0, k + 1), terms);
    });
    return { terms, rows, source };
  }

  #rows(element: Element, sources: readonly Element[], terms: number): GeneratorRows {
    const { arrivals, interestForce } = this.model;
    const known = this.#blocks.get(element) ?? new WeakMap();
    this.#blocks.set(element, known);
    const blocks = sources.map((source): Float64Array | undefined => {
      if (!known.has(source)) known.set(source, this.#jumps.block(element, source));
      return known.get(source);
    });
    const first = blocks.findIndex((block) => block !== undefined);
    const width = (blocks.length - first) * terms;
    const entries = new Float64Array(terms * width);
    blocks.forEach((block, j) => {
      if (!block) return;
      for (let a = 0; a < terms; a++) {
        const [to, from] = [a * width + (j - first) * terms, a * this.mostTerms];
        for (let b = 0; b < terms; b++) entries[to + b] = arrivals.rate * block[from + b];
      }
    });
    this.#work += 100 * blocks.length + 3 * entries.length;

    // On the element the surplus grows at `middle` + δ (2s - 1) / 2, in element widths per unit of time.
    const length = element.to - element.from;
    const middle = (premiumRateAt(this.model, element.from) + interestForce * (element.from + length / 2)) / length;
    const inflow = middle + interestForce / 2;
    for (let a = 0; a < terms; a++) {
      for (let b = 0; b < terms; b++) {
        const slope =
          a < b ? (2 * a + 1) * ((b - a) & 1 ? 2 * middle : interestForce) : a === b ? b * interestForce : 0;
        entries[a * width + width - terms + b] += slope - (2 * a + 1) * inflow;
      }
    }
    return { first, entries, inflow };
  }
}
