import type { WorkBudget } from '../../context.js';
import { alternating, JumpBlocks } from '../../fem/jump-blocks.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { countAtMost } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';
import { premiumRateAt } from '../growth.js';
import type { Element } from './mesh.js';
import { NO_TILT, type Tilt } from './tilts.js';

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
  /** For a tilted ψ, the source falls exponentially in time at this rate. */
  readonly sourceDecay?: number;
}

/**
 * Discretises ∂ψ/∂t = (c(u) + δu) ∂ψ/∂u + λ (E ψ(u - X) - ψ(u)) by the upwind discontinuous Galerkin method.
 * Blocks are remembered for as long as their elements live, and those of a lower degree are parts of the same blocks.
 */
export class GeneratorBuilder {
  readonly #jumps: JumpBlocks;
  readonly #blocks = new WeakMap<Element, WeakMap<Element, Float64Array | undefined>>();
  #paidFor = 0;

  constructor(
    private readonly model: RiskModel,
    private readonly mostTerms: number,
    finest: number,
    private readonly tilt: Tilt = NO_TILT,
  ) {
    this.#jumps = new JumpBlocks(new TailMoments(model.claims, 2 * mostTerms, finest, tilt.exponent), mostTerms);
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

  /** Undefined if the budget runs out on the way. */
  build(mesh: readonly Element[], terms: number, work: WorkBudget): Generator | undefined {
    const { rate } = this.model.arrivals;
    const source = new Float64Array(mesh.length * terms);
    const offsets = mesh.map((element, k) => (k === 0 ? 0 : this.#offsetFlow(mesh[k - 1], element)));
    const rows: GeneratorRows[] = [];
    for (const [k, element] of mesh.entries()) {
      if (work.exhausted) return undefined;
      const ruinous = this.#jumps.tailOn(element, 0);
      for (let a = 0; a < terms; a++) source[k * terms + a] = rate * ruinous[a];
      rows.push(this.#rows(element, mesh.slice(0, k + 1), terms, offsets[k], offsets[k + 1] ?? 0));
      work.spend(this.#jumps.work - this.#paidFor + 100 * k + 3 * rows[k].entries.length);
      this.#paidFor = this.#jumps.work;
    }
    return { terms, rows, source, sourceDecay: this.tilt.growth };
  }

  /**
   * How much of the premium and of the claims cancel at the edge between two elements, in money per unit of time.
   *
   * Between elements far wider than a claim, premium and claims are two opposite flows. Taken upwind one by one, they
   * would pass an error on to ever higher surpluses and swamp a small ψ there. So only their difference acts on the
   * jump at the edge, and as much more as keeps the claims' diffusion stable. The true ψ has no jump to act on.
   */
  #offsetFlow(below: Element, above: Element): number {
    const { rate } = this.model.arrivals;
    const narrower = below.to - below.from < above.to - above.from ? below : above;
    const width = narrower.to - narrower.from;
    const [level, tilt] = this.#jumps.tailOn(narrower, narrower.from);
    const [claimFlow, diffusion] = [rate * width * level, rate * width * (level + tilt / 3)];
    const premiumFlow = premiumRateAt(this.model, below.from) + this.model.interestForce * below.to;
    return Math.max(
      0,
      Math.min(claimFlow, premiumFlow) - 2 * this.mostTerms ** 2 * Math.max(diffusion, 1e-16 * claimFlow),
    );
  }

  #rows(
    element: Element,
    sources: readonly Element[],
    terms: number,
    offsetBelow: number,
    offsetAbove: number,
  ): GeneratorRows {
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

    // On the element the surplus grows at `middle` + δ (2s - 1) / 2, in element widths per unit of time.
    const length = element.to - element.from;
    const middle = (premiumRateAt(this.model, element.from) + interestForce * (element.from + length / 2)) / length;
    const inflow = middle + interestForce / 2 - offsetAbove / length;
    const tilt = this.tilt.exponent * length;
    for (let a = 0; a < terms; a++) {
      // Tilting takes growth + exponent · (c + δu) off, and a product with u reaches the neighbouring degrees.
      const diagonal = a * width + width - terms + a;
      entries[diagonal] -= this.tilt.growth + tilt * middle;
      if (a > 0) entries[diagonal - 1] -= (tilt * interestForce * a) / (4 * a - 2);
      if (a < terms - 1) entries[diagonal + 1] -= (tilt * interestForce * (a + 1)) / (4 * a + 6);
      for (let b = 0; b < terms; b++) {
        const slope =
          a < b ? (2 * a + 1) * ((b - a) & 1 ? 2 * middle : interestForce) : a === b ? b * interestForce : 0;
        entries[a * width + width - terms + b] += slope - (2 * a + 1) * inflow;
        if (offsetBelow === 0) continue;
        const offset = (alternating(a) * (2 * a + 1) * offsetBelow) / length;
        entries[a * width + width - terms + b] += alternating(b) * offset;
        entries[a * width + width - 2 * terms + b] -= offset;
      }
    }
    return { first, entries, inflow };
  }
}
