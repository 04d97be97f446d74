import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { Distribution } from '../distributions/distribution.js';
import { type Points, tally } from './likelihood/sample.js';

/** A policy limit, Infinity for none, and the share of claims under it. */
export interface LimitShare {
  readonly limit: number;
  readonly share: number;
}

const MOST_LIMITS = 20;

/** The limits, rising. Beyond a number that a mixture can hold, neighbours merge into the highest, which is cautious. */
export function limitShares(limits: readonly number[]): LimitShare[] {
  const { values, weights, count }: Points = tally(limits);
  const least = values.length > MOST_LIMITS ? count / MOST_LIMITS : 0;
  const shares: LimitShare[] = [];
  let claims = 0;
  values.forEach((limit, i) => {
    claims += weights[i];
    if (claims < least && values[i + 1] < Infinity) return;
    shares.push({ limit, share: claims / count });
    claims = 0;
  });
  return shares;
}

/** A loss without atoms, given that it reaches `threshold`, and capped at a limit drawn apart from it. */
export function recordedClaim(
  spec: DistributionSpec,
  loss: Distribution,
  threshold: number,
  limits: readonly LimitShare[],
): DistributionSpec {
  const between = (min: number, max: number): DistributionSpec => {
    const ends = { ...(min > loss.min && { min }), ...(max < loss.max && { max }) };
    return Object.keys(ends).length === 0 ? spec : { type: 'truncated', distribution: spec, ...ends };
  };
  const logShare = loss.logTail(threshold);
  const components: { weight: number; distribution: DistributionSpec }[] = [];
  let uncapped = limits.reduce((sum, { share }) => sum + share, 0);
  let from = threshold;
  for (const { limit, share } of limits) {
    const [logFrom, logTo] = [loss.logTail(from) - logShare, loss.logTail(limit) - logShare];
    components.push(
      { weight: -uncapped * Math.exp(logFrom) * Math.expm1(logTo - logFrom), distribution: between(from, limit) },
      { weight: share * Math.exp(logTo), distribution: { type: 'constant', value: limit } },
    );
    uncapped -= share;
    from = limit;
  }
  const present = components.filter(({ weight }) => weight > 1e-300);
  if (present.length === 1) return present[0].distribution;
  const total = present.reduce((sum, { weight }) => sum + weight, 0);
  return { type: 'mixture', components: present.map((part) => ({ ...part, weight: part.weight / total })) };
}
