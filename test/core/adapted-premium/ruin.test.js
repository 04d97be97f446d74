import fc from 'fast-check';
import t from 'tap';
import { adaptedPremiumRuin } from '#core/adapted-premium/adapted-premium-ruin';
import { localContext } from '#core/context';
import { exponential, lomax, movingWindow, plainRuinTimes, ruin, runningMean, weightedHistory } from './support.js';

const constant = { type: 'constant', value: 1 };
const uniform = { type: 'uniform', min: 0, max: 1 };
const atoms = { type: 'empirical', values: [0, 1, 2, 10], weights: [0.3, 0.5, 0.18, 0.02] };

function estimates(model, surplus, horizon, options = {}) {
  return adaptedPremiumRuin(model, surplus, horizon, { tolerance: 0.05, ...options }, localContext()).estimates;
}

/** Within four standard errors, where the interval is as narrow as was asked. */
function agrees(t, { probability, interval }, truth, truthError, name) {
  const half = (interval.upper - interval.lower) / 2;
  t.ok(
    Math.abs(probability - truth) <= 4 * Math.hypot(half / 1.96, truthError),
    `${name}: ${probability} for ${truth}`,
  );
  t.ok(half <= 0.05 * probability, `${name} converges`);
}

t.test('matches values from long simulations in C', async (t) => {
  for (const [model, surplus, horizon, truth, error] of [
    [runningMean(exponential), 10, undefined, 0.2176266, 3e-4],
    [runningMean(exponential), 100, undefined, 7.58127e-9, 7e-11],
    [runningMean(lomax(2.5), 0.2, 10), 30, [5], 0.0269094, 2e-5],
    [movingWindow(exponential, 0.1, 1, 10), 10, [10], 0.056035, 1e-4],
    [weightedHistory(exponential, 0.2, [0.5, 0.3, 0.2]), 8, undefined, 0.00106435, 5e-7],
  ]) {
    agrees(t, estimates(model, [surplus], horizon)[0], truth, error, model.type);
  }
});

t.test('matches a plain simulation for atoms, heavy tails and any loading', async (t) => {
  const count = 10_000;
  for (const [model, surplus, horizon] of [
    [runningMean(atoms, -0.2, 2), 10, 6],
    [runningMean(lomax(1.3), 0, 0.5), 5, 30],
    [runningMean(exponential, 0.5), 1, 0.2],
    [movingWindow(constant, 0.1, 2, 2), 3, 6],
    [movingWindow({ type: 'weibull', shape: 0.6, scale: 1 }, 0, 10), 12, 4],
    [movingWindow(exponential, -1, 2), 12, 8],
    [weightedHistory(atoms, 0.2, [0, 0.4, 0.6]), 3, 12],
    [weightedHistory(uniform, -0.1, [0.5, 0.5]), 1.5, 15],
  ]) {
    const share = plainRuinTimes(model, surplus, horizon, count).length / count;
    const [estimate] = estimates(model, [surplus], [horizon], { tolerance: 0.03 });
    agrees(t, estimate, share, Math.sqrt((share * (1 - share)) / count), `${model.type} with ${model.claims.type}`);
  }
});

t.test('ruin after a claim that nearly ruins is counted once, in every row', async (t) => {
  // From plain simulations in C, of 8e7 paths or more.
  for (const [model, truths, errors] of [
    [runningMean(lomax(4), 0.3), [0.0146472, 0.0073351, 0.0024014], [1.3e-5, 9e-6, 5e-6]],
    [movingWindow(lomax(4), 0.3, 3), [0.0094326, 0.0051236, 0.0018948], [1.1e-5, 8e-6, 5e-6]],
  ]) {
    for (const [row, estimate] of estimates(model, [15, 18, 24], [15], { tolerance: 0.02 }).entries())
      agrees(t, estimate, truths[row], errors[row], `${model.type}, row ${row}`);
  }
});

