import t from 'tap';
import { sparseGrid } from '#core/aggregate/sparse-grid';
import { factorMoments, simulateFactors } from '../../references/factor-portfolio.js';
import { sum } from '../../references/numerics.js';
import { close, exceedance, gamma, mixed, poisson, portfolio, quantiles } from './support.js';

t.setTimeout(300_000);

const once = [gamma(2), mixed(4, 0.3)];
const plain = [gamma(3), poisson(3)];
const periodic = (period) => [gamma(3), mixed(3, 0.4, period)];
const yearly = { sharedFactor: { cv: 0.3, period: 1 } };
const discounted = { ...yearly, interestForce: 0.2 };

t.test('the mean and the standard deviation are those of the closed form, for any periods', async (t) => {
  const owns = [
    [once, plain],
    [once, once, once],
    [once, once, periodic(0.5)],
    [periodic(2), periodic(0.8), plain],
  ];
  for (const lines of owns) {
    for (const more of [{}, { sharedFactor: { cv: 0.3 } }, yearly, discounted]) {
      const insurer = portfolio(lines, more);
      // Moments take no work.
      for (const { horizon, mean, standardDeviation } of quantiles(insurer, [0.9], { horizon: [2.5, 6] }, 1).results) {
        const truth = factorMoments(insurer.portfolio, horizon);
        close(t, mean, truth.mean, 1e-12, 'the mean');
        close(t, standardDeviation ** 2, truth.variance, 1e-9, 'the variance');
      }
    }
  }
});

t.test('twice the integral of the stop-loss is the second moment', async (t) => {
  for (const insurer of [
    portfolio([once, plain], { sharedFactor: { cv: 0.3 } }),
    portfolio([once, plain], discounted),
    portfolio([once, periodic(0.25)], { sharedFactor: { cv: 0.3, period: 0.25 } }),
    portfolio([once, once, periodic(0.5)], yearly),
    portfolio([once, once, periodic(0.8)], discounted),
  ]) {
    const amounts = Array.from({ length: 101 }, (_, i) => 2 * i);
    const { results, converged } = exceedance(insurer, amounts, { horizon: [1.5], tolerance: 1e-3 });
    t.ok(converged);
    const simpson = (4 / 3) * sum(results, ({ stopLoss }, i) => stopLoss * (i === 0 ? 1 : i % 2 ? 4 : 2));
    const { mean, variance } = factorMoments(insurer.portfolio, 1.5);
    close(t, simpson, variance + mean ** 2, 1e-5, 'the second moment');
  }
});

t.test(
  'with three lasting factors and interest, the tail and the contributions are those of a simulation',
  async (t) => {
    const insurer = portfolio([once, [gamma(5), mixed(1, 0.5)], periodic(1.2)], discounted);
    const [paths, horizon, tail] = [50_000, 1.5, []];
    const { results, converged } = quantiles(insurer, [0.9], { horizon: [horizon] });
    const [{ valueAtRisk, valueAtRiskInterval, lines }] = results;
    t.same([converged, valueAtRiskInterval.kind], [true, 'estimate']);
    simulateFactors(insurer.portfolio, horizon, paths, 1, (parts) => {
      if (sum(parts, (part) => part) > valueAtRisk) tail.push(parts);
    });
    close(t, tail.length / paths, 0.1, 4 * Math.sqrt(9 / paths), 'the tail');
    lines.forEach(({ contribution }, i) => {
      const standardError = Math.sqrt(sum(tail, (parts) => (parts[i] - contribution) ** 2)) / tail.length;
      const mean = sum(tail, (parts) => parts[i]) / tail.length;
      close(t, mean, contribution, (4 * standardError) / contribution, 'a contribution');
    });
  },
);

t.test('a sparse grid integrates moments of beta variables exactly, at each of its three levels', async (t) => {
  const variables = [
    { a: 0.5, b: 0.5, ratio: 0.3 },
    { a: 30, b: 2, ratio: 0.3 },
    { a: 1, b: 1, ratio: 0 },
  ];
  const moment = ({ a, b }, power) => (power === 0 ? 1 : (a / (a + b)) * moment({ a: a + 1, b }, power - 1));
  const product = (f) => [4, 3, 1].reduce((all, power, i) => all * f(variables[i], power, i), 1);
  for (const back of [0, 1, 2]) {
    const found = sum(
      sparseGrid(variables, 4),
      ({ values, weights }) => weights[back] * product((each, power, i) => (values.get(i) ?? moment(each, 1)) ** power),
    );
    close(t, found, product(moment), 1e-12, 'the mixed moment');
  }
});
