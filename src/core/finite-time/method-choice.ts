import type { Options } from '../../../schemas/options.js';
import type { Context, WorkBudget } from '../context.js';
import { type Estimate, meetsTolerance, relativeHalfWidth, SIMULATION_TOLERANCE } from '../estimate.js';
import type { RiskModel } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';

/** Under `auto`, the rest of the budget is kept for simulating what the deterministic methods could not reach. */
const DETERMINISTIC_SHARE = 0.7;

/** Whether the request goes straight to simulation. Refuses `numerical` for a model that has no such method. */
export function isSimulated({ arrivals, premium }: RiskModel, { method }: Options): boolean {
  if (arrivals.isPoisson && !premium.payments) return method === 'simulation';
  if (method !== 'numerical') return true;
  throw new ModelError(
    '/method',
    `Ruin by a horizon with ${premium.payments ? 'a `compound-poisson` premium' : 'renewal arrivals'} can only be ` +
      'simulated. Leave `method` out, or set it to `simulation`.',
    'unsupported-method',
  );
}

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