t.test('under a moderate power tail no seed meets a freak weight', async (t) => {
  const model = runningMean({ type: 'pareto1', shape: 5, min: 1 }, 0.66);
  for (let seed = 1; seed <= 2; seed++)
    t.ok(ruin({ model, surplus: [17], horizon: [30], seed }, 5e8).converged, `seed ${seed}`);
});

t.test('ruin by a few large atoms in a short window converges on little work', async (t) => {
  // Three claims of 30, with gaps of a and b windows, ruin if 30 (a + 2b) < 3: an area of 0.0025. Four add 0.4%.
  const claims = { type: 'empirical', values: [0, 30], weights: [0.975, 0.025] };
  const request = { model: movingWindow(claims, 0, 0.01), surplus: [87], horizon: [100], tolerance: 0.05 };
  agrees(t, ruin(request, 1e9).results[0], 1.004 * 100 * 0.025 ** 3 * 0.01 ** 2 * 0.0025, 0, 'three atoms');
});

t.test('claims far in their lower tail keep their digits', async (t) => {
  // Ruin in one period is U₁ - 1.3 U₀ > u, whose chance is by quadrature in SciPy.
  const model = weightedHistory({ type: 'gamma', shape: 184, rate: 184 }, 0.3);
  agrees(t, estimates(model, [3], [1])[0], 2.14052e-126, 0, 'a narrow gamma');
});

t.test('a surplus too low for leaps has no allowance for them', async (t) => {
  // One claim above the surplus is 1,000 times as likely as ruin, since the premium comes first.
  const model = weightedHistory({ type: 'lognormal', meanlog: 0, sdlog: 0.253 }, 0.389, [0.8, 0.2]);
  t.ok(ruin({ model, surplus: [3.3], horizon: [7] }).converged);
});

// With one weight, the chance h(y) from a surplus y before a claim solves h(y) = P(U > y) + E(h(y + loading U); U ≤ y).
// These values solve that numerically, in SciPy.
t.test('matches the integral equation of one weight, far into light and heavy tails', async (t) => {
  for (const [claims, surplus, truths] of [
    [exponential, [0, 5, 25], [5 / 6, 0.018301199, 3.78762105e-11]],
    [lomax(2.5), [100, 4e6], [0.00887438387, 1.1481974e-9]],
    [lomax(1.5), [1e4, 1e19], [0.0349426893, 1.118033988e-9]],
    [lomax(1.2), [1e5], [0.31587356]],
  ]) {
    for (const [row, estimate] of estimates(weightedHistory(claims), surplus).entries())
      agrees(t, estimate, truths[row], 0, `${surplus[row]}`);
  }
});

t.test('with constant claims the running mean is the fixed premium one claim lower', async (t) => {
  const model = runningMean(constant, 0.3, 2);
  const truths = [0.18666889542955956, 3.8385644269036415e-7];
  const [solved, simulated] = ['numerical', 'simulation'].map((method) =>
    estimates(model, [4, 30], undefined, { method }),
  );
  for (const [row, truth] of truths.entries()) {
    t.ok(solved[row].interval.lower <= truth && truth <= solved[row].interval.upper);
    agrees(t, simulated[row], truth, 0, 'simulated');
  }
});

t.test('Theorem 1: under a heavy tail no rule beats the fixed premium from a large surplus', async (t) => {
  for (const model of [
    runningMean(lomax(2.5)),
    movingWindow(lomax(2.5), 0.2, 50),
    weightedHistory(lomax(2.5), 0.2, [0.5, 0.5]),
  ]) {
    for (const { approximations } of ruin({ model, surplus: [1e6, 1.5e6], tolerance: 0.02 }).results) {
      t.equal(approximations[0].name, 'embrechts-veraverbeke');
      t.ok(Math.abs(approximations[0].ratio - 1) < 0.03, model.type);
    }
  }
});

