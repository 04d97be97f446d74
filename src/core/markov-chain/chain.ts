import type { Rows } from '../math/matrix.js';
import { findPositiveRoot } from '../math/roots.js';

/** States that can all be reached from each other, with a cycle among them. */
export interface StateClass {
  readonly states: readonly number[];
  /** Long-run share of each of `states`. Only a class that the chain cannot leave has one. */
  readonly stationary?: readonly number[];
  /** Long-run mean of the logarithm of growth in such a class; exactly 0 where only rounding says otherwise. */
  readonly meanLogReturn?: number;
  /** Whether growth multiplies to 1 round every cycle, so that interest has no lasting effect. */
  readonly neutral: boolean;
  /** The k > 0 at which transition × diag(growth^-k) has spectral radius 1 on the class; Infinity if none does. */
  readonly exponent: number;
}

export interface Chain {
  readonly size: number;
  readonly rates: readonly number[];
  /** 1 + rate. */
  readonly growth: readonly number[];
  readonly transition: Rows;
  /** For each state, those that can follow it at once. */
  readonly next: Rows;
  /** For each state, those that can follow it after one period or more, rising. */
  readonly reachable: Rows;
  readonly classes: readonly StateClass[];
}

/** Log-returns that cancel to this share of their size cancel exactly, as 25% and -20% are meant to. */
const CANCELLATION = 1e-13;

export function createChain(rates: readonly number[], transition: Rows): Chain {
  const next = transition.map((row) => row.flatMap((probability, state) => (probability > 0 ? [state] : [])));
  const reachable = next.map((first) => {
    const found = new Set(first);
    for (const state of found) for (const later of next[state]) found.add(later);
    return [...found].sort((a, b) => a - b);
  });
  const classes: StateClass[] = [];
  reachable.forEach((later, state) => {
    const states = later.filter((other) => reachable[other].includes(state));
    if (states[0] !== state) return;
    const within = states.map((from) => states.map((to) => transition[from][to]));
    const exits = states.map((from) =>
      next[from].reduce((sum, to) => sum + (states.includes(to) ? 0 : transition[from][to]), 0),
    );
    const logReturns = states.map((member) => Math.log1p(rates[member]));
    classes.push({ states, ...describeClass(within, exits, logReturns) });
  });
  return { size: rates.length, rates, growth: rates.map((rate) => 1 + rate), transition, next, reachable, classes };
}

/** The classes that the chain can be in after leaving `state`. */
export function classesAfter(chain: Chain, state: number): StateClass[] {
  return chain.classes.filter(({ states }) => chain.reachable[state].includes(states[0]));
}

function describeClass(within: Rows, exits: readonly number[], logReturns: number[]): Omit<StateClass, 'states'> {
  const noise = CANCELLATION * Math.max(...logReturns.map(Math.abs));
  const shrinks = hasNegativeCycle(within, logReturns, noise);
  const opposite = logReturns.map((value) => -value);
  const neutral = !shrinks && !hasNegativeCycle(within, opposite, noise);
  const exponent = (): number => {
    const excess = (k: number): number => spectralExcess(within, exits, logReturns, k);
    return (shrinks ? findPositiveRoot(excess, 1) : undefined) ?? Infinity;
  };
  if (exits.some((exit) => exit > 0)) return { neutral, exponent: exponent() };
  const stationary = stationaryLaw(within);
  const mean = stationary.reduce((sum, share, state) => sum + share * logReturns[state], 0);
  const size = stationary.reduce((sum, share, state) => sum + share * Math.abs(logReturns[state]), 0);
  const meanLogReturn = neutral || Math.abs(mean) <= CANCELLATION * size ? 0 : mean;
  return { stationary, meanLogReturn, neutral, exponent: meanLogReturn > 0 ? exponent() : Infinity };
}

/** Bellman and Ford's test, where entering a state costs its weight. */
function hasNegativeCycle(within: Rows, weights: readonly number[], noise: number): boolean {
  const least = weights.map(() => 0);
  for (let sweep = 0; sweep <= weights.length; sweep++) {
    let changed = false;
    for (let from = 0; from < weights.length; from++) {
      for (let to = 0; to < weights.length; to++) {
        if (within[from][to] > 0 && least[from] + weights[to] < least[to] - noise) {
          least[to] = least[from] + weights[to];
          changed = true;
        }
      }
    }
    if (!changed) return false;
  }
  return true;
}

/**
 * Eliminates the states of I - `matrix` from the last down to the second, in place, as Grassmann, Taksar and Heyman
 * do: `deficits` holds 1 less each row's sum, so no pivot is a difference of near equals. False if a pivot is not positive.
 */
function eliminate(matrix: number[][], deficits: number[]): boolean {
  for (let last = matrix.length - 1; last > 0; last--) {
    let pivot = deficits[last];
    for (let to = 0; to < last; to++) pivot += matrix[last][to];
    if (!(pivot > 0)) return false;
    for (let from = 0; from < last; from++) {
      const factor = matrix[from][last] / pivot;
      matrix[from][last] = factor;
      for (let to = 0; to < last; to++) matrix[from][to] += factor * matrix[last][to];
      deficits[from] += factor * deficits[last];
    }
  }
  return true;
}

function stationaryLaw(within: Rows): number[] {
  const matrix = within.map((row) => [...row]);
  eliminate(matrix, new Array(matrix.length).fill(0));
  const shares = [1];
  for (let to = 1; to < matrix.length; to++) {
    shares.push(shares.reduce((sum, share, from) => sum + share * matrix[from][to], 0));
  }
  const total = shares.reduce((sum, share) => sum + share, 0);
  return shares.map((share) => share / total);
}

/** Has the sign of the spectral radius of `within` × diag(growth^-k), less 1. */
function spectralExcess(within: Rows, exits: readonly number[], logReturns: readonly number[], k: number): number {
  const factors = logReturns.map((value) => Math.exp(-k * value));
  const changes = logReturns.map((value) => Math.expm1(-k * value));
  const matrix = within.map((row) => row.map((probability, to) => probability && probability * factors[to]));
  const deficits = within.map((row, from) =>
    row.reduce((sum, probability, to) => sum - (probability && probability * changes[to]), exits[from]),
  );
  return eliminate(matrix, deficits) && !Number.isNaN(deficits[0]) ? -deficits[0] : Infinity;
}
