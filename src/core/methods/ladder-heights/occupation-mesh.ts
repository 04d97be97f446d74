import type { WorkBudget } from '../../context.js';
import { solveAdaptively } from '../../fem/adaptive.js';
import { MAX_BREAKPOINTS, shifted, strongest, withSums } from '../../fem/breakpoints.js';
import type { Reading } from '../../fem/error-budget.js';
import { toCoefficients } from '../../fem/legendre.js';
import { type Element, extended, GRADING, gradedMesh, type Mesh, markFor, refined, topOf } from '../../fem/mesh.js';
import { seriesError } from '../volterra/density.js';
import type { TailKernel } from '../volterra/kernel.js';
import { Ladder } from './ladder.js';
import { type Occupation, OccupationSolver } from './occupation.js';

export interface OccupationProblem {
  readonly claims: TailKernel;
  /** The premium of one wait. */
  readonly income: TailKernel;
  readonly modes: number;
  /** From 1 down to 0: how much the occupation at a height matters, given the probability of survival from 0. */
  influence(height: number, survival: number): number;
}

/** A dense solve of this size takes about half a second. */
const MAX_UNKNOWNS = 1200;
/** The mesh is not made longer once it has so many elements, or ends this high. */
const MAX_EXTENDED = { elements: 64, top: 1e280 };

interface CheckedOccupation {
  readonly mesh: Mesh;
  readonly occupation: Occupation;
  /** The probability of ruin from 0. A mesh that is still far too short can give more than 1. */
  readonly ruin: number;
  /** Relative errors: from each element, and from taking the density as settled past the last. */
  readonly indicators: readonly number[];
  readonly farError: number;
}

/**
 * Refines and extends the mesh until the occupation is good enough. `error` is the relative error that is left
 * where the work or the size ran out first.
 */
export function findOccupation(
  problem: OccupationProblem,
  tolerance: number,
  work: WorkBudget,
): { occupation: Occupation; error: number } | undefined {
  const { claims, income, modes } = problem;
  const solver = new OccupationSolver(claims, income, modes, work);
  const ups = withSums(income.breakpoints);
  const downs = shifted(ups, withSums(claims.breakpoints), -1);
  const all = [...ups, ...claims.breakpoints, ...downs, ...shifted(downs, income.breakpoints, 1)];
  const breakpoints = strongest(all, MAX_BREAKPOINTS);
  const finest = 1e-3 * tolerance * Math.min(claims.scale, income.scale);
  // Reaching further is cheap, and meshes that all stop too soon would agree with each other.
  const farTolerance = Math.max(0.01 * tolerance, 1e-15);
  const fixed = [...solver.points, ...strongest(breakpoints, 4)].map(({ at }) => at);
  // Each degree gets its own end, so that comparing them shows what the end costs.
  const end = (modes / 2) * Math.max(income.scale, ...fixed);
  const plan = {
    steps: [0],
    finest: Math.min(claims.scale, income.scale) / 2,
    end,
    breakpoints,
    edges: [...fixed, end],
  };
  let last: CheckedOccupation | undefined;
  solveAdaptively<Mesh, CheckedOccupation, Reading>(
    {
      tolerance,
      solve: (mesh) => {
        if (!(solver.cost(mesh.length + 1) < work.remaining) || (mesh.length + 1) * modes > MAX_UNKNOWNS)
          return undefined;
        last = checked(problem, mesh, solver.solve(mesh), work);
        return last;
      },
      estimate: ({ indicators, farError }) => [
        relativeReading(Math.max(...indicators), 0, tolerance),
        relativeReading(0, farError, farTolerance),
      ],
      refine: ({ mesh, occupation, ruin, indicators, farError }) => {
        const threshold = Math.max(tolerance, 1e-3 * Math.max(...indicators));
        const finer = refined(mesh, breakpoints, (element, k) => {
          if (!(indicators[k] > threshold) || element.to - element.from < 4 * finest) return undefined;
          return markFor(element, occupation.elements[k].coefficients, indicators[k] / tolerance, breakpoints, [0]);
        });
        let [top, count] = [topOf(mesh), finer.length];
        for (
          let error = farError;
          error > farTolerance && ++count < MAX_EXTENDED.elements && top < MAX_EXTENDED.top;
        ) {
          top += (GRADING - 1) * top;
          error = unsettled(income, top) * farWeight(problem, top, ruin);
        }
        const next = extended(finer, top, (from) => (GRADING - 1) * from);
        return next.length > mesh.length ? next : undefined;
      },
    },
    gradedMesh(plan, MAX_UNKNOWNS),
    work,
  );
  if (!last) return undefined;
  const { mesh, occupation, ruin, indicators, farError } = last;
  return {
    occupation,
    error: Math.max(ruin < 1 ? farError : 1, ...indicators.filter((_, k) => mesh[k].to > 8 * finest)),
  };
}

