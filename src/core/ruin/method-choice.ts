import type { Options } from '../../../schemas/options.js';
import type { RiskModel } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';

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
