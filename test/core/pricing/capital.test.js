import t from 'tap';
import { localContext } from '#core/context';
import {
  agrees,
  codes,
  constant,
  exponential,
  holds,
  insurer,
  loaded,
  lomax,
  near,
  poisson,
  run,
  solves,
  steady,
} from './support.js';

const exponentialCapital = (target, loading = 0.1) =>
  Math.max(0, (-Math.log(target * (1 + loading)) * (1 + loading)) / loading);
const chain = {
  claims: lomax(),
  premium: constant(1.1),
  rates: [-0.02, 0.06],
  transition: [
    [0.6, 0.4],
    [0.2, 0.8],
  ],
};

t.test('exponential claims: the closed form, from a target near 1 to 1e-250, in any unit', async (t) => {
  const target = [0.005, 0.95, 1e-250, 0.909, 1e-12, 0.005];
  for (const unit of [1, 1e9, 1e-9]) {
    const answer = run('capital/ultimate', { model: insurer(exponential(1 / unit)), target });
    const targets = answer.results.map((row) => row.target);
    t.same([answer.converged, codes(answer), targets], [true, ['high-target'], target]);
    for (const row of answer.results) solves(t, row, 'capital', unit * exponentialCapital(row.target));
    t.same(answer.results[1].capitalInterval, { kind: 'exact', lower: 0, upper: 0 });
    near(t, answer.results[1].probability, 1 / 1.1, 1e-12);
  }
});

t.test('Lomax claims: Laplace inversion at 100 digits', async (t) => {
  const [row] = run('capital/ultimate', { model: insurer(lomax()), target: [0.005], tolerance: 1e-9 }).results;
  solves(t, row, 'capital', 304.3165132232146, 1e-9);
});

t.test(
  'a very heavy tail needs 1e25 mean claims, where the formula of Embrechts and Veraverbeke is exact',
  async (t) => {
    const [row] = run('capital/ultimate', { model: insurer(lomax(1.5, 0.5)), target: [1e-12] }).results;
    solves(t, row, 'capital', 0.5 * (0.1 * 1e-12) ** -2);
  },
);

t.test('a Brownian surplus: the reflection principle', async (t) => {
  const model = { type: 'brownian', drift: 0, volatility: 3 };
  const { results } = run('capital/diffusion-limit', { model, target: [0.05], horizon: [4, 1] });
  for (const row of results) solves(t, row, 'capital', 3 * Math.sqrt(row.horizon) * 1.959963984540054);
});

t.test('the capital, fed back, gives the target', async (t) => {
  const stepped = {
    type: 'stepped',
    steps: [
      { from: 0, rate: 1.5 },
      { from: 5, rate: 1.2 },
    ],
  };
  const reinsurance = { type: 'excess-of-loss', retention: 4, limit: 30, loading: 0.3 };
  const observed = { type: 'empirical', values: [1.2, 1.5, 1.9, 2.4, 3.1, 4.8, 7.5, 26] };
  const cases = [
    ['ultimate', { model: insurer(lomax(), stepped, { reinsurance }) }],
    ['finite-time', { model: insurer(observed, loaded(-0.1), { arrivals: poisson(30) }), horizon: [2, 0.5] }],
    ['finite-time', { model: insurer(lomax(0.7), steady(2), { interestForce: 0.05 }), horizon: [1] }],
    ['random-horizon', { model: insurer(lomax()), horizon: exponential(0.2) }],
    ['markov-chain', { model: chain, periods: [10, 1] }],
    ['markov-chain', { model: chain, initialState: 1 }],
    ['adapted-premium', { model: { type: 'running-mean', claims: constant(1), arrivalRate: 1, loading: 0.2 } }],
    ['diffusion-limit', { model: { type: 'brownian', drift: -1, volatility: 4, interestForce: 0.05 } }],
  ];
  for (const [result, request] of cases) {
    const { results, converged } = run(`capital/${result}`, { ...request, target: [0.005, 0.1] });
    t.ok(converged, result);
    for (const { capital, capitalInterval, target, horizon, periods, initialState } of results) {
      const at = { ...(horizon && { horizon: [horizon] }), ...(periods && { periods: [periods] }), initialState };
      const surplus = [capitalInterval.lower, capital, capitalInterval.upper];
      const [less, same, more] = run(`ruin/${result}`, { ...request, ...at, surplus, tolerance: 1e-5 }).results;
      near(t, same.probability, target, 1e-4, result);
      t.ok(less.interval.upper > target && more.interval.lower <= target, 'the ends are on either side');
    }
  }
});

