// One line's claims, discounted and put on a lattice. A claim X at a time that is uniform on a period is worth
// Y = X exp(-decay · V) at the period's start, with V uniform on [0, 1] and decay = interest force × length.

import type { WorkBudget } from '../context.js';
import { NO_ATOMS } from '../distributions/continuous.js';
import type { Atoms, Distribution } from '../distributions/distribution.js';
import { mixtureOf, type Part } from '../distributions/mixture.js';
import { byStructure } from '../distributions/structure.js';
import { TailMoments } from '../fem/tail-moments.js';
import { latticePosition } from '../math/lattice.js';
import { countAtMost } from '../math/numbers.js';
import { gaussLegendre, integrate } from '../math/quadrature.js';
import { addAtom, addCell, CELL_MOMENTS, FIRST_NODE } from './stencil.js';

/**
 * How a claim reaches the lattice: `matched` keeps its first seven moments with signed weights, `nearest` is for atoms
 * that lie on the lattice and leaves the rest out, and `down` and `up` round it.
 */
export type Rounding = 'matched' | 'nearest' | 'down' | 'up';

/** Nodes at multiples of `step`. Claims above node `cap` count as lying there. */
export interface Lattice {
  readonly step: number;
  readonly cap: number;
}

/** Five Gauss nodes integrate the stencil to rounding over this much of the logarithm of a claim. */
const MAX_LOG_WIDTH = 0.1;
/** A claim that is discounted by the exponential of this is lost in the rounding of an earlier one. */
const MAX_DECAY = 45;

function continuousParts(law: Distribution, weight: number = 1, logWeight: number = 0): Part[] {
  return byStructure<Part[]>(law, {
    continuous: () => [{ weight, logWeight, law }],
    discrete: () => [],
    mixture: ({ parts }) =>
      parts.flatMap((each) => continuousParts(each.law, weight * each.weight, logWeight + each.logWeight)),
  });
}

/** The mean of exp(-decay · V). */
export function meanDiscount(decay: number): number {
  return decay > 0 ? -Math.expm1(-decay) / decay : 1;
}

export class LineClaims {
  readonly atoms: Atoms;
  readonly secondMoment: number;
  readonly parts: readonly Part[];
  /** The probability that a claim is none of the atoms. */
  readonly continuousShare: number;
  readonly #continuous: Distribution | undefined;
  readonly #tables = new Map<number, { moments: TailMoments; finest: number }>();

  constructor(
    readonly law: Distribution,
    private readonly work: WorkBudget,
  ) {
    this.atoms = law.atoms;
    this.secondMoment = law.moment(2);
    this.parts = continuousParts(law).filter(({ weight }) => weight > 0);
    this.continuousShare = this.parts.reduce((sum, { weight }) => sum + weight, 0);
    this.#continuous = this.parts.length > 0 ? mixtureOf(this.parts) : undefined;
  }

  /**
   * Entry i is P(Y > j) for node j = i + FIRST_NODE, less 1 where j is negative. So E w^Y - 1 is (w - 1) times the
   * transform of the entries, which keeps its digits however small the claims are beside a step.
   */
  tails({ step, cap }: Lattice, decay: number, rounding: Rounding): Float64Array {
    const cells = Math.min(cap, Math.floor(this.law.max / step) + 2);
    const tails = new Float64Array(cells - 2 * FIRST_NODE + 1);
    this.#addAtoms(tails, step, cells, decay, rounding);
    if (rounding !== 'nearest') this.#addContinuous(tails, step, cells, decay, rounding);
    this.work.spend(5 * tails.length);
    return tails.subarray(0, tails.findLastIndex((tail) => tail !== 0) + 1);
  }

  /** E max(Y - amount, 0). */
  excess(amount: number, decay: number): number {
    if (decay === 0 || amount >= this.law.max || this.law.mean === Infinity) return this.law.stopLoss(amount);
    const { values, probabilities } = this.atoms;
    let sum = 0;
    for (let i = countAtMost(values, amount); i < values.length; i++) {
      const above = Math.min(decay, Math.log(values[i] / amount));
      sum += (probabilities[i] * above * (values[i] * meanDiscount(above) - amount)) / decay;
    }
    const law = this.#continuous;
    if (!law) return sum;
    const discounted = (x: number): number => (x < Infinity ? (law.stopLoss(x) * amount) / x : 0);
    return sum + this.continuousShare * this.#meanOverTime(discounted, amount, decay);
  }

  /** The first two moments of min(X, limit) / limit. */
  limitedMoments(limit: number): [number, number] {
    const { values, probabilities } = this.atoms;
    let [first, second] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      const share = Math.min(1, values[i] / limit);
      first += probabilities[i] * share;
      second += probabilities[i] * share * share;
    }
    this.work.spend(3 * values.length);
    if (!this.#continuous) return [first, second];
    const cell = new Float64Array(2);
    this.#withTable(0, limit, (table) => table.moments(0, limit, cell));
    return [first + this.continuousShare * cell[0], second + this.continuousShare * Math.max(0, cell[0] + cell[1])];
  }

