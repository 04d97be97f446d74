import type { WorkBudget } from '../../context.js';
import { SMALLEST_PROBABILITY } from '../../estimate.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import type { SolvedCurve } from '../../methods/generator/cell.js';
import { relativeGoal } from '../../methods/generator/curve.js';
import type { CurveSolver } from './curve-solver.js';
import { interpolationError, PANEL_NODES, panelNodes, pointWeights, weightedSum } from './time-panel.js';

/** Up to so many horizons cost less to solve for than the panels that would interpolate them. */
export const MAX_DIRECT_HORIZONS = 60;
/** A run of horizons no longer than this costs no more to solve than to interpolate. */
const SHORTEST_PANEL = 2 * PANEL_NODES;

/** The horizons with the indices from `first` up to, and without, `end`. */
interface Run {
  readonly first: number;
  readonly end: number;
}

/** ψ at each surplus and each of many rising horizons, most of them interpolated. */
export function solveHorizons(
  solver: CurveSolver,
  horizons: readonly number[],
  tolerance: number,
  work: WorkBudget,
): SolvedCurve[] {
  const curves = solver.surplus.map(() => ({
    values: new Float64Array(horizons.length),
    errors: new Float64Array(horizons.length).fill(Infinity),
    methods: new Array<string>(horizons.length),
  }));
  let runs: Run[] = [];
  for (let first = 0; first < horizons.length; first = runs[runs.length - 1].end) {
    runs.push({ first, end: countAtMost(horizons, 1.5 * horizons[first]) });
  }
  const isDirect = ({ first, end }: Run): boolean =>
    end - first <= SHORTEST_PANEL || horizons[end - 1] - horizons[first] < 1e-13 * horizons[first];
  const timesOf = (run: Run): number[] =>
    isDirect(run) ? horizons.slice(run.first, run.end) : panelNodes(horizons[run.first], horizons[run.end - 1]);
  do {
    const times = sortedDistinct(runs.flatMap(timesOf));
    const goal = relativeGoal(runs.every(isDirect) ? tolerance : tolerance / 8);
    const solved = solver.solve(times, goal, work.share(runs.every(isDirect) ? 1 : 0.7));
    runs = runs.flatMap((run) => {
      const start = countAtMost(times, horizons[run.first]) - 1;
      const isSmooth = fill(solver, curves, solved, start, run, isDirect(run) ? undefined : horizons, tolerance);
      work.spend((run.end - run.first) * (300 + 100 * curves.length));
      const third = (share: number): number => Math.round(run.first + (share * (run.end - run.first)) / 3);
      return isSmooth ? [] : [0, 1, 2].map((share) => ({ first: third(share), end: third(share + 1) }));
    });
  } while (runs.length > 0 && !work.exhausted);
  return curves;
}

/** Copies a run's values, or interpolates them at `horizons`. False if shorter panels would do better. */
function fill(
  { oscillation, surplus }: CurveSolver,
  curves: readonly SolvedCurve[],
  solved: readonly SolvedCurve[],
  start: number,
  { first, end }: Run,
  horizons: readonly number[] | undefined,
  tolerance: number,
): boolean {
  const misfits = solved.map((curve, i) => {
    if (!horizons) return 0;
    const spacing = (horizons[end - 1] - horizons[first]) / (PANEL_NODES - 1);
    return interpolationError(curve, start, oscillation.betweenSamples(surplus[i], horizons[first], spacing));
  });
  let isSmooth = true;
  for (let index = first; index < end; index++) {
    const share = horizons ? (horizons[index] - horizons[first]) / (horizons[end - 1] - horizons[first]) : 0;
    const weights = horizons && pointWeights(share);
    const nearest = start + (horizons ? Math.round(share * (PANEL_NODES - 1)) : index - first);
    solved.forEach((from, i) => {
      const last = start + PANEL_NODES - 1;
      const interpolates = weights && Math.abs(from.values[last]) + from.errors[last] >= SMALLEST_PROBABILITY;
      const [value, inherited] = interpolates
        ? weightedSum(from, start, weights)
        : [from.values[nearest], from.errors[nearest]];
      const error = inherited + (interpolates ? misfits[i] : 0);
      if (interpolates && error > tolerance * value && from.errors[last] <= tolerance * from.values[last])
        isSmooth = false;
      if (error > curves[i].errors[index]) return;
      [curves[i].values[index], curves[i].errors[index], curves[i].methods[index]] = [
        value,
        error,
        from.methods[nearest],
      ];
    });
  }
  return isSmooth;
}
