import t from 'tap';
import { createDistribution } from '#core/distributions/create';
import { readClaims } from '#core/fitting/read-claims';
import { isoDate } from '#core/fitting/reading/table';
import { claimsUpload } from '#core/fitting/upload';
import { codes, draw, fit, fitOf, near, refusal } from './support.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const lists = (rows) => Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));

/** Lognormal(7, 1.2) losses that reached their deductible, capped at their limit. */
const covered = (count, deductible, seed) =>
  draw(
    count,
    (random) => ({
      amounts: Math.exp(7 + 1.2 * random.normal()),
      deductibles: deductible(random.uniform()),
      policyLimits: random.uniform() < 0.5 ? 20_000 : null,
      dates: isoDate(16_436 + Math.floor(3652 * random.uniform())),
    }),
    seed,
  ).filter(({ amounts, deductibles }) => amounts >= deductibles);
const threeDeductibles = (u) => [0, 1000, 5000][Math.floor(3 * u)];

t.test('each claim is truncated at its own deductible', async (t) => {
  const rows = covered(400, (u) => 500 + 1000 * Math.floor(3 * u), 1);
  const answer = fit({ ...lists(rows), families: ['exponential', 'pareto1', 'lognormal'] });
  const capped = ({ amounts, policyLimits }) => Math.min(amounts, policyLimits ?? Infinity);
  const exact = rows.filter((row) => capped(row) !== row.policyLimits).length;
  const estimate = (family) => fitOf(answer, family).parameters[0].estimate;
  near(t, estimate('exponential'), exact / sum(rows.map((row) => capped(row) - row.deductibles)), 1e-12, 'closed form');
  near(
    t,
    estimate('pareto1'),
    exact / sum(rows.map((row) => Math.log(capped(row) / row.deductibles))),
    1e-12,
    'closed form',
  );
  for (const { threshold, hill } of answer.thresholds.filter((point) => point.hill).filter((_, i) => i % 20 === 19)) {
    const above = rows.filter((row) => capped(row) > threshold);
    const logs = sum(above.map((row) => Math.log(capped(row) / Math.max(threshold, row.deductibles))));
    near(t, hill, logs / above.filter((row) => capped(row) !== row.policyLimits).length, 1e-10, 'Hill');
  }
  // The recorded claim is the mean over the claims of each one's own truncated and capped law.
  const { groundUp, distribution, reportedShare } = fitOf(answer, 'lognormal');
  const [loss, recorded] = [groundUp, distribution].map((spec) => createDistribution(spec, ''));
  for (const x of [700, 2000, 9000, 30_000]) {
    const tails = rows.map((row) =>
      x >= (row.policyLimits ?? Infinity) ? 0 : Math.min(1, loss.tail(x) / loss.tail(row.deductibles)),
    );
    near(t, recorded.tail(x), sum(tails) / rows.length, 1e-10, `tail at ${x}`);
  }
  near(t, reportedShare, rows.length / sum(rows.map((row) => 1 / loss.tail(row.deductibles))), 1e-12, 'share');
});

t.test('the ground-up law is found under a few deductibles, and under thousands', async (t) => {
  for (const deductible of [threeDeductibles, (u) => 100 + 4000 * u]) {
    const rows = covered(12_000, deductible, 2);
    const answer = fit({ ...lists(rows), families: ['lognormal', 'weibull', 'gamma'], tailThreshold: 3000 });
    const [{ family, parameters, kolmogorovSmirnov, mean, qq }] = answer.fits;
    t.equal(family, 'lognormal');
    for (const [i, truth] of [7, 1.2].entries())
      t.ok(Math.abs(parameters[i].estimate - truth) < 3 * parameters[i].standardError);
    t.ok(kolmogorovSmirnov < 0.02 && answer.tail.kolmogorovSmirnov < 0.04, 'the distances allow for the truncation');
    for (const fitted of [mean, answer.tail.mean]) near(t, fitted, answer.total / answer.count, 0.03, 'mean');
    for (const point of [qq[5], qq[15], qq[25]]) near(t, point.fitted, point.observed, 0.06, 'quantile');
  }
});

t.test('one deductible for all is a reporting threshold, and a column is the list', async (t) => {
  const { amounts, deductibles } = lists(covered(100, () => 800, 3));
  const { fits } = fit({ amounts, reportingThreshold: 800 });
  t.strictSame(fit({ amounts, deductibles }).fits, fits);
  const file = btoa(`Loss,Excess\n${amounts.map((amount) => `${amount},800`).join('\n')}\n300,800`);
  const answer = fit({ file, deductibleColumn: 'Excess' });
  t.strictSame(answer.fits, fits);
  t.ok(codes(answer).includes('below-deductible'));
  t.ok(codes(readClaims({ file })).includes('unused-deductible-column'));
});

