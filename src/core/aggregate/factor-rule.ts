// The trapezoidal rule for a gamma factor G of mean 1, in the variable t = α log G + 2β √G. It converges faster than
// any power of the step (Trefethen and Weideman 2014), and its weights are positive, so the mixture is itself a law.

import { logGamma } from '../math/gamma.js';
import { log1pExp, logSumExp } from '../math/logarithms.js';

export interface FactorRule {
  readonly values: Float64Array;
  readonly logWeights: Float64Array;
}

/** What the total looks like given the factor, which decides how close the nodes must be. */
export interface Conditional {
  /** Expected claims at G = 1. Their scatter gives the total a squared cv of at least 1 / (claims · G). */
  readonly claims: number;
  /** The squared cv that the lines' own factors give it. */
  readonly variance: number;
}

/** Below the mode, the rule ends where the density has fallen by the exponential of this. */
const LOWER_LOG_DENSITY = -85;
/** With fewer expected claims than this, a factor is as good as 0. */
const MIN_CLAIMS = 1e-17;

/**
 * @param density Nodes for each standard deviation of the integrand. At 1, the error is about exp(-2π²).
 * @param logOmitted The logarithm of the probability that may be left out above the last node.
 */
export function factorRule(shape: number, given: Conditional, density: number, logOmitted: number): FactorRule {
  // Far in the tail the integrand's curvature in log G is up to 3 · shape · G; the 3 in α keeps log G's strip of analyticity.
  const ownScatter = [3 + Math.sqrt(1 / given.variance), Math.sqrt(3 * shape)];
  const claimScatter = [3, Math.sqrt(3 * shape + given.claims)];
  const isOwnCloser = ownScatter[0] + ownScatter[1] > claimScatter[0] + claimScatter[1];
  const [alpha, beta] = (isOwnCloser ? claimScatter : ownScatter).map((each) => each * density);
  const slope = (u: number): number => alpha + beta * Math.exp(u / 2);
  const logDensity = (u: number): number => shape * (u - Math.expm1(u));
  const nodes: number[] = [];
  const walk = (direction: 1 | -1, goesOn: (u: number) => boolean): number => {
    let u = 0;
    for (let t = direction / 2; goesOn(u); t += direction) {
      for (let i = 0; i < 6; i++) u -= (alpha * u + 2 * beta * Math.expm1(u / 2) - t) / slope(u);
      nodes.push(u);
    }
    return u;
  };
  const lowest = walk(-1, (u) => logDensity(u) > LOWER_LOG_DENSITY && Math.exp(u) * (1 + given.claims) > MIN_CLAIMS);
  walk(1, (u) => logDensity(u) > logOmitted);
  const logs = nodes.map((u) => logDensity(u) - Math.log(slope(u)));
  const logSum = Math.log(logs.reduce((sum, log) => sum + Math.exp(log), 0));
  const values = nodes.map(Math.exp);
  if (logDensity(lowest) < LOWER_LOG_DENSITY / 2) {
    return { values: Float64Array.from(values), logWeights: Float64Array.from(logs, (log) => log - logSum) };
  }
  const logScale = Math.min(-logSum, shape * Math.log(shape) - shape - logGamma(shape));
  return {
    values: Float64Array.of(...values, 0),
    logWeights: Float64Array.of(
      ...logs.map((log) => log + logScale),
      Math.log(Math.abs(Math.expm1(logScale + logSum))),
    ),
  };
}

/** The same for a beta variable, in t with log(B / (1 - B)) = mode + 4 · deviation · sinh t. */
export function betaRule(a: number, b: number, density: number): FactorRule {
  const [mode, deviation] = [Math.log(a / b), Math.min(1, Math.sqrt(1 / a + 1 / b))];
  const logDensity = (logit: number): number => -a * log1pExp(-logit) - b * log1pExp(logit);
  const [values, logs]: number[][] = [[], []];
  for (const direction of [-1, 1]) {
    for (let n = 0.5, log = 0; log > LOWER_LOG_DENSITY; n++) {
      const t = (direction * n) / (8 * density);
      const logit = mode + 4 * deviation * Math.sinh(t);
      log = logDensity(logit) - logDensity(mode) + Math.log(Math.cosh(t));
      values.push(1 / (1 + Math.exp(-logit)));
      logs.push(log);
    }
  }
  const logSum = logSumExp(logs);
  return { values: Float64Array.from(values), logWeights: Float64Array.from(logs, (log) => log - logSum) };
}
