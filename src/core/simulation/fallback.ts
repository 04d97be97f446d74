import type { Options } from '../../../schemas/options.js';
import type { Context, WorkBudget } from '../context.js';
import { type Estimate, meetsTolerance, relativeHalfWidth, SIMULATION_TOLERANCE } from '../estimate.js';

/** Under `auto`, the rest of the budget is kept for simulating what the deterministic methods could not reach. */
const DETERMINISTIC_SHARE = 0.7;

export function deterministicBudget({ method }: Options, { work }: Context): WorkBudget {
  return work.share(method === 'numerical' ? 1 : DETERMINISTIC_SHARE);
}

/** Whether a deterministic estimate is so wide that simulation should be tried in its place. */
export function needsSimulation(estimate: Estimate, { method, tolerance = 0 }: Options): boolean {
  return method !== 'numerical' && !meetsTolerance(estimate, Math.max(tolerance, SIMULATION_TOLERANCE));
}

export function narrower(deterministic: Estimate, simulated: Estimate): Estimate {
  const { lower, upper } = deterministic.interval;
  const isPossible = simulated.interval.upper >= lower && simulated.interval.lower <= upper;
  return isPossible && relativeHalfWidth(simulated) < relativeHalfWidth(deterministic) ? simulated : deterministic;
}
