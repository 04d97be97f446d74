import type { Distribution } from '../distributions/distribution.js';
import { expectation } from '../distributions/expectation.js';
import { integrate } from '../math/quadrature.js';
import { findPositiveRoot, findRoot } from '../math/roots.js';
import type { AdaptedPremiumModel } from './model.js';

/** Beyond this share of the m.g.f.'s limit, E exp(sU) draws on claims too rare for a quadrature over claims. */
const NEAR_LIMIT = 0.9;
/** A root closer than this to the limit is the limit, to within doubles. */
const AT_LIMIT = 1 - 1e-13;

/** exp(x) - 1 - x. */
function expm1MinusX(x: number): number {
  return x > 0.01
    ? Math.expm1(Math.min(x, 690)) - x
    : (x * x * (1 + (x / 3) * (1 + (x / 4) * (1 + (x / 5) * (1 + (x / 6) * (1 + x / 7)))))) / 2;
}

/**
 * The mean of `atTilt` over the tilts s (1 - (1 + loading) V) of (2.2), V being exponential, counting only those above
 * `NEAR_LIMIT`. The m.g.f. is smooth in the logarithm of the distance from its limit.
 */
function overHighTilts(
  { mgfLimit }: Distribution,
  loading: number,
  s: number,
  atTilt: (tilt: number) => number,
): number {
  const [scale, from, to] = [(1 + loading) * s, Math.log(1 - s / mgfLimit), Math.log(1 - NEAR_LIMIT)];
  const integrand = (log: number): number => {
    const distance = mgfLimit * Math.exp(log);
    return (distance / scale) * Math.exp((mgfLimit - distance - s) / scale) * atTilt(mgfLimit - distance);
  };
  return integrate(integrand, [from, to], Math.max(1e-11, 1e-15 * Math.exp(-from)));
}

/** The chance that such a tilt is below `low`. */
function chanceBelow(low: number, loading: number, s: number): number {
  return Math.exp((low - s) / ((1 + loading) * s));
}

/** κ(s) / β of Theorem 3: by (2.3), and for the tilts near the m.g.f.'s limit by (2.2). */
export function runningMeanCumulant(claims: Distribution, loading: number, s: number): number {
  const [low, premium] = [NEAR_LIMIT * claims.mgfLimit, (1 + loading) * s];
  if (s <= low)
    return expectation(claims, (size) => (expm1MinusX(s * size) - loading * s * size) / (1 + premium * size));
  const below = expectation(claims, (size) => Math.exp(Math.min(690, low * size)) / (1 + premium * size));
  const above = overHighTilts(claims, loading, s, (tilt) => Math.exp(Math.min(600, claims.logMgf(tilt))));
  return chanceBelow(low, loading, s) * below + above - 1;
}

/** κ'(s) / β, in money. */
export function runningMeanSlope(claims: Distribution, loading: number, s: number): number {
  const low = Math.min(s, NEAR_LIMIT * claims.mgfLimit);
  const below = expectation(claims, (size) => {
    const rate = 1 + (1 + loading) * s * size;
    return (size / rate) * Math.exp(Math.min(600, low * size)) * (low / s - (1 + loading) / rate);
  });
  if (s === low) return below;
  const above = overHighTilts(
    claims,
    loading,
    s,
    (tilt) => (tilt / s) * Math.exp(claims.logMgf(tilt)) * claims.tiltedMean(tilt),
  );
  return chanceBelow(low, loading, s) * below + above;
}

const roots = new WeakMap<AdaptedPremiumModel, number | undefined>();

/** The positive root of Theorem 3's κ, where the model has one. */
export function runningMeanRoot(model: AdaptedPremiumModel): number | undefined {
  const { claims, rule } = model;
  if (rule.type !== 'running-mean' || !hasExponentialDecay(model)) return undefined;
  if (!roots.has(model)) roots.set(model, solveCumulant(claims, rule.loading));
  return roots.get(model);
}

function solveCumulant(claims: Distribution, loading: number): number | undefined {
  const { mean, mgfLimit } = claims;
  const excess = (s: number): number => runningMeanCumulant(claims, loading, s) / (s * mean);
  const root = findPositiveRoot(excess, Math.min(loading, 1) / mean, NEAR_LIMIT * mgfLimit);
  if (root !== undefined || mgfLimit === Infinity || excess(NEAR_LIMIT * mgfLimit) >= 0) return root;
  // A high loading puts the root exponentially close to the limit.
  const tiltAt = (depth: number): number => -mgfLimit * Math.expm1(-depth);
  const growth = (depth: number): number => Math.log1p(runningMeanCumulant(claims, loading, tiltAt(depth)));
  const [shallow, deep] = [NEAR_LIMIT, AT_LIMIT].map((share) => -Math.log1p(-share));
  return growth(deep) > 0 ? tiltAt(findRoot(growth, shallow, deep, 1e-12)) : undefined;
}

function hasExponentialDecay({ claims, rule }: AdaptedPremiumModel): boolean {
  return claims.mgfLimit > 0 && claims.max > 0 && rule.loading > 0;
}

/**
 * The γ of (2.1): the rate at which log ψ(u) falls. One large claim is always a way to ruin, so γ is at most the limit
 * of the m.g.f. A short memory attains that (Theorem 5), and so does the running mean where κ has no root. It is Infinity
 * where ψ falls faster than any exponential.
 */
export function adaptedAdjustmentCoefficient(model: AdaptedPremiumModel): number | undefined {
  return hasExponentialDecay(model) ? (runningMeanRoot(model) ?? model.claims.mgfLimit) : undefined;
}

/** Proposition 1: (2.9) and (2.8). */
export function smallLoadingExpansion(model: AdaptedPremiumModel): { adapted: number; fixed: number } | undefined {
  const { claims, rule } = model;
  if (rule.type !== 'running-mean' || !hasExponentialDecay(model)) return undefined;
  const second = claims.moment(2) / claims.mean;
  const skew = claims.moment(3) / claims.mean / second / second;
  const leading = (2 * rule.loading) / second;
  return {
    adapted: leading * (1 + rule.loading * ((4 * skew) / 3 - 2)),
    fixed: leading * (1 - (rule.loading * 2 * skew) / 3),
  };
}
