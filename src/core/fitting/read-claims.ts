import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import type { ClaimsSource } from '../../../schemas/fit-source.js';
import { ModelError } from '../model-error.js';
import { type ArrivalEstimate, estimateArrivals } from './arrivals.js';
import type { Period } from './calendar.js';
import { type Claims, selectClaims } from './claims.js';
import { indexation } from './inflation.js';
import { createSample, type Points, type Sample, tally } from './likelihood/sample.js';
import { observationWindow, observe } from './observation.js';
import { readRecords } from './reading/read-request.js';
import { type Cover, coversOf } from './recorded-claim.js';
import { inOrder, isConstant, risingOrder } from './rising-order.js';
import { sampleWarnings } from './sample-warnings.js';

/**
 * The claims of a request, in the money of `indexTo`. Each list has one entry for each claim, by rising amount.
 * Nothing but the lines that `source` and `warnings` quote depends on the order of the rows.
 */
export interface ObservedClaims extends ArrivalEstimate {
  /** Capped at the limits. A claim is censored where its amount equals its limit. */
  readonly amounts: Float64Array;
  /** Below this, the claim would not have been recorded; 0 for none. */
  readonly thresholds: Float64Array;
  /** Infinity for none. */
  readonly limits: Float64Array;
  /** Days from 1970-01-01; NaN for a claim without a date. */
  readonly days?: Float64Array;
  /** What a date stands for, if more than a day. */
  readonly datePeriod?: Period;
  /** What `inflation` multiplied each claim by. Tariffs and pile-ups show only in the amounts before it. */
  readonly indexFactors?: Float64Array;
  /** The claims as the likelihood takes them. */
  readonly sample: Sample;
  /** The distinct amounts, censored or not. */
  readonly recorded: Points;
  /** The mix of thresholds and limits, for `recordedClaim`. */
  readonly covers: readonly Cover[];
  readonly source: ClaimsSource;
}

type Money = Pick<Claims, 'amounts' | 'thresholds' | 'limits'>;

function sampleOf({ amounts, thresholds, limits }: Money): Sample {
  const censored = amounts.filter((amount, i) => amount >= limits[i]);
  const exact = censored.length === 0 ? amounts : amounts.filter((amount, i) => amount < limits[i]);
  return createSample(tally(exact), tally(censored), isConstant(thresholds) ? thresholds[0] : thresholds);
}

function checkUncensored({ amounts, limits, source }: Claims, request: ClaimsRequest): void {
  if (amounts.some((amount, i) => amount < limits[i])) return;
  const own = source.format === 'json' ? '/policyLimits' : '/policyLimitColumn';
  throw new ModelError(
    request.policyLimit === undefined ? own : '/policyLimit',
    'Every claim is at its policy limit, so nothing shows how large losses are. Check the limit and its unit.',
  );
}

/** Reads the claims of a request, however they were sent, with every option that says what they are. */
export function readClaims(request: ClaimsRequest): ObservedClaims {
  const window = observationWindow(request);
  const claims = selectClaims(readRecords(request), request, window);
  checkUncensored(claims, request);
  const observation = observe(claims, window, request);
  const estimate = estimateArrivals(claims.amounts.length, observation, request);
  const index = indexation(claims, observation, request);
  const [amounts, thresholds, limits] = [claims.amounts, claims.thresholds, claims.limits].map((list) =>
    index ? list.map((value, i) => value * index.factors[i]) : list,
  );
  const order = risingOrder(amounts, thresholds, limits, ...(claims.days ? [claims.days] : []));
  const sorted = (list: Float64Array): Float64Array => inOrder(list, order);
  const money = { amounts: sorted(amounts), thresholds: sorted(thresholds), limits: sorted(limits) };
  const sample = sampleOf(money);
  return {
    ...estimate,
    ...money,
    days: claims.days && sorted(claims.days),
    datePeriod: observation.period,
    indexFactors: index && sorted(index.factors),
    sample,
    recorded: sample.censored.count === 0 ? sample.exact : tally(money.amounts),
    covers: coversOf(money.thresholds, money.limits),
    source: { ...claims.source, ...(index && { indexedTo: index.to }) },
    warnings: [
      ...claims.warnings,
      ...(index?.warnings ?? []),
      ...sampleWarnings(index ? sampleOf(claims) : sample, index !== undefined),
      ...estimate.warnings,
    ],
  };
}
