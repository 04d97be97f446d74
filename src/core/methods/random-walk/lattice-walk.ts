import type { WorkBudget } from '../../context.js';
import { isDiscrete } from '../../distributions/distribution.js';
import { type Estimate, estimateWithin, meetsTolerance, unknownProbability } from '../../estimate.js';
import { errorFromDifference, errorRatio, hasFoundSize, totalError } from '../../fem/error-budget.js';
import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import { commonSpan } from '../../math/lattice.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import type { RiskModel } from '../../model/risk-model.js';
import type { UltimateSolver } from '../ultimate-solver.js';
import { afterFirstSteps } from './first-steps.js';
import { type Bounds, bestSpan, estimateFrom, nearestFirst, nextSize, SIDES } from './rounding.js';
import { listedSteps, type Walk, walkOf } from './walk.js';
import { type Circle, latticeRuin } from './wiener-hopf.js';

const METHOD = 'lattice-walk';
/** The first rounded lattice takes a few milliseconds, a small exact one is taken to all digits, and the largest has 200 MB. */
const SIZE = { first: 2 ** 13, small: 2 ** 16, max: 2 ** 21 };
/** For each point of one lattice: four real transforms, with a logarithm and an exponential between them. */
const WORK_PER_CELL = 300;
/** Trying a span on one amount takes a tenth of that, so the search adds at most a third to the work. */
const TRIALS_PER_CELL = 3;
/** An exact lattice is taken if it is at most this many times the next rounded one, which is solved twice and may fail. */
const EXACT_PREFERENCE = 8;
/** Chernoff's bounds on what wraps around have factors of about exp(5), and should leave nearly all of the tolerance. */
const SPARE_E_FOLDS = 10;
/** Past this, rounding is larger than what wraps around. */
const MAX_DEPTH = 45;
/** Rounding grows against ψ by exp((R - tilt) u). This many powers of e leave it ten digits. */
const MAX_LOST_E_FOLDS = 8;
/** For rows that stay wide. Under a steady premium these bounds are their answer; under payments they are simulated next. */
const SPARE_WORK = { steady: 1 / 2, payments: 1 / 32 };

/** Whether the losses are a random walk with a light tail, for a model without interest or premium steps. */
export function suitsLatticeWalk(model: RiskModel): boolean {
  const { premium } = model;
  // Against random payments, a reinsurer's steady premium can ruin between two claims.
  if (premium.payments && (premium.steps[0].rate < 0 || model.arrivals.rate === 0)) return false;
  return premium.meanRate < Infinity && adjustmentCoefficient(model) !== undefined;
}

/**
 * ψ(u) = P(max Sₙ > u), for the random walk S of claims less income, by Spitzer's identity on a lattice. That is exact
 * where all amounts share a span. Otherwise they are rounded against the insurer and in its favour, which gives proved
 * bounds. Verified against the gambler's ruin, elimination in whole numbers and the matrix form.
 */
export const byLatticeWalk: UltimateSolver = inGroups(refine);

/**
 * The same with amounts rounded to the nearest span, for a ψ without jumps. That is of second order, and the error is
 * estimated from coarser lattices. The tilt keeps its digits where ruin even from 0 is lost in the element solvers' rounding.
 */
export const byNearestLattice: UltimateSolver = inGroups(halveSpans);

function inGroups(solve: typeof refine): UltimateSolver {
  return (model, surplus, tolerance, work) => {
    const decay = adjustmentCoefficient(model) as number;
    const walk = walkOf(model, decay, work);
    if (!walk) return [];
    const lengthFor = (u: number): number => decay * u + 2 * (SPARE_E_FOLDS - Math.log(tolerance));
    return nearestFirst(surplus, lengthFor, (group, share) => solve(walk, decay, group, tolerance, share), work);
  };
}

function workPerCell({ claims, gain, compounding }: Walk): number {
  return [claims, gain].reduce(
    (sum, law) => sum + (isDiscrete(law) ? 0 : 2 * law.cost + WORK_PER_CELL),
    WORK_PER_CELL + (compounding?.cost ?? 0),
  );
}

function halveSpans(
  walk: Walk,
  decay: number,
  surplus: readonly number[],
  tolerance: number,
  work: WorkBudget,
): Estimate[] {
  let estimates = surplus.map(() => unknownProbability());
  const { circle, length } = circleFor(decay, surplus[surplus.length - 1], MAX_DEPTH);
  // An atom off the lattice would move by an erratic share of the span, which no comparison shows.
  const atoms = [...walk.claims.atoms.values, ...walk.gain.atoms.values].filter((value) => value > 0);
  const anchor = atoms.length > 0 ? commonSpan(atoms) : length;
  if (!anchor) return estimates;
  let span = anchor / Math.max(1, Math.floor((anchor * SIZE.first) / length));
  const cellWork = workPerCell(walk);
  const levels: Bounds[][] = [];
  for (let size = nextPowerOfTwo(length / span); size <= SIZE.max && cellWork * size < work.remaining; size *= 2) {
    work.spend(cellWork * size);
    const boundsAt = latticeRuin(walk, { span, side: 'nearest', fft: fftOfSize(size) }, circle);
    if (boundsAt) levels.unshift(surplus.map((u) => betweenCells(boundsAt, u, span)));
    span /= 2;
    if (levels.length < 3) continue;
    let canGain = false;
    estimates = surplus.map((_, row) => {
      const [fine, middle, coarse] = levels.map((level) => (level[row].lower + level[row].upper) / 2);
      const discretisation = errorFromDifference(Math.max(Math.abs(fine - middle), Math.abs(middle - coarse) / 4));
      const rounding = levels[0][row].upper - fine;
      const errors = { discretisation, timeStepping: 0, truncation: 0, rounding, oscillation: 0 };
      const reading = { value: fine, errors, allowed: tolerance * fine };
      const error = totalError(reading, tolerance);
      canGain ||= errorRatio(reading) > 1;
      return hasFoundSize(fine, error) ? estimateWithin(fine, error, 'estimate', METHOD) : unknownProbability();
    });
    if (!canGain) break;
  }
  return estimates;
}

