import type { WorkBudget } from '../../context.js';
import { type Distribution, isExponential } from '../../distributions/distribution.js';
import { SMALLEST_PROBABILITY } from '../../estimate.js';
import { isSettled, type SolvedCurve } from '../../methods/generator/cell.js';
import { relativeGoal } from '../../methods/generator/curve.js';
import { TransformEvolution } from '../../methods/generator/evolution.js';
import type { CurveSolver } from './curve-solver.js';
import { HorizonLaw } from './horizon-law.js';
import { asOneAverage, firstClaimTime, TAIL_SHARE, ultimateLimits } from './one-average.js';
import {
  edgesUpTo,
  firstEdges,
  LATEST_TIME,
  MAX_PANELS,
  type PanelCurve,
  solvePanels,
  splitPanels,
} from './panel-curves.js';
import { nodeWeights, PANEL_NODES, PANEL_STEPS } from './time-panel.js';

/** Up to so many listed horizons cost less to solve for than the panels that would interpolate them. */
const MAX_DIRECT_HORIZONS = 100;
/** Enough halvings to take a panel down to 1e-9 of its length. */
const MAX_ROUNDS = 30;
/** The first panel shrinks by at most this factor in a round, which adds five panels. */
const DEEPEST_SPLIT = 100;
/** The panels grow by at most this factor in the first round, since ψ may reach its limit long before a long-tailed horizon ends. */
const LONGEST_EXTENSION = 1e5;
/** Shares of the tolerance. With the horizons left out, they add up to less than 1. */
const [SOLVER_SHARE, PANEL_SHARE] = [0.4, 0.45];

/** E ψ(u, T) for each of the solver's surpluses, as curves of one value. */
export function averageOverHorizon(
  solver: CurveSolver,
  horizon: Distribution,
  tolerance: number,
  work: WorkBudget,
): SolvedCurve[] {
  if (isExponential(horizon)) {
    return solver.transform(new TransformEvolution(1 / horizon.mean, 1), relativeGoal(tolerance), work);
  }
  const { values, probabilities } = horizon.atoms;
  const isDiscrete = probabilities.reduce((sum, p) => sum + p, 0) > 1 - 1e-14 && horizon.max === values.at(-1);
  const averages = asOneAverage(solver, horizon, tolerance, work.share(0.7));
  if (averages) {
    const open = [...averages.keys()].filter((i) => !isSettled(averages[i], 0, tolerance * averages[i].values[0]));
    if (open.length === 0) return averages;
    const rest = solver.at(open.map((i) => solver.surplus[i]));
    overPanels(rest, horizon, tolerance, work).forEach((curve, k) => {
      if (curve.errors[0] < averages[open[k]].errors[0]) averages[open[k]] = curve;
    });
    return averages;
  }
  if (!isDiscrete || values.length > MAX_DIRECT_HORIZONS) return overPanels(solver, horizon, tolerance, work);
  const first = values[0] === 0 ? 1 : 0;
  const weights = probabilities.subarray(first);
  const allowed = (_: number, psi: Float64Array): Float64Array => allowance(psi, weights, tolerance);
  return solver
    .solve([...values.subarray(first)], { tolerance, allowed }, work)
    .map((curve) => average(curve, weights, 0));
}

function dot(values: Float64Array, weights: Float64Array): number {
  return values.reduce((sum, value, i) => (weights[i] === 0 ? sum : sum + value * weights[i]), 0);
}

/** Errors at the nodes that leave the weighted sum within the tolerance: half in proportion, half spread evenly. */
function allowance(values: Float64Array, weights: Float64Array, tolerance: number): Float64Array {
  const even = Math.max(SMALLEST_PROBABILITY, Math.abs(dot(values, weights))) / values.length;
  return values.map((value, i) => (tolerance / 2) * (Math.abs(value) + even / Math.abs(weights[i])));
}

function average({ values, errors, methods }: SolvedCurve, weights: Float64Array, otherError: number): SolvedCurve {
  const shares = values.map((value, i) => value * weights[i]);
  const largest = shares.reduce((best, share, i) => (share >= shares[best] ? i : best), 0);
  return {
    values: Float64Array.of(dot(values, weights)),
    errors: Float64Array.of(dot(errors, weights.map(Math.abs)) + otherError),
    methods: [methods[largest]],
  };
}

/** Weights at the nodes that integrate the panels' polynomials exactly against the horizon's law. */
function quadratureWeights(horizon: Distribution, law: HorizonLaw, edges: readonly number[]): Float64Array {
  const weights = new Float64Array((edges.length - 1) * PANEL_STEPS + 1);
  for (let panel = 0; panel < edges.length - 1; panel++) {
    const moments = law.moments(edges[panel], edges[panel + 1], PANEL_NODES);
    for (const [i, weight] of nodeWeights(moments).entries()) weights[panel * PANEL_STEPS + i] += weight;
  }
  // Later horizons count as the last edge.
  weights[weights.length - 1] += horizon.tail(edges[edges.length - 1]);
  return weights;
}

