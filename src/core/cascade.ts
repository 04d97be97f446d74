import type { Warning } from '../../schemas/answer.js';
import type { Options } from '../../schemas/options.js';
import type { Context } from './context.js';
import {
  DETERMINISTIC_TOLERANCE,
  type Estimate,
  estimateBetween,
  isUnknown,
  meetsTolerance,
  type Outcome,
  relativeHalfWidth,
  SIMULATION_TOLERANCE,
  unknownProbability,
} from './estimate.js';

export interface SolverOptions extends Options {
  /** Whether a search set the tolerance, and would be content with simulation's if its first points were simulated. */
  readonly isOpenEnded?: boolean;
}

/** The options of one round of a search, which sets its own tolerance. */
export function probingOptions(options: Options, tolerance: number): SolverOptions {
  return { ...options, tolerance, isOpenEnded: options.tolerance === undefined };
}

/** What a method found, in the order of its points: nothing for one that it does not reach. */
export interface Findings {
  readonly estimates: readonly (Estimate | undefined)[];
  readonly warnings?: readonly Warning[];
}

/** A deterministic method, bound to one problem. */
export interface Stage<Point> {
  /** A proof by argument. It costs next to nothing, and what it shows to be certain stands under simulation too. */
  readonly isArgument?: boolean;
  /** The part of the remaining work that it may use if another stage follows. */
  readonly share?: number;
  solve(points: readonly Point[], context: Context): Findings;
}

export interface Cascade<Point> {
  /** Best first. Each gets the points that those before it left wider than the tolerance. */
  readonly stages: readonly Stage<Point>[];
  /** Left out where the points cannot be simulated. */
  readonly simulate?: (points: readonly Point[], context: Context) => Outcome;
  /**
   * Whether a simulated row that meets its tolerance is preferred to a narrower deterministic one that misses its own.
   * Otherwise only a row wider than simulation's default tolerance is simulated.
   */
  readonly prefersConverged?: boolean;
}

/** A stage that fails must leave the next enough work to be of use. */
const STAGE_SHARE = 0.7;
/** Under `auto` the rest is kept for simulation, and more of it where simulation is often called on. */
const DETERMINISTIC_SHARE = { usual: 0.7, prefersConverged: 0.5 };
/** Simulating to less than this takes more than a direct call may do, so it is no way to converge. */
const TIGHTEST_SIMULATION = SIMULATION_TOLERANCE / 10;
/** How often a request may report a disagreement that is only the chance of simulation. */
const FALSE_ALARM_RATE = 1e-6;
/** Two true intervals may be this far apart, relative to the probability, by the rounding of their ends. */
const END_ROUNDING = 1e-13;

/** The context of the deterministic methods. */
export function deterministicContext(
  { method }: Options,
  context: Context,
  prefersConverged: boolean = false,
): Context {
  const share = method === 'numerical' ? 1 : DETERMINISTIC_SHARE[prefersConverged ? 'prefersConverged' : 'usual'];
  return { ...context, work: context.work.share(share) };
}

/** An estimate for each point: by the stages in turn, and then by simulation where `options.method` allows. */
export function runCascade<Point>(
  { stages, simulate, prefersConverged = false }: Cascade<Point>,
  points: readonly Point[],
  options: Options,
  context: Context,
): Outcome {
  const isForced = options.method === 'simulation';
  const tolerance = options.tolerance ?? DETERMINISTIC_TOLERANCE;
  const { estimates, warnings } = runStages(
    isForced ? stages.filter(({ isArgument }) => isArgument) : stages,
    points,
    () => tolerance,
    deterministicContext(options, context, prefersConverged),
  );
  const widest = prefersConverged
    ? options.tolerance && Math.max(options.tolerance, TIGHTEST_SIMULATION)
    : Math.max(options.tolerance ?? 0, SIMULATION_TOLERANCE);
  const open = rowsWhere(estimates, (estimate) =>
    isForced ? estimate.interval.lower < estimate.interval.upper : !meetsTolerance(estimate, widest),
  );
  if (simulate && open.length > 0 && options.method !== 'numerical') {
    const simulated = simulate(pick(points, open), context);
    simulated.estimates.forEach((found, i) => {
      const before = isForced ? undefined : estimates[open[i]];
      const isPreferred = prefersConverged && meetsTolerance(found, options.tolerance);
      estimates[open[i]] = combine(before, found, open.length, isPreferred);
    });
    warnings.push(...simulated.warnings);
  }
  const all = estimates.map((estimate) => estimate ?? unknownProbability());
  return { estimates: all, warnings: [...distinct(warnings), ...disagreements(all)] };
}