t.test('inflation moves each amount, threshold and limit', async (t) => {
  const request = {
    amounts: [1000, 5000, 700],
    dates: ['2018', '2019', '2020'],
    reportingThreshold: 500,
    policyLimit: 3000,
    inflation: 0.1,
  };
  const rounded = (list) => Array.from(list, Math.round);
  const claims = readClaims({ ...request, indexTo: 2020 });
  t.strictSame([claims.amounts, claims.thresholds, claims.limits].map(rounded), [
    [700, 1210, 3300],
    [500, 605, 550],
    [3000, 3630, 3300],
  ]);
  t.equal(claims.sample.censored.count, 1);
  const smallest = (options) => readClaims({ ...request, ...options }).amounts[0];
  near(t, smallest({}), 700 * 1.1 ** 0.5, 1e-12, 'from the middle of the year to the end of the observation');
  near(t, smallest({ observedTo: '2021-12-31' }), 700 * 1.1 ** 1.5, 1e-12, 'to a given end');
  near(
    t,
    smallest({ dates: ['2018-05-05', '2019-08-09', '2021-03-01'], indexTo: '2023-03-01' }),
    847,
    1e-12,
    'from day to day',
  );
  t.ok(codes(readClaims({ ...request, inflation: 3 })).includes('high-inflation'));
  t.match(
    refusal(() => readClaims({ amounts: [1, 2], inflation: 0.1 })),
    /^\/inflation: .*date/,
  );
  t.match(
    refusal(() => readClaims({ amounts: [1, 2], indexTo: '2020' })),
    /^\/inflation/,
  );
  t.match(
    refusal(() => smallest({ indexTo: '2021-02-30' })),
    /^\/indexTo/,
  );

  const piled = { amounts: [5, 7, 9, 9, 9], dates: ['2016', '2017', '2018', '2019', '2020'], inflation: 0.1 };
  t.ok(codes(readClaims(piled)).includes('possible-policy-limit'), 'a pile-up is seen before it is indexed');
});

t.test('the rate is that at the exposure ahead', async (t) => {
  const dates = [100, 200, 300, 400].flatMap((count, i) => Array(count).fill(String(2016 + i)));
  const request = { amounts: dates.map((_, i) => 1 + i), dates };
  const exposure = { 2016: 10, 2017: 20, 2018: 30, 2019: 40 };
  const claims = readClaims({ ...request, exposure, exposureAhead: 50 });
  near(t, claims.rate, 500, 1e-3, 'rate');
  near(t, claims.arrivals.standardError, 500 / Math.sqrt(1000), 1e-3, 'its error');
  t.strictSame(
    claims.arrivals.byYear.map((year) => year.exposure),
    [10, 20, 30, 40],
  );
  for (const { count, exposure } of claims.yearlyCounts) near(t, claims.rate * exposure, count, 3e-3, 'expected count');
  t.strictSame(
    [codes(readClaims(request)).includes('not-poisson'), codes(claims).includes('not-poisson')],
    [true, false],
  );

  const query = readClaims(
    claimsUpload.toRequest(Buffer.from('amount\n5\n7\n9\n'), 'text/csv', { exposure: '2017:1, 2018:2.0' }),
  );
  near(t, query.rate, 2, 1e-3, 'without dates, and at the last volume');
  t.ok(codes(query).includes('exposure-assumed'));
  const half = readClaims({ ...request, exposure, observedFrom: '2019-01-01', observedTo: '2019-07-02' });
  near(t, half.rate, 800, 3e-3, 'half a year');
  t.ok(['partial-exposure', 'unused-exposure'].every((code) => codes(half).includes(code)));
  const sparse = { amounts: [1, 2, 3, 4], dates: ['2016-03-05', '2016-11-11', '2017-02-02', '2017-09-09'] };
  near(t, readClaims({ ...sparse, exposure: { 2016: 1, 2017: 1 } }).rate, 2, 1e-3, 'whole years');

  for (const [options, message] of [
    [{ exposure: { 2016: 1, 2019: 1 } }, /^\/exposure: .*lacks 2017, 2018/],
    [{ exposure: { ...exposure, 2017: 0 } }, /^\/exposure: .*2017 is 0/],
    [{ exposure: { next: 1 } }, /^\/exposure: "next"/],
    [{ exposureAhead: 5 }, /^\/exposure: /],
    [{ exposure, exposureAhead: 1e300 }, /one unit/],
  ]) {
    t.match(
      refusal(() => readClaims({ ...request, ...options })),
      message,
    );
  }
  t.match(
    refusal(() => claimsUpload.toRequest(Buffer.from(''), '', { exposure: '2017:1,500' })),
    /^\/exposure: "500"/,
  );
});

t.test('nothing depends on the order of the rows', async (t) => {
  // Rounding makes ties, and the last bits near ties.
  const rows = covered(3000, threeDeductibles, 4).map((row, i) => ({
    ...row,
    amounts: 100 * Math.ceil(row.amounts / 100) + 1e-9 * (i % 3),
    dates: i % 50 ? row.dates : null,
  }));
  for (const options of [{}, { inflation: 0.04 }]) {
    const claims = readClaims({ ...lists(rows), ...options });
    t.ok(
      claims.amounts.every((amount, i) => !(amount < claims.amounts[i - 1])),
      'rising',
    );
    const text = (found) => JSON.stringify(found);
    t.ok(text(readClaims({ ...lists(rows.toReversed()), ...options })) === text(claims));
  }
});
