import t from 'tap';
import { createRandom } from '#core/math/random';
import {
  constant,
  exponential,
  holds,
  insurer,
  loaded,
  lomax,
  near,
  poisson,
  run,
  steady,
} from '../pricing/support.js';

const layer = (retention, limit, loading = 0.4) => ({ type: 'excess-of-loss', retention, limit, loading });
/** E max(X - x, 0) for Lomax(2.5, 1.5) claims. */
const stopLoss = (x) => (1 + x / 1.5) ** -1.5;
const stepped = (low, high) => ({
  type: 'stepped',
  steps: [
    { from: 0, rate: low },
    { from: 4, rate: high },
  ],
});
const payments = { type: 'compound-poisson', rate: 4, size: constant(0.7) };

t.test('the summary shows gross, ceded and net premium, and the net claim', async (t) => {
  const cases = [
    [{ type: 'quota-share', retained: 0.8, loading: 0.4 }, 0.2, 'regularly-varying'],
    [{ type: 'quota-share', retained: 1, loading: 0.4 }, 0, 'regularly-varying'],
    [layer(5), stopLoss(5), 'bounded'],
    [layer(5, 10), stopLoss(5) - stopLoss(15), 'regularly-varying'],
  ];
  for (const [reinsurance, ceded, tail] of cases) {
    for (const premium of [loaded(0.4), steady(2.8), stepped(3.5, 2.8), payments]) {
      const model = insurer(lomax(), premium, { arrivals: poisson(2), reinsurance });
      const { summary } = run('ruin/finite-time', { model, surplus: [1], horizon: [0.1], tolerance: 0.5 });
      const net = 2.8 - 1.4 * 2 * ceded;
      const want = {
        grossPremiumRate: 2.8,
        cededPremiumRate: 2.8 - net,
        netPremiumRate: net,
        premiumRate: net,
        meanClaim: 1 - ceded,
        loading: 0.4,
      };
      t.ok(
        Object.entries(want).every(([field, value]) => Math.abs(summary[field] - value) < 1e-12),
        JSON.stringify(summary),
      );
      t.same([summary.tail, summary.adjustmentCoefficient > 0], [tail, tail === 'bounded']);
    }
  }
});

t.test('a layer whose price underflows still bounds the claim', async (t) => {
  const model = insurer({ type: 'weibull', shape: 0.5, scale: 0.5 }, loaded(0.2), { reinsurance: layer(1e6) });
  t.match(run('ruin/ultimate', { model, surplus: [0] }).summary, { tail: 'bounded', cededPremiumRate: 0 });
});

t.test('excess of loss: product integration with Richardson extrapolation', async (t) => {
  const model = insurer(lomax(), loaded(0.2), { reinsurance: layer(5) });
  const wanted = [0.575040398041047, 0.2282160798052908, 1.5706888139813336e-6];
  const { results } = run('ruin/ultimate', { model, surplus: [3, 10, 100], tolerance: 1e-6 });
  for (const [i, want] of wanted.entries()) near(t, results[i].probability, want, 1e-6);
  const [{ probability, interval }] = run('ruin/ultimate', { model, surplus: [10], method: 'simulation' }).results;
  t.ok(Math.abs(probability - wanted[1]) <= 4 * interval.standardError);
});

t.test('a quota share is the same insurer with smaller claims and less premium, in every result', async (t) => {
  const reinsurance = { type: 'quota-share', retained: 0.6, loading: 0.25 };
  const results = [['ultimate'], ['finite-time', [3]], ['random-horizon', exponential(0.5)]];
  for (const [gross, net] of [
    [steady(1.4), steady(0.9)],
    [stepped(1.8, 1.4), stepped(1.3, 0.9)],
  ]) {
    for (const [result, horizon] of results) {
      const ruin = (model) => run(`ruin/${result}`, { model, surplus: [6], horizon }).results[0].probability;
      near(t, ruin(insurer(lomax(), gross, { reinsurance })), ruin(insurer(lomax(2.5, 0.9), net)), 2e-4, result);
    }
  }
});

