import { parse } from 'csv-parse/sync';
import t from 'tap';
import { columnsOf, toCsv } from '#jobs/batch-table';
import { drawing } from '../../../bench/audit/random-models.js';
import { aggregateRow } from '../../references/aggregate.js';
import { sum } from '../../references/numerics.js';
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
} from './support.js';

t.setTimeout(300_000);

const TYPES = ['gamma', 'lognormal', 'lomax', 'weibull', 'spliced'];

function drawLines(seed, factor = 1) {
  const draw = drawing(seed);
  return draw.list(3, () => [
    { type: 'scaled', distribution: { type: 'layer', distribution: draw.distribution(1, TYPES), limit: 50 }, factor },
    draw.chance(0.5) ? poisson(draw.logBetween(5, 500)) : mixed(draw.logBetween(5, 500), 0.2),
  ]);
}

t.test('contributions add up, lie between the mean and the stand-alone shortfall, and are free of units', async (t) => {
  for (const seed of [1, 2]) {
    const [one, other] = [1, 1e6].map((factor) => quantiles(portfolio(drawLines(seed, factor)), [0.9, 0.995]));
    t.ok(one.converged && other.converged);
    for (const [at, row] of one.results.entries()) {
      close(
        t,
        sum(row.lines, ({ contribution }) => contribution),
        row.tailValueAtRisk,
        1e-12,
        'the sum',
      );
      t.ok(row.lines.every(({ mean, contribution, standAlone }) => mean < contribution && contribution < standAlone));
      close(t, other.results[at].valueAtRisk, 1e6 * row.valueAtRisk, 2e-4, 'in another unit');
      close(t, other.results[at].lines[0].contribution, 1e6 * row.lines[0].contribution, 2e-4, 'in another unit');
    }
  }
});

t.test('the two routes agree, and rows keep their order and come as they were asked for', async (t) => {
  const insurer = portfolio(drawLines(4), { sharedFactor: { cv: 0.1 }, interestForce: 0.03 });
  const { results } = quantiles(insurer, [0.995, 0.6, 0.995], { horizon: [2, 1] });
  t.same(
    results.map(({ level, horizon }) => `${level} ${horizon}`),
    ['0.995 2', '0.995 1', '0.6 2', '0.6 1', '0.995 2', '0.995 1'],
  );
  const [row] = exceedance(insurer, [results[1].valueAtRisk]).results;
  close(t, row.probability, 0.005, 1e-4, 'the tail at the quantile');
  close(t, row.amount + row.stopLoss / 0.005, results[1].tailValueAtRisk, 1e-4, 'the shortfall');
  close(t, results[0].premium, (30 * -Math.expm1(-0.06)) / 0.03, 1e-14, 'the premium');
  t.equal(results[0].capital, results[0].valueAtRisk - results[0].premium);
});

t.test('many rows share their lattices, and the tail falls', async (t) => {
  const amounts = Array.from({ length: 2000 }, (_, i) => i / 5);
  // One lattice for each row would take ten times this work.
  const { results, converged } = exceedance(model(lomax(2), poisson(10)), amounts, {}, 2e8);
  t.ok(converged);
  t.ok(results.every(({ probability }, i) => probability > 0 && probability <= (results[i - 1]?.probability ?? 1)));
});

t.test('when work runs out, the intervals are wide and still true', async (t) => {
  const insurer = model(gamma(2), poisson(10));
  const [risk, tail] = [quantiles(insurer, [0.995], {}, 1), exceedance(insurer, [40], {}, 1)];
  t.same([risk.converged, tail.converged], [false, false]);
  const truth = { ...aggregateRow(insurer, risk.results[0]), ...aggregateRow(insurer, tail.results[0]) };
  for (const field of ['valueAtRisk', 'tailValueAtRisk'])
    holds(t, risk.results[0][`${field}Interval`], truth[field], field);
  holds(t, tail.results[0].interval, truth.probability, 'the tail');
  holds(t, tail.results[0].stopLossInterval, truth.stopLoss, 'the stop-loss');
});

