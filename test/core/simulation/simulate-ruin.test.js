import t from 'tap';
import { localContext } from '#core/context';
import { meetsTolerance } from '#core/estimate';
import { createRandom } from '#core/math/random';
import { openProblem } from '#core/simulation/problem';
import { simulateRuinTime } from '#core/simulation/ruin-time';
import { planRuinedPaths, ruinedPathSampler } from '#core/simulation/ruined-paths';
import { riskChunkTasks, simulateRuin } from '#core/simulation/simulate-ruin';
import {
  erlangWaits,
  exponential,
  insurer,
  knownCases,
  lomax,
  meanRuinTime,
  poisson,
  steepStep,
} from './known-cases.js';
import { naiveRuinTimes } from './naive.js';

t.setTimeout(300_000);

const estimate = (model, surplus, horizon, options = {}, context = localContext()) =>
  simulateRuin(model, { surplus: [surplus], horizon }, options, context).estimates[0];

/** Within four standard errors, taking the interval's half-width as two. */
const isNear = ({ probability, interval }, truth, error = 0) =>
  Math.abs(probability - truth) <= Math.hypot(interval.upper - interval.lower, 4 * error);

t.test('each estimator finds a known value', async (t) => {
  for (const { name, model, surplus, horizon, truth } of knownCases) {
    const found = estimate(model, surplus, horizon, { tolerance: 0.02 });
    t.ok(meetsTolerance(found, 0.02) && isNear(found, truth), name, { found, truth });
  }
});

t.test('about 95% of intervals hold the known value', async (t) => {
  const cases = knownCases.filter(({ name }) =>
    /^(counting|tilt, horizon|big claim, horizon|record falls)$/.test(name),
  );
  for (const { name, model, surplus, horizon, truth } of cases) {
    let held = 0;
    for (let seed = 1; seed <= 60; seed++) {
      const { lower, upper } = estimate(model, surplus, horizon, { seed, tolerance: 0.1 }).interval;
      if (lower <= truth && truth <= upper) held++;
    }
    t.ok(held >= 52, `${name}: ${held} of 60`);
  }
});

t.test('combinations without a formula agree with a naive simulation, in probability and in time', async (t) => {
  const payments = { type: 'compound-poisson', rate: 2, size: exponential(1.3) };
  const ceded = { reinsurance: { type: 'quota-share', retained: 0.3, loading: 0.1 }, arrivals: erlangWaits };
  const dividend = {
    type: 'stepped',
    steps: [
      { from: 0, rate: 3 },
      { from: 7, rate: 0.5 },
    ],
  };
  const batches = { type: 'renewal', waiting: { type: 'empirical', values: [0, 0.5, 2.5] } };
  const layer = { type: 'excess-of-loss', retention: 2, limit: 6, loading: 0.1 };
  const cases = {
    'ruin between claims, light': [insurer(exponential(1), payments, { ...ceded, interestForce: 0.06 }), 2.5, 10],
    'ruin between claims, heavy': [insurer(lomax, payments, ceded), 5, exponential(0.1)],
    'a premium that drops': [insurer(exponential(1), dividend, { arrivals: erlangWaits }), 9, 25],
    'tied atoms and batches': [insurer(lomax, 1.3, { arrivals: batches, reinsurance: layer }), 9, 10],
    'a heavy-tailed horizon': [insurer(exponential(1), 0.9), 14, { type: 'lomax', shape: 3, scale: 15 }],
    'no adjustment coefficient': [insurer({ type: 'inverse-gaussian', mean: 1, shape: 0.1 }, 4), 25, 10],
    'an infinite mean': [insurer({ type: 'lomax', shape: 0.1, scale: 1 }, 2, { interestForce: 0.3 }), 1e18, 5],
  };
  const paths = 40_000;
  for (const [name, [model, surplus, horizon]] of Object.entries(cases)) {
    const times = naiveRuinTimes(model, surplus, horizon, paths);
    const found = estimate(model, surplus, typeof horizon === 'number' ? [horizon] : horizon, { tolerance: 0.04 });
    t.ok(isNear(found, times.length / paths, Math.sqrt(times.length) / paths), name, { found, hits: times.length });

    const mean = times.reduce((a, b) => a + b) / times.length;
    const error = Math.sqrt(times.reduce((sum, time) => sum + (time - mean) ** 2, 0)) / times.length;
    const law = simulateRuinTime(model, { surplus, horizon, levels: [] }, { tolerance: 0.05 }, localContext());
    t.ok(isNear({ probability: law.mean.value, interval: law.mean.interval }, mean, error), `${name}: time`);
  }
});

