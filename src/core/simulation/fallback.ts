import type { Options } from '../../../schemas/options.js';
import type { Context, WorkBudget } from '../context.js';
import { type Estimate, meetsTolerance, relativeHalfWidth, SIMULATION_TOLERANCE } from '../estimate.js';

/** Under `auto`, the rest of the budget is kept for simulating what the deterministic methods could not reach. */
const DETERMINISTIC_SHARE = { alone: 0.7, besideSimulation: 0.5 };

/** @param simulatesOften Whether simulation is the usual way for such a model wherever the other methods fall short. */
export function deterministicBudget(
  { method }: Options,
  { work }: Context,
  simulatesOften: boolean = false,
): WorkBudget {
  return work.share(method === 'numerical' ? 1 : DETERMINISTIC_SHARE[simulatesOften ? 'besideSimulation' : 'alone']);
}

/** Whether a deterministic estimate is so wide that simulation should be tried in its place. */
export function needsSimulation(
  estimate: Estimate,
  { method, tolerance }: Options,
  simulatesOften: boolean = false,
): boolean {
  if (method === 'numerical') return false;
  if (simulatesOften) return !meetsTolerance(estimate, tolerance && Math.max(tolerance, SIMULATION_TOLERANCE / 10));
  return !meetsTolerance(estimate, Math.max(tolerance ?? 0, SIMULATION_TOLERANCE));
}

export function narrower(deterministic: Estimate, simulated: Estimate): Estimate {
  const { lower, upper } = deterministic.interval;
  const isPossible = simulated.interval.upper >= lower && simulated.interval.lower <= upper;
  return isPossible && relativeHalfWidth(simulated) < relativeHalfWidth(deterministic) ? simulated : deterministic;
}
