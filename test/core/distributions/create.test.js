import t from 'tap';
import { netOfLayer } from '#core/distributions/net-of-layer';
import { scaled } from '#core/distributions/scaled';
import * as laws from './laws.js';

const { benktander1, benktander2, burr, constant, create, empirical, erlangChain, exponential, gamma, gpd } = laws;
const { inverseGaussian, loggamma, lognormal, lomax, mixture, pareto1, phaseType, spliced, truncated } = laws;
const { Comparisons, uniform, weibull } = laws;

const one = exponential(1);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => truncated(inner), one);

t.test('what makes no sense is refused, with the field at fault', async (t) => {
  const cases = [
    [mixture([0.5, one], [0.4, one]), '/components', /add up to 0.9/],
    [mixture([1, one], [0, uniform(3, 2)]), '/components/1/distribution/max', /above min/],
    [empirical([1, 2], [1]), '/weights', /2 values and 1 weights/],
    [empirical([1, 2], [2, 3]), '/weights', /add up to 5/],
    [phaseType([0.7, 0.7], [-1, 0], [0, -2]), '/initial', /add up to 1.4/],
    [phaseType([1, 0], [-1, 0]), '/rates', /one row for each/],
    [phaseType([1, 0], [-1, 0], [-1]), '/rates/1', /square/],
    [phaseType([1, 0], [-1, 2], [0, -2]), '/rates/0', /adds up to 1/],
    [phaseType([1, 0], [-1, 0], [-1, -2]), '/rates/1/0', /cannot be negative/],
    [phaseType([1, 0], [-1, 0], [0, 2]), '/rates/1/1', /must be negative/],
    [phaseType([1, 0, 0], [-2, 1, 0], [0, -0.3, 0.1 + 0.2], [0, 1, -1]), '/rates/1', /never ends/],
    [uniform(2, 2), '/max', /above min/],
    [truncated(one, 3, 1), '/max', /above min/],
    [truncated(uniform(0, 1), 2), '/min', /no probability from 2 up/],
    [truncated(pareto1(2, 5), 1, 4), '/max', /no probability from 1 to 4/],
    [truncated(empirical([1, 5]), 2, 4), '/min', /no probability/],
    [truncated(one, 1e6), '/min', /too little/],
    [spliced(pareto1(2, 5), one, 3, 0.1), '/threshold', /body has no probability/],
    [spliced(one, constant(3), 3, 0.1), '/threshold', /tail has no probability/],
    [benktander1(1, 1.1), '/b', /at most a \(a \+ 1\) \/ 2 = 1/],
    [lognormal(0, 40), '/sdlog', /overflows/],
    [lognormal(25000, 1), '/meanlog', /overflows/],
    [lognormal(-800, 1), '/meanlog', /underflows/],
    [weibull(0.004, 1), '/shape', /overflows/],
    [loggamma(2000, 1.5), '/shapelog', /overflows/],
  ];
  for (const [spec, field, message] of cases) {
    t.throws(() => create(spec), { pointer: `/claims${field}`, code: 'invalid-model', message });
  }
});

t.test('what passes a limit is refused, with the limit', async (t) => {
  const cases = [
    [exponential(1e-200), '/rate', /1e-100 to 1e\+100/],
    [gamma(1e15, 1), '/shape', /1e-8 to 1e\+12/],
    [empirical([1, 1e200]), '/values/1', /1e\+100/],
    [empirical(new Array(5_000_001)), '/values', /at most 5000000/],
    [mixture([0.5, erlangChain(50, 1)], [0.5, erlangChain(60, 1)]), '/components/1/distribution/initial', /110 phases/],
    [mixture(...new Array(2000).fill([1 / 2000, one])), '/components', /at most 1000/],
    [nested(5000), '/distribution'.repeat(17), /16 deep/],
  ];
  for (const [spec, field, message] of cases) {
    t.throws(() => create(spec), { pointer: `/claims${field}`, code: 'limit-exceeded', message });
  }
});

t.test('rounded weights are rescaled, and a shortfall of initial probabilities is an atom at 0', async (t) => {
  t.equal(create(empirical([1, 2, 3], [0.333333, 0.333333, 0.333333])).mean, 2);
  t.equal(create(mixture([0.5000004, one], [0.5000004, exponential(0.5)])).mean, 1.5);
  const law = create(phaseType([0.5, 0.25], [-1, 1], [0, -2]));
  t.same([[...law.atoms.values], [...law.atoms.probabilities], law.tail(0)], [[0], [0.25], 0.75]);
  t.same(law.phaseType(2).initial, [0.5, 0.25]);
});