function overPanels(solver: CurveSolver, horizon: Distribution, tolerance: number, work: WorkBudget): SolvedCurve[] {
  const lastTime = (probability: number): number => {
    const time = horizon.tailQuantile(Math.max(1e-305, TAIL_SHARE * tolerance * probability));
    return Math.min(LATEST_TIME, Math.max(1e-299, horizon.max < 2 * time ? horizon.max : time));
  };
  const wait = firstClaimTime(solver);
  // Long before the first claim ψ is nearly a polynomial, however much of the horizon lies there.
  const early = Math.max(
    horizon.tailQuantile(0.9 * horizon.tail(0)),
    Math.min(wait / 8, horizon.tailQuantile(0.01 * horizon.tail(0))),
  );
  const last = lastTime(1e-3 * horizon.tail(0));
  let edges = firstEdges(early, Math.min(last, LONGEST_EXTENSION * early));
  let limits: number[] | undefined;
  const law = new HorizonLaw(horizon, edges[1]);
  let best: SolvedCurve[] = [];
  const isDone = (i: number): boolean => i < best.length && isSettled(best[i], 0, tolerance * best[i].values[0]);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const weights = quadratureWeights(horizon, law, edges);
    const masses = edges.slice(1).map((to, panel) => horizon.tail(edges[panel]) - horizon.tail(to));
    const beyond = horizon.tail(edges[edges.length - 1]);
    const share = SOLVER_SHARE * tolerance;
    const allowed = (i: number, values: Float64Array): Float64Array =>
      isDone(i) ? values.map(() => Infinity) : allowance(values, weights, share);
    const curves = solvePanels(solver, edges, { tolerance: share, allowed }, work.share(0.7));
    // Under a long-tailed horizon, ψ may reach its limit long before the horizon's probability runs out.
    const needsLateTimes = ({ nodes }: PanelCurve): boolean => {
      const value = dot(nodes.values, weights);
      return value > 0 && lastTime(value) > LONGEST_EXTENSION * early;
    };
    if (last > LONGEST_EXTENSION * early || curves.some(needsLateTimes))
      limits ??= ultimateLimits(solver, TAIL_SHARE * tolerance, work.share(0.3));
    const lateErrors = curves.map((curve, i) => {
      const [value, error] = curve.at(edges[edges.length - 1]);
      return beyond * Math.min(1, Math.abs((limits?.[i] ?? 1) - value) + error);
    });
    const averages = curves.map(({ nodes, misfits }, i) => {
      const misfit = misfits.reduce((sum, error, panel) => sum + error * masses[panel], 0);
      return average(nodes, weights, misfit + lateErrors[i] + 1e-12 * Math.abs(dot(nodes.values, weights)));
    });
    best = averages.map((now, i) => (isDone(i) || best[i]?.errors[0] < now.errors[0] ? best[i] : now));

    const coarse = new Set<number>();
    let smallest = Infinity;
    averages.forEach(({ values: [value], errors: [error] }, i) => {
      if (isDone(i) || error === Infinity) return;
      if (lateErrors[i] > TAIL_SHARE * tolerance * value) smallest = Math.min(smallest, Math.abs(value));
      for (const panel of coarsePanels(curves[i], masses, PANEL_SHARE * tolerance * Math.abs(value))) coarse.add(panel);
    });
    let split = splitPanels(edges, coarse);
    // From a small surplus ψ rises with the first claims, which may come long before any likely horizon.
    if (coarse.has(0) && split[1] > 2 * wait)
      split = [...firstEdges(Math.max(wait, split[1] / DEEPEST_SPLIT), split[1]), ...split.slice(2)];
    const furthest = edges[edges.length - 1] * LONGEST_EXTENSION ** (round + 1);
    const next = smallest < Infinity ? edgesUpTo(split, Math.min(furthest, lastTime(smallest / 4))) : split;
    if (next.length === edges.length || next.length > MAX_PANELS) break;
    edges = next;
  }
  return best;
}

/** The panels to split so that the others' errors come to half of what is allowed. */
function coarsePanels({ misfits }: PanelCurve, masses: readonly number[], allowed: number): number[] {
  const errors = misfits.map((misfit, panel) => misfit * masses[panel]);
  if (errors.reduce((sum, error) => sum + error, 0) <= Math.max(allowed, SMALLEST_PROBABILITY / 10)) return [];
  let sum = 0;
  return [...errors.keys()]
    .sort((a, b) => errors[a] - errors[b])
    .filter((panel) => {
      sum += errors[panel];
      return sum > allowed / 2;
    });
}
