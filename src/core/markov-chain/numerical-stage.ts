import type { Stage } from '../cascade.js';
import type { WorkBudget } from '../context.js';
import { certainty, type Estimate, estimateBetween, meetsTolerance } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { createChain } from './chain.js';
import { type Goal, MAX_AMOUNT, type MarkovChainModel, type Point, typicalStep } from './model.js';
import { settledEstimates } from './settled.js';

type SomeEstimates = (Estimate | undefined)[];

/** Solves for points that are all of ultimate ruin, or none. It gives nothing for those that it does not reach. */
type Solver = (points: readonly Point[], work: WorkBudget) => SomeEstimates;

export interface Method {
  readonly name: string;
  suits(model: MarkovChainModel, tolerance: number): boolean;
  solver(model: MarkovChainModel, largestSurplus: number, goal: Goal, work: WorkBudget): Solver;
}

/** A longer horizon is first placed between this one and for ever, which often agree. */
const LONG_HORIZON = 1500;
/** In typical amounts of a period. Past this, a light tail is so small that it needs a mesh of its own. */
const NEAR_SURPLUS = 150;
/** In the same unit, and far past any use. A larger surplus is only said to be at least as safe as this. */
const MAX_SURPLUS = 1e30;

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

/** The estimates, with those that are missing and `wanted` found by one call of `solve`. */
function fillOpen(
  estimates: Readonly<SomeEstimates>,
  points: readonly Point[],
  solve: (open: Point[]) => SomeEstimates,
  wanted: (point: Point) => boolean = () => true,
): SomeEstimates {
  const filled = [...estimates];
  const rows = [...points.keys()].filter((row) => !estimates[row] && wanted(points[row]));
  const found = rows.length > 0 ? solve(rows.map((row) => points[row])) : [];
  for (const [i, row] of rows.entries()) filled[row] = found[i];
  return filled;
}

/** The points that are solved together, easiest first, so that hard ones cannot use up the work of the others. */
function bands(model: MarkovChainModel, points: readonly Point[], { isRough }: Goal): ((point: Point) => boolean)[] {
  const { claims } = model;
  const nearSurplus = NEAR_SURPLUS * typicalStep(model);
  const longest = points.reduce((most, { periods }) => (periods < Infinity ? Math.max(most, periods) : most), 1);
  // Through atoms, paths are followed towards one horizon, unless a rough value will do.
  const hasAtoms = (claims.atoms.values.at(-1) ?? 0) > 0 && !isRough;
  const byHorizon = (periods: number): number => {
    if (periods === Infinity) return 0;
    if (hasAtoms) return 99 - Math.floor(Math.log2(longest / periods));
    return 1 + Math.max(0, Math.ceil(Math.log10(periods / LONG_HORIZON)));
  };
  // A power tail costs a few panels for each tenfold surplus, and any other more and more.
  const bySurplus = (surplus: number): number =>
    (claims.tailIndex < Infinity ? [1e10] : [1, 30]).filter((factor) => surplus > factor * nearSurplus).length;
  const band = ({ surplus, periods }: Point): number => 100 * bySurplus(surplus) + byHorizon(periods);
  return sortedDistinct(points.map(band)).map((number) => (point) => band(point) === number);
}

/** An estimate that rests on two others is proved if both are. */
function jointKind(a: Estimate, b: Estimate): 'bound' | 'estimate' {
  return a.interval.kind === 'estimate' || b.interval.kind === 'estimate' ? 'estimate' : 'bound';
}

/** What two estimates say together; `b` stands alone where they disagree or it is the narrower on both sides. */
function intersection(a: Estimate, b: Estimate): Estimate {
  const [lower, upper] = [Math.max(a.interval.lower, b.interval.lower), Math.min(a.interval.upper, b.interval.upper)];
  if (lower > upper || (lower === b.interval.lower && upper === b.interval.upper)) return b;
  if (lower === a.interval.lower && upper === a.interval.upper) return a;
  const inside = a.probability >= lower && a.probability <= upper;
  return estimateBetween(inside ? a.probability : (lower + upper) / 2, lower, upper, jointKind(a, b), a.method);
}

/** For points with long horizons, the interval from the probability of a shorter one to that of ultimate ruin. */
function bracketed(model: MarkovChainModel, points: readonly Point[], solve: Solver, work: WorkBudget): SomeEstimates {
  const [shorter, ultimate] = [LONG_HORIZON, Infinity].map((periods) => {
    const moved = points.map((point) => ({ ...point, periods }));
    return fillOpen(settledEstimates(model, moved), moved, (open) => solve(open, work.share(0.3)));
  });
  return ultimate.map((above, i) => {
    const below = shorter[i];
    if (!above || !below) return undefined;
    const middle = (below.probability + above.probability) / 2;
    const { method } = above.method === certainty(1).method ? below : above;
    return estimateBetween(middle, below.interval.lower, above.interval.upper, jointKind(above, below), method);
  });
}

function solveInBands(
  method: Method,
  model: MarkovChainModel,
  points: readonly Point[],
  goal: Goal,
  work: WorkBudget,
): SomeEstimates {
  const largestSurplus = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
  const solve = method.solver(model, largestSurplus, goal, work);
  const isLong = ({ periods }: Point): boolean => periods > 2 * LONG_HORIZON && periods < Infinity;
  const none = points.map(() => undefined);
  const brackets = fillOpen(none, points, (long) => bracketed(model, long, solve, work), isLong);
  let estimates = brackets.map((bracket) => (bracket && meetsTolerance(bracket, goal.tolerance) ? bracket : undefined));

  const unsolved = points.filter((_, row) => !estimates[row]);
  bands(model, unsolved, goal).forEach((inBand, i, { length }) => {
    const share = 1 / (1 + (length - i - 1) / 2);
    estimates = fillOpen(estimates, points, (open) => solve(open, work.share(share)), inBand);
  });
  return estimates.map((estimate, row) => {
    const bracket = brackets[row];
    return estimate && bracket ? intersection(estimate, bracket) : (estimate ?? bracket);
  });
}

/** A method as a stage of the cascade. It finds nothing for a model that it does not suit. */
export function numericalStage(method: Method, whole: MarkovChainModel, goal: Goal): Stage<Point> {
  const farthest = Math.min(MAX_SURPLUS * typicalStep(whole), MAX_AMOUNT);
  return {
    // Most models suit one method only, and the lattice takes no work that it cannot finish.
    share: 1,
    solve(asked, { work }) {
      const nearer = asked.map((point) => ({ ...point, surplus: Math.min(point.surplus, farthest) }));
      const { model, points } = reduced(whole, nearer);
      const found = method.suits(model, goal.tolerance) ? solveInBands(method, model, points, goal, work) : [];
      const estimates = found.map((estimate, row) => {
        if (!estimate || asked[row].surplus <= farthest) return estimate;
        const { probability, interval, method: name } = estimate;
        return estimateBetween(probability, 0, interval.upper, jointKind(estimate, estimate), name);
      });
      return { estimates };
    },
  };
}