t.test('the running mean is riskier than a fixed premium at a low surplus, and safer at a high one', async (t) => {
  const { results, converged } = ruin({ model: runningMean(exponential), surplus: [60, 10], tolerance: 0.05 });
  t.ok(converged);
  for (const { surplus, fixedPremium } of results)
    t.ok(Math.abs(fixedPremium.probability / (Math.exp(-surplus / 6) / 1.2) - 1) < 1e-9);
  t.ok(results[0].interval.upper < results[0].fixedPremium.probability);
  t.ok(results[1].interval.lower > results[1].fixedPremium.probability);
});

t.test('periods are whole, and their fixed premium is a random walk', async (t) => {
  const model = weightedHistory(exponential);
  const [none, one, alsoOne] = ruin({ model, surplus: [2], horizon: [0.5, 1, 1.9], tolerance: 0.05 }).results;
  t.same([none.probability, none.fixedPremium.probability], [0, 0]);
  agrees(t, one, Math.exp(-2) / 2.2, 0, 'one period');
  agrees(t, alsoOne, Math.exp(-2) / 2.2, 0, 'nearly two');
  t.ok(Math.abs(one.fixedPremium.probability / Math.exp(-3.2) - 1) < 0.05);
  const { results, summary } = ruin({ model, surplus: [2], tolerance: 0.05 });
  const exponent = summary.fixedPremiumAdjustmentCoefficient;
  t.ok(Math.abs(Math.exp(-1.2 * exponent) / (1 - exponent) - 1) < 1e-12);
  t.ok(Math.abs(results[0].fixedPremium.probability / ((1 - exponent) * Math.exp(-2 * exponent)) - 1) < 0.05);
});

t.test('the fixed premium of periods converges for claims with atoms', async (t) => {
  // Claims of 0 or 2 against a premium of 1 are the gambler's ruin.
  const gambler = weightedHistory({ type: 'empirical', values: [0, 2], weights: [0.6, 0.4] }, 0.25, [0.5, 0.5]);
  const { interval } = ruin({ model: gambler, surplus: [1.5] }).results[0].fixedPremium;
  t.ok(interval.lower <= 4 / 9 + 1e-12 && 4 / 9 - 1e-12 <= interval.upper);
  const body = { type: 'empirical', values: [0.2, 0.7, 1.1, 2.9] };
  const tail = { type: 'generalized-pareto', shape: 0.2, scale: 1, location: 3 };
  const model = weightedHistory({ type: 'spliced', body, tail, threshold: 3, tailWeight: 0.1 }, 0.16, [0.5, 0.5]);
  // ψ jumps, and no bound is known for a heavy tail without interest. Two Galerkin solvers agree on 0.14307.
  const { converged, results } = ruin({ model, surplus: [8] });
  const { probability, interval: found } = results[0].fixedPremium;
  t.equal(converged, true);
  t.ok(Math.abs(probability - 0.14307) <= found.upper - found.lower && found.upper - found.lower < 0.003);
});

t.test('settles what an argument can', async (t) => {
  for (const model of [
    runningMean(exponential, 0),
    movingWindow(constant, 0, 1),
    weightedHistory(uniform, -0.1),
    weightedHistory(exponential, 0),
  ]) {
    t.match(ruin({ model, surplus: [50] }), { results: [{ probability: 1 }], warnings: [{ code: 'certain-ruin' }] });
  }
  t.match(ruin({ model: runningMean(atoms), surplus: [0] }), {
    results: [{ probability: 1 }],
    warnings: [{ code: 'certain-ruin' }],
  });
  t.ok(Math.abs(estimates(runningMean(atoms, 0.2, 2), [0], [1])[0].probability - (1 - Math.exp(-1.4))) < 1e-15);
  for (const [model, surplus] of [
    [weightedHistory(uniform), 1],
    [weightedHistory(constant, 0, [0.1, 0.2, 0.7]), 0],
    [runningMean({ type: 'constant', value: 0 }), 0],
  ]) {
    t.same(estimates(model, [surplus])[0].interval, { kind: 'exact', lower: 0, upper: 0 });
  }
  t.match(ruin({ model: runningMean(exponential), surplus: [1e4] }), {
    converged: true,
    warnings: [{ code: 'underflow' }],
  });
});

