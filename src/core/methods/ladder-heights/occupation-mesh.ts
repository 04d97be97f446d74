import type { WorkBudget } from '../../context.js';
import { type Breakpoint, shifted, strongest, strongestInside, withSums } from '../../fem/breakpoints.js';
import { addPoint, type Panel, roughness, type Span, toCoefficients } from '../../fem/legendre.js';
import { sortedDistinct } from '../../math/numbers.js';
import type { TailKernel } from '../volterra/tail-kernel.js';
import { Ladder } from './ladder.js';
import { type Occupation, OccupationSolver } from './occupation.js';

export interface OccupationProblem {
  readonly claims: TailKernel;
  /** The premium of one wait. */
  readonly income: TailKernel;
  /** From 1 down to 0: how much the occupation at a height matters, given the probability of survival from 0. */
  influence(height: number, survival: number): number;
}

/** One dense solve of this size takes about half a second, and each round needs one. */
const MAX_UNKNOWNS = 1200;
/** Each panel ends this many times further out than the last: a power tail is still smooth on it. */
const GROWTH = 3;
/** The strength from which a breakpoint is worth an edge wherever it lies in a panel. Weaker ones only steer a halving. */
const STRONG = 0.02;

/**
 * Refines and extends the mesh until the occupation is good enough. `error` is the relative error that is left
 * where the work or the size ran out first.
 */
export function findOccupation(
  problem: OccupationProblem,
  tolerance: number,
  work: WorkBudget,
): { occupation: Occupation; error: number } | undefined {
  const { claims, income } = problem;
  const solver = new OccupationSolver(claims, income, work);
  const rises = withSums(income.breaks);
  const falls = shifted(rises, withSums(claims.breaks), -1);
  const breaks = strongest([...rises, ...claims.breaks, ...falls, ...shifted(falls, income.breaks, 1)], 400);
  const finest = 1e-3 * tolerance * Math.min(claims.scale, income.scale);
  let edges = firstEdges(
    problem,
    [...solver.points, ...strongest(breaks, 4)].map(({ at }) => at),
  );
  let found: { occupation: Occupation; error: number } | undefined;
  while (solver.cost(edges.length) < work.remaining && edges.length * claims.basis.order <= MAX_UNKNOWNS) {
    const spans = edges.slice(1).map((right, i) => ({ left: edges[i], right }));
    const occupation = solver.solve(spans);
    const fromZero = Math.abs(new Ladder(claims, occupation, work).tail(0)) + 1e-300;
    // A mesh that is still far too short can give more than 1.
    const ruin = fromZero < 1 ? fromZero : 0.99;
    const errors = panelErrors(problem, occupation, ruin);
    const worst = Math.max(...errors);
    const added = occupation.panels.flatMap((panel, i) =>
      errors[i] > Math.max(tolerance, 1e-3 * worst) ? cuts(panel, errors[i] / tolerance, breaks, finest) : [],
    );
    // The far density is fixed by a balance of flows whose net is only the probability of survival.
    const farWeight = (height: number): number => problem.influence(height, 1 - ruin) / (1 - ruin);
    const { right: end, coefficients } = occupation.panels[spans.length - 1];
    const slope = Math.abs(coefficients[1] / coefficients[0]) - 1e-13 / (1 - ruin) || 0;
    const farError = Math.min(1, Math.max(slope, unsettled(income, end))) * farWeight(end);
    // Reaching further is cheap, and meshes that all stop too soon would agree with each other.
    const farTolerance = Math.max(0.01 * tolerance, 1e-15);
    for (let edge = end, error = farError; error > farTolerance && canExtend(edge, edges.length + added.length); ) {
      edge *= GROWTH;
      added.push(edge);
      error = unsettled(income, edge) * farWeight(edge);
    }
    found = {
      occupation,
      error: Math.max(fromZero < 1 ? farError : 1, ...errors.filter((_, i) => spans[i].right > 8 * finest)),
    };
    if (added.length === 0) break;
    edges = sortedDistinct([...edges, ...added]);
  }
  return found;
}

function canExtend(end: number, edges: number): boolean {
  return edges < 64 && end < 1e280;
}

/** The share of all time that falls in the part of a wait past this premium. */
function unsettled({ distribution }: TailKernel, height: number): number {
  return distribution.mean < Infinity ? distribution.stopLoss(height) / distribution.mean : 1;
}