t.test('a probability of 1e-8 takes about the work of one of 1e-3', async (t) => {
  const work = (model, surplus, horizon) => {
    const context = localContext();
    const { probability } = estimate(model, surplus, horizon, { tolerance: 0.02 }, context);
    return { probability, work: context.work.limit - context.work.remaining };
  };
  for (const [model, near, far, horizon] of [
    [insurer(exponential(1), 1.1, { interestForce: 0.05 }), 16, 37],
    [insurer(lomax, 1.1, { interestForce: 0.05, arrivals: erlangWaits }), 55, 6000],
    [insurer({ type: 'lognormal', meanlog: -0.5, sdlog: 1 }, 1.2), 25, 220, [5]],
  ]) {
    const [common, rare] = [work(model, near, horizon), work(model, far, horizon)];
    t.ok(common.probability > 5e-4 && rare.probability < 2e-8 && rare.work < 3 * common.work, '', { common, rare });
  }
});

t.test('rows follow the request, and sharing paths under interest biases none', async (t) => {
  const model = insurer(exponential(1), 1.1, { interestForce: 0.05 });
  const { estimates } = simulateRuin(model, { surplus: [10, 0, 10], horizon: [100, 1] }, {}, localContext());
  // By Laplace inversion at 100 digits.
  const truths = [0.02414465972, 2.55771337e-4, 0.7909534695, 0.4613470215];
  for (const [row, truth] of truths.entries()) t.ok(isNear(estimates[row], truth));
  t.strictSame(estimates.slice(4), estimates.slice(0, 2));
});

t.test('units of money and time change nothing', async (t) => {
  for (const [money, time] of [
    [1e9, 1],
    [1e-90, 1e7],
  ]) {
    const claims = { ...lomax, scale: 1.5 * money };
    const model = insurer(claims, (1.1 * money) / time, { arrivals: poisson(1 / time), interestForce: 0.05 / time });
    t.ok(isNear(estimate(model, 100 * money, undefined, { tolerance: 0.02 }), 2.299048e-4));
  }
});

t.test('other threads, which see only copies, give the same bytes', async (t) => {
  const scattered = localContext();
  scattered.runChunks = ({ name }, input, first, count) => {
    const run = riskChunkTasks.find((task) => task.name === name).prepare(structuredClone(input));
    return Array.from({ length: count }, (_, i) => run(first + count - 1 - i)).reverse();
  };
  const model = insurer(lomax, 1.1, { interestForce: 0.05, arrivals: erlangWaits });
  const run = (context) => simulateRuin(model, { surplus: [0, 20], horizon: [1, 50] }, { tolerance: 0.03 }, context);
  t.strictSame(run(scattered), run(localContext()));
});

t.test('impossible ruin is exactly 0, and remote ruin is only said to be tiny', async (t) => {
  const yearly = { arrivals: { type: 'renewal', waiting: { type: 'constant', value: 0.1 } } };
  const model = insurer({ type: 'uniform', min: 0, max: 2 }, 10, yearly);
  t.match(estimate(model, 2.5, [0.29]), { probability: 0, interval: { kind: 'exact', upper: 0 } });
  // All three claims must come within 0.5 of their largest sum: a corner of a cube, with the volume (1/4)³ / 6.
  t.ok(isNear(estimate(model, 2.5, [0.3]), 1 / 384));
  t.match(estimate(insurer(exponential(1), 1.1), 1e9), { probability: 0, interval: { upper: 1e-300 } });
  t.ok(isNear(estimate(insurer(exponential(1), 2), 1000, undefined, { tolerance: 0.05 }), 0.5 * Math.exp(-500)));
});

t.test('a horizon of 0 with no premium is no search without end', async (t) => {
  const model = insurer({ type: 'gamma', shape: 0.01, rate: 1 }, 0);
  t.equal(estimate(model, 3, { type: 'constant', value: 0 }).interval.upper, 0);
  t.ok(estimate(model, 3, [1], { tolerance: 0.1 }).probability > 0);
});

