import t from 'tap';
import { exponentialRuin } from './oracles.js';
import { exponential, finiteTime, holds, lomax, near, poisson } from './support.js';

const lawOf = (model, surplus, timeOfRuin, more = {}) =>
  finiteTime({ model, surplus: [surplus], horizon: [10], timeOfRuin, ...more }).results[0].timeOfRuin;
const holdsMean = (t, { mean, meanInterval }, truth, slack) =>
  holds(t, { time: mean, interval: meanInterval }, truth, 1e-3, slack);

function holdsQuantiles(t, { quantiles }, share) {
  for (const { level, time, interval } of quantiles) {
    t.ok(share(interval.lower) <= level && level <= share(interval.upper), `level ${level} at ${time}`);
    t.ok(interval.upper - interval.lower <= 2e-3 * time);
  }
}

t.test('given ruin ever, exponential claims meet their closed forms', async (t) => {
  const law = lawOf(poisson(exponential, 1, 1.25), 4, {});
  t.match(law, { given: 'ruin-ever', approximations: [] });
  t.same(
    law.quantiles.map(({ level }) => level),
    [0.05, 0.25, 0.5, 0.75, 0.95],
  );
  holdsMean(t, law, (1 + 4 / 1.25) / 0.25);
  holdsQuantiles(t, law, (time) => exponentialRuin(1, 1.25, 4, time) / (0.8 * Math.exp(-0.8)));
  // Wald's identity, with a deficit of mean 1.
  holdsMean(t, lawOf(poisson(exponential, 1, 0.9), 100, { levels: [] }), 101 / 0.1);
});

t.test('given ruin within the horizon', async (t) => {
  const timeOfRuin = { given: 'ruin-within-horizon', levels: [0.9, 0.01] };
  const { results, converged } = finiteTime({
    model: poisson(exponential, 1, 1.25),
    surplus: [4],
    horizon: [10, 1e8],
    timeOfRuin,
  });
  const share = (time) => exponentialRuin(1, 1.25, 4, time) / exponentialRuin(1, 1.25, 4, 10);
  let mean = 10;
  for (let i = 1; i <= 100; i++) mean -= ((i === 100 ? 1 : 2 + 2 * (i % 2)) / 30) * share(i / 10);
  t.ok(converged);
  holdsMean(t, results[0].timeOfRuin, mean, 1e-6);
  holdsQuantiles(t, results[0].timeOfRuin, share);
  holdsMean(t, results[1].timeOfRuin, (1 + 4 / 1.25) / 0.25);
});

t.test('the mean is null just where it is infinite', async (t) => {
  const median = { levels: [0.5] };
  // From a surplus of 0 it is E X² / (2 E X (c - λ E X)).
  holdsMean(t, lawOf(poisson(lomax, 1, 1.1), 0, median), 30);
  for (const model of [poisson(exponential, 1, 1), poisson({ type: 'lomax', shape: 2, scale: 1 }, 1, 1.1)]) {
    const law = lawOf(model, 1, median);
    t.equal(law.mean, null);
    t.notOk('meanInterval' in law);
    t.ok(law.quantiles[0].time > 0);
  }
});

t.test("a large surplus with interest approaches Tang's exponential law", async (t) => {
  const law = lawOf(poisson(lomax, 1, 1.1, 0.05), 1e6, { levels: [0.5] });
  t.match(law.approximations, [{ name: 'tang-exponential-time', mean: 8 }]);
  near(t, law.approximations[0].quantiles[0], 8 * Math.LN2, 1e-12);
  near(t, law.mean, 8, 1e-4);
  near(t, law.quantiles[0].time, 8 * Math.LN2, 1e-4);
});

t.test('simulation gives the same law', async (t) => {
  const law = lawOf(poisson(exponential, 1, 1.25), 4, { levels: [0.5] }, { method: 'simulation', tolerance: 0.03 });
  t.equal(law.meanInterval.kind, 'confidence');
  near(t, law.mean, (1 + 4 / 1.25) / 0.25, 0.06);
});

t.test('a ruin too rare to be timed is left out, and too many times are refused', async (t) => {
  const request = { model: poisson(exponential, 1, 1.25), surplus: [1e6], horizon: [1], timeOfRuin: {} };
  const { results, warnings } = finiteTime(request);
  t.notOk('timeOfRuin' in results[0]);
  t.ok(warnings.some(({ code }) => code === 'no-time-of-ruin'));
  t.throws(() => finiteTime({ ...request, surplus: new Array(4000).fill(1) }), {
    pointer: '/timeOfRuin',
    code: 'limit-exceeded',
  });
});
