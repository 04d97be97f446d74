import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { TailFit } from '../../../schemas/fit.js';
import { createDistribution } from '../distributions/create.js';
import { countAtMost, finiteOrNull } from '../math/numbers.js';
import { ModelError } from '../model-error.js';
import { createFitter } from './fit-family.js';
import { createSample, type Points, pointsFrom, type Sample, thresholdsDiffer } from './likelihood/sample.js';
import type { ObservedClaims } from './read-claims.js';
import { type Cover, coversOf } from './recorded-claim.js';

const MIN_IN_DEFAULT_TAIL = 10;
const MAX_BODY_VALUES = 2500;

/** A tenth of the claims lie above it, or 2.5 √n where that is less: the tail should thin out as the sample grows. */
function defaultThreshold({ exact, count }: Sample): number | undefined {
  const wanted = Math.max(MIN_IN_DEFAULT_TAIL, Math.min(count / 10, 2.5 * Math.sqrt(count)));
  let above = 0;
  for (let i = exact.values.length - 1; i > 0; i--) {
    above += exact.weights[i];
    if (above >= wanted) return above <= exact.count / 2 ? exact.values[i - 1] : undefined;
  }
  return undefined;
}

/** The claims as they are or, if too many, narrow groups of them at their means. */
function empiricalBody({ values, weights, count }: Points): DistributionSpec {
  const groups = values.length > MAX_BODY_VALUES ? MAX_BODY_VALUES / 2 - 1 : Infinity;
  const [heaviest, widest] = [count / groups, (values[values.length - 1] - values[0]) / groups];
  const body = { type: 'empirical' as const, values: [] as number[], weights: [] as number[] };
  for (let start = 0, end = 0; start < values.length; start = end) {
    let [weight, excess] = [0, 0];
    do {
      weight += weights[end];
      excess += weights[end] * (values[end] - values[start]);
    } while (++end < values.length && weight < heaviest && values[end] - values[start] < widest);
    body.values.push(Math.min(values[start] + excess / weight, values[end - 1]));
    body.weights.push(weight / count);
  }
  return body;
}

/** The claims above `threshold`, each truncated there or at its own threshold if that is higher, and their covers. */
export function claimsAbove(threshold: number, claims: ObservedClaims): { sample: Sample; covers: Cover[] } {
  const above = (points: Points): Points => pointsFrom(points, countAtMost(points.values, threshold));
  const [exact, censored] = [above(claims.sample.exact), above(claims.sample.censored)];
  const first = countAtMost(claims.amounts, threshold);
  if (!thresholdsDiffer(claims.sample) || first === claims.amounts.length) {
    const covers = claims.covers.filter(({ limit }) => limit > threshold).map((cover) => ({ ...cover, threshold }));
    return { sample: createSample(exact, censored, threshold), covers };
  }
  const thresholds = claims.thresholds.subarray(first).map((own) => Math.max(own, threshold));
  return {
    sample: createSample(exact, censored, thresholds),
    covers: coversOf(thresholds, claims.limits.subarray(first)),
  };
}

function fitAbove(threshold: number, claims: ObservedClaims): TailFit | string {
  const { sample, recorded } = claims;
  const { sample: large, covers } = claimsAbove(threshold, claims);
  if (threshold < sample.threshold) return `It is below the reporting threshold, ${sample.threshold}.`;
  if (large.exact.values.length < 3) {
    return `A tail needs at least 3 different uncensored amounts above it, and there are ${large.exact.values.length}.`;
  }
  const fit = createFitter(large, covers)('generalized-pareto');
  if (typeof fit === 'string') return fit;
  const body = pointsFrom(recorded, 0, countAtMost(recorded.values, threshold));
  const distribution: DistributionSpec =
    body.count === 0
      ? fit.distribution
      : {
          type: 'spliced',
          body: empiricalBody(body),
          tail: fit.distribution,
          threshold,
          tailWeight: large.count / sample.count,
        };
  const { parameters, logLikelihood, kolmogorovSmirnov, andersonDarling, atBoundary, warnings, qq } = fit;
  return {
    threshold,
    count: large.count,
    shape: parameters[0].estimate,
    scale: parameters[1].estimate,
    parameters,
    mean: finiteOrNull(createDistribution(distribution, '/tailThreshold').mean),
    logLikelihood,
    kolmogorovSmirnov,
    andersonDarling,
    atBoundary,
    warnings,
    distribution,
    qq,
  };
}

/** A threshold that was asked for must work; the default may not. */
export function fitTail(claims: ObservedClaims, asked: number | undefined): TailFit | undefined {
  const threshold = asked ?? defaultThreshold(claims.sample);
  if (threshold === undefined) return undefined;
  const tail = fitAbove(threshold, claims);
  if (typeof tail !== 'string') return tail;
  if (asked === undefined) return undefined;
  throw new ModelError('/tailThreshold', `No tail can be fitted above ${asked}. ${tail}`);
}