/** Under rounding to the nearest, a cell's value is that of its middle. log ψ is interpolated from the two beside a surplus. */
function betweenCells(boundsAt: (surplus: number) => Bounds, surplus: number, span: number): Bounds {
  const cell = Math.max(0, Math.floor(surplus / span - 0.5));
  const [left, right] = [0.5, 1.5].map((offset) => boundsAt((cell + offset) * span));
  const fall = ((right.lower + right.upper) / (left.lower + left.upper)) ** (surplus / span - 0.5 - cell);
  return { lower: left.lower * fall, upper: left.upper * fall };
}

function refine(
  walk: Walk,
  decay: number,
  surplus: readonly number[],
  tolerance: number,
  work: WorkBudget,
): Estimate[] {
  const estimates = surplus.map(() => unknownProbability());
  const steps = listedSteps(walk);
  const cellWork = workPerCell(walk);
  const affordable = (lattices: number): number =>
    Math.min(SIZE.max, 2 ** Math.floor(Math.log2(work.remaining / (lattices * cellWork))));
  // By Dirichlet's theorem, k amounts beside the one that the span divides fit it to span^(1 + 1 / k).
  const order = walk.amounts.spread > 0 ? 1 : 1 + 1 / walk.amounts.losses.length;
  const spare = walk.compounding ? SPARE_WORK.payments : SPARE_WORK.steady;
  let open = [...surplus.keys()];
  // How far ψ is taken to lie below Lundberg's bound, in powers of e.
  let shortfall = 1;
  for (let size: number | undefined = SIZE.first; size !== undefined; ) {
    const largest = surplus[open[open.length - 1]];
    const isSmall = circleFor(decay, largest, MAX_DEPTH).length <= SIZE.small * (walk.span ?? 0);
    const depth = isSmall ? MAX_DEPTH : Math.min(MAX_DEPTH, SPARE_E_FOLDS + shortfall - Math.log(tolerance));
    const { circle, length } = circleFor(decay, largest, depth);
    const exactSize = nextPowerOfTwo(length / (walk.span ?? 0));
    const isExact = exactSize <= Math.min(EXACT_PREFERENCE * size, affordable(1));
    if (!isExact && size > affordable(2)) break;
    const cells = isExact ? exactSize : size;
    work.spend((isExact ? 1 : 2) * cellWork * cells);
    const boundsAt = isExact ? exactly(walk, cells, circle) : rounded(walk, cells, length, circle);
    const paths = cells / open.length;
    for (const row of open) {
      const u = surplus[row];
      const bounds = steps && !isExact ? afterFirstSteps(u, steps, boundsAt, { tolerance, paths }, work) : boundsAt(u);
      estimates[row] = estimateFrom(bounds, METHOD, isExact);
    }
    open = open.filter((row) => !meetsTolerance(estimates[row], tolerance));
    if (open.length === 0) break;

    const assumed = shortfall;
    for (const row of open) {
      shortfall = Math.max(shortfall, Math.ceil(-Math.log(estimates[row].probability) - decay * surplus[row]));
    }
    if (isExact) {
      if (shortfall === assumed || depth === MAX_DEPTH) break;
      continue;
    }
    const wide = open.map((row) => estimates[row]);
    const next = nextSize(size, wide, { tolerance, affordable: affordable(2.5), spare, order });
    const isExactNext: boolean =
      next === undefined && exactSize <= affordable(1) && exactSize > EXACT_PREFERENCE * size;
    size = isExactNext ? exactSize : next && nextPowerOfTwo(next);
  }
  return estimates;
}

/** The shortest lattice on which all that wraps around is `depth` powers of e below Lundberg's bound at the surplus. */
function circleFor(decay: number, surplus: number, depth: number): { circle: Circle; length: number } {
  const margin = Math.min(depth / (surplus + (2 * depth) / decay), MAX_LOST_E_FOLDS / surplus);
  const circle = { decay, tilt: decay - margin, reach: surplus + depth / (decay - margin / 10) };
  return { circle, length: depth / margin };
}

const UNKNOWN: Bounds = { lower: 0, upper: 1 };

function exactly(walk: Walk, size: number, circle: Circle): (surplus: number) => Bounds {
  return (
    latticeRuin(walk, { span: walk.span as number, side: 'upper', fft: fftOfSize(size) }, circle) ?? (() => UNKNOWN)
  );
}

function rounded(walk: Walk, size: number, length: number, circle: Circle): (surplus: number) => Bounds {
  const fft = fftOfSize(size);
  const trials = (TRIALS_PER_CELL * size) / (walk.amounts.losses.length + 1);
  const [favoured, burdened] = SIDES.map((side) =>
    latticeRuin(walk, { span: bestSpan(walk.amounts, side, length / size, trials), side, fft }, circle),
  );
  return (u) => ({
    lower: favoured?.(u).lower ?? 0,
    upper: Math.min(burdened?.(u).upper ?? 1, Math.exp(-circle.decay * u)),
  });
}
