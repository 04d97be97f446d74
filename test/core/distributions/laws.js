import { createDistribution } from '#core/distributions/create';
import { netOfLayer } from '#core/distributions/net-of-layer';
import { PiecewiseLinear } from '#core/distributions/piecewise-linear';
import { scaled } from '#core/distributions/scaled';
import { transformed } from '#core/distributions/transformed';

export const create = (spec) => createDistribution(spec, '/claims');

export const exponential = (rate) => ({ type: 'exponential', rate });
export const gamma = (shape, rate) => ({ type: 'gamma', shape, rate });
export const weibull = (shape, scale) => ({ type: 'weibull', shape, scale });
export const lognormal = (meanlog, sdlog) => ({ type: 'lognormal', meanlog, sdlog });
export const lomax = (shape, scale) => ({ type: 'lomax', shape, scale });
export const pareto1 = (shape, min) => ({ type: 'pareto1', shape, min });
export const gpd = (shape, scale, location) => ({ type: 'generalized-pareto', shape, scale, location });
export const burr = (shape1, shape2, scale) => ({ type: 'burr', shape1, shape2, scale });
export const loggamma = (shapelog, ratelog) => ({ type: 'loggamma', shapelog, ratelog });
export const inverseGaussian = (mean, shape) => ({ type: 'inverse-gaussian', mean, shape });
export const benktander1 = (a, b) => ({ type: 'benktander1', a, b });
export const benktander2 = (a, b) => ({ type: 'benktander2', a, b });
export const uniform = (min, max) => ({ type: 'uniform', min, max });
export const constant = (value) => ({ type: 'constant', value });
export const empirical = (values, weights) => ({ type: 'empirical', values, weights });
export const phaseType = (initial, ...rates) => ({ type: 'phase-type', initial, rates });
export const truncated = (distribution, min, max) => ({ type: 'truncated', distribution, min, max });
export const spliced = (body, tail, threshold, tailWeight) => ({ type: 'spliced', body, tail, threshold, tailWeight });
export const layer = (distribution, deductible, limit) => ({ type: 'layer', distribution, deductible, limit });
export const affine = (distribution, factor, shift) => ({ type: 'scaled', distribution, factor, shift });
export const mixture = (...pairs) => ({
  type: 'mixture',
  components: pairs.map(([weight, distribution]) => ({ weight, distribution })),
});

/** An Erlang law written out as a phase-type one. */
export function erlangChain(phases, rate) {
  const initial = Array.from({ length: phases }, (_, i) => Number(i === 0));
  return phaseType(initial, ...initial.map((_, i) => initial.map((_, j) => rate * ((j === i + 1) - (j === i)))));
}

const cyclic = phaseType([0.5, 0.3, 0.2], [-3, 2, 0.5], [1, -4, 0.5], [0.25, 0.625, -1]);
const losses = empirical([3, 0.5, 12, 3, 0, 1.25, 40]);
const bodyAndTail = spliced(lognormal(0, 1), gpd(0.4, 2, 3), 3, 0.1);
const withAtoms = mixture([0.3, losses], [0.5, gamma(0.5, 1)], [0.2, pareto1(3.5, 2)]);

