import type { WorkBudget } from '../context.js';
import { certainty, type Estimate, estimateBetween, meetsTolerance } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { certainRuinCauses } from './certain-ruin.js';
import { createChain } from './chain.js';
import { type GalerkinSolver, type Goal, galerkinSolver } from './galerkin/refinement.js';
import { cellOf, commonSpan, latticeRuin } from './lattice.js';
import type { MarkovChainModel, Point } from './model.js';
import { fillOpen, settledEstimates } from './settled.js';

/** A longer horizon is first placed between this one and for ever, which often agree. */
const LONG_HORIZON = 1500;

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

/** The lattice where the surplus stays on one that is coarse enough, and Galerkin's method otherwise. */
function solverFor(model: MarkovChainModel, largestSurplus: number, goal: Goal): Solver {
  const span = model.chain.rates.every((rate) => rate === 0) ? commonSpan(model) : undefined;
  let galerkin: GalerkinSolver | undefined;
  return (points, work) => {
    const exact = span && latticeRuin(model, span, points, work);
    if (exact) return exact;
    // The probability is level across a cell, and a polynomial through the steps meets it in the middle.
    const centred = span
      ? points.map((point) => ({ ...point, surplus: (cellOf(point.surplus, span) + 0.5) * span }))
      : points;
    const certain = certainRuinCauses(model).map((cause) => Boolean(cause) && points[0].periods === Infinity);
    galerkin ??= galerkinSolver(model, largestSurplus, goal, work);
    return galerkin(centred, certain, work);
  };
}

/** Where claims have atoms the paths are followed towards one horizon, so unlike horizons are solved apart. */
function horizonBands(model: MarkovChainModel, points: readonly Point[]): ((point: Point) => boolean)[] {
  const apart = model.claims.atoms.values.some((atom) => atom > 0);
  const band = ({ periods }: Point): number =>
    periods === Infinity ? Infinity : apart ? Math.ceil(Math.log2(periods)) : 0;
  return sortedDistinct(points.map(band)).map((number) => (point) => band(point) === number);
}

function intersection(a: Estimate, b: Estimate): Estimate {
  const [lower, upper] = [Math.max(a.interval.lower, b.interval.lower), Math.min(a.interval.upper, b.interval.upper)];
  if (lower > upper || (lower === a.interval.lower && upper === a.interval.upper)) return a;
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
  const { model, points } = reduced(whole, asked);
  const largestSurplus = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
  const solve = solverFor(model, largestSurplus, goal);

  const isLong = ({ periods }: Point): boolean => periods > 2 * LONG_HORIZON && periods < Infinity;
  const none = points.map(() => undefined);
  const brackets = fillOpen(none, points, (long) => bracketed(model, long, solve, work), isLong);
  let estimates = brackets.map((bracket) => (bracket && meetsTolerance(bracket, goal.tolerance) ? bracket : undefined));

  const bands = horizonBands(
    model,
    points.filter((_, row) => !estimates[row]),
  );
  bands.forEach((inBand, i) => {
    estimates = fillOpen(estimates, points, (open) => solve(open, work.share(1 / (bands.length - i))), inBand);
  });
  return (estimates as Estimate[]).map((estimate, row) =>
    brackets[row] ? intersection(estimate, brackets[row]) : estimate,
  );
}
