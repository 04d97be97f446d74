// Hien's (2013) recursion (2.4), ψₙ₊₁(u, i) = Σⱼ Pᵢⱼ E ψₙ((u + X)(1 + Iⱼ) - Y, j) with ψ = 1 below 0, and its fixed
// point (2.5), by Galerkin's method on discontinuous polynomials. The adjoint equations weigh each element's residual by
// the paths to ruin that visit it, as in the dual-weighted residual method.
import type { WorkBudget } from '../../context.js';
import { type Estimate, relativeHalfWidth, SMALLEST_PROBABILITY } from '../../estimate.js';
import { type AdaptiveMethod, solveAdaptively } from '../../fem/adaptive.js';
import type { Breakpoint } from '../../fem/breakpoints.js';
import type { Reading } from '../../fem/error-budget.js';
import { certainRuinCauses } from '../certain-ruin.js';
import type { Goal, MarkovChainModel, Point } from '../model.js';
import { safeForEver } from '../safe-surplus.js';
import { type Assembly, assembler } from './assembler.js';
import { breakpoints } from './breakpoints.js';
import { estimateOf, readingOf } from './error-estimate.js';
import type { ErrorIndicators } from './error-indicators.js';
import { splitLaw } from './measure.js';
import { extended, initialMesh, MAX_REACH, type Mesh, refined } from './mesh.js';
import { MeshSolutions, type Plan } from './mesh-solutions.js';
import type { Problem } from './problem.js';
import type { Solution } from './solution.js';

/** A dense stage of a period then has up to 15 million entries, or 120 MB. */
const MAX_ELEMENTS = 320;
/** With an indicator of so many times the probability, a mesh is not worth solving on in full. */
const UNRESOLVED = 3;
/** Refinement ends after this many rounds in a row that gain nothing. An interval may widen before it narrows. */
const MAX_IDLE_ROUNDS = 4;
/** The first round's work of following paths: a tenth of that of a small mesh, or all of it where claims have atoms. */
const FIRST_PATH_WORK = { atoms: 2e6, none: 2e5 };

/** What is refined. */
interface Discretisation {
  readonly mesh: Mesh;
  /** Those that are still open. */
  readonly points: readonly Point[];
  /** Shared among the starts, to follow the paths that the earlier solution says matter most. */
  readonly pathWork: number;
  /** The last round's solution, and the probabilities that it found. */
  readonly earlier?: { readonly solution: Solution; readonly sizes: Map<Point, number> };
  /** Whether the last mesh did not even find their size. */
  readonly wasUnresolved: boolean;
}

interface Round extends Discretisation {
  readonly solutions: MeshSolutions;
  readonly sizes: Map<Point, number>;
  /** The work that was left before it. */
  readonly available: number;
  /** The work of its first solution. */
  readonly roughCost: number;
  /** Where they were needed before the other solutions. */
  indicators?: ErrorIndicators;
}

type PointReading = Reading & { readonly point: Point };

/** The reading of a point on a mesh that was not solved on in full. */
const UNKNOWN: Reading = {
  value: 1,
  errors: { discretisation: Infinity, timeStepping: 0, truncation: 0, rounding: 0, oscillation: 0 },
  allowed: 1,
};

function isUnresolved({ elements }: ErrorIndicators, points: number): boolean {
  return Math.max(...elements) > UNRESOLVED * Math.sqrt(points);
}

function indicatorsFor(open: readonly Point[], { solutions, points, sizes }: Round): ErrorIndicators {
  const isOpen = new Set(open);
  return solutions.indicators(points.map((point) => (isOpen.has(point) ? 1 / (sizes.get(point) as number) : 0)));
}

/** The refinement for some points. It keeps each one's interval from the round in which it was done. */
class Refinement implements AdaptiveMethod<Discretisation, Round, PointReading> {
  readonly estimates = new Map<Point, Estimate>();
  readonly tolerance: number;
  /** The last round, if it was not solved in full. */
  unfinished?: Round;
  /** Whether claims have atoms, so that following the first periods further is a refinement of its own. */
  readonly branches: boolean;
  #idle = 0;

  constructor(
    private readonly problem: Problem,
    private readonly assemble: (mesh: Mesh) => Assembly,
    private readonly breakpoints: readonly Breakpoint[],
    private readonly goal: Goal,
    private readonly work: WorkBudget,
  ) {
    this.tolerance = goal.tolerance;
    this.branches = (problem.claims.atomByAtom ?? problem.claims).largeAtoms.values.some((atom) => atom > 0);
  }

  solve(discretisation: Discretisation): Round {
    const { work } = this;
    const available = work.remaining;
    const solutions = new MeshSolutions(
      this.problem,
      this.assemble(discretisation.mesh),
      this.#plan(discretisation),
      work,
    );
    const roughCost = available - work.remaining;
    const least = Math.max(this.goal.negligible, SMALLEST_PROBABILITY);
    const sizes = new Map(
      discretisation.points.map((point) => [point, Math.max(Math.abs(solutions.value(point)), least)]),
    );
    return { ...discretisation, solutions, sizes, available, roughCost };
  }

  estimate(round: Round): PointReading[] {
    const { points } = round;
    if (round.wasUnresolved) round.indicators = indicatorsFor(points, round);
    const isSkipped =
      round.indicators && isUnresolved(round.indicators, points.length) && this.work.remaining >= 25 * round.roughCost;
    this.unfinished = isSkipped ? round : undefined;
    return isSkipped ? points.map((point) => ({ ...UNKNOWN, point })) : this.finish(round);
  }

