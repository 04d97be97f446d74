import { localContext } from '#core/context';
import { estimateWithin } from '#core/estimate';
import { createRandom } from '#core/math/random';
import { solveCrossings } from '#core/pricing/search/solve';

/** Falling curves of every shape that ruin has, each with the exact least x at which it is at most a target. */
export const shapes = {
  stretched: (top, power) => ({
    at: (x) => top * Math.exp(-(x ** power)),
    inverse: (p) => (p >= top ? 0 : Math.log(top / p) ** (1 / power)),
  }),
  pareto: (top, power) => ({
    at: (x) => top * (1 + x) ** -power,
    inverse: (p) => (p >= top ? 0 : Math.expm1(Math.log(top / p) / power)),
  }),
  // Flat for long, then steep: a large book with too little premium.
  cliff: (top, power) => {
    const edge = 10 ** (1 + power);
    return {
      at: (x) => top / (1 + Math.exp(x - edge)),
      inverse: (p) => (p >= top ? 0 : Math.max(0, edge + Math.log(top / p - 1))),
    };
  },
  // Steep, then flat: a light body with a faint heavy tail.
  knee: (top, power) => ({
    at: (x) => top * Math.max(Math.exp(-x), 1e-4 * (1 + x) ** -power),
    inverse: (p) => (p >= top ? 0 : Math.max(Math.log(top / p), ((1e-4 * top) / p) ** (1 / power) - 1)),
  }),
  stairs: (top, power) => ({
    at: (x) => top * Math.exp(-power * Math.floor(x)),
    inverse: (p) => (p >= top ? 0 : Math.ceil(Math.log(top / p) / power)),
    jumps: true,
  }),
};

/** A method that errs by up to all that its interval allows, and gets no closer than `limit`. */
export function deterministic(limit = 0) {
  const random = createRandom(7, 0);
  return (probability, tolerance) => {
    const width = Math.max(limit, 0.9 * tolerance * random.uniform() ** 3);
    const value = Math.min(1, probability * (1 + 0.9 * width * (2 * random.uniform() - 1)));
    return estimateWithin(value, width * value, 'estimate', 'test');
  };
}

/** A simulation whose errors are common to the points of one accuracy, or else independent. */
export function simulated(seed, isCommon) {
  const random = createRandom(seed, 0);
  const normal = () => Math.sqrt(-2 * Math.log(random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
  const draws = new Map();
  return (probability, tolerance) => {
    if (!isCommon || !draws.has(tolerance)) draws.set(tolerance, normal());
    const error = (0.97 * tolerance * Math.min(1, 3 * Math.sqrt(1 - probability))) / 1.96;
    const value = probability * (1 + error * draws.get(tolerance));
    const estimate = estimateWithin(value, 1.96 * error * value, 'confidence', 'test');
    return { ...estimate, interval: { ...estimate.interval, standardError: error * value, paths: 1000 } };
  };
}

/** Searches a curve, and counts the calls of its method. */
export function search(curve, method, targets, { start = 1, comesAsCurve = true, tolerance } = {}) {
  let calls = 0;
  const evaluate = (points, options) => {
    calls++;
    return { estimates: points.map(({ x }) => method(curve.at(x), options.tolerance)), warnings: [] };
  };
  const size = (x, { mayBeZero }) => (mayBeZero ? Math.max(x, 1) : x);
  const unknown = { start, max: 1e280, size, comesAsCurve, continuousFrom: curve.jumps ? Infinity : 0 };
  const [solutions] = solveCrossings(evaluate, unknown, targets, { tolerance }, localContext()).solutions;
  return { solutions, calls };
}
