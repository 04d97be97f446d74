import t from 'tap';
import { aggregateRow } from '../../references/aggregate.js';
import { tailOnGrid } from '../../references/aggregate-grid.js';
import { integrate, logNormalTail, normalTail, poissonWeights, sum } from '../../references/numerics.js';
import {
  close,
  exceedance,
  gamma,
  holds,
  lomax,
  mixed,
  model,
  poisson,
  portfolio,
  quantiles,
  sums,
  within,
} from './support.js';

t.setTimeout(300_000);

const lognormal = (sdlog) => ({ type: 'lognormal', meanlog: 0, sdlog });
const small = [
  [sums([1, 2]), mixed(0.8, 0.3)],
  [sums([1]), mixed(0.5, 0.2)],
];
/** Name, insurer, horizon, amounts. */
const BOOKS = [
  ['gamma claims', model(gamma(2), poisson(10)), 1, [0, 0.01, 20, 150, 420]],
  ['a thousandth of a claim', model(gamma(0.3), poisson(0.001)), 1, [1e-9, 1, 220]],
  ['a million claims', model(sums([0.1]), poisson(1e6)), 1, [9e4, 100_300.05, 102_100]],
  ['an uncertain rate', model(gamma(2), mixed(20, 0.5)), 1, [40, 3000]],
  ['a factor for each period', model(gamma(1), mixed(5, 0.8, 0.75)), 2, [10, 200]],
  ['interest', model(gamma(1), poisson(20), { interestForce: 0.05 }), 10, [160, 600]],
  ['decimal sums assured', model(sums([0.1, 0.2, 0.7]), poisson(2)), 1, [0.05, 0.3, 0.299999, 0.9, 45]],
  [
    'a treaty',
    model(sums([1, 4, 25]), mixed(1, 0.2), {
      reinsurance: { type: 'excess-of-loss', retention: 2.5, limit: 20, loading: 0 },
    }),
    1,
    [5, 60],
  ],
  [
    'own and shared factors',
    portfolio(
      [
        [gamma(1), poisson(3)],
        [gamma(3), mixed(1, 0.5)],
      ],
      { sharedFactor: { cv: 0.2 } },
    ),
    1,
    [5, 60],
  ],
  [
    'own factors within shared periods',
    portfolio([[sums([1]), mixed(1, 0.5, 0.5)]], { sharedFactor: { cv: 0.2, period: 1 } }),
    1.5,
    [3],
  ],
  ['own factors across shared periods', portfolio(small, { sharedFactor: { cv: 0.2, period: 1 } }), 2, [8]],
  ['the same, with a short last period', portfolio(small, { sharedFactor: { cv: 0.2, period: 1 } }), 1.25, [8]],
  [
    'one lasting factor among others',
    portfolio(small.with(1, [sums([1]), mixed(0.5, 0.2, 1)]), { sharedFactor: { cv: 0.2, period: 1 } }),
    1.5,
    [8],
  ],
];

for (const [name, insurer, horizon, amounts] of BOOKS) {
  t.test(`${name}: every figure is that of Panjer's recursion`, async (t) => {
    const options = { horizon: [horizon], tolerance: 1e-6 };
    const tails = exceedance(insurer, amounts, options);
    const risks = quantiles(
      insurer,
      insurer.portfolio || insurer.model.arrivals.rate > 1000 ? [0.995] : [0.5, 0.995, 0.99999],
      options,
    );
    t.same([tails.converged, risks.converged], [true, true]);
    for (const row of tails.results) {
      const truth = aggregateRow(insurer, row, 10);
      holds(t, row.interval, truth.probability, `tail at ${row.amount}`);
      holds(t, row.stopLossInterval, truth.stopLoss, `stop-loss at ${row.amount}`);
    }
    for (const row of risks.results) {
      const truth = aggregateRow(insurer, row, 10);
      for (const field of ['valueAtRisk', 'tailValueAtRisk']) holds(t, row[`${field}Interval`], truth[field], field);
      for (const [i, line] of (row.lines ?? []).entries()) {
        for (const field of ['contribution', 'standAlone'])
          close(t, line[field], truth.lines[i][field].value, 1e-6, field);
      }
    }
  });
}

t.test("Shevchenko's published quantile of 100 lognormal claims", async (t) => {
  const [row] = quantiles(model(lognormal(2), poisson(100)), [0.999]).results;
  t.equal(row.valueAtRisk.toFixed(1), '5853.1');
});

t.test('an infinite mean has a value at risk, and null for every mean that it enters', async (t) => {
  const answer = quantiles(
    portfolio([
      [lomax(0.8), poisson(10)],
      [sums([0]), poisson(1)],
    ]),
    [0.995],
  );
  const [row] = answer.results;
  holds(t, row.valueAtRiskInterval, within(13561.6243, 2e-7), 'by an FFT, extrapolated');
  t.match(row, { tailValueAtRisk: null, tailValueAtRiskInterval: null, mean: null, standardDeviation: null });
  t.same(
    row.lines.map(({ contribution, standAlone }) => [contribution, standAlone]),
    [
      [null, null],
      [0, 0],
    ],
  );
  t.match(answer, { converged: true, warnings: [{ code: 'infinite-mean' }] });
  t.match(exceedance(model(lomax(0.8), poisson(10)), [100]).results, [{ stopLoss: null, stopLossInterval: null }]);
});

