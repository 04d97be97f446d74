import type { Context } from '../../context.js';
import { quietShare } from '../../shares.js';
import { type Sample, Samples } from '../search/samples.js';
import { intervalBetween, type Solution } from '../search/solution.js';
import { type Evaluate, solveCrossings } from '../search/solve.js';
import type { Unknown } from '../search/unknown.js';
import type { RetentionCurve } from './curve.js';
import { findDips } from './dips.js';
import { asEstimate, lookInto, type Safest } from './safest.js';

/** Each step solves a model. A gap still open after these widens the interval. */
const MAX_STEPS = 12;

/** The largest retention that meets the target, as the solution's `x`. It is Infinity where no layer is needed. */
export function largestRetention(curve: RetentionCurve, safest: Safest, target: number, context: Context): Solution {
  const isClear = clearLaterDips(curve, target, quietShare(context, 0.3));
  const meets = lastMeeting(curve, target);
  if (!meets) return nearMiss(curve, safest, target);
  const { whole } = curve.treaties;
  if (meets.x === whole) {
    return {
      x: whole,
      interval: { kind: 'exact', lower: whole, upper: whole },
      estimate: meets.estimate,
      converged: true,
    };
  }
  const solution = lastCrossing(curve, meets, target, context);
  return { ...solution, converged: solution.converged && isClear };
}

function lastMeeting({ samples }: RetentionCurve, target: number): Sample | undefined {
  return samples.findLast(({ upper }) => upper <= target);
}

/** A second minimum at a larger retention may meet the target too. True once no gap is left that could hide one. */
function clearLaterDips(curve: RetentionCurve, target: number, context: Context): boolean {
  for (let step = 0; ; step++) {
    const from = lastMeeting(curve, target)?.x ?? Infinity;
    const dip = findDips(curve.samples).find(
      ({ left, right, floor }) =>
        left.x > from && floor < Math.log(target) && Math.min(left.lower, right.lower) > target,
    );
    if (!dip) return true;
    if (step === MAX_STEPS || context.work.exhausted) return false;
    lookInto(curve, dip, Math.max(curve.toleranceFor(dip.left), dip.left.asked / 3), quietShare(context, 0.3));
  }
}

/** No retention surely meets the target: it is out of reach, or too close to the least probability to tell. */
function nearMiss({ samples, treaties }: RetentionCurve, safest: Safest, target: number): Solution {
  const { sample, floor } = safest;
  const { estimate } = sample;
  if (floor > target) return { estimate, converged: true };
  const after = samples[samples.findLastIndex(({ lower }) => lower <= target) + 1];
  const upper = Math.max(safest.interval.upper, after?.x ?? treaties.whole);
  const interval = asEstimate(intervalBetween(safest.interval.lower, upper, [sample]));
  const isAsGoodAsMet = estimate.probability <= target && safest.converged;
  return { ...(isAsGoodAsMet && { x: sample.x }), interval, estimate, converged: false };
}

/** From no reinsurance down to `meets`, ruin falls through the target once. The search runs on 1 / retention. */
function lastCrossing(curve: RetentionCurve, meets: Sample, target: number, context: Context): Solution {
  const { whole, isContinuous } = curve.treaties;
  const offset = meets.x / whole;
  const toX = (retention: number): number => meets.x / retention - offset;
  const later = curve.samples.filter(({ x }) => x >= meets.x);
  const tried = new Map(later.map(({ x }) => [toX(x), x]));
  const toRetention = (x: number): number => tried.get(x) ?? Math.min(whole, meets.x / (x + offset));
  const known = new Samples();
  for (const { x, estimate, asked } of later) known.add([toX(x)], [estimate], asked);
  const unknown: Unknown = {
    start: toX(meets.x),
    max: toX(meets.x),
    // A little less, since inverting makes an interval lopsided.
    size: (x) => 0.95 * (x + offset),
    comesAsCurve: false,
    continuousFrom: isContinuous ? 0 : Infinity,
  };
  const evaluate: Evaluate = (points, { tolerance }, part) =>
    curve.measure(
      points.map(({ x }) => toRetention(x)),
      tolerance as number,
      part,
    );
  const [[solution]] = solveCrossings(evaluate, unknown, [target], curve.options, context, [known]).solutions;
  const { x, interval } = solution;
  if (x === undefined || !interval) {
    const wide = asEstimate(intervalBetween(meets.x, whole, [meets]));
    return { x: meets.x, interval: wide, estimate: meets.estimate, converged: false };
  }
  const retention = toRetention(x);
  const { standardError, ...ends } = interval;
  return {
    ...solution,
    x: retention,
    interval: asEstimate({
      ...ends,
      lower: toRetention(interval.upper),
      upper: toRetention(interval.lower),
      ...(standardError !== undefined &&
        retention < Infinity && { standardError: (standardError * retention) / (x + offset) }),
    }),
  };
}