t.test('rows that the work does not reach are bounded by the rows above them', async (t) => {
  const insurer = model(gamma(2), poisson(10));
  const { results } = exceedance(insurer, [1, 2, 60], {}, 1.1e6);
  t.equal(results[1].method, 'bounds');
  for (const row of results) {
    const truth = aggregateRow(insurer, row);
    holds(t, row.interval, truth.probability, 'the tail');
    holds(t, row.stopLossInterval, truth.stopLoss, 'the stop-loss');
  }
  t.ok(results[1].stopLossInterval.upper < 19.4, 'below the mean of 20');
});

t.test('a level that is lost in the rounding of 1 is not taken for no claim at all', async (t) => {
  const { results, converged } = quantiles(model(gamma(2), poisson(100)), [1e-20]);
  t.notOk(converged);
  t.ok(results[0].valueAtRiskInterval.upper > 50);
});

t.test('claims of 0, and a tail below the range of numbers', async (t) => {
  t.match(exceedance(model(sums([0]), poisson(3)), [0]), {
    converged: true,
    results: [{ probability: 0, interval: { lower: 0, upper: 0 }, stopLoss: 0 }],
  });
  t.match(exceedance(model(gamma(2), poisson(10)), [1e4]), { converged: true, warnings: [{ code: 'underflow' }] });
});

t.test('slips are warned of', async (t) => {
  const codes = ({ warnings }) => warnings.map(({ code }) => code);
  t.same(codes(quantiles(model(gamma(2), poisson(1)), [0.5])), []);
  t.match(quantiles(model(gamma(2), poisson(1)), [0.005]).warnings, [{ code: 'low-level', message: /give 0\.995/ }]);
  const mistyped = model({ type: 'lognormal', meanlog: 100, sdlog: 10 }, poisson(1));
  for (const answer of [quantiles(mistyped, [0.995]), exceedance(mistyped, [1000])]) {
    t.ok(answer.warnings.some(({ message }) => /meanlog/.test(message)));
  }
});

t.test('what cannot be computed is refused with its field and its cause', async (t) => {
  const plain = model(gamma(2), poisson(1));
  const renewal = model(gamma(2), { type: 'renewal', waiting: gamma(2) });
  const steps = [0, 5].map((from) => ({ from, rate: 9 - from }));
  const stepped = model(gamma(2), poisson(1), { premium: { type: 'stepped', steps } });
  const lasting = portfolio([[gamma(2), mixed(1, 0.2, 0.3)]], { sharedFactor: { cv: 0.2, period: 1e-4 * Math.PI } });
  const refusals = [
    [() => quantiles(renewal, [0.9]), '/model/arrivals', /renewal arrivals/],
    [() => exceedance(renewal, [1]), '/model/arrivals', /renewal arrivals/],
    [() => quantiles(stepped, [0.9]), '/model/premium', /`stepped`/],
    [() => quantiles(plain, [0.9], { method: 'simulation' }), '/method', /never simulated/],
    [() => quantiles(lasting, [0.9], { horizon: [2] }), '/horizon', /last across draws/],
    [() => quantiles(plain, [0.9], { horizon: [1, 1e13] }), '/horizon/1', /expected claims/],
    [() => quantiles(model(gamma(2), mixed(1, 1, 1e-4), { interestForce: 0.1 }), [0.9]), '/horizon', /4000 periods/],
  ];
  for (const [call, pointer, message] of refusals) t.throws(call, { pointer, message });
  t.same(exceedance(stepped, [3]).results, exceedance(plain, [3]).results, 'the tail does not depend on the premium');
});

t.test("a batch's table has columns for each line, and leaves what is infinite empty", async (t) => {
  const answer = quantiles(
    portfolio([
      [gamma(2), poisson(3)],
      [lomax(0.9), poisson(1)],
    ]),
    [0.9, 0.99],
  );
  const outcome = { succeeded: true, json: Buffer.from(JSON.stringify(answer)) };
  const items = [{ index: 0, head: { operation: 'aggregate/quantiles' }, outcome }];
  const rows = parse(Buffer.from(toCsv(items, columnsOf(items), true)), { columns: true });
  t.has(
    rows,
    answer.results.map(({ valueAtRisk, lines }) => ({
      valueAtRisk: String(valueAtRisk),
      tailValueAtRisk: '',
      'lines.line 0.contribution': String(lines[0].contribution),
      'lines.line 1.contribution': '',
    })),
  );
});
