import type { WorkBudget } from '../../context.js';
import type { MarkovChainModel } from '../model.js';
import { expectations } from './expectation.js';
import { type Majorants, majorants } from './kernel.js';

/** 0 for the upper bound and 1 for the lower. */
export type Side = 0 | 1;
export const SIDES: readonly Side[] = [0, 1];

/** ψ at the end of a period, or the part of it just before the claims that comes through their density. */
export type Field = 'ruin' | 'density';

/** What all the grids for some points share. */
export interface Problem {
  readonly model: MarkovChainModel;
  /** By state, whether ruin counts as having happened on getting there. */
  readonly certain: readonly boolean[];
  /** By state, a surplus from which ruin is impossible. */
  readonly safe: readonly number[];
  /** A span of the atoms, or 0. Atoms that lie on nodes cost a third as much, and lose nothing. */
  readonly span: number;
  /** The probability of an atom of the claims above an amount. */
  readonly atomTail: (amount: number) => number;
  /** For ultimate ruin only: an upper bound on it. */
  readonly ceiling?: (state: number, surplus: number) => number;
}

/** A period may carry a surplus this many times past the cells. Further out, the bounds only use that ψ falls. */
const MAX_OVERSHOOT = 4;
/** Larger premiums are treated in the same way. They lead to smaller probabilities, so little is lost. */
const PREMIUM_TAIL = 1e-10;
/** The work for one node of both sides: of interest, of a move between states, and of reading a coarser grid. */
const NODE_WORK = { interest: 14, move: 1.6, outer: 20 };
/** Keeping the bounds within [0, 1] is another pass over the nodes. Only small grids have cells wide enough to need it. */
const MAX_CAPPED_CELLS = 20_000;
/** The work of one state and period, however few the nodes. */
const STATE_WORK = 1500;

/** Makes the bounds hold when they are continued level: ψ falls, but not below 0. */
function levelOff(values: Majorants, count: number): void {
  values[1][count - 1] = Math.max(0, values[1][count - 1]);
}

/** Lowers to `most` the nodes with no neighbour below it. On a coarse grid, raising would otherwise feed on itself. */
function cap(values: Float64Array, most: number): void {
  for (let j = 0; j < values.length; j++) {
    if (values[j] > most && (j === 0 || values[j - 1] >= most) && !(values[j + 1] < most)) values[j] = most;
  }
}

/** The first values of a weighted sum, two terms at a time. */
function mix(inputs: readonly Float64Array[], weights: readonly number[], output: Float64Array, count: number): void {
  for (let term = 0; term < inputs.length; term += 2) {
    const first = inputs[term];
    const second = inputs[term + 1] ?? first;
    const a = weights[term];
    const b = term + 1 < inputs.length ? weights[term + 1] : 0;
    if (term === 0) for (let j = 0; j < count; j++) output[j] = a * first[j] + b * second[j];
    else for (let j = 0; j < count; j++) output[j] += a * first[j] + b * second[j];
  }
}

/** A majorant of j ↦ f(growth × j + offset): its values, with the ends of each cell raised by what its chord lacks. */
function resample(f: Float64Array, growth: number, offset: number, output: Float64Array, count: number): void {
  const last = f.length - 1;
  const shrink = 1 / growth;
  let from = offset;
  let node = Math.floor(Math.min(from, last)) | 0;
  let start = node < last ? f[node] + (from - node) * (f[node + 1] - f[node]) : f[last];
  let before = 0;
  for (let j = 0; j < count; j++) {
    const to = offset + growth * (j + 1);
    const next = to < last ? to | 0 : last;
    const end = next < last ? f[next] + (to - next) * (f[next + 1] - f[next]) : f[last];
    let excess = 0;
    while (node < next) {
      const above = f[++node] - start - (node - from) * shrink * (end - start) - excess;
      // The larger of two numbers, without a branch that would be guessed wrong half the time.
      excess += 0.5 * (above + Math.abs(above));
    }
    output[j] = start + 0.5 * (excess + before + Math.abs(excess - before));
    before = excess;
    start = end;
    from = to;
  }
}

