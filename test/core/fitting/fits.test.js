import { readFileSync } from 'node:fs';
import t from 'tap';
import { createDistribution } from '#core/distributions/create';
import { FAMILIES } from '#core/fitting/likelihood/families';
import { createSample, tally } from '#core/fitting/likelihood/sample';
import { findOptimum } from '#core/fitting/likelihood/search';
import { codes, draw, fit, fitOf, near, refusal } from './support.js';

const R = JSON.parse(readFileSync(new URL('fixtures/r-fits.json', import.meta.url)));

const sum = (values) => values.reduce((a, b) => a + b, 0);
const drawFrom = (spec, count, seed) => draw(count, createDistribution(spec, '').sampler(), seed);

t.test('estimates, standard errors and statistics agree with R', async (t) => {
  for (const [name, { options, fits }] of Object.entries(R.cases)) {
    const answer = fit({ amounts: R.amounts, ...options });
    for (const [family, wanted] of Object.entries(fits)) {
      const found = fitOf(answer, family);
      const label = `${family}, ${name}`;
      if (family === 'lomax' && wanted.estimates[0] > 1e6) {
        // R has run off towards the exponential, and stopped at no particular point.
        t.ok(found.atBoundary, label);
        near(t, found.logLikelihood, wanted.logLikelihood, 1e-6, label);
        continue;
      }
      found.parameters.forEach(({ name, estimate, standardError }, i) => {
        near(t, estimate, wanted.estimates[i], 2e-5, `${label}: ${name}`);
        near(t, standardError, wanted.standardErrors[i], 1e-3, `${label}: error of ${name}`);
      });
      near(t, found.logLikelihood, wanted.logLikelihood, 1e-10, label);
      near(t, found.aic, 2 * wanted.estimates.length - 2 * wanted.logLikelihood, 1e-10, `${label}: AIC`);
      for (const statistic of ['kolmogorovSmirnov', 'andersonDarling'].filter((key) => key in wanted)) {
        near(t, found[statistic], wanted[statistic], 1e-4, `${label}: ${statistic}`);
      }
    }
    t.ok(
      answer.fits.every(({ aic }, i) => i === 0 || aic > answer.fits[i - 1].aic - 1e-5),
      'ranked',
    );
  }
});

const TRUTHS = [
  { type: 'exponential', rate: 0.2 },
  { type: 'gamma', shape: 0.6, rate: 0.05 },
  { type: 'erlang', shape: 3, rate: 0.5 },
  { type: 'weibull', shape: 2.5, scale: 7 },
  { type: 'lognormal', meanlog: 1.5, sdlog: 0.8 },
  { type: 'lomax', shape: 2.5, scale: 9 },
  { type: 'pareto1', shape: 1.4, min: 2 },
  { type: 'generalized-pareto', shape: -0.25, scale: 6, location: 2 },
  { type: 'burr', shape1: 0.7, shape2: 3, scale: 5 },
  { type: 'loggamma', shapelog: 4, ratelog: 2.5 },
  { type: 'inverse-gaussian', mean: 6, shape: 8 },
  { type: 'benktander1', a: 0.8, b: 0.3 },
  { type: 'benktander2', a: 0.3, b: 0.6 },
  { type: 'uniform', min: 2, max: 15 },
];

t.test('every family recovers itself from truncated and censored claims', async (t) => {
  for (const truth of TRUTHS) {
    const amounts = drawFrom(truth, 5000);
    const { fits, count, total } = fit({ amounts, reportingThreshold: 2, policyLimit: 12, families: [truth.type] });
    const [{ parameters, distribution, groundUp, reportedShare, logLikelihood, mean, qq }] = fits;
    for (const { name, estimate, standardError } of parameters) {
      t.ok(
        Math.abs(estimate - truth[name]) <= 4 * standardError,
        `${truth.type} ${name}: ${estimate} ± ${standardError}`,
      );
    }
    const loss = createDistribution(groundUp, '');
    const recorded = createDistribution(distribution, '');
    const terms = amounts
      .filter((x) => x >= 2)
      .map((x) => Math.log(x < 12 ? recorded.density(x) : recorded.atoms.probabilities[0]));
    near(t, sum(terms), logLikelihood, 1e-9, `${truth.type}: the likelihood is that of the distribution given out`);
    near(t, reportedShare, loss.tail(2), 1e-12, 'reported share');
    near(t, mean, total / count, 0.01, 'mean of a recorded claim');
    near(t, qq[20].fitted, recorded.tailQuantile(qq[20].observedTail), 1e-8, 'fitted quantile');
    near(t, qq[20].fittedTail, recorded.tail(qq[20].observed), 1e-9, 'fitted tail');
  }
});

