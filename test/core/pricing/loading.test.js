import t from 'tap';
import { findRoot } from '#core/math/roots';
import {
  agrees,
  codes,
  exponential,
  exponentialRuin,
  loaded,
  lomax,
  near,
  poisson,
  run,
  solves,
  steady,
} from './support.js';

const exactLoading = (surplus, target) =>
  findRoot((loading) => Math.log(target / exponentialRuin(surplus, loading)), 0, 1e13);

t.test('exponential claims: the closed form, for loadings from 1e-9 to 1e12', async (t) => {
  const model = { claims: exponential(1e-6), arrivals: poisson(3) };
  const answer = run('loading/ultimate', { model, surplus: [50e6, 0, 1e15, 55e6], target: [0.005, 1e-12] });
  t.same([answer.converged, answer.warnings], [true, []]);
  t.same(
    answer.results.map(({ surplus }) => surplus / 1e6),
    [50, 50, 0, 0, 1e9, 1e9, 55, 55],
  );
  near(t, answer.summary.expectedClaims, 3e6, 1e-14);
  for (const row of answer.results) {
    const want = exactLoading(row.surplus / 1e6, row.target);
    solves(t, row, 'loading', want);
    solves(t, row, 'premiumRate', 3e6 * (1 + want));
  }
});

t.test('under a treaty, the loading is on the gross claims', async (t) => {
  // Product integration with Richardson extrapolation gives this probability at a loading of 0.2.
  const reinsurance = { type: 'excess-of-loss', retention: 5, loading: 0.4 };
  const model = { claims: lomax(), arrivals: poisson(), reinsurance };
  const { results, summary } = run('loading/ultimate', { model, surplus: [10], target: [0.2282160798052908] });
  near(t, results[0].loading, 0.2, 1e-5);
  t.equal(summary.tail, 'bounded');
});

t.test('with a horizon or with interest, a negative loading may do, and fed back it gives the target', async (t) => {
  const cases = [
    ['finite-time', { claims: lomax(), arrivals: poisson(20) }, { surplus: [55], horizon: [1] }],
    ['ultimate', { claims: exponential(), arrivals: poisson(), interestForce: 0.05 }, { surplus: [22] }],
  ];
  for (const [result, model, at] of cases) {
    const { results, converged } = run(`loading/${result}`, { model, ...at, target: [0.005] });
    const [{ loading, premiumRate }] = results;
    t.ok(converged && loading < 0 && loading > -1, `${loading}`);
    for (const premium of [loaded(loading), steady(premiumRate)]) {
      near(t, run(`ruin/${result}`, { model: { ...model, premium }, ...at }).results[0].probability, 0.005, 1e-4);
    }
  }
});

t.test('with ample surplus, the premium need only pay for the treaty', async (t) => {
  const model = {
    claims: exponential(),
    arrivals: poisson(7),
    reinsurance: { type: 'quota-share', retained: 0.7, loading: 0.1 },
  };
  const at = { surplus: [40], horizon: [1] };
  const [row] = run('loading/finite-time', { model, ...at, target: [0.005] }).results;
  near(t, row.premiumRate, 7 * 0.3 * 1.1, 1e-12);
  t.match(row.loadingInterval, { lower: row.loading, upper: row.loading });
  t.ok(
    run('ruin/finite-time', { model: { ...model, premium: loaded(row.loading) }, ...at }).results[0].probability <
      0.005,
  );
});

t.test('an infinite mean has no loading, but may have a premium', async (t) => {
  const model = { claims: lomax(0.8), arrivals: poisson() };
  const at = { surplus: [100], horizon: [1] };
  const answer = run('loading/finite-time', { model, ...at, target: [0.01] });
  const [{ loading, premiumRate, targetMet }] = answer.results;
  t.same([loading, targetMet, codes(answer), answer.summary.expectedClaims], [null, true, ['no-loading'], null]);
  near(
    t,
    run('ruin/finite-time', { model: { ...model, premium: steady(premiumRate) }, ...at }).results[0].probability,
    0.01,
    1e-4,
  );

  const forEver = run('loading/ultimate', { model, surplus: [100], target: [0.01] });
  t.match(forEver.results, [{ premiumRate: null, premiumRateInterval: null, targetMet: false, probability: 1 }]);
  t.same(codes(forEver), ['no-loading', 'certain-ruin', 'target-unreachable']);
});

t.test('simulation agrees with the closed form', async (t) => {
  const model = { claims: exponential(), arrivals: poisson() };
  const { results, converged } = run('loading/ultimate', {
    model,
    surplus: [15],
    target: [0.005],
    method: 'simulation',
  });
  t.ok(converged);
  agrees(t, results[0].loading, results[0].loadingInterval, exactLoading(15, 0.005));
});