  /** Solves the round in full, and keeps what it says of each point. */
  finish({ solutions, points, mesh }: Round): PointReading[] {
    const { tolerance, negligible } = this.goal;
    const { model } = this.problem;
    const width = ({ interval }: Estimate): number => interval.upper - interval.lower;
    this.#idle++;
    return solutions.comparisons().map((comparison, i) => {
      const point = points[i];
      const reading = readingOf(comparison, point, model, mesh, tolerance);
      const [known, estimate] = [this.estimates.get(point), estimateOf(comparison, reading, model, tolerance)];
      if (!known || width(estimate) < 0.8 * width(known)) this.#idle = 0;
      // The finer mesh is trusted, unless its work ran out.
      if (!known || !(comparison.cutShort || comparison.residue > width(known))) this.estimates.set(point, estimate);
      const isDone = relativeHalfWidth(estimate) <= tolerance || estimate.interval.upper <= negligible;
      if (isDone || comparison.cutShort || comparison.exact) return { ...reading, allowed: Infinity, point };
      // An iteration that has not converged may do so on a better mesh.
      return { ...(comparison.residue < Math.abs(comparison.value) * tolerance ? reading : UNKNOWN), point };
    });
  }

  refine(round: Round, readings: PointReading[]): Discretisation | undefined {
    const { work } = this;
    const { mesh } = round;
    const points = readings.map(({ point }) => point);
    if (!this.unfinished && (this.#idle >= MAX_IDLE_ROUNDS || 2 * work.remaining < round.available)) return undefined;
    const indicators = (points.length === round.points.length && round.indicators) || indicatorsFor(points, round);
    const wasUnresolved = isUnresolved(indicators, points.length);
    if (wasUnresolved) this.#idle = 0;

    // The elements that the work left can pay for, if cost rises as their cube.
    const fullCost = Math.max(round.available - work.remaining, 3 * round.roughCost);
    const affordable = Math.floor(
      Math.min(MAX_ELEMENTS, mesh.elements.length * (work.remaining / fullCost) ** (1 / 3)),
    );
    const next = this.#improved(mesh, indicators, affordable - mesh.elements.length);
    const isSame = next.elements.length === mesh.elements.length;
    if (isSame && !wasUnresolved && (!this.branches || work.remaining < fullCost)) return undefined;
    const pathWork = Math.min(4 * round.pathWork, this.branches ? Infinity : fullCost / 10);
    return {
      mesh: next,
      points,
      pathWork,
      earlier: { solution: round.solutions.near, sizes: round.sizes },
      wasUnresolved,
    };
  }

  #plan({ points, pathWork, earlier }: Discretisation): Plan {
    const least = new Map<number, number>();
    for (const point of points)
      least.set(point.surplus, Math.min(least.get(point.surplus) ?? 1, earlier?.sizes.get(point) ?? 1));
    const limit = Math.min(20 * pathWork, 0.5 * this.work.remaining);
    return {
      points,
      tolerance: this.tolerance,
      earlier: earlier?.solution,
      effortFor: ({ surplus }, starts) => ({
        worth: pathWork / starts,
        limit: Math.min(limit / starts, 1e9),
        guide: earlier && { solution: earlier.solution, probability: least.get(surplus) as number },
      }),
    };
  }

  /** The mesh with about `room` more elements at most: those that err most are split, and it is longer if its end errs. */
  #improved(mesh: Mesh, { elements, range }: ErrorIndicators, room: number): Mesh {
    if (room <= 0) return mesh;
    const { tolerance } = this;
    const worst = Math.max(...elements);
    const threshold = Math.min(worst / 3, Math.max(1e-4 * worst, (0.5 * tolerance) / Math.sqrt(elements.length)));
    const marked = [...elements.keys()]
      .filter((k) => elements[k] > threshold)
      .sort((a, b) => elements[b] - elements[a]);
    const isBold = room > Math.max(3 * marked.length, 4 * elements.length);
    const pieces: number[] = [];
    for (const k of marked.slice(0, room))
      pieces[k] = isBold && elements[k] > Math.max(worst / 10, 1e4 * tolerance) ? 4 : 2;
    const finer = refined(mesh, pieces, this.breakpoints);
    if (!(range > Math.max(tolerance / 30, worst / 1000)) || mesh.reach >= mesh.farthest) return finer;
    const reach = mesh.reach * Math.max(10, Math.sqrt(mesh.reach / mesh.base));
    return extended(finer, reach, Math.max(...this.problem.model.chain.growth));
  }
}

/** A solver for sets of points that are each all of ultimate ruin, or none. They share the moments of the laws. */
export function galerkinSolver(
  model: MarkovChainModel,
  largestSurplus: number,
  goal: Goal,
  setupWork: WorkBudget,
): (points: readonly Point[], work: WorkBudget) => Estimate[] {
  let budget = setupWork;
  const meter = { spend: (units: number): void => budget.spend(units) };
  const reach = Math.min(1e10 * MAX_REACH * initialMesh(model, [], largestSurplus, true, goal.tolerance).base, 1e300);
  const [claims, premium] = [model.claims, model.premium].map((law) => splitLaw(law, reach, meter));
  const edges = breakpoints(model, claims, premium);
  const assemble = assembler(model, claims, premium, meter);

  return (points, work) => {
    budget = work;
    const forEver = points[0].periods === Infinity;
    const certain = certainRuinCauses(model).map((cause) => forEver && Boolean(cause));
    const problem = { model, claims, premium, certain, safe: safeForEver(model) };
    const method = new Refinement(problem, assemble, edges, goal, work);
    const top = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
    const mesh = initialMesh(model, edges, top, forEver, goal.tolerance);
    const pathWork = FIRST_PATH_WORK[method.branches ? 'atoms' : 'none'];
    solveAdaptively(method, { mesh, points, pathWork, wasUnresolved: false }, work);
    if (method.unfinished) method.finish(method.unfinished);
    return points.map((point) => method.estimates.get(point) as Estimate);
  };
}
