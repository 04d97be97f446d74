import { IncompleteGamma } from '../../math/incomplete-gamma.js';
import { LOG_SQRT_TWO_PI, millsDrop, millsRatio, normalCdf, normalDensity, normalLogTail } from '../../math/normal.js';
import type { Axis, Coordinates, Law, Problem } from './family.js';
import type { Sample } from './sample.js';

// In these families the outer coordinate sets the shape, and the inner one the size of a typical claim.

const { exp, log, sqrt } = Math;

const TOWARDS_CONSTANT = 'the spread falls to 0, towards a constant';
export const LARGEST_SHAPE = 1e6;

export function gammaLaw(shape: number, rate: number): Law {
  const incomplete = new IncompleteGamma(shape);
  const logShape = log(shape);
  return {
    logDensity: (x) => logShape + incomplete.logTerm(rate * x),
    logTail: (x) => incomplete.logUpper(rate * x),
  };
}

/** The logarithm of a mean over its first guess, for a law whose coefficient of variation is about 1 / √shape. */
export function meanAxis([logShape]: Coordinates): Axis {
  return { start: 0, stride: Math.min(1, exp(-logShape / 2)) };
}

export function gamma({ mean }: Sample): Problem {
  const rateOf = ([logShape, logMean]: Coordinates): number => exp(logShape - logMean) / mean;
  return {
    parameters: ['shape', 'rate'],
    axes: [
      () => ({ from: log(1e-4), to: log(LARGEST_SHAPE), low: '`shape` falls to 0', high: TOWARDS_CONSTANT }),
      meanAxis,
    ],
    law: (at) => gammaLaw(exp(at[0]), rateOf(at)),
    spec: (at) => ({ type: 'gamma', shape: exp(at[0]), rate: rateOf(at) }),
  };
}

export function erlang({ mean }: Sample): Problem {
  const rateOf = ([logShape, logMean]: Coordinates): number => exp(logShape - logMean) / mean;
  return {
    parameters: ['shape', 'rate'],
    irregular: ['shape'],
    axes: [
      () => ({
        from: 0,
        to: log(LARGEST_SHAPE),
        low: '`shape` falls to 1, where it is the `exponential`',
        high: TOWARDS_CONSTANT,
        whole: true,
      }),
      meanAxis,
    ],
    law: (at) => gammaLaw(exp(at[0]), rateOf(at)),
    spec: (at) => ({ type: 'erlang', shape: Math.round(exp(at[0])), rate: rateOf(at) }),
  };
}

export function lognormal({ center, spread }: Sample): Problem {
  return {
    parameters: ['meanlog', 'sdlog'],
    axes: [
      () => ({
        from: log(spread) - 5,
        to: log(spread) + 8,
        low: TOWARDS_CONSTANT,
        high: '`sdlog` grows, towards a `pareto1`',
      }),
      ([logSdlog]) => ({ start: 0, stride: exp(logSdlog) }),
    ],
    law: ([logSdlog, shift]) => {
      const sdlog = exp(logSdlog);
      const score = (logX: number): number => (logX - center - shift) / sdlog;
      return {
        logDensity: (_, logX) => -0.5 * score(logX) * score(logX) - logSdlog - LOG_SQRT_TWO_PI,
        logTail: (_, logX) => normalLogTail(score(logX)),
      };
    },
    spec: ([logSdlog, shift]) => ({ type: 'lognormal', meanlog: center + shift, sdlog: exp(logSdlog) }),
  };
}

function inverseGaussianLaw(mean: number, shape: number): Law {
  const logNorm = log(shape) / 2 - LOG_SQRT_TWO_PI;
  return {
    logDensity: (x, logX) => logNorm - logX / 2 - (shape / (2 * x)) * (x / mean - 1) * (x / mean - 1),
    logTail: (x) => {
      const root = sqrt(shape / x);
      const z = root * (x / mean - 1);
      // In terms of Mills' ratio, neither the factor exp(2 shape / mean) overflows nor the difference cancels.
      if (z < -1) return Math.log1p(-normalCdf(z) - normalDensity(z) * millsRatio(z + 2 * root));
      return log(millsDrop(0, z, 2 * root)) - (z * z) / 2 - LOG_SQRT_TWO_PI;
    },
  };
}

export function inverseGaussian(sample: Sample): Problem {
  const parametersOf = ([logRatio, logMean]: Coordinates): { mean: number; shape: number } => ({
    mean: sample.mean * exp(logMean),
    shape: sample.mean * exp(logMean + logRatio),
  });
  return {
    parameters: ['mean', 'shape'],
    axes: [
      () => ({
        from: log((1e-4 * sample.min) / sample.max),
        to: log(LARGEST_SHAPE),
        low: '`shape` over `mean` falls to 0',
        high: TOWARDS_CONSTANT,
      }),
      meanAxis,
    ],
    law: (at) => inverseGaussianLaw(parametersOf(at).mean, parametersOf(at).shape),
    spec: (at) => ({ type: 'inverse-gaussian', ...parametersOf(at) }),
  };
}

export function uniform(sample: Sample): Problem {
  const min = sample.threshold || sample.exact.values[0];
  const maxOf = ([logStretch]: Coordinates): number => sample.max + (sample.max - min) * Math.expm1(logStretch);
  return {
    parameters: sample.threshold > 0 ? ['max'] : ['min', 'max'],
    irregular: ['min'],
    axes: [() => ({ from: 0, to: 20, low: '`max` falls to the largest claim', high: '`max` grows' })],
    law: (at) => {
      const max = maxOf(at);
      const logWidth = log(max - min);
      return {
        logDensity: (_, logX) => logX - logWidth,
        logTail: (x) => Math.log1p(-Math.max(0, x - min) / (max - min)),
      };
    },
    spec: (at) => ({ type: 'uniform', min, max: maxOf(at) }),
  };
}