/** The deterministic part of a cascade. A point that no stage reaches has no estimate. */
export function runStages<Point>(
  stages: readonly Stage<Point>[],
  points: readonly Point[],
  toleranceOf: (point: Point) => number,
  context: Context,
): { estimates: (Estimate | undefined)[]; warnings: Warning[] } {
  const estimates = new Array<Estimate | undefined>(points.length).fill(undefined);
  const warnings: Warning[] = [];
  for (const stage of stages) {
    const open = rowsWhere(estimates, (estimate, row) => !meetsTolerance(estimate, toleranceOf(points[row])));
    if (open.length === 0) break;
    const work = context.work.share(workShare(stage, stages));
    const found = stage.solve(pick(points, open), { ...context, work });
    for (let i = 0; i < found.estimates.length; i++) {
      const estimate = found.estimates[i];
      if (estimate && !isUnknown(estimate)) estimates[open[i]] = combine(estimates[open[i]], estimate, open.length);
    }
    warnings.push(...(found.warnings ?? []));
  }
  return { estimates, warnings };
}

/** The part of the remaining work that one of the stages may use. */
export function workShare<Each extends { readonly share?: number }>(stage: Each, stages: readonly Each[]): number {
  return stage === stages.at(-1) ? 1 : (stage.share ?? STAGE_SHARE);
}

/** The rows without an estimate, and those whose estimate is open. */
function rowsWhere(
  estimates: readonly (Estimate | undefined)[],
  isOpen: (estimate: Estimate, row: number) => boolean,
): number[] {
  const rows: number[] = [];
  for (let row = 0; row < estimates.length; row++) {
    const estimate = estimates[row];
    if (!estimate || isOpen(estimate, row)) rows.push(row);
  }
  return rows;
}

function pick<Point>(points: readonly Point[], rows: readonly number[]): readonly Point[] {
  return rows.length === points.length ? points : rows.map((row) => points[row]);
}

/** The narrower of two estimates that agree. Of two that do not, one is false and nothing says which: their hull. */
export function combine(
  before: Estimate | undefined,
  found: Estimate,
  rows: number = 1,
  isPreferred: boolean = false,
): Estimate {
  if (!before) return found;
  const [[lower, upper], { interval }] = [plausibleRange(found, rows), before];
  const agrees = lower <= interval.upper * (1 + END_ROUNDING) && interval.lower <= upper * (1 + END_ROUNDING);
  const narrower = relativeHalfWidth(found) < relativeHalfWidth(before) ? found : before;
  if (agrees && !before.isDisputed && !found.isDisputed) return isPreferred ? found : narrower;
  const hull = [Math.min(interval.lower, found.interval.lower), Math.max(interval.upper, found.interval.upper)];
  const methods = [...new Set([...before.method.split('+'), ...found.method.split('+')])].join('+');
  // The higher of the two probabilities is the safe one to act on.
  const probability = Math.max(before.probability, found.probability);
  return { ...estimateBetween(probability, hull[0], hull[1], 'estimate', methods), isDisputed: true };
}

/** A 95% interval, widened until chance alone puts the truth outside it in hardly any of so many rows. */
function plausibleRange({ probability, interval }: Estimate, rows: number): [lower: number, upper: number] {
  if (interval.kind !== 'confidence') return [interval.lower, interval.upper];
  const widening = Math.sqrt(2 * Math.log(rows / FALSE_ALARM_RATE)) / 1.96;
  return [
    probability - widening * (probability - interval.lower),
    probability + widening * (interval.upper - probability),
  ];
}

function distinct(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

function disagreements(estimates: readonly Estimate[]): Warning[] {
  const disputed = estimates.filter(({ isDisputed }) => isDisputed);
  if (disputed.length === 0) return [];
  const message =
    `In ${disputed.length} of ${estimates.length} rows two methods (such as ${disputed[0].method}) disagree by more ` +
    'than their intervals allow, so one of them is wrong. The interval spans both, and the probability is the higher.';
  return [{ code: 'methods-disagree', message }];
}
