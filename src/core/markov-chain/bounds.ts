import { findPositiveRoot } from '../math/roots.js';
import { createChain } from './chain.js';
import type { MarkovChainModel } from './model.js';
import { safeForEver } from './safe-surplus.js';

/** Discount factors are summed for this many periods at most, and the rest as a geometric series. */
const MAX_DISCOUNTED_PERIODS = 300;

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

/**
 * Markov's inequality for the discounted claims S, which ruin needs to pass the surplus: a bound on E Sᵖ, to the power
 * 1/p. By Minkowski's inequality from p = 1 up, and below that because the power of a sum is at most that of its terms.
 */
function discountedClaimsNorm({ claims, chain }: MarkovChainModel, power: number): number {
  const moment = claims.moment(Math.ceil(power));
  const norm = Math.min(claims.max, moment > 1e-290 ? moment ** (1 / Math.ceil(power)) : Infinity);
  const root = Math.min(1, 1 / power);
  const factors = chain.growth.map((growth) => growth ** -power);
  let [discounts, sum, last] = [chain.growth.map(() => 1), 0, 1];
  for (let period = 0; period < MAX_DISCOUNTED_PERIODS && last > 0.5; period++) {
    const later = discounts;
    discounts = chain.transition.map((row) => row.reduce((mean, p, to) => mean + p * factors[to] * later[to], 0));
    last = Math.max(...discounts);
    sum += last ** root;
  }
  return last < 1 ? norm * (sum / (1 - last ** root)) ** Math.max(1, 1 / power) : Infinity;
}

/** A proved upper bound on ultimate ruin that falls with the surplus; 1 in states that the chain can leave for good. */
export function ultimateRuinCeiling(model: MarkovChainModel): (state: number, surplus: number) => number {
  const { rates, transition, classes } = model.chain;
  const safe = safeForEver(model);
  const bounds = rates.map(
    () =>
      (_: number): number =>
        1,
  );
  for (const { states, exponent, meanLogReturn = 0 } of classes.filter(({ stationary }) => stationary)) {
    const chain = createChain(
      states.map((state) => rates[state]),
      states.map((from) => states.map((to) => transition[from][to])),
    );
    const logBound = logRuinBound({ ...model, chain });
    // Moments exist below the least of these powers. Higher ones fall faster, but start higher, and overflow.
    const highest =
      meanLogReturn > 0 ? Math.min(exponent, model.claims.tailIndex, model.claims.max < Infinity ? 50 : 10) : 0;
    const powers = highest > 0 ? [0.2, 0.5, 0.8].map((share) => share * highest) : [];
    const norms = powers.map((power) => discountedClaimsNorm({ ...model, chain }, power));
    const bound = (surplus: number): number =>
      Math.min(Math.exp(logBound(surplus, Infinity)), ...norms.map((norm, i) => (norm / surplus) ** powers[i]));
    for (const state of states) bounds[state] = bound;
  }
  return (state, surplus) => (surplus >= safe[state] ? 0 : bounds[state](surplus));
}
