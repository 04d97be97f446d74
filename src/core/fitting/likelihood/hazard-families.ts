import { log1pExp } from '../../math/logarithms.js';
import { countAtMost } from '../../math/numbers.js';
import type { Problem } from './family.js';
import type { Sample } from './sample.js';

// In these families the tail is a power of a simpler one, and the best power has a closed form.

const { exp, expm1, log, log1p } = Math;

const TOWARDS_UNIFORM = '`shape` falls to -1, where it is a `uniform`';

export function exponential({ mean }: Sample): Problem {
  const logMean = log(mean);
  return {
    parameters: ['rate'],
    axes: [],
    hazard: () => ({ logRate: (_, logX) => logX - logMean, cumulative: (x) => x / mean }),
    spec: ([logFactor]) => ({ type: 'exponential', rate: exp(logFactor) / mean }),
  };
}

export function pareto1(sample: Sample): Problem {
  const min = sample.threshold || sample.exact.values[0];
  const logMin = log(min);
  return {
    parameters: sample.threshold > 0 ? ['shape'] : ['shape', 'min'],
    irregular: ['min'],
    axes: [],
    hazard: () => ({ logRate: () => 0, cumulative: (_, logX) => Math.max(0, logX - logMin) }),
    spec: ([logShape]) => ({ type: 'pareto1', shape: exp(logShape), min }),
  };
}

export function weibull({ center, spread }: Sample): Problem {
  return {
    parameters: ['shape', 'scale'],
    axes: [
      () => ({
        // Below this, a truncated fit's scale is too small for a number.
        from: log(0.04),
        to: log(1000 / Math.min(spread, 1)),
        low: '`shape` falls to 0, towards a `pareto1`',
        high: '`shape` grows, towards a constant',
      }),
    ],
    hazard: ([logShape]) => {
      const shape = exp(logShape);
      return {
        logRate: (_, logX) => logShape + shape * (logX - center),
        cumulative: (_, logX) => exp(shape * (logX - center)),
      };
    },
    spec: ([logShape, logFactor]) => ({
      type: 'weibull',
      shape: exp(logShape),
      scale: exp(center - logFactor / exp(logShape)),
    }),
  };
}

export function lomax({ min, max, center }: Sample): Problem {
  return {
    parameters: ['shape', 'scale'],
    axes: [
      () => ({
        from: log(1e-4 * min) - center,
        to: log(1e4 * max) - center,
        low: '`scale` falls to 0, towards a `pareto1`',
        high: '`shape` and `scale` grow, towards an `exponential`',
      }),
    ],
    hazard: ([logScale]) => {
      const scale = exp(center + logScale);
      return { logRate: (x) => -log1p(scale / x), cumulative: (x) => log1p(x / scale) };
    },
    spec: ([logScale, logShape]) => ({ type: 'lomax', shape: exp(logShape), scale: exp(center + logScale) }),
  };
}

/** Starts at the threshold. The search is over shape / scale, given which the scale has a closed form. */
export function generalizedPareto({ threshold: location, max, exact }: Sample): Problem {
  const range = max - location;
  const leastExcess = (exact.values[countAtMost(exact.values, location)] ?? max) - location;
  const logRange = log(range);
  return {
    parameters: ['shape', 'scale'],
    axes: [
      () => ({
        from: -25,
        to: log((1e4 * range) / leastExcess),
        low: TOWARDS_UNIFORM,
        high: '`scale` falls to 0, towards a spike at the smallest claims',
      }),
    ],
    hazard: ([logStretch]) => {
      const slope = expm1(logStretch);
      const logGrowth = (x: number): number => log1p((slope * (x - location)) / range);
      return {
        logRate: (x, logX) => logX - logRange - logGrowth(x),
        cumulative: (x) => (slope === 0 ? (x - location) / range : logGrowth(x) / slope),
        // Below a shape of -1 the likelihood has no maximum.
        floor: { factor: -slope, boundary: TOWARDS_UNIFORM },
      };
    },
    spec: ([logStretch, logFactor]) => ({
      type: 'generalized-pareto',
      shape: expm1(logStretch) / exp(logFactor),
      scale: range / exp(logFactor),
      location,
    }),
  };
}

export function burr({ min, max, center, spread }: Sample): Problem {
  return {
    parameters: ['shape1', 'shape2', 'scale'],
    axes: [
      () => ({
        from: log(0.1 / Math.max(spread, 1)),
        to: log(200 / spread),
        low: '`shape2` falls to 0',
        high: '`shape2` grows and `shape1` falls to 0, towards a `pareto1`',
      }),
      ([logShape2]) => ({
        from: (log(min) - center - 16 / exp(logShape2)) / spread,
        to: (log(max) - center + 10 / exp(logShape2)) / spread,
        low: '`scale` falls to 0, towards a `pareto1`',
        high: '`shape1` and `scale` grow, towards a `weibull`',
        points: 12,
      }),
    ],
    hazard: ([logShape2, position]) => {
      const [shape2, logScale] = [exp(logShape2), center + spread * position];
      return {
        logRate: (_, logX) => logShape2 - log1pExp(shape2 * (logScale - logX)),
        cumulative: (_, logX) => log1pExp(shape2 * (logX - logScale)),
      };
    },
    spec: ([logShape2, position, logShape1]) => ({
      type: 'burr',
      shape1: exp(logShape1),
      shape2: exp(logShape2),
      scale: exp(center + spread * position),
    }),
  };
}