/**
 * Hien's recursion (2.4) on a pair of bounds that are linear between evenly spaced nodes. Each stage is monotone, and
 * its result is replaced by a bound on it, so every period keeps true bounds true. Past its cells, a grid takes its
 * values from a coarser and longer one, whose nodes are among its own.
 */
export class Grid {
  /** The work of one period, on this grid alone. */
  readonly cost: number;
  readonly setupCost: number;
  readonly nodes: number;
  /** How many it has been through. */
  periods = 0;
  /** By state. */
  readonly #fields: Record<Field, Majorants[]>;
  /** By the state whose rate the period earns. */
  readonly #beforePeriod: Majorants[];
  readonly #scratch: Majorants[];
  readonly #claims: ReturnType<typeof expectations>;
  /** Undefined for a constant premium. */
  readonly #premium?: ReturnType<typeof expectations>;

  constructor(
    private readonly problem: Problem,
    readonly spacing: number,
    readonly cells: number,
    readonly coarser?: Grid,
    /** The first periods of the recursion, which are the last in time, may be left to the coarser grid too. */
    readonly skipped: number = 0,
  ) {
    const { claims, premium, chain } = problem.model;
    const reach = (cells + premium.tailQuantile(PREMIUM_TAIL) / spacing) * Math.max(1, ...chain.growth);
    const nodes = Math.ceil(Math.min(reach, MAX_OVERSHOOT * cells)) + 4;
    this.nodes = nodes;
    const fall = coarser ? coarser.at('ruin', 0, 0, 0) / coarser.at('ruin', 0, 0, this.range) : 1;
    this.#claims = expectations(claims, spacing, nodes, coarser && (fall > 1 ? Math.log(fall) / cells : 0));
    this.#premium = premium.min < premium.max ? expectations(premium, spacing, nodes, coarser && 0) : undefined;
    const byState = (): Majorants[] => chain.rates.map(() => majorants(nodes));
    this.#fields = { ruin: byState(), density: this.#claims.density ? byState() : [] };
    this.#beforePeriod = byState();
    this.#scratch = [majorants(nodes), majorants(this.#premium ? nodes : 0)];
    const laws = [this.#claims, this.#premium];
    const perState = laws.reduce(
      (sum, law) => sum + (law?.atoms.cost ?? 0) + (law?.density?.cost ?? 0),
      STATE_WORK + NODE_WORK.interest * nodes * (this.#premium ? 1.5 : 1) + NODE_WORK.outer * (nodes - cells),
    );
    this.cost = chain.size * perState + NODE_WORK.move * cells * chain.next.flat().length;
    this.setupCost = laws.reduce((sum, law) => sum + (law?.setupCost ?? 0), 40 * nodes * chain.size);
  }

  get states(): number {
    return this.#beforePeriod.length;
  }

  get range(): number {
    return this.cells * this.spacing;
  }

  /** Starts from no period at all, or for ultimate ruin from the best bounds that are known. */
  reset(): void {
    const { ceiling } = this.problem;
    this.periods = 0;
    if (!ceiling) this.coarser?.reset();
    else if (!this.coarser) {
      this.#fields.ruin.forEach(([upper], state) => {
        for (let j = 0; j < this.nodes; j++) upper[j] = ceiling(state, Math.max(0, j - 1) * this.spacing);
      });
    } else this.#copyCoarser();
    if (!ceiling) for (const values of this.#fields.ruin.flat()) values.fill(0);
    this.#fillCertain();
  }

  addPeriod(work: WorkBudget): void {
    const { model, ceiling } = this.problem;
    const { next, transition } = model.chain;
    if (this.periods > 0 && this.periods === this.skipped) this.#copyCoarser();
    if (!ceiling) this.coarser?.addPeriod(work);
    if (++this.periods <= this.skipped) return;
    for (let state = 0; state < next.length; state++) this.#throughPeriod(state);
    this.#fields.ruin.forEach((values, from) => {
      const chances = next[from].map((to) => transition[from][to]);
      for (const side of SIDES) {
        const inputs = next[from].map((to) => this.#beforePeriod[to][side]);
        mix(inputs, chances, values[side], this.cells + 1);
      }
      const own = SIDES.map((side) => values[side][this.cells]);
      this.#continue(from, this.cells);
      // The node where two bounds meet must serve the cells of both.
      for (const side of SIDES) values[side][this.cells] = Math.max(values[side][this.cells], own[side]);
      if (this.cells < MAX_CAPPED_CELLS) for (const side of SIDES) cap(values[side], 1 - side);
    });
    this.#fillCertain();
    work.spend(this.cost);
  }

