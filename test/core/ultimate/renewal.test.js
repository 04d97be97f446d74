import t from 'tap';
import { poissonWeights, sum } from '../../references/numerics.js';
import { byMethod } from '../../support/methods.js';
import {
  constant,
  empirical,
  erlang,
  exponential,
  holds,
  loading,
  lomax,
  mixture,
  model,
  poisson,
  probabilities,
  rate,
  renewal,
  ruin,
} from './support.js';

// Campana, Carleo and Pietroluongo: loading; survival from 0 and from 100; the Poisson one and (4.2), from 100.
const CAMPANA = [
  [0.0025, 0.003324, 0.285191, 0.222657, 0.249477],
  [0.005, 0.00663, 0.488104, 0.394984, 0.399462],
  [0.0075, 0.009917, 0.632745, 0.528525, 0.499576],
  [0.01, 0.013187, 0.736037, 0.632139, 0.571147],
  [0.025, 0.032431, 0.962224, 0.914882, 0.769607],
  [0.05, 0.063149, 0.998305, 0.991858, 0.870417],
  [0.075, 0.092279, 0.999911, 0.999132, 0.910152],
  [0.1, 0.119936, 0.999995, 0.999898, 0.931406],
  [0.125, 0.146223, 1, 0.999987, 0.944639],
  [0.15, 0.171235, 1, 0.999998, 0.953668],
  [0.175, 0.195058, 1, 1, 0.960222],
  [0.2, 0.217771, 1, 1, 0.965194],
];

t.test("both of Campana's tables", async (t) => {
  for (const [eta, ...survival] of CAMPANA) {
    const [atZero, atHundred] = ruin(model(exponential(), renewal(erlang(2, 1)), loading(eta)), [0, 100]).results;
    const [classical] = ruin(model(exponential(), poisson(), loading(eta)), [100]).results;
    const formula = atHundred.approximations.find(({ name }) => name === 'campana-erlang2').value;
    const found = [...probabilities([atZero, atHundred, classical]), formula];
    t.same(
      found.map((value) => Number((1 - value).toFixed(6))),
      survival,
      `loading ${eta}`,
    );
  }
});

t.test('Lomax claims with Erlang waits, by Laplace inversion at 100 digits', async (t) => {
  const { results } = ruin(model(lomax(), renewal(erlang(2, 7)), loading(0.1)), [0, 10, 100, 1e4], { tolerance: 1e-8 });
  holds(t, results, [0.8849605568068931, 0.5234598355921884, 0.045195100040566275, 1.851801874799578e-5], 1e-8);
});

const CLOSED_FORMS = {
  'lognormal waits': [exponential(), { type: 'lognormal', meanlog: -0.5, sdlog: 1 }, rate(1.2), [0, 10, 1600]],
  'constant waits': [exponential(), constant(2), loading(0.3), [0, 1, 50]],
  'a list of waits, some of them 0': [exponential(), empirical([0, 0, 1, 2, 7]), loading(0.1), [0, 30]],
  'a singular density of waits': [exponential(), { type: 'gamma', shape: 0.3, rate: 1 }, loading(0.5), [0, 20]],
  'waits with an infinite variance': [exponential(), lomax(1.7, 1), loading(0.4), [0, 100]],
  'waits with an infinite mean': [exponential(), lomax(0.8, 1), rate(0.3), [0, 20]],
  'a loading of 0.002, down to 1e-100': [exponential(), erlang(3, 1), loading(0.002), [0, 77_000]],
  'Erlang claims and waits': [erlang(20, 20), erlang(5, 5), loading(0.2), [0, 0.9, 10, 150]],
  'mixed phases': [
    mixture([0.3, exponential(0.2)], [0.7, erlang(3, 4)]),
    mixture([0.9, exponential(5)], [0.1, exponential(0.1)]),
    loading(0.05),
    [0, 3, 900],
  ],
};

for (const [name, [claims, waiting, premium, surplus]] of Object.entries(CLOSED_FORMS)) {
  t.test(`ladder heights meet the closed or matrix form: ${name}`, async (t) => {
    const riskModel = model(claims, renewal(waiting), premium);
    const { results } = ruin(riskModel, surplus, { tolerance: 1e-8 });
    t.match(results.at(-1).method, /closed-form|matrix-exponential/);
    holds(
      t,
      byMethod('ladder-heights', { model: riskModel, surplus, tolerance: 1e-8 }),
      probabilities(results),
      1e-8,
      1e-10,
    );
  });
}

t.test('with exponential waits, ladder heights meet the Poisson solver', async (t) => {
  const spliced = {
    type: 'spliced',
    body: empirical([0.4, 0.9, 1.3, 2.2]),
    tail: { type: 'generalized-pareto', shape: 0.4, scale: 1, location: 3 },
    threshold: 3,
    tailWeight: 0.1,
  };
  for (const claims of [constant(1), { type: 'weibull', shape: 0.5, scale: 1 }, spliced]) {
    const riskModel = model(claims, poisson(3), loading(0.15));
    const { results } = ruin(riskModel, [0, 1, 2.5, 200], { tolerance: 1e-8 });
    // Two rates that differ in the last digits keep the model from counting as Poisson.
    const waits = renewal(mixture([0.5, exponential(3)], [0.5, exponential(3 + 1e-12)]));
    const request = { model: model(claims, waits, loading(0.15)), surplus: [0, 1, 2.5, 200], tolerance: 1e-6 };
    holds(t, byMethod('ladder-heights', request), probabilities(results), 1e-6, 1e-8);
  }
});

