import type { Options } from '../../../schemas/options.js';
import { type Estimate, meetsTolerance, relativeHalfWidth, SIMULATION_TOLERANCE } from '../estimate.js';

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