function relativeReading(discretisation: number, truncation: number, allowed: number): Reading {
  return { value: 1, errors: { discretisation, timeStepping: 0, truncation, rounding: 0, oscillation: 0 }, allowed };
}

function checked(problem: OccupationProblem, mesh: Mesh, occupation: Occupation, work: WorkBudget): CheckedOccupation {
  const ruin = Math.abs(new Ladder(problem.claims, problem.modes, occupation, work).tail(0)) + 1e-300;
  const { to: end, coefficients } = occupation.elements[mesh.length - 1];
  const slope = Math.abs(coefficients[1] / coefficients[0]) - 1e-13 / survivalFrom(ruin) || 0;
  const farError = Math.min(1, Math.max(slope, unsettled(problem.income, end))) * farWeight(problem, end, ruin);
  return { mesh, occupation, ruin, indicators: indicatorsOf(problem, occupation, ruin < 1 ? ruin : 0.99), farError };
}

function survivalFrom(ruin: number): number {
  return ruin < 1 ? 1 - ruin : 0.01;
}

/** The far density is fixed by a balance of flows whose net is only the probability of survival. */
function farWeight(problem: OccupationProblem, height: number, ruin: number): number {
  return problem.influence(height, survivalFrom(ruin)) / survivalFrom(ruin);
}

/** The share of all time that falls in the part of a wait past this premium. */
function unsettled({ law }: TailKernel, height: number): number {
  return law.mean < Infinity ? law.stopLoss(height) / law.mean : 1;
}

/** Galerkin's error is a product: of how rough the solution is, and how rough the tails it is integrated against. */
function indicatorsOf(problem: OccupationProblem, occupation: Occupation, ruinFromZero: number): number[] {
  const { claims, income, modes } = problem;
  return occupation.elements.map((element, i) => {
    const mass = Math.abs(element.coefficients[0]);
    // What a claim leaves meets the next claim only after a wait has smoothed it.
    const smoothing = Math.min(1, 2 * tailRoughness(income, modes, element));
    const own = seriesError(element.coefficients) + smoothing * seriesError(occupation.afterClaims[i]);
    const visible = (own - (1e-14 * mass) / (1 - ruinFromZero)) / Math.max(1, mass);
    if (!(visible > 0)) return 0;
    const ruinFromHere = Math.min(
      problem.influence(element.from, 1 - ruinFromZero),
      claims.law.tail(element.from) + ruinFromZero,
    );
    return (visible * tailRoughness(claims, modes, element) * ruinFromHere) / ruinFromZero / modes;
  });
}

/** Quantiles across the body of a law, where its tail bends most. */
const PROBED_LEVELS = [0.99, 0.7, 0.3, 0.01];

/** How badly a polynomial of an element's width fits a tail, at the worst of some likely places. */
function tailRoughness(kernel: TailKernel, modes: number, { from, to }: Element): number {
  const { law, scale } = kernel;
  const width = to - from;
  const centres = [
    ...PROBED_LEVELS.map((level) => law.tailQuantile(level * law.tail(0))),
    ...strongest(kernel.breakpoints, 4).map(({ at }) => at),
  ];
  const series = new Float64Array(modes);
  // Ruin from a height feels the tail's features below it too, but ever less as the height grows.
  const nearest = Math.max(Math.min(from, scale / 8), from / 2 - 2 * scale);
  let worst = 0;
  for (const start of [0, ...centres.map((centre) => centre - 0.4 * width)]) {
    kernel.moments(Math.max(start, nearest), width, series);
    worst = Math.max(worst, modes * seriesError(toCoefficients(series)));
  }
  // On a very narrow element, a jump of the tail is felt only by the surpluses just beside it.
  const felt = Math.min(1, (100 * width) / scale);
  const ofRuinItself = (width / (from + to + scale)) ** modes;
  return felt * Math.min(1, ofRuinItself + (worst * Math.max(1, width / scale)) / law.tail(0));
}
