import t from 'tap';
import { isoDate } from '#core/fitting/reading/table';
import { codes, draw, fit, near } from './support.js';

const START = Date.UTC(2016, 0, 1) / 864e5;
const DAYS = 1461;

const fitDates = (dates, options) =>
  fit({ amounts: dates.map((_, i) => 1 + (i % 97)), dates, families: ['exponential'], ...options });

const scattered = (count, place, seed) =>
  draw(count, (random) => isoDate(START + Math.floor(DAYS * place(random.uniform()))), seed);
const arrivalCodes = (answer) => codes(answer).filter((code) => /poisson|date|arrival/.test(code));

t.test('the rate is the claims used over the period observed', async (t) => {
  const dates = ['2016-01-01', '2017-06-10', null, '2019-12-31'];
  const answer = fitDates(dates);
  t.strictSame([answer.arrivalRate, answer.model.arrivals.rate], [1, 1]);
  t.has(answer.arrivals, { years: 4, standardError: 0.5, from: '2016-01-01', to: '2019-12-31' });
  t.strictSame(
    answer.arrivals.byYear.map(({ count }) => count),
    [1, 1, 0, 1],
  );
  t.strictSame(arrivalCodes(answer), ['undated-claims']);
  t.equal(fitDates(dates, { observedYears: 8 }).arrivalRate, 0.5);
  t.equal(fitDates(dates, { reportingThreshold: 1.5, observedFrom: '2016-01-01' }).arrivalRate, 0.75);

  const later = fitDates(dates, { observedFrom: '2017-01-01', observedTo: '2020-12-31' });
  t.equal(later.arrivalRate, 0.75);
  t.strictSame(later.source.leftOut, [
    { reason: 'outside-period', count: 1, examples: [{ line: 1, value: '2016-01-01' }] },
  ]);
});

t.test('a year, quarter or month stands for the whole of it', async (t) => {
  for (const dates of [
    ['2016', '2019'],
    ['2016-12-31', '2019-12-31'],
    ['2016Q1', '2019Q4'],
    ['Jan 2016', '2019-12'],
  ]) {
    t.equal(fitDates(dates).arrivals.years, 4, dates.join());
  }
});

t.test('without a period there is no rate', async (t) => {
  for (const answer of [fit({ amounts: [1, 2] }), fitDates(['2020-03-05', '2020-03-05'])]) {
    t.strictSame(
      [answer.arrivalRate, answer.model.arrivals.rate, arrivalCodes(answer)],
      [null, 1, ['no-arrival-rate']],
    );
  }
});

t.test('counts far from Poisson get a warning, and Poisson ones do not', async (t) => {
  for (let seed = 1; seed <= 20; seed++) t.strictSame(arrivalCodes(fitDates(scattered(20 * seed, (u) => u, seed))), []);
  t.strictSame(arrivalCodes(fitDates(scattered(800, (u) => u ** 0.7))), ['not-poisson'], 'growth');
  t.strictSame(
    arrivalCodes(fitDates([...scattered(400, (u) => u), ...Array(60).fill('2017-10-29')])),
    ['not-poisson'],
    'a storm',
  );
  t.strictSame(
    arrivalCodes(fitDates(Array.from({ length: 400 }, (_, i) => isoDate(START + 3 * i)))),
    ['not-poisson'],
    'regular',
  );
  t.ok(arrivalCodes(fitDates([...scattered(400, (u) => u), '1919-05-02'])).includes('date-gap'), 'a mistyped year');
});

t.test('the test of the counts agrees with R', async (t) => {
  // chisq.test(c(30, 50, 20, 45), p = c(366, 365, 365, 365) / 1461), with its p-value doubled.
  const dates = [30, 50, 20, 45].flatMap((count, i) => Array(count).fill(String(2016 + i)));
  const { period, index, pValue } = fitDates(dates).arrivals.dispersion;
  t.equal(period, 'year');
  near(t, index, 15.73184 / 3, 1e-6, 'index');
  near(t, pValue, 2 * 0.001286948, 1e-6, 'p-value');
});
