// The laws that a tail may follow above a threshold u, as functions of t = log(x / u), so that no money unit enters.
// Each has a shape, which decides how it goes on beyond the data, and the Pareto index -d log S / d log x that it has
// at u. The index means the same in all three, and has the same prior, so their marginal likelihoods compare.

import type { DistributionSpec } from '../../../../schemas/distribution.js';
import type { TailFamilyName } from '../../../../schemas/fit-request.js';
import { millsRatio, normalLogTail, normalQuantile } from '../../math/normal.js';

const { exp, expm1, log, log1p } = Math;

export interface TailLaw {
  /** -log P(X > u exp(t) | X > u). */
  cumulativeHazard(t: number): number;
  /** The t at which `cumulativeHazard` is this. */
  reach(hazard: number): number;
  /** -log P(X > u) under `spec`. */
  readonly depth: number;
  spec(threshold: number): DistributionSpec;
}

export interface TailFamily {
  readonly name: TailFamilyName;
  readonly prior: number;
  /** The range of the shape's coordinate, and its prior there, up to a constant. */
  readonly range: readonly [number, number];
  logPrior(coordinate: number): number;
  law(coordinate: number, index: number): TailLaw;
}

/** Student's t with 4 degrees of freedom: a prior that the data overrule easily where it is far off. */
const logStudent = (x: number, center: number, scale: number): number => -2.5 * log1p(((x - center) / scale) ** 2 / 4);

/** A density, under which nine in ten indices lie from 0.2 to 15. */
export const logIndexPrior = (logIndex: number): number => logStudent(logIndex, log(1.7), 1) + log(3 / 8);

/** The z at which the normal hazard rate is `rate`. Its logarithm is concave, so Newton's method cannot fail. */
function normalScoreAt(rate: number): number {
  let z = rate > 0.8 ? rate - 0.6 / rate : -Math.sqrt(-2 * log(1.25 * rate));
  for (let step = 0; step < 6; step++) {
    const hazard = 1 / millsRatio(z);
    z -= log(hazard / rate) / (hazard - z);
  }
  return z;
}

export const TAIL_FAMILIES: readonly TailFamily[] = [
  {
    // The coordinate is ξ. Motor and property losses mostly show 0.2 to 0.7, and 5% of the prior is flat, for data
    // that insist on more. Lighter tails are left to the Weibull, which rules out no claim.
    name: 'generalized-pareto',
    prior: 0.45,
    range: [0, 2],
    logPrior: (shape) => log(exp(-(((shape - 0.42) / 0.2) ** 2) / 2) + 0.012),
    law: (shape, index) => ({
      cumulativeHazard: (t) => log1p(shape * index * expm1(t)) / shape,
      reach: (hazard) => log1p(expm1(shape * hazard) / (shape * index)),
      depth: 0,
      spec: (location) => ({ type: 'generalized-pareto', shape, scale: location / index, location }),
    }),
  },
  {
    // The coordinate is the logarithm of `sdlog`, which is mostly from 0.7 to 2.5. Above 3 it would only pass for a
    // Pareto tail among the claims, and then fall away where nothing says that it does.
    name: 'lognormal',
    prior: 0.4,
    range: [log(0.05), log(3)],
    logPrior: (logSdlog) => logStudent(logSdlog, log(1.3), 0.35),
    law(logSdlog, index) {
      const sdlog = exp(logSdlog);
      const z = normalScoreAt(index * sdlog);
      const depth = -normalLogTail(z);
      return {
        cumulativeHazard: (t) => -normalLogTail(z + t / sdlog) - depth,
        reach: (hazard) => sdlog * (-normalQuantile(exp(-depth - hazard)) - z),
        depth,
        spec: (threshold) => ({ type: 'lognormal', meanlog: log(threshold) - sdlog * z, sdlog }),
      };
    },
  },
  {
    // The coordinate is the logarithm of `shape`. Near 1 it stands for gamma tails too, and far above for bounded ones.
    name: 'weibull',
    prior: 0.15,
    range: [log(0.2), log(30)],
    logPrior: (logShape) => logStudent(logShape, log(0.8), 0.4),
    law(logShape, index) {
      const shape = exp(logShape);
      const depth = index / shape;
      return {
        cumulativeHazard: (t) => depth * expm1(shape * t),
        reach: (hazard) => log1p(hazard / depth) / shape,
        depth,
        spec: (threshold) => ({ type: 'weibull', shape, scale: threshold * depth ** (-1 / shape) }),
      };
    },
  },
];
