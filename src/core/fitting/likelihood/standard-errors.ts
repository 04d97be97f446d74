import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { FittedParameter } from '../../../../schemas/fit.js';
import { finiteOrNull } from '../../math/numbers.js';
import type { Coordinates, Problem } from './family.js';
import type { Sample } from './sample.js';
import { lawOf, logLikelihood, type Optimum } from './search.js';

type Surface = (coordinates: Coordinates) => number;

/** The fall in log-likelihood per claim over one difference step. It balances rounding against curvature. */
const STEP_FALL = 1e-7;

function moved(point: Coordinates, index: number, by: number): Coordinates {
  return point.with(index, point[index] + by);
}

function differenceStep(f: Surface, peak: Coordinates, index: number, fall: number): number {
  let step = 1e-4;
  for (let round = 0; round < 6; round++) {
    const found = f(peak) - (f(moved(peak, index, step)) + f(moved(peak, index, -step))) / 2;
    step = Number.isFinite(found) ? Math.min(0.01, step * Math.sqrt(fall / Math.max(found, 1e-4 * fall))) : step / 30;
  }
  return step;
}

/** The standard error of any function of the coordinates, by the observed information and the delta method. */
function deltaMethod(f: Surface, peak: Coordinates, free: readonly number[], fall: number): (g: Surface) => number {
  const steps = free.map((index) => differenceStep(f, peak, index, fall));
  const slope =
    (g: Surface, i: number, share: number): Surface =>
    (point) =>
      (g(moved(point, free[i], share * steps[i])) - g(moved(point, free[i], -share * steps[i]))) / (2 * share);
  // In units of the steps, which also scales the matrix well.
  const information = free.map((_, i) =>
    free.map((_, j) => -slope(slope(f, Math.min(i, j), 0.5), Math.max(i, j), 0.5)(peak)),
  );
  if (!information.flat().every(Number.isFinite)) return () => Number.NaN;
  const factors = new CholeskyDecomposition(new Matrix(information));
  return (g) => {
    if (!factors.isPositiveDefinite()) return Number.NaN;
    const gradient = free.map((_, i) => slope(g, i, 0.01)(peak));
    const size = Math.hypot(...gradient);
    const direction = Matrix.columnVector(gradient).div(size);
    return size * Math.sqrt(factors.solve(direction).dot(direction));
  };
}

export function fittedParameters(
  problem: Problem,
  sample: Sample,
  { coordinates, boundary }: Optimum,
): FittedParameter[] {
  const free = [...coordinates.keys()].filter((index) => {
    const axis = problem.axes[index]?.(coordinates);
    return !(axis && 'whole' in axis);
  });
  const spec = problem.spec(coordinates);
  // Below a shape of -1/2 the estimates are not asymptotically normal (Smith 1985).
  const regular = boundary === undefined && !(spec.type === 'generalized-pareto' && spec.shape <= -0.5);
  const surface: Surface = (point) => logLikelihood(lawOf(problem, point), sample);
  const errorOf = regular ? deltaMethod(surface, coordinates, free, STEP_FALL * sample.count) : undefined;
  return problem.parameters.map((name) => {
    const parameter: Surface = (point) => Reflect.get(problem.spec(point), name);
    const standardError = problem.irregular?.includes(name) ? null : finiteOrNull(errorOf?.(parameter));
    return { name, estimate: parameter(coordinates), standardError };
  });
}