  /** The majorant at a surplus: the upper bound, or the lower one negated. */
  at(field: Field, side: Side, state: number, surplus: number): number {
    const values = this.#fields[field][state][side];
    const position = surplus / this.spacing;
    if (position < this.nodes - 1 && (this.skipped === 0 || this.periods > this.skipped)) {
      const node = position | 0;
      return values[node] + (position - node) * (values[node + 1] - values[node]);
    }
    return this.coarser?.at(field, side, state, surplus) ?? (side === 0 ? values[this.nodes - 1] : 0);
  }

  /** The distance between the bounds on ψ. */
  gap(state: number, surplus: number): number {
    return this.at('ruin', 0, state, surplus) + this.at('ruin', 1, state, surplus);
  }

  #fillCertain(): void {
    this.#fields.ruin.forEach((values, state) => {
      if (this.problem.certain[state]) for (const side of SIDES) values[side].fill(1 - 2 * side);
    });
  }

  #copyCoarser(): void {
    for (let state = 0; state < this.states; state++) this.#continue(state, 0);
  }

  /** Fills the nodes from `first` on with what is known apart from this grid. */
  #continue(state: number, first: number): void {
    const { coarser, spacing, nodes } = this;
    const values = this.#fields.ruin[state];
    if (!coarser) {
      values[0].fill(Math.min(values[0][first], this.problem.ceiling?.(state, first * spacing) ?? 1), first);
      values[1].fill(0, first);
      return;
    }
    for (const side of SIDES) {
      const output = values[side];
      for (let j = first; j < nodes; j++) output[j] = coarser.at('ruin', side, state, j * spacing);
    }
  }

  #throughPeriod(state: number): void {
    const { premium, premiumEarnsInterest, chain } = this.problem.model;
    const [after, held, result] = [this.#fields.ruin[state], this.#scratch[0], this.#beforePeriod[state]];
    const throughDensity = this.#fields.density[state];
    for (const side of SIDES) (throughDensity ?? held)[side].fill(0);
    this.#claims.density?.addTo(after, throughDensity, true);
    if (throughDensity) for (const side of SIDES) held[side].set(throughDensity[side]);
    this.#claims.atoms.addTo(after, held, true);

    const growth = chain.growth[state];
    const offset = this.#premium ? 0 : (premium.min / this.spacing) * (premiumEarnsInterest ? growth : 1);
    if (!premiumEarnsInterest) this.#receivePremium(held);
    levelOff(held, this.nodes);
    const count = this.#premium && premiumEarnsInterest ? this.nodes : this.cells + 1;
    for (const side of SIDES) resample(held[side], growth, offset, result[side], count);
    if (premiumEarnsInterest) this.#receivePremium(result);
  }

  /** A random premium is a claim seen in a mirror. */
  #receivePremium(values: Majorants): void {
    if (!this.#premium) return;
    const mirrored = this.#scratch[1];
    levelOff(values, this.nodes);
    for (const side of SIDES) {
      mirrored[side].set(values[side].reverse());
      values[side].fill(0);
    }
    this.#premium.atoms.addTo(mirrored, values, false);
    this.#premium.density?.addTo(mirrored, values, false);
    for (const side of SIDES) values[side].reverse();
  }
}
