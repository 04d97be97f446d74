import { findPositiveRoot } from '../math/roots.js';
import type { MarkovChainModel } from './model.js';

/** The least growth of any period. A state that nothing leads to never earns its rate. */
function leastGrowth({ chain }: MarkovChainModel): number {
  return Math.min(...chain.next.map((states) => Math.min(...states.map((state) => chain.growth[state]))));
}

/** log E exp(s × loss), where the loss is a period's claims less its premium at the least growth. */
function lossCumulant(model: MarkovChainModel): (s: number) => number {
  const worth = model.premiumEarnsInterest ? leastGrowth(model) : 1;
  return (s) => model.claims.logMgf(s) + model.premium.logMgf(-s * worth);
}

/**
 * The largest R with E exp(R × loss) ≤ 1. Without negative rates exp(-R × surplus) is then a supermartingale until
 * ruin, and so bounds its probability.
 */
export function lundbergExponent(model: MarkovChainModel): number | undefined {
  const { claims, premium } = model;
  const growth = leastGrowth(model);
  const worth = model.premiumEarnsInterest ? growth : 1;
  if (growth < 1 || claims.mgfLimit === 0 || claims.max <= premium.min * worth) return undefined;
  if (claims.mean >= premium.mean * worth * (1 - 1e-14)) return undefined;
  const cumulant = lossCumulant(model);
  if (claims.mgfLimit < Infinity && cumulant(claims.mgfLimit) <= 0) return claims.mgfLimit;
  return findPositiveRoot(cumulant, 1 / claims.mean, claims.mgfLimit);
}

/** A proved upper bound on the logarithm of the ruin probability: crude, but enough to see an underflow coming. */
export function logRuinBound(model: MarkovChainModel): (surplus: number, periods: number) => number {
  const { claims } = model;
  const logDiscount = -Math.log(leastGrowth(model));
  const lundberg = lundbergExponent(model) ?? 0;
  const cumulant = lossCumulant(model);
  const largestTilt = Math.min(0.9 * claims.mgfLimit, 1000 / claims.max || Infinity, 1000 / claims.mean);
  const tilts = largestTilt > 0 ? [1, 0.5, 0.1, 0.01, 0.001].map((share) => share * largestTilt) : [];
  const cumulants = tilts.map((tilt) => Math.max(0, cumulant(tilt)));
  return (surplus, periods) => {
    // The largest of the periods' discount factors, and their sum in units of it.
    const largest = Math.exp(logDiscount > 0 ? periods * logDiscount : logDiscount);
    const fall = -Math.abs(logDiscount);
    const count = fall === 0 ? periods : Math.expm1(periods * fall) / Math.expm1(fall);
    const cover = surplus / largest;
    const bounds = [
      -lundberg * surplus,
      // Ruin needs one period with claims above an equal share of the surplus.
      Math.log(periods) + claims.logTail(cover / count),
      // Doob's inequality for the discounted losses; the cumulant is convex, so it shrinks with the discount.
      ...tilts.map((tilt, i) => count * cumulants[i] - tilt * cover),
    ];
    return Math.min(0, ...bounds.filter((bound) => !Number.isNaN(bound)));
  };
}