t.test('paths too long to follow give a wide answer, and far too many rows a refusal', async (t) => {
  const context = localContext(2e8);
  const model = insurer(exponential(1), 1e12, { arrivals: poisson(1e12) });
  const { estimates, warnings } = simulateRuin(model, { surplus: [1e6], horizon: [1] }, {}, context);
  t.match(estimates[0].interval, { lower: 0, upper: 1 });
  t.match(warnings, [{ code: 'paths-too-long' }]);
  t.ok(context.work.remaining > 1e8);

  const stepped = insurer(lomax, {
    type: 'stepped',
    steps: [
      { from: 0, rate: 2 },
      { from: 5, rate: 1.2 },
    ],
  });
  const surplus = Array.from({ length: 10_000 }, (_, i) => i);
  t.throws(() => simulateRuin(stepped, { surplus }, {}, localContext()), { code: 'limit-exceeded' });
});

t.test('no rare weight carries the risk across a steep premium step', async (t) => {
  const { model, surplus, truth } = steepStep;
  for (let seed = 1; seed <= 4; seed++) {
    const found = estimate(model, surplus, undefined, { seed, maxPaths: 10_000 });
    t.ok(isNear(found, truth) && found.interval.standardError < 0.012 * truth, `seed ${seed}`, { found });
  }
});

t.test('paths that were split at a premium step keep their own history', async (t) => {
  const steps = [
    { from: 0, rate: 3 },
    { from: 3, rate: 1.1 },
  ];
  const arrivals = { type: 'renewal', waiting: { type: 'constant', value: 1 } };
  const problem = openProblem({ model: insurer(exponential(1), { type: 'stepped', steps }, { arrivals }) });
  const draw = ruinedPathSampler(
    planRuinedPaths(problem, { surplus: 3, horizon: Infinity }, {}, localContext()).estimator,
  );
  const random = createRandom(1);
  const hasOneClaimEachPeriod = ({ times, length }) => times.subarray(0, length).every((time, i) => time === i + 1);
  const isWhole = ({ log, time, logWeight }) =>
    logWeight === -Infinity || (time === log.length && hasOneClaimEachPeriod(log));
  t.ok(Array.from({ length: 2000 }, () => isWhole(draw(random, 1e8))).every(Boolean));
});

t.test('the time of a rare ruin has its known mean and median', async (t) => {
  const { mean } = simulateRuinTime(meanRuinTime.model, meanRuinTime.query, { tolerance: 0.02 }, localContext());
  t.ok(isNear({ probability: mean.value, interval: mean.interval }, meanRuinTime.truth));

  // Tang (2005), (4.11): from a large surplus it is exponential, with rate tail index times force of interest.
  const model = insurer(lomax, 1.1, { interestForce: 0.05 });
  const { quantiles } = simulateRuinTime(model, { surplus: 1e7, levels: [0.5] }, { tolerance: 0.03 }, localContext());
  t.ok(isNear({ probability: quantiles[0].value, interval: quantiles[0].interval }, Math.LN2 / 0.125));
});

t.test('under a thin loading, roulette spares the paths that small claims may still ruin', async (t) => {
  const model = {
    claims: { type: 'benktander2', a: 1.18, b: 0.656 },
    arrivals: { type: 'renewal', waiting: { type: 'loggamma', shapelog: 3.7, ratelog: 2.3 } },
    premium: { type: 'loading', loading: 0.0448 },
  };
  const [found] = simulateRuin(model, { surplus: [20.5252] }, { tolerance: 0.04 }, localContext(1e8)).estimates;
  // From the ladder heights.
  t.ok(Math.abs(found.probability - 0.84485) < found.interval.upper - found.interval.lower);
  t.ok(found.interval.upper - found.interval.lower < 0.1);
});

t.test('a few dozen paths with uneven scores do not make a narrow interval', async (t) => {
  const model = {
    claims: { type: 'lognormal', meanlog: 0, sdlog: 0.179 },
    arrivals: { type: 'renewal', waiting: { type: 'lognormal', meanlog: Math.log(0.05), sdlog: 0.226 } },
    premium: {
      type: 'stepped',
      steps: [
        { from: 0, rate: 36.0552064 },
        { from: 3.6479768, rate: 25.7735294 },
      ],
    },
  };
  // By the dense solver.
  const truth = 0.021244;
  for (let seed = 1; seed <= 6; seed++) {
    const { lower, upper } = simulateRuin(model, { surplus: [0] }, { seed, maxPaths: 80 }, localContext(1.5e8))
      .estimates[0].interval;
    t.ok(lower <= truth && truth <= upper, `[${lower}, ${upper}]`);
  }
});
