import { gammaLaw, LARGEST_SHAPE, meanAxis } from './density-families.js';
import type { Coordinates, Problem } from './family.js';
import type { Sample } from './sample.js';

// These families start at one unit of money, so their fits depend on the unit.

const { exp, expm1, log, log1p } = Math;

const TOWARDS_PARETO = '`b` falls to 0, towards a `pareto1` from 1';

function tooSmall({ min }: Sample, where: string): string {
  return `It lies ${where} one unit of money, and the smallest claim is ${min}.`;
}

export function loggamma(sample: Sample): Problem | string {
  if (sample.min <= 1) return tooSmall(sample, 'above');
  const rateOf = ([logShape, logMean]: Coordinates): number => exp(logShape - logMean) / sample.center;
  return {
    parameters: ['shapelog', 'ratelog'],
    axes: [
      () => ({ from: log(1e-4), to: log(LARGEST_SHAPE), low: '`shapelog` falls to 0', high: '`shapelog` grows' }),
      meanAxis,
    ],
    law: (at) => {
      const ofLog = gammaLaw(exp(at[0]), rateOf(at));
      return {
        logDensity: (_, logX) => ofLog.logDensity(logX, Number.NaN) - log(logX),
        logTail: (_, logX) => (logX > 0 ? ofLog.logTail(logX, Number.NaN) : 0),
      };
    },
    spec: (at) => ({ type: 'loggamma', shapelog: exp(at[0]), ratelog: rateOf(at) }),
  };
}

export function benktander1(sample: Sample): Problem | string {
  if (sample.min < 1) return tooSmall(sample, 'at or above');
  const parametersOf = ([logA, share]: Coordinates): { a: number; b: number } => {
    const a = exp(logA);
    return { a, b: (share * a * (a + 1)) / 2 };
  };
  return {
    parameters: ['a', 'b'],
    axes: [
      () => ({ from: log(1e-4), to: log(1e4 / Math.min(1, sample.center)), low: '`a` falls to 0', high: '`a` grows' }),
      // Short of 1, so that rounding cannot carry `b` past its limit.
      () => ({
        from: 1e-9,
        to: 1 - 1e-12,
        low: TOWARDS_PARETO,
        high: '`b` reaches its limit, a (a + 1) / 2',
        points: 5,
      }),
    ],
    law: (at) => {
      const { a, b } = parametersOf(at);
      const exponent = (logX: number): number => -(a + 1 + b * logX) * logX;
      return {
        logDensity: (_, logX) => exponent(logX) + log(((a + 1 + 2 * b * logX) * (a + 2 * b * logX) - 2 * b) / a),
        logTail: (_, logX) => (logX > 0 ? exponent(logX) + log1p((2 * b * logX) / a) : 0),
      };
    },
    spec: (at) => ({ type: 'benktander1', ...parametersOf(at) }),
  };
}

export function benktander2(sample: Sample): Problem | string {
  if (sample.min < 1) return tooSmall(sample, 'at or above');
  return {
    parameters: ['a', 'b'],
    axes: [
      () => ({ from: log(1e-5), to: 0, low: TOWARDS_PARETO, high: '`b` reaches 1, an `exponential` from 1' }),
      () => ({
        from: log(1e-4 / sample.max),
        to: log(1e4 / Math.min(1, sample.center)),
        low: '`a` falls to 0',
        high: '`a` grows',
        points: 6,
      }),
    ],
    law: ([logB, logA]) => {
      const [a, b] = [exp(logA), exp(logB)];
      const logTailOf = (logX: number, growth: number): number => (b - 1) * logX - (a / b) * growth;
      return {
        logDensity: (_, logX) => {
          const growth = expm1(b * logX);
          return logTailOf(logX, growth) + log(1 - b + a * (1 + growth));
        },
        logTail: (_, logX) => (logX > 0 ? logTailOf(logX, expm1(b * logX)) : 0),
      };
    },
    spec: ([logB, logA]) => ({ type: 'benktander2', a: exp(logA), b: exp(logB) }),
  };
}
