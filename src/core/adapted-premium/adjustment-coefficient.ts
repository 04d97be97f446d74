import type { Distribution } from '../distributions/distribution.js';
import { expectation } from '../distributions/expectation.js';
import { integrate } from '../math/quadrature.js';
import { findPositiveRoot } from '../math/roots.js';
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

/** E f(1 - (1 + loading) V) for an exponential V: the mean over the weights of (2.2), which peaks sharply at 1. */
function overWeights(loading: number, f: (weight: number) => number): number {
  const edges = [0];
  for (let age = 1e-15 / (1 + loading); age < 200; age *= 8) edges.push(age);
  return integrate((age) => Math.exp(-age) * f(1 - (1 + loading) * age), edges, 1e-11);
}

/** κ(s) / β of Theorem 3: by (2.3), and near the m.g.f.'s limit by (2.2). */
export function runningMeanCumulant(claims: Distribution, loading: number, s: number): number {
  if (s > NEAR_LIMIT * claims.mgfLimit) {
    return overWeights(loading, (weight) => Math.expm1(Math.min(690, claims.logMgf(s * weight))));
  }
  return expectation(claims, (size) => (expm1MinusX(s * size) - loading * s * size) / (1 + (1 + loading) * s * size));
}

/** κ'(s) / β, in money. */
export function runningMeanSlope(claims: Distribution, loading: number, s: number): number {
  if (s > NEAR_LIMIT * claims.mgfLimit) {
    return overWeights(
      loading,
      (weight) => weight * Math.exp(claims.logMgf(s * weight)) * claims.tiltedMean(s * weight),
    );
  }
  return expectation(claims, (size) => {
    const repaid = (1 + loading) * s * size;
    return (size * Math.exp(Math.min(s * size, 600)) * (repaid - loading)) / (1 + repaid) ** 2;
  });
}

const roots = new WeakMap<AdaptedPremiumModel, number | undefined>();

/** The positive root of Theorem 3's κ, where the model has one. */
export function runningMeanRoot(model: AdaptedPremiumModel): number | undefined {
  const { claims, rule } = model;
  if (rule.type !== 'running-mean' || !hasExponentialDecay(model)) return undefined;
  if (!roots.has(model)) {
    const excess = (s: number): number => runningMeanCumulant(claims, rule.loading, s) / (s * claims.mean);
    roots.set(model, findPositiveRoot(excess, Math.min(rule.loading, 1) / claims.mean, claims.mgfLimit * AT_LIMIT));
  }
  return roots.get(model);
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
