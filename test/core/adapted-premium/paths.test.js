import t from 'tap';
import {
  exponential,
  lomax,
  mean,
  movingWindow,
  paths,
  plainRuinTimes,
  runningMean,
  variance,
  weightedHistory,
} from './support.js';

const models = [
  runningMean(exponential, 0.2, 2),
  movingWindow(exponential, 0.2, 3, 2),
  weightedHistory(exponential, 0.2, [0.5, 0.3, 0.2]),
];

function isConsistent({ time, surplus, claims, premium, ruined }, start) {
  const balances = surplus.every(
    (value, i) => Math.abs(start + premium[i] - claims[i] - value) < 1e-9 * (start + claims[i]),
  );
  const isOrdered = time.every((value, i) => i === 0 || value >= time[i - 1]);
  return balances && isOrdered && surplus.every((value, i) => value < 0 === (ruined && i === surplus.length - 1));
}

t.test('(1.2), (1.5), (3.1): ordinary paths have the claims and the premium of the model', async (t) => {
  for (const model of models) {
    const drawn = paths({ model, surplus: 1000, horizon: 40, count: 600, maxPoints: 10 }).paths;
    const expected = 40 * (model.arrivalRate ?? 1);
    const totals = drawn.map(({ claims }) => claims.at(-1));
    t.ok(Math.abs(mean(totals) / expected - 1) < 0.03, model.type);
    t.ok(Math.abs(variance(totals) / (model.weights ? expected : 2 * expected) - 1) < 0.25);
    t.ok(Math.abs(mean(drawn.map(({ premium }) => premium.at(-1))) / expected - 1.2) < 0.04);
    t.ok(drawn.every((path) => isConsistent(path, 1000) && path.time.at(-1) === 40 && path.time.length <= 10));
  }
});

t.test('ruin is as common, and given ruin as early, as in a plain simulation', async (t) => {
  for (const model of models) {
    const request = { model, surplus: 4, horizon: 8, count: 400, maxPoints: 10 };
    const times = plainRuinTimes(model, 4, 8, 20_000);
    const share = times.length / 20_000;
    t.ok(
      Math.abs(mean(paths(request).paths.map(({ ruined }) => +ruined)) - share) < 4 * Math.sqrt(share / 400),
      model.type,
    );
    const answer = paths({ ...request, givenRuin: true });
    t.equal(answer.conditioning, 'resampled');
    t.ok(answer.paths.every((path) => path.ruined && path.ruinTime <= 8 && isConsistent(path, 4)));
    const error = Math.sqrt(variance(times) * (1 / 400 + 1 / times.length));
    t.ok(Math.abs(mean(answer.paths.map(({ ruinTime }) => ruinTime)) - mean(times)) < 4 * error);
  }
});

t.test('section 2.2: rare ruin under the running mean starts with a lucky spell', async (t) => {
  const drawn = paths({ model: runningMean(exponential), surplus: 100, count: 30, givenRuin: true }).paths;
  const earlyRate = ({ time, claims, ruinTime }) =>
    claims[time.findIndex((each) => each > ruinTime / 10)] / (ruinTime / 10);
  t.ok(mean(drawn.map(earlyRate)) < 0.7);
  t.ok(mean(drawn.map(({ claims, ruinTime }) => claims.at(-1) / ruinTime)) > 0.95);
});

t.test('under a heavy tail one claim ruins, however late', async (t) => {
  const drawn = paths({ model: runningMean(lomax(2.5)), surplus: 1e6, count: 5, givenRuin: true }).paths;
  t.ok(drawn.every((path) => isConsistent(path, 1e6) && path.surplus.at(-2) > 9e5 && path.thinned));
});

t.test('refuses paths that cannot be drawn', async (t) => {
  t.throws(() => paths({ model: weightedHistory({ type: 'uniform', min: 0, max: 1 }), surplus: 2, givenRuin: true }), {
    pointer: '/givenRuin',
    message: /impossible/,
  });
  t.throws(() => paths({ model: models[0], surplus: 1, horizon: 1e12 }), {
    pointer: '/horizon',
    code: 'limit-exceeded',
  });
});
