import type { WorkBudget } from '../context.js';
import { type Estimate, estimateBetween, meetsTolerance } from '../estimate.js';
import { lundbergExponent } from './bounds.js';
import { beforeClaims, type MarkovChainModel, type Point, roundingSlack } from './model.js';
import { safeSurpluses } from './safe-surplus.js';

const MOST_CELLS = 6e6;
const REFINEMENT = 8;
/** For ever, the bounds are compared after each so many periods. */
const ROUND = 25;
const FEWEST_ROUNDS = 12;

/**
 * Hien's recursion on a grid that divides the claims' and premiums' common span, for a surplus whose interest is
 * rounded to the grid. Rounding down can only add ruin and rounding up only remove it, so each gives a proved bound.
 */
class RoundedWalk {
  /** By state and cell. */
  readonly values: Float64Array[];
  readonly #beforePeriod: Float64Array[];
  readonly #beforeClaims: Float64Array;

  /** `beyond` stands for the probability past the grid; undefined for that of the last cell. */
  constructor(
    private readonly model: MarkovChainModel,
    private readonly cellSize: number,
    cells: number,
    private readonly roundsUp: boolean,
    private readonly beyond: number | undefined,
  ) {
    const byState = (): Float64Array[] => model.chain.rates.map(() => new Float64Array(cells));
    [this.values, this.#beforePeriod] = [byState(), byState()];
    this.#beforeClaims = new Float64Array(cells + Math.round(model.claims.max / cellSize));
  }

  cell(surplus: number): number {
    const slack = roundingSlack(surplus, 1);
    return this.roundsUp ? Math.ceil((surplus - slack) / this.cellSize) : Math.floor((surplus + slack) / this.cellSize);
  }

  value(state: number, surplus: number): number {
    const values = this.values[state];
    return values[this.cell(surplus)] ?? this.beyond ?? values[values.length - 1];
  }

  addPeriod(): void {
    const { next, transition } = this.model.chain;
    for (let state = 0; state < next.length; state++) this.#throughPeriod(state);
    this.values.forEach((values, from) => {
      values.fill(0);
      for (const to of next[from]) {
        const [chance, source] = [transition[from][to], this.#beforePeriod[to]];
        for (let cell = 0; cell < values.length; cell++) values[cell] += chance * source[cell];
      }
    });
  }

  #throughPeriod(state: number): void {
    const { claims, premium, chain, premiumEarnsInterest } = this.model;
    const [values, held, result] = [this.values[state], this.#beforeClaims.fill(0), this.#beforePeriod[state].fill(0)];
    const beyond = this.beyond ?? values[values.length - 1];
    claims.atoms.values.forEach((claim, atom) => {
      const [size, chance] = [Math.round(claim / this.cellSize), claims.atoms.probabilities[atom]];
      for (let cell = 0; cell < size; cell++) held[cell] += chance;
      for (let cell = 0; cell < values.length; cell++) held[cell + size] += chance * values[cell];
      for (let cell = size + values.length; cell < held.length; cell++) held[cell] += chance * beyond;
    });
    // Interest that is a whole number of cells but for rounding stays that number.
    const growth = chain.growth[state] * (1 + (this.roundsUp ? -4 : 4) * Number.EPSILON);
    const sign = this.roundsUp ? -1 : 1;
    premium.atoms.values.forEach((amount, atom) => {
      const [size, chance] = [Math.round(amount / this.cellSize), premium.atoms.probabilities[atom]];
      const [early, late] = premiumEarnsInterest ? [size, 0] : [0, size];
      for (let cell = 0; cell < result.length; cell++) {
        const at = sign * Math.floor(sign * (cell + early) * growth) + late;
        result[cell] += chance * (at < held.length ? held[at] : beyond);
      }
    });
  }
}

/** How far the grid must go for the surpluses past it to be out of reach, safe, or as good as safe. */
function range(model: MarkovChainModel, points: readonly Point[], longest: number, negligible: number): number {
  const safe = Math.max(...(safeSurpluses(model, [longest]).get(longest) as number[]));
  const limit = Math.min(safe, -Math.log(negligible) / (lundbergExponent(model) ?? 0));
  const growth = Math.max(1, ...model.chain.growth);
  let reachable = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
  if (longest === Infinity) return Math.max(limit, reachable);
  for (let period = 0; period < Math.min(longest, MOST_CELLS) && reachable < limit; period++) {
    reachable = beforeClaims(model, reachable, model.premium.max, growth);
  }
  return Math.min(reachable, limit);
}

/**
 * Proved bounds for claims and premiums that are multiples of `span`, from the finest grid that the work allows;
 * undefined if it allows none. The points are all of ultimate ruin, or none is. Ruin less likely than `negligible`
 * may be left between the bounds.
 */
export function roundedBounds(
  model: MarkovChainModel,
  span: number,
  points: readonly Point[],
  { tolerance, negligible }: { tolerance: number; negligible: number },
  work: WorkBudget,
): Estimate[] | undefined {
  const { claims, premium, chain } = model;
  const longest = points.reduce((most, { periods }) => Math.max(most, periods), 0);
  const spans = Math.ceil(range(model, points, longest, negligible) / span) + 1;
  const perCell =
    chain.size * (1.2 * claims.atoms.values.length + 3 * premium.atoms.values.length + 1.2 * chain.size + 1);
  const periodCost = (parts: number): number => 2 * perCell * parts * (spans + claims.max / span) + 2000;
  const affordable = (periods: number): number =>
    Math.floor(
      Math.min(MOST_CELLS / chain.size / (spans + claims.max / span), work.remaining / periods / periodCost(1)),
    );
  const walks = (parts: number, beyond: number | undefined): RoundedWalk[] =>
    [true, false].map((up) => new RoundedWalk(model, span / parts, spans * parts, up, up ? 0 : beyond));
  const advance = (pair: readonly RoundedWalk[], parts: number): void => {
    for (const walk of pair) walk.addPeriod();
    work.spend(periodCost(parts));
  };
  const bounds = (pair: readonly RoundedWalk[], { surplus, initialState }: Point): Estimate => {
    const [lower, upper] = pair.map((walk) => walk.value(initialState, surplus));
    return estimateBetween((lower + upper) / 2, lower * (1 - 1e-11), upper * (1 + 1e-11), 'bound', 'rounded-walks');
  };

  if (longest < Infinity) {
    // The gap is about a cell for each period, so this many parts are plenty.
    const parts = Math.min(affordable(longest), Math.ceil((2 * longest) / tolerance));
    if (!(parts >= 1)) return undefined;
    const pair = walks(parts, undefined);
    const rows = [...points.keys()].sort((a, b) => points[a].periods - points[b].periods);
    const estimates: Estimate[] = [];
    for (let periods = 1, due = 0; periods <= longest; periods++) {
      advance(pair, parts);
      for (; points[rows[due]]?.periods === periods; due++) estimates[rows[due]] = bounds(pair, points[rows[due]]);
    }
    return estimates;
  }

  // Every period keeps a true bound true, so the walks start from Lundberg's and then from a coarser grid's.
  const decay = lundbergExponent(model) ?? 0;
  if (!(decay > 0 && affordable(FEWEST_ROUNDS * ROUND) >= 1)) return undefined;
  let known = [(): number => 0, (_: number, surplus: number): number => Math.exp(-decay * surplus)];
  let estimates: Estimate[] = [];
  for (let parts = 1, rounds = FEWEST_ROUNDS; ; ) {
    const pair = walks(parts, Math.exp(-decay * spans * span));
    for (const [side, { values }] of pair.entries()) {
      for (const [state, row] of values.entries())
        row.set(row.map((_, cell) => known[side](state, (cell * span) / parts)));
    }
    let gap = Infinity;
    for (rounds = 0; work.remaining > ROUND * periodCost(parts) || rounds === 0; rounds++) {
      for (let period = 0; period < ROUND; period++) advance(pair, parts);
      estimates = points.map((point) => bounds(pair, point));
      if (estimates.every((estimate) => meetsTolerance(estimate, tolerance))) return estimates;
      const narrower = estimates.reduce((sum, { interval }) => sum + 1 - interval.lower / interval.upper, 0);
      if (narrower > 0.995 * gap) break;
      gap = narrower;
    }
    const finer = Math.min(REFINEMENT * parts, affordable(Math.max(rounds, FEWEST_ROUNDS) * ROUND));
    if (finer < 2 * parts) return estimates;
    known = pair.map((walk) => (state: number, surplus: number) => walk.value(state, surplus));
    parts = finer - (finer % parts);
  }
}