t.test('on a staircase, the capital is the step itself', async (t) => {
  // With no premium and claims of 1, it is a quantile of the Poisson distribution: qpois(c(0.995, 0.5), 3) in R.
  const counted = run('capital/finite-time', {
    model: insurer(constant(1), steady(0)),
    horizon: [3],
    target: [0.005, 0.5],
  });
  t.same(
    [counted.results.map(({ capital }) => capital), codes(counted), counted.converged],
    [[8, 3], ['target-at-jump'], true],
  );

  const claims = { type: 'empirical', values: [0, 1, 2, 3, 4, 5, 6, 7, 8.37, 20] };
  const model = { claims, premium: constant(5), rates: [0], transition: [[1]] };
  const { results } = run('capital/markov-chain', { model, periods: [1], target: [0.15, 0.1, 0.0999] });
  for (const [i, want] of [3.37, 3.37, 15].entries()) solves(t, results[i], 'capital', want);
  t.ok(
    results.every(({ probability, target }) => probability <= target * (1 + 1e-12)),
    'a step at the target meets it',
  );
});

t.test('certain ruin is an answer', async (t) => {
  const answer = run('capital/ultimate', { model: insurer(exponential(), loaded(0)), target: [0.005] });
  t.match(answer.results, [{ capital: null, capitalInterval: null, targetMet: false, probability: 1 }]);
  t.same([answer.converged, codes(answer)], [true, ['certain-ruin', 'target-unreachable']]);
});

t.test('a chain that may end in shrinking returns leaves a risk that no capital removes', async (t) => {
  const model = {
    claims: exponential(),
    premium: constant(1.5),
    rates: [0.05, 0.05, -0.1],
    transition: [
      [0.5, 0.35, 0.15],
      [0, 1, 0],
      [0, 0, 1],
    ],
  };
  const answer = run('capital/markov-chain', { model, target: [0.005, 0.4] });
  t.same(
    answer.results.map(({ targetMet }) => targetMet),
    [false, true, false, true, true, false],
  );
  near(t, answer.results[0].probability, 0.3, 1e-12);
  t.ok(answer.converged);
});

t.test('simulation agrees with the closed form, reports its progress, and repeats itself', async (t) => {
  const request = { model: insurer(exponential(), loaded(0.5)), target: [0.005, 1e-9], method: 'simulation' };
  const fractions = [];
  const answer = run('capital/ultimate', request, {
    ...localContext(),
    report: ({ fraction }) => fractions.push(fraction),
  });
  t.ok(answer.converged);
  for (const row of answer.results) agrees(t, row.capital, row.capitalInterval, exponentialCapital(row.target, 0.5));
  t.ok(fractions.some((fraction) => fraction > 0 && fraction < 1) && fractions.at(-1) === 1);
  t.same(run('capital/ultimate', request), answer);
});

t.test('too few paths give a wide interval and say so', async (t) => {
  const request = { model: insurer(exponential()), horizon: [5], target: [0.005] };
  const answer = run('capital/finite-time', { ...request, method: 'simulation', maxPaths: 100 });
  t.same([answer.converged, codes(answer)], [false, ['not-converged']]);
  holds(t, answer.results[0].capitalInterval, run('capital/finite-time', request).results[0].capital);
});

t.test('with next to no work, nothing false is claimed', async (t) => {
  const answer = run('capital/ultimate', { model: insurer(lomax()), target: [0.005] }, localContext(1e3));
  t.equal(answer.converged, false);
  holds(t, answer.results[0].capitalInterval, 304.3165132232146);
});

t.test('refusals name the field', async (t) => {
  const target = Array.from({ length: 5001 }, () => 0.01);
  t.throws(() => run('capital/finite-time', { model: insurer(lomax()), target, horizon: [1, 2] }), {
    pointer: '/target',
    code: 'limit-exceeded',
  });
  t.throws(() => run('capital/markov-chain', { model: chain, target: [0.01], initialState: 2 }), {
    pointer: '/initialState',
  });
});

t.test('a search that runs out of work answers with what it has', async (t) => {
  const model = insurer(exponential(), loaded(0.2));
  const target = Array.from({ length: 30 }, (_, i) => 2 ** -(i + 1));
  for (const workLimit of [1e7, 2e7, 4e7]) {
    const answer = run('capital/ultimate', { model, target, method: 'simulation' }, localContext(workLimit));
    t.equal(answer.converged, false);
    const { lower, upper } = answer.results[5].capitalInterval;
    const truth = 6 * Math.log(64 / 1.2);
    t.ok(lower < 1.01 * truth && 0.99 * truth < (upper ?? Infinity), `[${lower}, ${upper}] holds ${truth}`);
  }
});

t.test('listed claims and waits with interest converge by simulation, not on ever finer grids', async (t) => {
  const model = {
    claims: { type: 'empirical', values: [0.3, 1.1, 2.4] },
    arrivals: { type: 'renewal', waiting: constant(1) },
    premium: { type: 'constant', rate: 1.5 },
    interestForce: 0.05,
  };
  const answer = run('capital/ultimate', { model, target: [0.01], seed: 1 });
  t.match(answer, { converged: true, results: [{ capitalInterval: { kind: 'confidence' } }] });
  // Rounded walks prove that it lies between 3.7634 and 3.7640.
  near(t, answer.results[0].capital, 3.7637, 0.02);
});
