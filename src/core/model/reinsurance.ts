import type { ReinsuranceSpec } from '../../../schemas/risk-model.js';
import type { Distribution } from '../distributions/distribution.js';
import { netOfLayer } from '../distributions/net-of-layer.js';
import { scaled } from '../distributions/scaled.js';
import { tailIntegral } from '../distributions/tail-integral.js';
import { ModelError } from '../model-error.js';

const LEAST_NET_CLAIM = 1e-290;

/** What the insurer keeps of a claim, and what the reinsurer charges for each claim that is expected. */
export function applyTreaty(
  gross: Distribution,
  treaty: ReinsuranceSpec,
): { net: Distribution; pricePerClaim: number } {
  const pricePerClaim = (1 + treaty.loading) * meanCeded(gross, treaty);
  const net = netClaim(gross, treaty);
  if (gross.mean > LEAST_NET_CLAIM && !(net.mean > LEAST_NET_CLAIM)) {
    throw new ModelError(
      `/model/reinsurance/${treaty.type === 'quota-share' ? 'retained' : 'retention'}`,
      `The treaty leaves a mean claim below ${LEAST_NET_CLAIM}, too small to compute with. Retain more.`,
    );
  }
  return { net, pricePerClaim };
}

function netClaim(gross: Distribution, treaty: ReinsuranceSpec): Distribution {
  if (treaty.type === 'quota-share') return treaty.retained === 1 ? gross : scaled(gross, treaty.retained);
  // A layer so high that its price underflows still cuts the tail off, which decides ruin from a large surplus.
  return netOfLayer(gross, treaty.retention, treaty.limit ?? Infinity);
}

/** The mean of the reinsurer's part of one claim. Refuses a treaty for which that is infinite. */
export function meanCeded(gross: Distribution, treaty: ReinsuranceSpec): number {
  if (treaty.type === 'quota-share' && treaty.retained === 1) return 0;
  const mean =
    treaty.type === 'quota-share'
      ? (1 - treaty.retained) * gross.mean
      : tailIntegral(gross, treaty.retention, treaty.retention + (treaty.limit ?? Infinity));
  if (mean < Infinity) return mean;
  throw new ModelError(
    '/model/reinsurance',
    'The ceded claims have an infinite mean, so the treaty has no price. Use `excess-of-loss` with a `limit`.',
  );
}