t.test('without a loading, bounded claims in periods ruin only after a mild past', async (t) => {
  // Ruin needs (1 - U₀) + (1 - U₋₁) / 2 > u, a triangle of area (1.5 - u)².
  agrees(t, estimates(weightedHistory(uniform, 0, [0.5, 0.5]), [1.499])[0], 1e-6, 0, 'two weights');
});

t.test('a premium far above the claims makes ruin rare from any surplus', async (t) => {
  // An exponential claim exceeds five times the sum of 20 others with chance 6⁻²⁰.
  const model = weightedHistory(exponential, 99, Array(20).fill(0.05));
  agrees(t, estimates(model, [0], [1])[0], 6 ** -20, 0, 'loading of 99');
});

t.test('is free of units, and monotone within its intervals', async () => {
  const models = [
    (claims, rate) => runningMean(claims, 0.3, rate),
    (claims, rate) => movingWindow(claims, 0.3, 4 / rate, rate),
  ];
  const unit = fc.constantFrom(2 ** -30, 1, 2 ** 30);
  fc.assert(
    fc.property(fc.constantFrom(...models), fc.integer({ min: 1, max: 12 }), unit, unit, (build, u, money, time) => {
      const at = (scale, pace) =>
        estimates(
          build({ type: 'exponential', rate: 1 / scale }, 1 / pace),
          [2 * u * scale, u * scale],
          [5 * pace, 20 * pace],
          { tolerance: 0.2 },
        );
      const [rows, rescaled] = [at(1, 1), at(money, time)];
      const isBelow = (a, b) => rows[a].interval.lower <= rows[b].interval.upper;
      return (
        rows.every((row, i) => Math.abs(rescaled[i].probability / row.probability - 1) < 1e-4) &&
        isBelow(0, 1) &&
        isBelow(0, 2) &&
        isBelow(2, 3)
      );
    }),
    { seed: 4, numRuns: 6 },
  );
});

t.test('repeats itself, row by row and request by request', async (t) => {
  const request = { model: runningMean(lomax(3)), surplus: [20, 5, 20], horizon: [30], tolerance: 0.1 };
  const answer = ruin(request);
  t.same(answer.results[0], answer.results[2]);
  t.same(ruin(request), answer);
  t.not(ruin({ ...request, seed: 2 }).results[0].probability, answer.results[0].probability);
});

t.test('paths beyond the work limit leave a true interval', async (t) => {
  for (const surplus of [100, 1e5]) {
    const { results, converged, warnings } = ruin(
      { model: runningMean(constant, 1e-4), surplus: [surplus], method: 'simulation' },
      1e8,
    );
    const truth = ruin({ model: runningMean(constant, 1e-4), surplus: [surplus] }).results[0].probability;
    t.notOk(converged);
    t.ok(results[0].interval.lower <= truth && truth <= results[0].interval.upper);
    t.equal(warnings[0].code, 'paths-too-long');
  }
});

t.test('refuses what makes no sense, naming the field', async (t) => {
  for (const [request, pointer] of [
    [{ model: runningMean({ type: 'lomax', shape: 1, scale: 1 }) }, '/model/claims'],
    [{ model: weightedHistory(exponential, 0.2, [1, 1]) }, '/model/weights'],
    [{ model: weightedHistory(exponential, 0.2, Array(1250).fill(0.0008)) }, '/model/weights'],
    [{ model: runningMean(exponential), method: 'numerical' }, '/method'],
    [{ model: runningMean(exponential), surplus: Array.from({ length: 2001 }, (_, i) => i + 1) }, '/surplus'],
  ]) {
    t.throws(() => ruin({ surplus: [1], ...request }), { pointer });
  }
});
