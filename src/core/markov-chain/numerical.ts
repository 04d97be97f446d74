import type { WorkBudget } from '../context.js';
import { certainty, type Estimate, estimateBetween, meetsTolerance, SMALLEST_PROBABILITY } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { certainRuinCauses } from './certain-ruin.js';
import { createChain } from './chain.js';
import { GalerkinSolver, type Goal } from './galerkin/refinement.js';
import { commonSpan, keepsSteps, latticeRuin } from './lattice.js';
import { LARGEST_AMOUNT, type MarkovChainModel, type Point, typicalStep } from './model.js';
import { roundedBounds } from './rounded-walks.js';
import { fillOpen, settledEstimates } from './settled.js';

/** A longer horizon is first placed between this one and for ever, which often agree. */
const LONG_HORIZON = 1500;
/** In typical amounts of a period. */
const NEAR_SURPLUS = 150;
/** In the same unit. A larger surplus is only said to be at least as safe as this. */
const FARTHEST_SURPLUS = 1e30;

/** The model with only the states that matter to the points, and with one if they all earn the same. */
function reduced(model: MarkovChainModel, points: readonly Point[]): { model: MarkovChainModel; points: Point[] } {
  const { rates, transition, reachable } = model.chain;
  const initial = sortedDistinct(points.map(({ initialState }) => initialState));
  const later = sortedDistinct(initial.flatMap((state) => reachable[state]));
  if (later.every((state) => rates[state] === rates[later[0]])) {
    return {
      model: { ...model, chain: createChain([rates[later[0]]], [[1]]) },
      points: points.map((point) => ({ ...point, initialState: 0 })),
    };
  }
  const kept = sortedDistinct([...initial, ...later]);
  if (kept.length === rates.length) return { model, points: [...points] };
  const chain = createChain(
    kept.map((state) => rates[state]),
    kept.map((from) => kept.map((to) => transition[from][to])),
  );
  return {
    model: { ...model, chain },
    points: points.map((point) => ({ ...point, initialState: kept.indexOf(point.initialState) })),
  };
}

/** Solves for points that are all of ultimate ruin, or none. */
type Solver = (points: readonly Point[], work: WorkBudget) => Estimate[];

/** Chooses the method, which depends on whether claims and premiums lie on a lattice, and on what interest does to it. */
function solverFor(model: MarkovChainModel, largestSurplus: number, goal: Goal): Solver {
  const { rates } = model.chain;
  const span = commonSpan(model);
  let solver: GalerkinSolver | undefined;
  const galerkin: Solver = (points, work) => {
    const certain = certainRuinCauses(model).map((cause) => Boolean(cause) && points[0].periods === Infinity);
    solver ??= new GalerkinSolver(model, largestSurplus, goal, work);
    return solver.solve(points, certain, work);
  };
  if (!span || !rates.some((rate) => keepsSteps(rate, typicalStep(model), span))) return galerkin;
  if (rates.every((rate) => rate === 0))
    return (points, work) => latticeRuin(model, span, points, work) ?? galerkin(points, work);

  return (points, work) => {
    const estimates = galerkin(points, work.share(0.2));
    const isDone = (estimate: Estimate): boolean =>
      meetsTolerance(estimate, goal.tolerance) || estimate.interval.upper <= goal.negligible;
    const done = estimates.map((estimate) => (isDone(estimate) ? estimate : undefined));
    const least = estimates.reduce((smallest, { probability }) => Math.min(smallest, probability || 1), 1);
    const aim = { tolerance: goal.tolerance, negligible: Math.max(0.1 * goal.tolerance * least, SMALLEST_PROBABILITY) };
    const others = fillOpen(
      done,
      points,
      (open) => roundedBounds(model, span, open, aim, work.share(0.9)) ?? galerkin(open, work),
    );
    return (others as Estimate[]).map((other, row) => intersection(estimates[row], other));
  };
}