function firstEdges({ claims, income }: OccupationProblem, fixed: readonly number[]): number[] {
  // Each degree gets its own end, so that comparing them shows what the end costs.
  const end = (claims.basis.order / 2) * Math.max(income.scale, ...fixed);
  const edges = [0, end, ...fixed];
  for (let edge = Math.min(claims.scale, income.scale) / 2; edge < 0.6 * end; edge *= GROWTH) {
    if (fixed.every((at) => Math.abs(at - edge) > 0.2 * edge)) edges.push(edge);
  }
  return sortedDistinct(edges);
}

/** New edges for a panel whose error is `excess` times too large. Each round costs a dense solve, so it cuts boldly. */
function cuts(
  { left, right, coefficients }: Panel,
  excess: number,
  breaks: readonly Breakpoint[],
  finest: number,
): number[] {
  const width = right - left;
  if (width < 4 * finest + 1e-12 * right) return [];
  const middleOf = (from: number, to: number): number =>
    strongestInside(breaks, from + (to - from) / 4, to - (to - from) / 4)?.at ?? (from + to) / 2;
  const point = strongestInside(breaks, left, right);
  if (point && point.strength > STRONG) {
    const larger = point.at - left > right - point.at ? middleOf(left, point.at) : middleOf(point.at, right);
    return excess > 30 ? [point.at, larger] : [point.at];
  }
  // Coefficients alternate in sign if the trouble is at the left end, and agree if it is at the right.
  const atLeft = coefficients[coefficients.length - 1] * coefficients[coefficients.length - 2] < 0;
  const end = atLeft ? left : right;
  if (end > 0 && !breaks.some(({ at, strength }) => at === end && strength > STRONG)) return [middleOf(left, right)];
  const levels = Math.min(end === 0 ? 4 : 2, Math.ceil(Math.log10(excess) / 1.5));
  const offsets = Array.from({ length: levels }, (_, level) => width / 4 ** (level + 1));
  return offsets.filter((offset) => offset >= finest).map((offset) => (atLeft ? left + offset : right - offset));
}

/** Galerkin's error is a product: of how rough the solution is, and how rough the tails it is integrated against. */
function panelErrors(problem: OccupationProblem, occupation: Occupation, ruinFromZero: number): number[] {
  const { claims, income } = problem;
  return occupation.panels.map((panel, i) => {
    const mass = Math.abs(panel.coefficients[0]);
    // What a claim leaves meets the next claim only after a wait has smoothed it.
    const smoothing = Math.min(1, 2 * tailRoughness(income, panel));
    const own = roughness(panel.coefficients) + smoothing * roughness(occupation.afterClaims[i]);
    const visible = (own - (1e-14 * mass) / (1 - ruinFromZero)) / Math.max(1, mass);
    if (!(visible > 0)) return 0;
    const ruinFromHere = Math.min(
      problem.influence(panel.left, 1 - ruinFromZero),
      claims.distribution.tail(panel.left) + ruinFromZero,
    );
    return (visible * tailRoughness(claims, panel) * ruinFromHere) / ruinFromZero / claims.basis.order;
  });
}

/** Levels of the tail at which it is probed: its start, both sides of its middle, and its far part. */
const PROBED_LEVELS = [0.99, 0.7, 0.3, 0.01];

/** How badly a polynomial of a span's width fits a tail, at the worst of some likely places. */
function tailRoughness(kernel: TailKernel, { left, right }: Span): number {
  const { distribution, basis, scale } = kernel;
  const width = right - left;
  const centres = [
    ...PROBED_LEVELS.map((level) => distribution.tailQuantile(level * distribution.tail(0))),
    ...strongest(kernel.breaks, 4).map(({ at }) => at),
  ];
  const weights = new Float64Array(basis.outer.nodes.length);
  // Ruin from a height feels the tail's features below it too, but ever less as the height grows.
  const nearest = Math.max(Math.min(left, scale / 8), left / 2 - 2 * scale);
  let worst = 0;
  for (const start of [0, ...centres.map((centre) => centre - 0.4 * width)]) {
    kernel.weights(Math.max(start, nearest), width, weights);
    const series = new Float64Array(basis.order);
    for (let i = 0; i < weights.length; i++) addPoint(series, basis.outer.nodes[i], weights[i]);
    worst = Math.max(worst, basis.order * roughness(toCoefficients(series)));
  }
  // On a very narrow span, a jump of the tail is felt only by the surpluses just beside it.
  const felt = Math.min(1, (100 * width) / scale);
  const ofRuinItself = (width / (left + right + scale)) ** basis.order;
  return felt * Math.min(1, ofRuinItself + (worst * Math.max(1, width / scale)) / distribution.tail(0));
}
