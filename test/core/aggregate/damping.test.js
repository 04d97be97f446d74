import t from 'tap';
import { leastDamping, quickDamping } from '#core/aggregate/damping';
import { LineClaims } from '#core/aggregate/line-claims';
import { localContext } from '#core/context';
import { resolveRiskModel } from '#core/model/resolve';
import { randomNumbers } from '../../references/random.js';
import { mixed, model, quantiles, sums } from './support.js';

const { uniform } = randomNumbers(3);
const losses = (count) => Array.from({ length: count }, () => uniform() ** -0.7);

function dampings(values, from, to) {
  const { work } = localContext();
  const claims = new LineClaims(resolveRiskModel(model(sums(values), mixed(1, 0.1)).model).claims, work);
  let least = Infinity;
  for (let frequency = from; frequency <= to; frequency += 0.1) {
    least = Math.min(least, values.reduce((sum, x) => sum + 1 - Math.cos(frequency * x), 0) / values.length);
  }
  return { least, limits: [quickDamping, leastDamping].map((limit) => limit(claims, 0, from, to, work)) };
}

t.test('both limits lie below the damping of scattered amounts, and are of use', async (t) => {
  const { least, limits } = dampings(losses(300), 1, 1000);
  t.not(limits[0], limits[1]);
  for (const limit of limits) t.ok(limit > 0.1 && limit <= least, `${limit} against ${least}`);
});

t.test('neither limit misses the frequency at which rounded amounts are in step', async (t) => {
  const rounded = losses(300).map((x) => Math.round(150 * x) / 150 + 1e-5 * uniform());
  t.same(dampings(rounded, 1, 1000).limits, [0, 0]);
});

t.test('a tolerance of 1e-6 takes no scan of all the amounts', async (t) => {
  // That scan alone is 1.6e7 units.
  t.ok(quantiles(model(sums(losses(2000)), mixed(200, 0.14)), [0.995], { tolerance: 1e-6 }, 1e7).converged);
});
