import type { WorkBudget } from '../../context.js';
import { sortedDistinct } from '../../math/numbers.js';
import { type Break, shifted, strongest, strongestInside, withSums } from '../galerkin/breaks.js';
import { addPoint, roughness, type Span, toCoefficients } from '../galerkin/legendre.js';
import type { TailKernel } from '../galerkin/tail-kernel.js';
import { Ladder } from './ladder.js';
import { type Occupation, OccupationSolver } from './occupation.js';

export interface OccupationProblem {
  readonly claims: TailKernel;
  /** The premium of one wait. */
  readonly income: TailKernel;
  readonly loading: number;
  /** From 1 down to 0: how much the occupation at a height matters to the surpluses asked for. */
  influence(height: number): number;
}

const MOST_UNKNOWNS = 1200;
const GROWTH = 3;

/**
 * Refines and extends the mesh until the occupation is good enough. `error` is the relative error that is left
 * where the work or the size ran out first.
 */
export function findOccupation(
  problem: OccupationProblem,
  tolerance: number,
  work: WorkBudget,
): { occupation: Occupation; error: number } | undefined {
  const { claims, income, loading } = problem;
  const solver = new OccupationSolver(claims, income, work);
  const rises = withSums(income.breaks);
  const falls = shifted(rises, withSums(claims.breaks), -1);
  const breaks = strongest([...rises, ...claims.breaks, ...falls, ...shifted(falls, income.breaks, 1)], 400);
  const finest = 1e-3 * tolerance * Math.min(claims.scale, income.scale);
  // The far density is fixed by a balance of flows whose net is only the loading.
  const farWeight = (end: number): number => problem.influence(end) / Math.min(1, loading);
  let edges = firstEdges(problem, [...solver.points.map(({ at }) => at), ...strongest(breaks, 4).map(({ at }) => at)]);
  while (
    unsettled(income, edges[edges.length - 1]) * farWeight(edges[edges.length - 1]) > tolerance &&
    canExtend(edges)
  ) {
    edges.push(GROWTH * edges[edges.length - 1]);
  }
  let found: { occupation: Occupation; error: number } | undefined;
  while (solver.cost(edges.length) < work.remaining && edges.length * claims.basis.order <= MOST_UNKNOWNS) {
    const spans = edges.slice(1).map((right, i) => ({ left: edges[i], right }));
    const occupation = solver.solve(spans);
    const errors = panelErrors(problem, occupation, work);
    const { right: end, coefficients } = occupation.panels[spans.length - 1];
    const slope = Math.abs(coefficients[1] / coefficients[0]) || 0;
    const farError = Math.min(1, Math.max(slope - 1e-13, unsettled(income, end))) * farWeight(end);
    const worst = Math.max(...errors);
    const added = spans.flatMap((span, i) =>
      errors[i] > Math.max(tolerance, 1e-3 * worst) ? cuts(span, errors[i] / tolerance, breaks, finest) : [],
    );
    if (farError > tolerance && canExtend(edges)) added.push(2 * end, 4 * end);
    const reducible = errors.filter((_, i) => spans[i].right > finest * 8);
    found = { occupation, error: Math.max(farError, ...reducible) };
    if (added.length === 0) break;
    edges = sortedDistinct([...edges, ...added]);
  }
  return found;
}

function canExtend(edges: readonly number[]): boolean {
  return edges.length < 60 && edges[edges.length - 1] < 1e280;
}

/** The share of all time that falls in the part of a wait past this premium. */
function unsettled({ distribution }: TailKernel, height: number): number {
  return distribution.mean < Infinity ? distribution.stopLoss(height) / distribution.mean : 1;
}

function firstEdges({ claims, income }: OccupationProblem, fixed: readonly number[]): number[] {
  const end = 4 * Math.max(income.scale, ...fixed);
  const edges = [0, end, ...fixed];
  for (let edge = Math.min(claims.scale, income.scale) / 2; edge < 0.6 * end; edge *= GROWTH) {
    if (fixed.every((at) => Math.abs(at - edge) > 0.2 * edge)) edges.push(edge);
  }
  return sortedDistinct(edges);
}

function cuts({ left, right }: Span, excess: number, breaks: readonly Break[], finest: number): number[] {
  const width = right - left;
  if (width < 4 * finest + 1e-12 * right) return [];
  const point = strongestInside(breaks, left, right);
  if (point && point.strength > 1e-4) return [point.at];
  if (left > 0) return [left + width / 2];
  const levels = Math.min(4, Math.ceil(Math.log10(excess) / 1.5));
  return Array.from({ length: levels }, (_, level) => right / 4 ** (level + 1)).filter((edge) => edge >= finest);
}

/** Galerkin's error is a product: of how rough the solution is, and how rough the tails it is integrated against. */
function panelErrors(problem: OccupationProblem, occupation: Occupation, work: WorkBudget): number[] {
  const ruinFromZero = Math.min(1, Math.abs(new Ladder(problem.claims, occupation, work).tail(0)));
  return occupation.panels.map((panel, i) => {
    const size = Math.max(Math.abs(panel.coefficients[0]), ruinFromZero, 1e-300);
    const own = (roughness(panel.coefficients) + roughness(occupation.afterClaims[i])) / size;
    const visible = own - 1e-14 / Math.min(1, problem.loading);
    return visible > 0 ? visible * tailRoughness(problem.claims, panel) * problem.influence(panel.left) : 0;
  });
}

const PROBED_LEVELS = [0.99, 0.7, 0.3, 0.01];

/** How badly a polynomial of a span's width fits the claims' tail, at the worst of some likely places. */
function tailRoughness(claims: TailKernel, { left, right }: Span): number {
  const { distribution, basis, scale } = claims;
  const width = right - left;
  const centres = [
    ...PROBED_LEVELS.map((level) => distribution.tailQuantile(level * distribution.tail(0))),
    ...strongest(claims.breaks, 4).map(({ at }) => at),
  ];
  const weights = new Float64Array(basis.outer.nodes.length);
  let worst = 0;
  for (const start of [0, ...centres.map((centre) => centre - 0.4 * width)]) {
    claims.weights(Math.max(start, Math.min(left, scale)), width, weights);
    const series = new Float64Array(basis.order);
    for (let i = 0; i < weights.length; i++) addPoint(series, basis.outer.nodes[i], weights[i]);
    const size = Math.max(series[0], 1e-2 * Math.min(1, scale / width) * distribution.tail(0));
    worst = Math.max(worst, (basis.order * roughness(toCoefficients(series))) / size);
  }
  return Math.min(1, worst);
}