const specs = [
  ...[exponential(2), exponential(1e-12), exponential(1e6)],
  ...[gamma(0.01, 1), gamma(0.5, 1e-12), gamma(2, 3), gamma(7.3, 1e6), gamma(25, 2), gamma(1e4, 10), gamma(1e7, 1e7)],
  ...[weibull(0.1, 1), weibull(0.5, 1e12), weibull(1.05, 2), weibull(2, 1e-6), weibull(40, 3)],
  ...[lognormal(0, 1), lognormal(27, 2.5), lognormal(-14, 0.02), lognormal(1, 6)],
  ...[lomax(2.5, 1.5), lomax(1, 1e-6), lomax(2, 1e12), lomax(0.3, 1), lomax(1.001, 1), lomax(1e6, 1e6)],
  ...[pareto1(1.3, 1), pareto1(4.5, 1e12), pareto1(1, 2)],
  ...[gpd(0.5, 7, 10), gpd(0, 2, 1), gpd(1e-12, 2), gpd(-0.3, 2, 1), gpd(-1, 3), gpd(-2, 1)],
  ...[burr(2, 1.5, 3), burr(0.5, 2, 1), burr(0.3, 4.5, 1e12), burr(9, 0.4, 1e-6), burr(1.5, 0.2, 1), burr(1e6, 2, 1e3)],
  ...[loggamma(2, 3.5), loggamma(0.4, 2), loggamma(3, 1), loggamma(1.5, 0.6), loggamma(60, 12)],
  ...[inverseGaussian(1, 2), inverseGaussian(1e12, 1e9), inverseGaussian(1e-6, 1e-2)],
  ...[benktander1(2, 1), benktander1(1, 1), benktander1(0.3, 0.01)],
  ...[benktander2(1.5, 0.5), benktander2(0.4, 0.05), benktander2(2, 1)],
  ...[uniform(0, 2), uniform(1e12, 3e12), constant(2.5), constant(0), losses, empirical([1, 5, 2], [0.9, 0, 0.1])],
  cyclic,
  phaseType([0.4, 0.3], [-1e-6, 1e-6], [0, -3e-6]),
  phaseType([1, 0, 0], [-1e6, 9e5, 1e5], [1, -2, 0], [0, 1e-6, -2e-6]),
  phaseType([1, 0], [-1000, 1000], [1000, -1000.5]),
  erlangChain(30, 3),
  mixture([0.9, exponential(1)], [0.1, exponential(0.01)]),
  mixture([0.5, uniform(0, 1)], [0.5, uniform(2, 3)]),
  withAtoms,
  bodyAndTail,
  spliced(losses, lomax(2.5, 10), 12, 0.05),
  spliced(gamma(0.5, 1), burr(2, 1.6, 1), 2, 0.2),
  spliced(weibull(2, 1), loggamma(2, 4.2), 1.5, 0.3),
  ...[truncated(lomax(0.8, 1), 0, 1e6), truncated(lognormal(0, 2), 1), truncated(lognormal(0, 1), 0.5, 200)],
  ...[truncated(gamma(0.3, 1), 0, 1e-4), truncated(gamma(3, 1), 800), truncated(exponential(1), 900, 905)],
  ...[truncated(weibull(0.7, 1), 2, 2.0001), truncated(inverseGaussian(1, 1), 0.8), truncated(cyclic, 1)],
  ...[truncated(gamma(1e6, 1e6), 0, 0.99), truncated(lognormal(0, 0.1), 1e-3, 0.3)],
  truncated(phaseType([0.5, 0.5, 0], [-1e6, 0, 1e6 - 1], [0, -1e-4, 0], [0, 0, -1e-5]), 0, 10),
  truncated(mixture([0.5, truncated(withAtoms, 0.5, 30)], [0.5, bodyAndTail]), 1.25, 12),
  ...[layer(lomax(2.5, 1.5), 0.5, 8), layer(lomax(0.9, 1), 3), layer(gamma(2, 1), 3, 5), layer(withAtoms, 1.25, 5)],
  ...[affine(pareto1(3.5, 2), 1.5, -2), affine(layer(weibull(0.7, 1), 0.2, 4), 0.3, 7)],
];

const TOWER = PiecewiseLinear.netOf([
  { retention: 2, limit: 3, share: 0.6 },
  { retention: 5, limit: 10, share: 1 },
  { retention: 30, limit: Infinity, share: 0.9 },
]);

const derived = {
  'a share of a mixture with atoms': () => scaled(create(withAtoms), 0.3),
  'a share of a phase-type law': () => scaled(create(cyclic), 0.7),
  'a share of a loggamma': () => scaled(create(loggamma(2, 3.5)), 0.1),
  'Lomax under an unlimited layer': () => netOfLayer(create(lomax(0.9, 1)), 50, Infinity),
  'Lomax under a limited layer': () => netOfLayer(create(lomax(3.5, 1)), 2, 10),
  'Burr under a wide layer': () => netOfLayer(create(burr(2, 1.6, 1)), 1, 1000),
  'a singular loggamma under a low layer': () => netOfLayer(create(loggamma(0.3, 0.01)), 1.004, 1),
  'gamma under a limited layer': () => netOfLayer(create(gamma(2, 1)), 1.5, 3),
  'Pareto under a layer below its least value': () => netOfLayer(create(pareto1(2.5, 5)), 1, 2),
  'a mixture with atoms under a layer': () => netOfLayer(create(withAtoms), 1.25, 5.1),
  'a lognormal under a tower': () => transformed(create(lognormal(0, 1.5)), TOWER),
  'a limited loss under a tower': () => transformed(create(layer(lomax(1.5, 2), 1, 40)), TOWER),
  'a share of the net of a spliced law': () => scaled(netOfLayer(create(bodyAndTail), 2, 4), 0.6),
};

/** Every family in each of its regimes, and laws made from others, as [name, law]. */
export const laws = [
  ...specs.map((spec) => [JSON.stringify(spec).replaceAll('"', '').slice(0, 150), create(spec)]),
  ...Object.entries(derived).map(([name, make]) => [name, make()]),
];

/** Collects the comparisons of one test, so that thousands of them make one assertion that lists the failures. */
export class Comparisons {
  failures = [];

  close(label, actual, expected, tolerance, floor = 1e-300) {
    const error = Math.abs(actual - expected);
    if (actual === expected || (error < Infinity && error <= tolerance * Math.abs(expected) + floor)) return;
    this.failures.push(`${label}: ${actual}, not ${expected} (${(error / Math.abs(expected)).toPrecision(2)})`);
  }

  holds(label, condition) {
    if (!condition) this.failures.push(label);
  }
}