t.test('a condensed sample has the optimum of the whole', async (t) => {
  const amounts = drawFrom(TRUTHS[8], 6000);
  const sample = createSample(tally(amounts), tally([]), 0);
  for (const family of ['gamma', 'weibull', 'lognormal', 'generalized-pareto', 'burr']) {
    const problem = FAMILIES[family](sample);
    const whole = problem.spec(findOptimum(problem, sample).coordinates);
    for (const { name, estimate } of fit({ amounts, families: [family] }).fits[0].parameters) {
      near(t, estimate, whole[name], 1e-5, `${family} ${name}`);
    }
  }
});

t.test('fits are free of the money unit and of the order of the claims', async (t) => {
  const inUnit = (unit) =>
    fit({ amounts: R.amounts.map((x) => x * unit), reportingThreshold: 2 * unit, policyLimit: 40 * unit });
  const base = inUnit(1);
  for (const unit of [1e-9, 1e9, 1e90]) {
    const scaled = inUnit(unit);
    t.equal(scaled.modelFamily, base.modelFamily);
    for (const { family, aic, mean, atBoundary, kolmogorovSmirnov } of base.fits) {
      if (/loggamma|benktander/.test(family)) continue;
      const other = fitOf(scaled, family);
      near(t, other.aic - 2 * (base.count - base.censoredCount) * Math.log(unit), aic, 1e-9, `${family} AIC`);
      near(t, other.mean / unit, mean, 1e-6, `${family} mean`);
      near(t, other.kolmogorovSmirnov, kolmogorovSmirnov, 1e-4, `${family} distance`);
      t.equal(other.atBoundary, atBoundary);
    }
  }
  t.strictSame(fit({ amounts: R.amounts.toReversed() }), fit({ amounts: R.amounts }));
});

t.test('a fit that runs to a boundary says so', async (t) => {
  const light = fit({ amounts: drawFrom(TRUTHS[3], 300) });
  const lomax = fitOf(light, 'lomax');
  t.match(lomax, { atBoundary: true, warnings: [{ code: 'boundary', message: /towards an `exponential`/ }] });
  t.strictSame(
    lomax.parameters.map(({ standardError }) => standardError),
    [null, null],
  );
  near(t, lomax.deltaAic, fitOf(light, 'exponential').deltaAic + 2, 1e-4, 'the limit, with a parameter more');

  // Logarithms more spread out than exponential ones, which no lognormal or Weibull tail can follow.
  const heavy = fit({
    amounts: draw(400, (random) => Math.exp(random.exponential() ** 1.5 / 3)),
    reportingThreshold: 1,
  });
  for (const family of ['gamma', 'weibull', 'lognormal']) t.ok(fitOf(heavy, family).atBoundary, family);
  t.notOk(fitOf(heavy, heavy.modelFamily).atBoundary);
});

t.test('the model keeps a heavy tail, and does not end at the largest of a few claims', async (t) => {
  const few = fit({ amounts: [3, 4, 6, 7, 9, 10] });
  t.equal(few.fits[0].family, 'uniform');
  t.equal(createDistribution(few.model.claims, '').max, Infinity);
  t.ok(codes(few).includes('best-fit-passed-over') && codes(few).includes('small-sample'));

  const wild = fit({ amounts: drawFrom({ type: 'lomax', shape: 0.7, scale: 1 }, 500), observedYears: 5, loading: 0.2 });
  t.ok(codes(wild).includes('infinite-mean'));
  near(t, wild.model.premium.rate, (1.2 * wild.total) / 5, 1e-12, 'premium');
});

t.test('equal amounts, ties, and hints of a limit or a threshold', async (t) => {
  for (const amounts of [[7], [7, 7, 7, 7], [0.3, 0.1 + 0.2]]) {
    const answer = fit({ amounts });
    t.strictSame(answer.model.claims, { type: 'constant', value: amounts.at(-1) });
    t.equal(answer.fits.length, 1);
  }
  t.equal(fit({ amounts: [1, 3] }).modelFamily, 'exponential');
  const amounts = drawFrom(TRUTHS[4], 1000);
  const hints = (amounts, options) => codes(fit({ amounts, observedYears: 1, families: ['lognormal'], ...options }));
  t.strictSame(hints(amounts), []);
  t.ok(hints(amounts.map((x) => Math.min(x, 20))).includes('possible-policy-limit'));
  t.strictSame(
    hints(
      amounts.map((x) => Math.min(x, 20)),
      { policyLimit: 20 },
    ),
    [],
  );
  t.ok(hints([...amounts, sum(amounts)]).includes('dominant-claim'));
  t.ok(hints(amounts.filter((x) => x > 5)).includes('possible-threshold'));
  t.ok(hints(amounts.map((x, i) => (i % 5 ? x : 4))).includes('repeated-amounts'));
});

