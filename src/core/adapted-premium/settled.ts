import { certainty, type Estimate, estimateWithin } from '../estimate.js';
import { TIE_TOLERANCE } from '../simulation/ties.js';
import { UnitClaims } from './claims/unit-claims.js';
import { type AdaptedPremiumModel, horizonInClaims } from './model.js';
import type { Point } from './points.js';
import { ruinLevel } from './ruin-level.js';
import { shortMemory } from './tilts/stretches.js';

/** Why ruin is certain for ever from any surplus, if it is. */
export function whyRuinIsCertain({ claims, rule }: AdaptedPremiumModel): string | undefined {
  if (claims.max === 0 || rule.loading > 0) return undefined;
  const remedy = 'Raise `loading`, or give a `horizon`.';
  if (rule.loading < 0) return `the loading is negative, so the premium repays less than the claims. ${remedy}`;
  if (rule.type === 'weighted-history' && claims.max < Infinity) return undefined;
  return `without a loading the surplus does not grow, and some day the claims run far enough ahead of the premium. ${remedy}`;
}

/** Gives the probability at a point where an argument settles it. */
export function settledRuin(model: AdaptedPremiumModel): (point: Point) => Estimate | undefined {
  const { claims, rule } = model;
  if (claims.max === 0) return () => certainty(0);
  const worstLoss = worstLossBy(model);
  // The running mean collects nothing before the first claim above 0.
  const leastClaim = claims.atoms.values.length > 0 && claims.min > 0 ? claims.min * (1 - TIE_TOLERANCE) : claims.min;
  return ({ surplus, horizon }) => {
    const clock = horizonInClaims(model, horizon);
    if (clock === 0 || surplus / claims.mean === Infinity) return certainty(0);
    if (rule.type === 'running-mean' && (surplus === 0 || surplus < leastClaim)) {
      const probability = -Math.expm1(-clock * claims.tail(0));
      return clock === Infinity
        ? certainty(1)
        : estimateWithin(probability, 1e-14 * probability, 'exact', 'closed-form');
    }
    return worstLoss(clock) <= ruinLevel(UnitClaims.of(claims), surplus / claims.mean) ? certainty(0) : undefined;
  };
}

/** The largest loss that can come about by a horizon, in mean claims. It is finite only for bounded claims in periods. */
function worstLossBy({ claims, rule }: AdaptedPremiumModel): (periods: number) => number {
  if (rule.type !== 'weighted-history' || claims.max === Infinity) return () => Infinity;
  const memory = shortMemory(rule);
  const [least, most] = [claims.min / claims.mean, claims.max / claims.mean];
  const worst = [-Infinity];
  let settledLoss = 0;
  for (let period = 1; period <= memory.span; period++) {
    settledLoss = most;
    const { lengths, weights, count } = memory.stretches(period);
    for (let i = 0; i < count; i++) settledLoss += lengths[i] * weights[i] * (weights[i] > 0 ? most : least);
    worst.push(Math.max(worst[period - 1], settledLoss));
  }
  return (periods) => {
    if (periods <= memory.span) return worst[periods];
    return Math.max(
      worst[memory.span],
      rule.loading < 0 ? settledLoss - rule.loading * most * (periods - memory.span) : -Infinity,
    );
  };
}