t.test('a tail that is only just heavy is followed far enough', async (t) => {
  const claims = { type: 'benktander2', a: 0.859, b: 0.979 };
  const riskModel = model(claims, renewal({ type: 'benktander2', a: 0.507, b: 0.579 }), loading(1.13));
  const tight = ruin(riskModel, [0, 30], { tolerance: 1e-10 }).results;
  holds(t, ruin(riskModel, [0, 30], { tolerance: 1e-6 }).results, probabilities(tight), 1e-6, 1e-10);
});

t.test('the embedded chain takes over where ruin from 0 is rare', async (t) => {
  const request = { model: model(erlang(30, 30), renewal(erlang(30, 30)), loading(4)), surplus: [0] };
  holds(t, byMethod('dense-galerkin', request), probabilities(byMethod('matrix-exponential', request)), 1e-4, 1e-9);
});

t.test('a tilted lattice keeps its digits where ruin from 0 is rare', async (t) => {
  const request = { model: model(erlang(30, 30), renewal(erlang(30, 30)), loading(4)), surplus: [0, 0.3, 1, 3] };
  holds(t, byMethod('nearest-lattice', request), probabilities(byMethod('matrix-exponential', request)), 1e-4, 1e-9);
  const narrow = { type: 'gamma', shape: 100.5, rate: 100.5 };
  t.equal(ruin(model(narrow, renewal(narrow), rate(2.4)), request.surplus).converged, true);
});

t.test('where ruin from 0 is nearly lost in rounding, the intervals allow for that', async (t) => {
  const request = { model: model(constant(1), renewal(erlang(30, 30)), rate(5.5)), surplus: [0] };
  // All but 1e-9 of ruin is by the first claim: when 30 or more of the wait's phases end before the premium reaches 1.
  const firstClaim = sum(poissonWeights(30 / 5.5).slice(30));
  holds(t, ruin(request.model, request.surplus, { method: 'numerical' }).results, [firstClaim], 0.02, 1e-6);
});

// The values of the next two tests are by test/references/spitzer.js, at an effort of up to 32.
t.test('two solutions that cross at the surplus do not hide their error', async (t) => {
  const uniform = (max) => ({ type: 'uniform', min: 0, max });
  const claims = mixture([0.4, empirical([1.5, 0.1, 8.5, 0.8, 1.6])], [0.6, uniform(1.5)]);
  const request = { model: model(claims, renewal(uniform(2)), rate(1.8)), surplus: [6.9] };
  holds(t, byMethod('dense-galerkin', request), [0.38015808], 1e-4, 1e-8);
});

t.test("the ladder's error grows with the fall of ψ", async (t) => {
  const waits = empirical([
    0.101, 0.305, 1.21, 0.143, 0.126, 0.147, 1.75, 0.578, 3.02, 1.19, 1.65, 25.8, 0.273, 0.496, 0.317, 0.705, 1.12,
    0.163, 28.2, 0.152, 0.184, 0.473, 0.273, 19.7, 14.4, 7.9, 0.943, 0.828, 0.352, 0.727,
  ]);
  const riskModel = model({ type: 'weibull', shape: 4.08, scale: 1 }, renewal(waits), loading(1.3));
  const request = { model: riskModel, surplus: [0, 4.010826137973521, 25.13572036693813], tolerance: 1e-6 };
  holds(t, byMethod('ladder-heights', request), [0.830253493, 0.2745789295, 0.00055188290894], 1e-6, 5e-8);
});

// By the trapezoidal rule on the Volterra equation at steps down to 1/64, extrapolated to 2e-9.
t.test('evenly spaced far atoms, too many for an element to show', async (t) => {
  const withAtoms = (weight, first, gap, count) =>
    mixture([1 - weight, exponential()], [weight, empirical(Array.from({ length: count }, (_, i) => first + gap * i))]);
  const cases = [
    [
      model(withAtoms(0.00542, 40, 10, 55), poisson(), rate(3.8)),
      [259, 291, 350],
      1e-4,
      [0.3862524597, 0.3609738057, 0.3161840205],
    ],
    [
      model(withAtoms(0.0392, 120, 30, 29), poisson(), rate(32.8)),
      [1267, 1776, 1795],
      1e-6,
      [0.1789466286, 0.1002263331, 0.0980918693],
    ],
    [
      model(withAtoms(0.0404, 120, 10, 48), poisson(), rate(20.4), 0.05),
      [509, 521, 897],
      1e-6,
      [0.04822344768, 0.04474183718, 0.004720062948],
    ],
  ];
  for (const [riskModel, surplus, tolerance, values] of cases)
    for (const name of ['volterra', 'dense-galerkin'])
      holds(t, byMethod(name, { model: riskModel, surplus, tolerance }, 3e8), values, 1e-4, 3e-9);
});

t.test('the embedded chain meets the ladder where the mean wait is infinite', async (t) => {
  const request = { model: model(lomax(), renewal(lomax(0.55, 1)), rate(2)), surplus: [0, 20] };
  const ladder = byMethod('ladder-heights', { ...request, tolerance: 1e-6 });
  holds(t, byMethod('dense-galerkin', request), probabilities(ladder), 1e-4, 1e-6);
});

t.test('simulation agrees where nothing else can check', async (t) => {
  const cases = [
    model({ type: 'uniform', min: 0.5, max: 2 }, renewal(constant(1)), loading(0.2)),
    model({ type: 'pareto1', shape: 3, min: 1 }, renewal({ type: 'weibull', shape: 0.7, scale: 1 }), loading(0.5)),
  ];
  for (const riskModel of cases) {
    const [exact] = ruin(riskModel, [2]).results;
    const [simulated] = ruin(riskModel, [2], { method: 'simulation' }).results;
    t.equal(exact.method, 'ladder-heights');
    t.ok(Math.abs(simulated.probability - exact.probability) < 4 * simulated.interval.standardError);
  }
});