t.test('limits that differ give the claim as it is paid', async (t) => {
  for (const limitOf of [(i) => [4, 9, null][i % 3], (i) => 3 + (i % 500) / 25]) {
    const amounts = drawFrom(TRUTHS[4], 6000);
    const answer = fit({ amounts, policyLimits: amounts.map((_, i) => limitOf(i)), families: ['lognormal'] });
    near(t, answer.fits[0].mean, answer.total / answer.count, 0.02, 'mean');
    near(t, answer.tail.mean, answer.total / answer.count, 0.02, 'spliced mean');
    t.ok(answer.fits[0].kolmogorovSmirnov < 0.02, 'the fit follows the Kaplan-Meier estimate');
  }
});

t.test('the tail is spliced to the claims themselves', async (t) => {
  const amounts = drawFrom({ type: 'lomax', shape: 2, scale: 10 }, 20_000);
  const { tail, thresholds } = fit({ amounts, tailThreshold: 20, families: ['exponential'] });
  const [small, large] = [amounts.filter((x) => x <= 20), amounts.filter((x) => x > 20)];
  t.equal(tail.count, large.length);
  t.ok(Math.abs(tail.shape - 0.5) < 4 * tail.parameters[0].standardError);
  near(t, tail.parameters[0].standardError, (1 + tail.shape) / Math.sqrt(tail.count), 0.05, 'asymptotic error');
  const tailMean = 20 + tail.scale / (1 - tail.shape);
  near(t, tail.mean, (sum(small) + large.length * tailMean) / amounts.length, 1e-10, 'grouping keeps the mean');
  t.ok(tail.distribution.body.values.length <= 2500);
  near(t, createDistribution(tail.distribution, '').tail(20), large.length / amounts.length, 1e-12, 'tail weight');

  t.ok(thresholds.length > 50 && thresholds.length <= 100);
  for (const { threshold, count, hill, meanExcess, meanExcessStandardError } of [
    thresholds[0],
    thresholds[40],
    thresholds.at(-1),
  ]) {
    const above = amounts.filter((x) => x > threshold);
    t.equal(count, above.length);
    near(t, hill, sum(above.map((x) => Math.log(x / threshold))) / count, 1e-10, 'Hill');
    near(t, meanExcess, sum(above) / count - threshold, 1e-10, 'mean excess');
    const variance = sum(above.map((x) => (x - threshold - meanExcess) ** 2)) / (count - 1);
    near(t, meanExcessStandardError, Math.sqrt(variance / count), 1e-9, 'its error');
  }
});

t.test('a request that makes no sense names its field', async (t) => {
  const amounts = [1, 2, 4, 8];
  const cases = [
    [{}, '/amounts'],
    [{ amounts, file: 'NQ==' }, '/amounts'],
    [{ amounts: [0, -1] }, '/amounts'],
    [{ amounts: [1, 1e200] }, '/amounts/1'],
    [{ amounts: Array(2_000_001).fill(1) }, '/amounts'],
    [{ amounts, dates: ['2020-01-01'] }, '/dates'],
    [{ amounts: [1, 2], dates: ['2020-01-01', '2021-02-29'] }, '/dates/1'],
    [{ amounts, sheet: 'One' }, '/sheet'],
    [{ amounts, reportingThreshold: 9 }, '/reportingThreshold'],
    [{ amounts, policyLimit: 1 }, '/policyLimit'],
    [{ amounts, policyLimit: 2, reportingThreshold: 2 }, '/policyLimit'],
    [{ amounts, tailThreshold: 3 }, '/tailThreshold'],
    [{ amounts, families: ['loggamma'] }, '/families'],
    [{ amounts, observedFrom: '2020-13-01' }, '/observedFrom'],
    [{ amounts, observedFrom: '2021-01-01', observedTo: '2020-01-01' }, '/observedTo'],
  ];
  for (const [request, pointer] of cases) t.equal(refusal(() => fit(request)).split(':')[0], pointer);
});