/** Ruin from a surplus of 5 with two Lomax claims a year and a layer of 6 over 2, in steps from one event to the next. */
function ruinByHand({ grow, paymentRate = 0, drawHorizon }, paths) {
  const random = createRandom(11, 0);
  const wait = (rate) => -Math.log(random.uniform()) / rate;
  let ruined = 0;
  for (let path = 0; path < paths; path++) {
    let [surplus, left] = [5, drawHorizon(wait)];
    while (surplus >= 0 && left > 0) {
      const gap = wait(2 + paymentRate);
      surplus = grow(surplus, Math.min(gap, left));
      left -= gap;
      if (surplus < 0 || left <= 0) break;
      const claim = 1.5 * (random.uniform() ** -0.4 - 1);
      const isClaim = random.uniform() * (2 + paymentRate) < 2;
      surplus += isClaim ? Math.min(Math.max(claim - 2, 0), 6) - claim : 0.7;
    }
    if (surplus < 0) ruined++;
  }
  return ruined / paths;
}

t.test('a limited layer under every kind of premium: a plain simulation that nets each claim itself', async (t) => {
  const price = 1.4 * 2 * (stopLoss(2) - stopLoss(8));
  const [fast, slow] = [3.5 - price, 2.2 - price];
  const climb = (u, time) => (u >= 4 ? u + slow * time : Math.min(u + fast * time, 4 + slow * (time - (4 - u) / fast)));
  const cases = [
    [steady(2.2), 0, { grow: (u, time) => u + slow * time }],
    [steady(2.2), 0.1, { grow: (u, time) => u * Math.exp(0.1 * time) + (slow * Math.expm1(0.1 * time)) / 0.1 }],
    [stepped(3.5, 2.2), 0, { grow: climb }],
    // The reinsurer is paid all the time, so ruin may come between claims.
    [payments, 0, { grow: (u, time) => u - price * time, paymentRate: 4 }],
  ];
  const horizons = [
    ['finite-time', [4], () => 4],
    ['random-horizon', exponential(0.25), (wait) => wait(0.25)],
  ];
  const paths = 100_000;
  for (const [premium, interestForce, byHand] of cases) {
    const model = insurer(lomax(), premium, { arrivals: poisson(2), interestForce, reinsurance: layer(2, 6) });
    for (const [result, horizon, drawHorizon] of horizons) {
      const want = ruinByHand({ ...byHand, drawHorizon }, paths);
      for (const method of ['auto', 'simulation']) {
        const [{ probability, interval }] = run(`ruin/${result}`, {
          model,
          surplus: [5],
          horizon,
          method,
          tolerance: 0.02,
        }).results;
        const error = 4 * Math.hypot(Math.sqrt(want / paths), interval.standardError ?? 0);
        holds(
          t,
          { lower: probability - error, upper: probability + error },
          want,
          `${premium.type} ${result} ${method}`,
        );
      }
    }
  }
});

t.test('sample paths show net claims and net premium', async (t) => {
  const model = insurer(lomax(), steady(1.2), { reinsurance: layer(1.5) });
  const netRate = 1.2 - 1.4 * stopLoss(1.5);
  for (const [result, horizon] of [['ultimate'], ['finite-time', 30], ['random-horizon', exponential(0.05)]]) {
    for (const givenRuin of [false, true]) {
      const { paths } = run(`paths/${result}`, { model, surplus: 3, horizon, count: 10, givenRuin, maxPoints: 10_000 });
      const jumps = paths
        .filter(({ thinned }) => !thinned)
        .flatMap(({ claims }) => claims.slice(1).map((paid, i) => paid - claims[i]));
      near(t, Math.max(...jumps), 1.5, 1e-9, 'the largest claim');
      t.ok(paths.every(({ time, premium }) => Math.abs(premium.at(-1) - netRate * time.at(-1)) < 1e-7));
    }
  }
});

t.test('a treaty without a price, or dearer than the premium, is refused', async (t) => {
  const ruin = (claims, reinsurance) => () =>
    run('ruin/ultimate', { model: insurer(claims, steady(1.1), { reinsurance }), surplus: [1] });
  t.throws(ruin(lomax(0.9), layer(5)), { pointer: '/model/reinsurance', message: /infinite mean/ });
  t.throws(ruin(lomax(), layer(0.01)), { pointer: '/model/reinsurance', message: /uses up the premium/ });
});
