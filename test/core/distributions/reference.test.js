import { readFileSync } from 'node:fs';
import t from 'tap';
import { burr, Comparisons, create, inverseGaussian, loggamma, lognormal, lomax, pareto1, weibull } from './laws.js';

const cases = JSON.parse(readFileSync(new URL('reference.json', import.meta.url), 'utf8'));

t.test('tail, cdf, density, limited mean and stop loss match mpmath', async (t) => {
  const compare = new Comparisons();
  for (const { spec, rows } of cases) {
    const law = create(spec);
    for (const [x, ...values] of rows) {
      for (const [i, name] of ['tail', 'cdf', 'density', 'limitedMean', 'stopLoss'].entries()) {
        compare.close(`${JSON.stringify(spec)} ${name}(${x})`, law[name](x), values[i] ?? Infinity, 2e-13);
      }
    }
  }
  t.same(compare.failures, []);
});

t.test('parameters mean what they do in actuar', async (t) => {
  // The tail and the limited mean at 4, and the second moment, from actuar 3.3-2.
  const expected = [
    [burr(2, 1.5, 3), 0.1550490528785501, 1.945110749748567, 14.51039491387374],
    [loggamma(2, 3.5), 0.04571898643687204, 1.869349621701005, 5.444444444444444],
    [inverseGaussian(2, 3), 0.09908948636645898, 1.821584456656289, 6.666666666666666],
    [pareto1(2.5, 3), 0.4871392896287468, 3.700961894323342, 45],
    [lomax(2.5, 3), 0.1202425109463632, 1.438868282250306, 24],
    [weibull(0.7, 3), 0.2943203910521821, 2.056259410614632, 45.26230231926276],
  ];
  const compare = new Comparisons();
  for (const [spec, tail, limitedMean, moment] of expected) {
    const law = create(spec);
    compare.close(`${spec.type} tail`, law.tail(4), tail, 1e-14);
    compare.close(`${spec.type} limited mean`, law.limitedMean(4), limitedMean, 1e-14);
    compare.close(`${spec.type} moment`, law.moment(2), moment, 1e-14);
  }
  t.same(compare.failures, []);
});

t.test('generating functions without a closed form match quadrature by mpmath', async (t) => {
  const expected = [
    [lognormal(0, 1), -1, -0.9629724005003037, 0.6780661146015575],
    [lognormal(0, 1), -1e6, -77.42706431955465, 1.1420707096971078e-5],
    [lomax(0.3, 1), -1e-9, -0.002593319209328877, 779004.4310855636],
    [weibull(2, 1), 40, 404.26124439703864, 20.025],
  ];
  const compare = new Comparisons();
  for (const [spec, s, logMgf, tiltedMean] of expected) {
    compare.close(`${spec.type} logMgf(${s})`, create(spec).logMgf(s), logMgf, 1e-13);
    compare.close(`${spec.type} tiltedMean(${s})`, create(spec).tiltedMean(s), tiltedMean, 1e-13);
  }
  t.same(compare.failures, []);
});
