import t from 'tap';
import { createDistribution } from '#core/distributions/create';
import { createRandom } from '#core/math/random';
import { binSampler } from '#core/simulation/tilting/bin-sampler';

const lognormal = (meanlog, sdlog) => ({ type: 'lognormal', meanlog, sdlog });
const mixed = (weight, distribution) => ({
  type: 'mixture',
  components: [
    { weight, distribution },
    { weight: 1 - weight, distribution: lognormal(0, 1) },
  ],
});

function inBin(spec, low, high) {
  const law = createDistribution(spec, '');
  const mass = law.tail(low) - law.tail(high);
  return { draw: binSampler(law, low, high, mass), cdf: (x) => (law.tail(low) - law.tail(x)) / mass };
}

t.test('draws within a bin follow the law there', async (t) => {
  const count = 200_000;
  for (const [spec, low, high] of [
    [{ type: 'lomax', shape: 6, scale: 1 }, 1e9, 1.15e9],
    [{ type: 'pareto1', shape: 2, min: 1 }, 1, 1.15],
    [lognormal(0, 0.15), 0.92, 1.05],
    [{ type: 'benktander2', a: 2.3, b: 0.77 }, 100, 100.5],
  ]) {
    const { draw, cdf } = inBin(spec, low, high);
    const random = createRandom(3);
    const sorted = Float64Array.from({ length: count }, () => draw(random)).sort();
    let distance = 0;
    for (let i = 0; i < count; i += 100) distance = Math.max(distance, Math.abs(cdf(sorted[i]) - (i + 0.5) / count));
    t.ok(sorted[0] >= low && sorted[count - 1] <= high && distance < 1.7 / Math.sqrt(count), spec.type);
  }
});

t.test('a bin with an atom, a kink or a hidden spike is left to inversion', async (t) => {
  t.equal(inBin(mixed(0.01, { type: 'constant', value: 2.1 }), 2, 2.3).draw, undefined);
  t.equal(inBin({ type: 'pareto1', shape: 2, min: 1 }, 0.95, 1.1).draw, undefined);
  t.equal(inBin(mixed(1e-4, lognormal(Math.log(2.04), 1e-4)), 2, 2.3).draw, undefined);
  t.equal(inBin({ type: 'weibull', shape: 0.5, scale: 1 }, 0, 0.1).draw, undefined);
});
