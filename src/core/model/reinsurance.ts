import type { ReinsuranceSpec } from '../../../schemas/risk-model.js';
import type { Distribution } from '../distributions/distribution.js';
import { netOfLayer } from '../distributions/net-of-layer.js';
import { scaled } from '../distributions/scaled.js';
import { tailIntegral } from '../distributions/tail-integral.js';
import { ModelError } from '../model-error.js';

/** What the insurer keeps of a claim, and what the reinsurer charges for each claim that is expected. */
export function applyTreaty(
  gross: Distribution,
  treaty: ReinsuranceSpec,
): { net: Distribution; pricePerClaim: number } {
  const cededMean = meanCeded(gross, treaty);
  if (cededMean === Infinity) {
    throw new ModelError(
      '/model/reinsurance',
      'The ceded claims have an infinite mean, so the treaty has no price. Use `excess-of-loss` with a `limit`.',
    );
  }
  const pricePerClaim = (1 + treaty.loading) * cededMean;
  if (cededMean === 0) return { net: gross, pricePerClaim };
  const net =
    treaty.type === 'quota-share'
      ? scaled(gross, treaty.retained)
      : netOfLayer(gross, treaty.retention, treaty.limit ?? Infinity);
  return { net, pricePerClaim };
}

function meanCeded(gross: Distribution, treaty: ReinsuranceSpec): number {
  if (treaty.type === 'quota-share') return treaty.retained === 1 ? 0 : (1 - treaty.retained) * gross.mean;
  return tailIntegral(gross, treaty.retention, treaty.retention + (treaty.limit ?? Infinity));
}