t.test('a heavy tail of 1e-100 is that of one claim', async (t) => {
  const cases = [
    [lomax(2.5), mixed(10, 0.3), 1e40, 1e-99],
    [lomax(0.8), poisson(0.001), 1e121, 0.001 * 1e121 ** -0.8],
    [lognormal(3), poisson(10), 1e28, 10 * normalTail(Math.log(1e28) / 3)],
  ];
  for (const [claims, arrivals, amount, truth] of cases) {
    const { results, converged } = exceedance(model(claims, arrivals), [amount]);
    t.ok(converged);
    holds(t, results[0].interval, within(truth, 1e-12), claims.type);
  }
});

t.test('just beyond the normal range of a million claims, one large claim and the rest add up', async (t) => {
  const [rate, amount] = [1e6, 1.7e6];
  const [mean, deviation, skewness] = [rate * Math.exp(0.5), Math.sqrt(rate) * Math.E, Math.exp(1.5) / Math.sqrt(rate)];
  // Edgeworth's series for the others. Its next term changes the mean below by about 1e-6.
  const density = (z) => (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)) * (1 + (skewness * (z ** 3 - 3 * z)) / 6);
  const tail = (z) => Math.exp(logNormalTail(Math.log(amount - mean - deviation * z)));
  const truth = rate * integrate((z) => density(z) * tail(z), -9, 9, [-3, 0, 3]);
  const { results, converged } = exceedance(model(lognormal(1), poisson(rate)), [amount], { tolerance: 1e-5 });
  t.ok(converged);
  holds(t, results[0].interval, within(truth, 1e-5), 'about 1e-21');
});

t.test('two gamma factors far in the tail, against a quadrature over one of them', async (t) => {
  const book = (rate, more) => portfolio([[gamma(1), mixed(rate, 0.25)]], more);
  const amount = 1000;
  const { results, converged } = exceedance(book(10, { sharedFactor: { cv: 0.2 } }), [amount]);
  // The weight of the factor g is 25²⁵ g²⁴ exp(-25 g) / 24!, by the trapezoidal rule.
  const logFactorial = sum(Array.from({ length: 24 }, (_, k) => Math.log(k + 1)));
  const factors = Array.from({ length: 20 }, (_, k) => 4.2 + 0.4 * k);
  const given = (g) => aggregateRow(book(10 * g), { amount, horizon: 1 }).probability.value;
  const truth =
    0.4 * sum(factors, (g) => Math.exp(25 * Math.log(25) + 24 * Math.log(g) - 25 * g - logFactorial) * given(g));
  t.ok(converged && truth < 1e-100);
  holds(t, results[0].interval, within(truth, 1e-4), 'the tail');
});

t.test('claims under a limit or discounted, against a plain grid', async (t) => {
  const reinsurance = { type: 'excess-of-loss', retention: 2, loading: 0 };
  const insurers = [
    model(lomax(1.5), mixed(2, 0.4), { interestForce: 0.1 }),
    model(lomax(1.5), poisson(2), { reinsurance, interestForce: 0.2 }),
    model(sums([1, 2.5]), poisson(3), { interestForce: 0.3 }),
  ];
  for (const insurer of insurers) {
    const { results, converged } = exceedance(insurer, [3.3], { horizon: [2] });
    const truth = tailOnGrid(insurer.model, results[0]);
    t.ok(converged && truth.upper - truth.lower < 1e-4 * truth.lower);
    holds(t, results[0].interval, truth, insurer.model.claims.type);
  }
});

t.test('a policy limit is a jump of the tail, and can be the value at risk', async (t) => {
  const insurer = model({ type: 'layer', distribution: gamma(1), limit: 2 }, poisson(0.05));
  const { results, converged } = exceedance(insurer, [2 - 1e-9, 2]);
  t.ok(converged);
  close(t, results[0].probability - results[1].probability, 0.05 * Math.exp(-0.05 - 2), 1e-4, 'one claim at the limit');
  // Below the limit, the total is that of the claims without one.
  holds(t, results[0].interval, aggregateRow(model(gamma(1), poisson(0.05)), results[0]).probability, 'just below');
  t.match(quantiles(insurer, [0.995]).results, [{ valueAtRisk: 2, valueAtRiskInterval: { lower: 2, upper: 2 } }]);
});

t.test('atoms with no common step get proved bounds, and none that claims to be narrow at a jump', async (t) => {
  const sizes = [1, Math.SQRT2];
  const weights = poissonWeights(1.5);
  const tail = (amount) => sum(weights, (p, i) => p * sum(weights, (q, j) => (i + j * sizes[1] > amount ? q : 0)));
  const insurer = model(sums(sizes), poisson(3));
  const { results, converged } = exceedance(insurer, [2.5, 9.1]);
  t.ok(converged);
  for (const row of results) {
    t.equal(row.interval.kind, 'bound');
    holds(t, row.interval, within(tail(row.amount), 1e-12), `at ${row.amount}`);
  }
  const jump = exceedance(insurer, [1 + sizes[1] + 1e-12], {}, 2e8);
  t.match(jump, { converged: false, warnings: [{ code: 'not-converged' }] });
  holds(t, jump.results[0].interval, within(tail(2.42), 1e-12), 'just above a sum');
});

t.test('claims of nearly one size leave ripples far finer than the first lattices', async (t) => {
  const insurer = model(gamma(1e4, 1e4), poisson(600));
  const { results, converged } = exceedance(insurer, [660.25, 660.75]);
  t.ok(converged);
  for (const row of results) holds(t, row.interval, aggregateRow(insurer, row).probability, `at ${row.amount}`);
});
