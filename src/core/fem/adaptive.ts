import type { WorkBudget } from '../context.js';
import { errorRatio, type Reading } from './error-budget.js';

// The loop of adaptive finite elements: solve, estimate, mark, refine (Dörfler 1996).

/** How refinement has gone so far. */
export interface Progress {
  /** The number of solutions before this one. */
  readonly round: number;
  /** The largest of the readings' errors, each over its target. */
  readonly worstRatio: number;
  /** The rounds since that last halved. */
  readonly stalls: number;
}

/** What a solver brings to the loop. A `Discretisation` is a mesh, or whatever else it refines. */
export interface AdaptiveMethod<Discretisation, Solution, Read extends Reading = Reading> {
  /** The relative accuracy that the readings' `allowed` errors amount to. */
  readonly tolerance: number;
  /** The stalls after which to give up even far from rounding. Without it, only the budget ends slow progress. */
  readonly maxStalls?: number;
  /** Undefined if the budget does not pay for it. */
  solve(discretisation: Discretisation, work: WorkBudget): Solution | undefined;
  /** The values that are wanted, with their errors. */
  estimate(solution: Solution): Read[];
  /** Marks what causes the errors of the open readings, and refines it. Undefined if nothing can be. */
  refine(solution: Solution, open: Read[], progress: Progress): Discretisation | undefined;
  /** About how many times the last round's work the next takes, for a `solve` that cannot tell before it starts. */
  workRatio?(last: Discretisation, next: Discretisation): number;
}

/** Enough halvings to take an element down to 1e-12 of its width. */
const MAX_ROUNDS = 40;
/** A relative error below this that has stalled so often is rounding, which refinement only adds to. */
const NEAR_ROUNDING = { error: 1e-8, stalls: 3 };
/** Unmarked elements may keep half of the target, or so little of the error that the next round would not notice. */
const UNMARKED_SHARE = { ofTarget: 0.5, ofError: 1e-3 };

/**
 * Refines until every reading meets its goal, progress stalls or the budget ends. Gives the last solution's readings, even
 * where they show more error than earlier ones did, or undefined if there was no solution.
 */
export function solveAdaptively<Discretisation, Solution, Read extends Reading>(
  method: AdaptiveMethod<Discretisation, Solution, Read>,
  first: Discretisation,
  work: WorkBudget,
): Read[] | undefined {
  let readings: Read[] | undefined;
  let [discretisation, bestRatio, stalls] = [first, Infinity, 0];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = work.remaining;
    const solution = method.solve(discretisation, work);
    if (solution === undefined) break;
    readings = method.estimate(solution);
    const open = readings.filter((reading) => errorRatio(reading) > 1);
    if (open.length === 0) break;

    const worstRatio = open.reduce((worst, reading) => Math.max(worst, errorRatio(reading)), 0);
    [bestRatio, stalls] = worstRatio < bestRatio / 2 ? [worstRatio, 0] : [bestRatio, stalls + 1];
    const isNearRounding = worstRatio * method.tolerance < NEAR_ROUNDING.error;
    if (stalls >= (isNearRounding ? NEAR_ROUNDING.stalls : (method.maxStalls ?? Infinity))) break;

    const next = method.refine(solution, open, { round, worstRatio, stalls });
    if (next === undefined) break;
    if (method.workRatio && (before - work.remaining) * method.workRatio(discretisation, next) > work.remaining) break;
    discretisation = next;
  }
  return readings;
}

/** Bulk marking: the fewest elements whose local error indicators leave the rest of `error` well within `target`. */
export function markLargest(indicators: Float64Array, target: number, error: number): number[] {
  let unmarked = Math.max(UNMARKED_SHARE.ofTarget * target, UNMARKED_SHARE.ofError * error);
  const rising = [...indicators.keys()].sort((a, b) => indicators[a] - indicators[b]);
  return rising.filter((k) => {
    unmarked -= indicators[k];
    return unmarked < 0;
  });
}
