import type { DistributionSpec } from '../../../../schemas/distribution.js';
import { createDistribution } from '../../distributions/create.js';
import { countAtMost } from '../../math/numbers.js';
import { type Cover, coversOf, recordedClaim } from '../recorded-claim.js';
import type { SortedClaims } from './irregular-amounts.js';
import type { Tail } from './tail-posterior.js';

/** Neighbouring claims, as a law with their mean. */
interface Group {
  readonly count: number;
  readonly distribution: DistributionSpec;
}

export interface SpliceOptions {
  /** The weight of a group of so many claims, up to a constant. Left out, it is their number. */
  weightOf?(count: number): number;
  /** Whether the tail goes on past the policy limits. */
  readonly isUncapped?: boolean;
}

/** The distribution of a recorded claim: the observed ones up to the threshold of `tail`, and that tail above it. */
export type Splicer = (tail: Tail, options?: SpliceOptions) => DistributionSpec;

/** A group ends at this share of the claims, or at this ratio of its amounts. A treaty's price then errs by under 1%. */
const MAX_GROUP_SHARE = 1 / 8;
const MAX_GROUP_RATIO = 2;
/** Claims below this share of the largest are too small for their ratio to matter. */
const SMALL_CLAIM = 1 / 64;
/** One claim shows no tail, so an outlier's kind gets the index at the centre of the prior. */
const OUTLIER_INDEX = 2.4;

/** Uniform, with the variance of the amounts too if that fits from `low` to `high`. */
function groupOf(amounts: Float64Array, low: number, high: number): Group {
  const count = amounts.length;
  const mean = amounts[0] + amounts.reduce((sum, x) => sum + (x - amounts[0]), 0) / count;
  const variance = amounts.reduce((sum, x) => sum + (x - mean) ** 2, 0) / count;
  const half = Math.min(Math.sqrt(3 * variance), mean - low, high - mean);
  const [min, max] = [Math.max(low, mean - half), Math.min(high, mean + half)];
  return {
    count,
    distribution: half > 1e-6 * mean ? { type: 'uniform', min, max } : { type: 'constant', value: mean },
  };
}

/** A histogram of rising amounts. It is short for any number of claims, and the solvers take it faster than atoms. */
function groupsOf(amounts: Float64Array, high: number = amounts[amounts.length - 1]): Group[] {
  const groups: Group[] = [];
  const size = Math.max(4, Math.ceil(MAX_GROUP_SHARE * amounts.length));
  for (let start = 0, end = 0; start < amounts.length; start = end) {
    const byCount = amounts[Math.min(start + size, amounts.length) - 1];
    // The margin keeps rounding, and so the money unit, from deciding for amounts that are exactly twice another.
    const byRatio = Math.max(MAX_GROUP_RATIO * amounts[start], SMALL_CLAIM * high) * (1 + 1e-9);
    end = countAtMost(amounts, Math.min(byCount, byRatio));
    groups.push(groupOf(amounts.subarray(start, end), amounts[0], high));
  }
  return groups;
}

type Component = { weight: number; distribution: DistributionSpec };

const totalWeight = (components: readonly Component[]): number =>
  components.reduce((sum, { weight }) => sum + weight, 0);

function mixture(components: readonly Component[]): DistributionSpec {
  if (components.length === 1) return components[0].distribution;
  const total = totalWeight(components);
  return { type: 'mixture', components: components.map((each) => ({ ...each, weight: each.weight / total })) };
}

/** Each tariff by itself, unless inflation has spread them. */
function tariffGroups({ tariffAmounts: amounts, tariffs }: SortedClaims): Group[] {
  const groups: Group[] = [];
  for (let start = 0, end = 0; start < amounts.length; start = end) {
    if (groups.length === tariffs.length) return groupsOf(amounts);
    end = countAtMost(amounts, amounts[start]);
    groups.push({ count: end - start, distribution: { type: 'constant', value: amounts[start] } });
  }
  return groups;
}

/** A Pareto law whose mean, before the limit, is the claim. */
function outlierGroup({ amount, limit }: SortedClaims['outliers'][number]): Group {
  const loss: DistributionSpec = { type: 'pareto1', shape: OUTLIER_INDEX, min: amount * (1 - 1 / OUTLIER_INDEX) };
  return {
    count: 1,
    distribution: recordedClaim(loss, createDistribution(loss, ''), [{ threshold: 0, limit, share: 1 }]),
  };
}

export function createSplicer(claims: SortedClaims): Splicer {
  const { amounts, thresholds, limits } = claims.regular;
  const apart = [...tariffGroups(claims), ...claims.outliers.map(outlierGroup)];
  const known = new Map<number, { groups: Group[]; covers: Cover[] }>();
  const partsAt = (threshold: number): { groups: Group[]; covers: Cover[] } => {
    const first = countAtMost(amounts, threshold);
    const parts = known.get(threshold) ?? {
      groups: groupsOf(amounts.subarray(0, first), threshold),
      covers: coversOf(
        thresholds.subarray(first).map((own) => Math.max(own, threshold)),
        limits.subarray(first),
      ),
    };
    known.set(threshold, parts);
    return parts;
  };
  return ({ candidate: { threshold, count }, law }, { weightOf = (claims: number) => claims, isUncapped } = {}) => {
    const { groups, covers } = partsAt(threshold);
    const weighted = (some: Group[]): Component[] =>
      some.map(({ count, distribution }) => ({ weight: weightOf(count), distribution }));
    const loss = law.spec(threshold);
    const used = isUncapped ? covers.map((cover) => ({ ...cover, limit: Infinity })) : covers;
    const tail = recordedClaim(loss, createDistribution(loss, ''), used);
    const [above, body] = [weightOf(count), weighted(groups)];
    const weight = above + totalWeight(body);
    const spliced: DistributionSpec =
      body.length === 0 ? tail : { type: 'spliced', body: mixture(body), tail, threshold, tailWeight: above / weight };
    return mixture([{ weight, distribution: spliced }, ...weighted(apart)]);
  };
}
