import { readFileSync } from 'node:fs';
import t from 'tap';
import { Comparisons, create } from './laws.js';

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
