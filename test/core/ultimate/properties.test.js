import fc from 'fast-check';
import t from 'tap';
import {
  constant,
  empirical,
  erlang,
  exponential,
  loading,
  lomax,
  mixture,
  model,
  poisson,
  probabilities,
  rate,
  renewal,
  ruin,
  stepped,
} from './support.js';

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);

// Each is a function of the unit.
const laws = fc.oneof(
  between(0.2, 8).map((shape) => (unit) => ({ type: 'gamma', shape, rate: shape / unit })),
  between(1.5, 4).map((shape) => (unit) => lomax(shape, unit)),
  between(0.3, 1.5).map((sdlog) => (unit) => ({ type: 'lognormal', meanlog: Math.log(unit), sdlog })),
  between(0, 0.9).map((min) => (unit) => ({ type: 'uniform', min: min * unit, max: unit })),
  fc
    .array(between(0.1, 5), { minLength: 1, maxLength: 6 })
    .map((values) => (unit) => empirical(values.map((value) => value * unit))),
  between(1, 9).map((ratio) => (unit) => mixture([0.5, exponential(1 / unit)], [0.5, erlang(2, ratio / unit)])),
);
const settings = fc.oneof(
  between(0, 0.1).map((force) => (time) => ({ arrivals: poisson(1 / time), interestForce: force / time })),
  fc.constant((time) => ({ arrivals: renewal(erlang(3, 3 / time)) })),
);
const SURPLUS = [0, 0.01, 0.5, 1, 2, 5, 20, 60];

function curve(law, setting, eta, money = 1, time = 1) {
  const riskModel = { claims: law(money), premium: loading(eta), ...setting(time) };
  return ruin(
    riskModel,
    SURPLUS.map((u) => u * money),
  );
}

const overlap = (a, b) => a.interval.lower <= b.interval.upper && b.interval.lower <= a.interval.upper;

t.test('curves lie in [0, 1], fall with surplus and loading, and are free of units', async (t) => {
  const outcome = fc.check(
    fc.property(laws, settings, between(0.05, 1), fc.constantFrom(1e-6, 1e9, 1e12), (law, setting, eta, money) => {
      const { results, converged } = curve(law, setting, eta);
      const [safer, rescaled] = [curve(law, setting, eta + 0.2).results, curve(law, setting, eta, money, 365).results];
      return (
        converged &&
        results.every(({ probability, interval }, i) => {
          const ordered = [0, interval.lower, probability, interval.upper, 1];
          const falls = probability <= (results[i - 1]?.probability ?? 1) && safer[i].probability <= probability;
          return (
            ordered.every((value, k) => value >= (ordered[k - 1] ?? 0)) && falls && overlap(results[i], rescaled[i])
          );
        })
      );
    }),
    { seed: 2, numRuns: 25 },
  );
  t.notOk(outcome.failed, fc.defaultReportMessage(outcome));
});

t.test("rows keep the request's order, repeats included", async (t) => {
  const { results } = ruin(model(lomax(), poisson(), loading(0.1)), [10, 0, 10, 3]);
  t.same(
    results.map(({ surplus }) => surplus),
    [10, 0, 10, 3],
  );
  t.same(results[0], results[2]);
  t.ok(results[3].probability > results[0].probability);
});

t.test('certain ruin is an answer with a warning', async (t) => {
  const models = [
    model(exponential(), poisson(), loading(0)),
    model(constant(1.1), poisson(100), rate(110)),
    model(lomax(1), poisson(), rate(1e9)),
    model(exponential(), poisson(), stepped([0, 5], [100, 0.9])),
    model(lomax(0.5), renewal(lomax(0.8)), rate(1)),
    model(exponential(), poisson(), { type: 'compound-poisson', rate: 1, size: constant(1) }),
  ];
  for (const riskModel of models) {
    const { results, warnings, converged } = ruin(riskModel, [0, 1e9]);
    t.same(probabilities(results), [1, 1]);
    t.match(warnings, [{ code: 'certain-ruin' }]);
    t.ok(converged);
  }
  t.match(ruin(model(lomax(), poisson(), rate(0), 0.1), [0]), {
    results: [{ probability: 1 }],
    warnings: [{ code: 'certain-ruin' }],
  });
});

t.test('ruin is impossible where no claim exceeds the premium of the shortest wait', async (t) => {
  for (const riskModel of [
    model(constant(0), poisson(), rate(0)),
    model(constant(0.7), renewal(constant(0.3)), loading(0)),
  ]) {
    t.match(ruin(riskModel, [0]).results, [{ probability: 0, interval: { kind: 'exact', upper: 0 } }]);
  }
});

t.test('longer waits can outweigh an infinite mean claim', async (t) => {
  const { results, converged } = ruin(model(lomax(0.9, 1), renewal(lomax(0.4, 1)), rate(1)), [1e8, 1e10]);
  t.ok(converged);
  // Ruin falls as the ratio of the two tails.
  t.ok(Math.abs(results[1].probability / results[0].probability - 0.1) < 1e-3);
});

t.test('what only simulation can do is simulated, or refused under `numerical`', async (t) => {
  const riskModel = model(lomax(), renewal(lomax(0.8, 1)), rate(1.1), 0.05);
  t.match(ruin(riskModel, [2], { tolerance: 0.05 }), {
    converged: true,
    results: [{ interval: { kind: 'confidence' } }],
  });
  t.throws(() => ruin(riskModel, [2], { method: 'numerical' }), { pointer: '/method', code: 'unsupported-method' });
});