t.test('the tail class, index and limit of the generating function', async (t) => {
  const bounded = ['bounded', Infinity, Infinity];
  const subexponential = ['subexponential', Infinity, 0];
  const light = (limit) => ['light', Infinity, limit];
  const power = (index) => ['regularly-varying', index, 0];
  const cases = [
    [weibull(0.99, 1), subexponential],
    [weibull(1, 4), light(0.25)],
    [weibull(1.01, 1), light(Infinity)],
    [lognormal(0, 0.1), subexponential],
    [benktander1(2, 1), subexponential],
    [benktander2(2, 0.99), subexponential],
    [benktander2(2, 1), light(2)],
    [gpd(0.25, 1), power(4)],
    [gpd(0, 2, 1), light(0.5)],
    [gpd(-0.1, 1), bounded],
    [burr(2, 1.5, 1), power(3)],
    [loggamma(3, 2), power(2)],
    [inverseGaussian(2, 4), light(0.5)],
    // The slow phase is never reached.
    [phaseType([1, 0, 0], [-3, 1, 0], [0, -4, 0], [0, 0, -0.1]), light(3)],
    [mixture([1, one], [0, lomax(2, 1)]), light(1)],
    [mixture([0.5, lomax(3, 1)], [0.5, lognormal(0, 3)], [1e-300, lomax(2, 1)]), power(2)],
    [truncated(lomax(0.5, 1), 0, 1e9), bounded],
    [spliced(lomax(0.5, 1), one, 3, 0.1), light(1)],
    [spliced(one, lomax(2, 1), 3, 0), bounded],
  ];
  const traits = (law) => [law.tailClass, law.tailIndex, law.mgfLimit];
  for (const [spec, expected] of cases) t.same(traits(create(spec)), expected, JSON.stringify(spec));
  t.same(traits(netOfLayer(create(lomax(0.5, 1)), 5, Infinity)), bounded);
  t.same(traits(netOfLayer(create(lomax(2, 1)), 5, 100)), power(2));
  t.same(traits(netOfLayer(create(weibull(0.9, 1)), 5, 1e6)), subexponential, 'though the part above underflows');
  t.same(traits(scaled(create(one), 0.25)), light(4));
  t.ok(Math.abs(create(phaseType([1, 0], [-3, 1], [1, -2])).mgfLimit - (5 - Math.sqrt(5)) / 2) < 1e-15);
});

t.test('laws that are phase-type say so, within the phases allowed', async (t) => {
  for (const spec of [exponential(0.5), gamma(1, 0.5), weibull(1, 2), gpd(0, 2), truncated(exponential(0.5), 0)]) {
    t.same(create(spec).phaseType(1), { initial: [1], rates: [[-0.5]] });
  }
  const law = scaled(create(mixture([0.25, gamma(2, 3)], [0.5, one], [0.25, constant(0)], [0, lomax(2, 1)])), 0.5);
  t.same(law.phaseType(3).initial, [0.25, 0, 0.5]);
  t.same(law.phaseType(3).rates.flat(), [-6, 6, 0, 0, -6, 0, 0, 0, -2]);
  t.equal(law.phaseType(2), undefined);
  for (const spec of [gamma(2.5, 1), gpd(0, 2, 1), truncated(one, 1), mixture([0.5, one], [0.5, constant(1)])]) {
    t.equal(create(spec).phaseType(50), undefined);
  }
});

t.test('an Erlang law is the same as a chain of phases and as a gamma', async (t) => {
  const compare = new Comparisons();
  const [chain, closed] = [create(erlangChain(100, 3)), create(gamma(100, 3))];
  for (const name of ['tail', 'logTail', 'cdf', 'density', 'limitedMean', 'stopLoss']) {
    for (const x of [0.1, 5, 30, 40, 200, 900]) compare.close(`${name}(${x})`, chain[name](x), closed[name](x), 5e-13);
  }
  for (const s of [-1e6, -1, 1e-9, 2.9]) compare.close(`logMgf(${s})`, chain.logMgf(s), closed.logMgf(s), 1e-13);
  t.same(compare.failures, []);
});

t.test('a truncation keeps both its ends, and a threshold belongs to the body', async (t) => {
  const values = empirical([1, 2, 3, 4]);
  t.same([...create(truncated(values, 2, 3)).atoms.values], [2, 3]);
  const { atoms } = create(spliced(values, values, 2, 0.25));
  t.same([...atoms.probabilities], [0.375, 0.375, 0.125, 0.125]);
  t.same(create(spliced(uniform(1, 9), lomax(2, 1), 4, 0.5)).kinks, [1, 4]);
});

t.test('a layer leaves an atom at the retention, and moves larger claims down by its limit', async (t) => {
  const compare = new Comparisons();
  const net = netOfLayer(create(one), 1, 2);
  t.same([[...net.atoms.values], net.kinks, net.quantile(0.8)], [[1], [], 1]);
  compare.close('atom', net.atoms.probabilities[0], Math.exp(-1) - Math.exp(-3), 1e-15);
  compare.close('mean', net.mean, 1 - Math.exp(-1) + Math.exp(-3), 1e-15);
  compare.close('tail', net.tail(400), Math.exp(-402), 1e-15);
  // E X² is twice the integral of x times the tail, and nearly all of it lies beyond 1e308 here.
  const [shape, retention, limit] = [2.001, 3, 1e6];
  const primitive = (y, shift) => y ** (2 - shape) / (2 - shape) - (shift * y ** (1 - shape)) / (1 - shape);
  const second = 2 * (primitive(1 + retention, 1) - primitive(1, 1) - primitive(1 + retention + limit, 1 + limit));
  compare.close('second moment', netOfLayer(create(lomax(shape, 1)), retention, limit).moment(2), second, 1e-12);
  t.same(compare.failures, []);
  t.same([...netOfLayer(create(empirical([0.5, 2, 3, 10])), 1, 2).atoms.values], [0.5, 1, 8]);
});

t.test('a part whose weight underflows does not take over under an extreme tilt', async (t) => {
  const law = create(truncated(mixture([0.5, lomax(2, 1)], [0.5, gamma(0.545, 6e15)]), 1.0158));
  t.ok(Math.abs(law.logMgf(-1e300) / -1.0158e300 - 1) < 1e-13);
});