/** The points that are solved together, easiest first, so that hard ones cannot use up the work of the others. */
function bands(model: MarkovChainModel, points: readonly Point[], tolerance: number): ((point: Point) => boolean)[] {
  const { claims } = model;
  const nearSurplus = NEAR_SURPLUS * typicalStep(model);
  const byHorizon = (periods: number): number => {
    if (periods === Infinity) return 0;
    // Through atoms, paths are followed towards one horizon, unless a rough value will do.
    const hasAtoms = (claims.atoms.values.at(-1) ?? 0) > 0 && tolerance < 0.05;
    return 1 + Math.max(0, Math.ceil(hasAtoms ? Math.log2(periods) : Math.log10(periods / LONG_HORIZON)));
  };
  // A power tail costs a few panels for each tenfold surplus, and any other more and more.
  const bySurplus = (surplus: number): number =>
    (claims.tailIndex < Infinity ? [1e10] : [1, 30]).filter((factor) => surplus > factor * nearSurplus).length;
  const band = ({ surplus, periods }: Point): number => 100 * bySurplus(surplus) + byHorizon(periods);
  return sortedDistinct(points.map(band)).map((number) => (point) => band(point) === number);
}

/** What two estimates say together; `b` stands alone where they disagree or it is the narrower on both sides. */
function intersection(a: Estimate, b: Estimate): Estimate {
  const [lower, upper] = [Math.max(a.interval.lower, b.interval.lower), Math.min(a.interval.upper, b.interval.upper)];
  if (lower > upper || (lower === b.interval.lower && upper === b.interval.upper)) return b;
  if (lower === a.interval.lower && upper === a.interval.upper) return a;
  const inside = a.probability >= lower && a.probability <= upper;
  return estimateBetween(inside ? a.probability : (lower + upper) / 2, lower, upper, 'estimate', a.method);
}

/** For points with long horizons, the interval from the probability of a shorter one to that of ultimate ruin. */
function bracketed(model: MarkovChainModel, points: readonly Point[], solve: Solver, work: WorkBudget): Estimate[] {
  const [shorter, ultimate] = [LONG_HORIZON, Infinity].map((periods) => {
    const moved = points.map((point) => ({ ...point, periods }));
    return fillOpen(settledEstimates(model, moved), moved, (open) => solve(open, work.share(0.3))) as Estimate[];
  });
  return ultimate.map(({ probability, interval, method }, i) => {
    const middle = (shorter[i].probability + probability) / 2;
    const name = method === certainty(1).method ? shorter[i].method : method;
    return estimateBetween(middle, shorter[i].interval.lower, interval.upper, 'estimate', name);
  });
}

/** Ruin probabilities from Hien's equations, for points that no argument settles. */
export function numericalRuin(
  whole: MarkovChainModel,
  asked: readonly Point[],
  goal: Goal,
  work: WorkBudget,
): Estimate[] {
  const farthest = Math.min(FARTHEST_SURPLUS * typicalStep(whole), LARGEST_AMOUNT);
  if (asked.some(({ surplus }) => surplus > farthest)) {
    const nearer = asked.map((point) => ({ ...point, surplus: Math.min(point.surplus, farthest) }));
    return numericalRuin(whole, nearer, goal, work).map((estimate, row) =>
      asked[row].surplus > farthest
        ? estimateBetween(estimate.probability, 0, estimate.interval.upper, 'estimate', estimate.method)
        : estimate,
    );
  }
  const { model, points } = reduced(whole, asked);
  const largestSurplus = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
  const solve = solverFor(model, largestSurplus, goal);

  const isLong = ({ periods }: Point): boolean => periods > 2 * LONG_HORIZON && periods < Infinity;
  const none = points.map(() => undefined);
  const brackets = fillOpen(none, points, (long) => bracketed(model, long, solve, work), isLong);
  let estimates = brackets.map((bracket) => (bracket && meetsTolerance(bracket, goal.tolerance) ? bracket : undefined));

  const unsolved = points.filter((_, row) => !estimates[row]);
  bands(model, unsolved, goal.tolerance).forEach((inBand, i, { length }) => {
    const share = 1 / (1 + (length - i - 1) / 2);
    estimates = fillOpen(estimates, points, (open) => solve(open, work.share(share)), inBand);
  });
  return (estimates as Estimate[]).map((estimate, row) =>
    brackets[row] ? intersection(estimate, brackets[row]) : estimate,
  );
}
