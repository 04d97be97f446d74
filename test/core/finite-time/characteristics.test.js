import t from 'tap';
import { createRandom } from '#core/math/random';
import { byMethod } from '../../support/methods.js';
import { latticeRuin } from './oracles.js';
import { holds, poisson, stepped, unit } from './support.js';

const life = {
  type: 'empirical',
  values: [10_000, 25_000, 50_000, 100_000, 250_000, 500_000],
  weights: [0.3, 0.3, 0.2, 0.12, 0.06, 0.02],
};

const enclose = (model, surplus, horizon, tolerance, workLimit) =>
  byMethod('characteristics', { model, surplus, horizon, tolerance }, workLimit);

t.test('the bounds hold the exact sum on and between its kinks, on grids of any size', async (t) => {
  const random = createRandom(12);
  const pick = (list) => list[Math.floor(random.uniform() * list.length)];
  for (let round = 0; round < 40; round++) {
    const raw = Array.from({ length: pick([2, 3, 6, 11]) }, () => (random.uniform() < 0.4 ? 0 : random.uniform()));
    raw.push(0.1);
    const masses = raw.map((mass) => mass / raw.reduce((a, b) => a + b));
    const values = [...masses.keys()].filter((k) => masses[k] > 0);
    const mean = values.reduce((sum, k) => sum + k * masses[k], 0);
    const [rate, unitOfMoney] = [pick([0.2, 1, 3]), pick([1, 0.1, 1e6])];
    const premium = pick([Math.ceil(rate * mean), 1.3 * rate * mean, 0.7 * rate * mean]);
    const claims = {
      type: 'empirical',
      values: values.map((k) => k * unitOfMoney),
      weights: values.map((k) => masses[k]),
    };
    const surplus = [0, 1, raw.length - 1, 2 * raw.length * random.uniform()];
    const horizon = [1, 0.5 + random.uniform() / 2];
    const tolerance = pick([0.3, 1e-2, 2e-3]);
    const inMoney = surplus.map((u) => u * unitOfMoney);
    enclose(poisson(claims, rate, premium * unitOfMoney), inMoney, horizon, tolerance).forEach((row, i) => {
      t.equal(row.interval.kind, 'bound');
      holds(t, row, latticeRuin(masses, rate, premium, surplus[i >> 1], row.horizon), tolerance);
    });
  }
});

t.test('a life fund with interest, and with premium steps too, meets a plain march with extrapolation', async (t) => {
  const loaded = poisson(life, 12, { type: 'loading', loading: 0.15 }, 0.04);
  for (const [model, surplus, truths] of [
    [loaded, [0, 100000, 300000, 1000000], [0.73901909, 0.48095678, 0.24809539, 0.012797682]],
    [poisson(life, 12, stepped([0, 9e5], [1e6, 7.2e5]), 0.03), [250000, 1000000], [0.24847515, 0.010719483]],
  ]) {
    enclose(model, surplus, [1], 2e-3).forEach((row, i) => {
      holds(t, row, truths[i], 2e-3, 6e-5);
    });
  }
});

t.test('the bounds reach the default tolerance for a few claims, far in the tail too', async (t) => {
  for (const [surplus, horizon] of [
    [0, 0.068],
    [1, 0.08],
    [2.42, 0.0133],
  ]) {
    const [row] = enclose(poisson(unit, 20, 21), [surplus], [horizon]);
    holds(t, row, latticeRuin([0, 1], 20, 21, surplus, horizon));
  }
});

t.test('coarse bounds hold fine ones where claims cross rising and falling steps under strong interest', async (t) => {
  const claims = { type: 'empirical', values: [0.4, 1.13] };
  for (const premium of [stepped([0, 4.2], [1.5, 5.3]), stepped([0, 6], [0.7, 4.2], [2, 3.5]), 4.2]) {
    const request = [poisson(claims, 5, premium, 0.3), [0, 0.7, 1.7, 3], [0.35]];
    const [coarse, fine] = [0.5, 3e-4].map((tolerance) => enclose(...request, tolerance));
    coarse.forEach(({ interval }, i) => {
      t.ok(interval.lower <= fine[i].interval.lower && fine[i].interval.upper <= interval.upper);
    });
  }
});

t.test('a premium step too steep for the proof is left to other methods', async (t) => {
  t.throws(() => enclose(poisson(unit, 2, stepped([0, 1], [1.5, 3])), [1], [1]), /gave up/);
});