  #addAtoms(tails: Float64Array, step: number, cells: number, decay: number, rounding: Rounding): void {
    const { values, probabilities } = this.atoms;
    if (values.length === 0) return;
    const masses = new Float64Array(cells + 1);
    let count = 0;
    const add = (position: number, probability: number): void => {
      const cell = Math.min(cells, Math.floor(position));
      masses[cell] += probability;
      if (cell < cells && position > cell) addAtom(tails, cell, position - cell, probability);
      count++;
    };
    const round =
      rounding === 'matched' ? undefined : { nearest: Math.round, down: Math.floor, up: Math.ceil }[rounding];
    for (let i = 0; i < values.length; i++) {
      if (values[i] === 0) continue;
      if (decay > 0) spreadOverTime(values[i] / step, probabilities[i], decay, cells, add);
      else add(round ? round(latticePosition(values[i], step)) : values[i] / step, probabilities[i]);
    }
    for (let cell = cells, above = 0; cell > 0; cell--) {
      above += masses[cell];
      tails[cell - 1 - FIRST_NODE] += above;
    }
    this.work.spend(100 * count);
  }

  #addContinuous(tails: Float64Array, step: number, cells: number, decay: number, rounding: Rounding): void {
    const [law, share] = [this.#continuous, this.continuousShare];
    if (!law) return;
    if (rounding !== 'matched') {
      const offset = rounding === 'down' ? 1 : 0;
      for (let j = 0; j < cells; j++) tails[j - FIRST_NODE] += share * law.tail((j + offset) * step);
      this.work.spend(cells * law.cost);
      return;
    }
    const moments = new Float64Array(CELL_MOMENTS);
    this.#withTable(decay, step, (table) => {
      for (let cell = 0; cell < cells; cell++) {
        table.moments(cell * step, step, moments);
        if (moments[0] === 0) break;
        addCell(tails, cell, moments, share);
      }
    });
  }

  #withTable(decay: number, length: number, use: (table: TailMoments) => void): void {
    const law = this.#continuous as Distribution;
    let table = this.#tables.get(decay);
    // A table ignores detail below the rounding of its finest length.
    if (!table || length < 1e-2 * table.finest) {
      const finest = 1e-2 * Math.max(Math.min(length, law.quantile(0.5)), 1e-300, 1e-12 * Math.min(length, law.mean));
      table = {
        moments: new TailMoments(decay > 0 ? this.#discounted(law, decay) : law, CELL_MOMENTS, finest),
        finest,
      };
      this.#tables.set(decay, table);
    }
    const before = table.moments.work;
    use(table.moments);
    this.work.spend(table.moments.work - before);
  }

  /** As much of the law of Y as a table reads. */
  #discounted(law: Distribution, decay: number): Distribution {
    const kinks = [...law.kinks, ...law.kinks.map((kink) => kink * Math.exp(-decay))].sort((a, b) => a - b);
    const tail = (y: number): number => (y > 0 ? this.#meanOverTime((x) => law.tail(x), y, decay) : 1);
    return { atoms: NO_ATOMS, kinks, tail, cost: 50 * law.cost } as unknown as Distribution;
  }

  /** The mean of f(amount · exp(decay · V)), for an f that falls. */
  #meanOverTime(f: (x: number) => number, amount: number, decay: number): number {
    const { kinks } = this.#continuous as Distribution;
    const edges = [0, 1, ...kinks.map((kink) => Math.log(kink / amount) / decay).filter((v) => v > 0 && v < 1)];
    // A light tail may fall to nothing before the first node of a rule.
    const start = f(amount);
    for (let v = 0.25; v > 1e-12 && f(amount * Math.exp(decay * v)) < 1e-3 * start; v /= 4) edges.push(v);
    edges.sort((a, b) => a - b);
    return start < 1e-305 ? 0 : integrate((v) => f(amount * Math.exp(decay * v)), edges, 1e-11);
  }
}

/** Gauss nodes for position · exp(-decay · V), in pieces that cross no node of the lattice. */
function spreadOverTime(
  position: number,
  probability: number,
  decay: number,
  cap: number,
  add: (position: number, probability: number) => void,
): void {
  const { nodes, weights } = gaussLegendre(5);
  let from = Math.min(decay, Math.max(0, Math.log(position / cap)));
  if (from > 0) add(cap, (probability * from) / decay);
  const end = Math.min(decay, from + MAX_DECAY);
  for (let cell = Math.min(cap - 1, Math.floor(position)); from < end; ) {
    const crossing = Math.log(position / cell);
    const to = Math.max(from, Math.min(end, crossing, from + MAX_LOG_WIDTH));
    for (let i = 0; i < nodes.length; i++) {
      add(position * Math.exp(-from - (to - from) * nodes[i]), (probability * weights[i] * (to - from)) / decay);
    }
    if (to >= crossing) cell--;
    from = to;
  }
}
