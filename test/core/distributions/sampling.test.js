import t from 'tap';
import { expectation } from '#core/distributions/expectation';
import { createRandom } from '#core/math/random';
import { create, erlangChain, gamma, inverseGaussian, laws, lognormal, truncated, weibull } from './laws.js';

const DRAWS = 40_000;
/** Standard errors allowed. Among a few thousand comparisons, a sound sampler passes all of them 99 times in 100. */
const ALLOWED = 4.8;

function draws(sampler, stream) {
  const random = createRandom(2024, stream);
  return Float64Array.from({ length: DRAWS }, () => sampler(random));
}

function isLikelyShare(sample, cut, probability) {
  const count = sample.reduce((sum, x) => sum + (x <= cut), 0);
  return (
    Math.abs(count - DRAWS * probability) <= 3 + ALLOWED * Math.sqrt(DRAWS * Math.abs(probability * (1 - probability)))
  );
}

function isLikelyMean(sample, expected) {
  const mean = sample.reduce((sum, x) => sum + x, 0) / DRAWS;
  const variance = sample.reduce((sum, x) => sum + (x - mean) ** 2, 0) / DRAWS;
  return Math.abs(mean - expected) <= ALLOWED * Math.sqrt(variance / DRAWS) + 1e-11 * expected;
}

t.test('every sampler follows its cdf', async (t) => {
  const failures = laws.flatMap(([name, law], stream) => {
    const sample = draws(law.sampler(), stream);
    if (!sample.every((x) => x >= law.min && x <= law.max)) return [`${name} leaves its support`];
    return [0.002, 0.05, 0.3, 0.5, 0.8, 0.97, 0.998]
      .map((p) => law.quantile(p) * (1 + 1e-14))
      .filter((cut) => !isLikelyShare(sample, cut, law.cdf(cut)))
      .map((cut) => `${name} at ${cut}`);
  });
  t.same(failures, []);
});

t.test('every tilted sampler follows the tilted law, for both signs of the tilt', async (t) => {
  const failures = laws.flatMap(([name, law], stream) => {
    const unit = 1 / (law.tailQuantile(0.05) || 1);
    return [-8 * unit, Math.min(0.6 * law.mgfLimit, unit)].filter(Boolean).flatMap((s) => {
      const sample = draws(law.tiltedSampler(s), 1000 + stream);
      const logMgf = law.logMgf(s);
      const cuts = [0.3, 1, 2].map((share) => share * law.tiltedMean(s));
      const tiltedCdf = (cut) => expectation(law, (x) => (x <= cut ? Math.exp(s * x - logMgf) : 0), { breaks: [cut] });
      const fits =
        isLikelyMean(sample, law.tiltedMean(s)) && cuts.every((cut) => isLikelyShare(sample, cut, tiltedCdf(cut)));
      return fits ? [] : [`${name} tilted by ${s}`];
    });
  });
  t.same(failures, []);
});

t.test('tilts that move the law far from its bulk are still drawn correctly', async (t) => {
  const cases = [
    [weibull(1.01, 1), 1.2],
    [weibull(2, 1), 1000],
    [lognormal(0, 1), -1e15],
    // Two humps: the body, and a pile at the cut.
    [truncated(lognormal(0, 1), 0, 1000), 0.028],
    [truncated(gamma(0.5, 1), 2), 0.9999],
    [truncated(inverseGaussian(1, 1), 2), 0.499],
    [erlangChain(100, 1), -1e5],
  ];
  for (const [spec, s] of cases) {
    const law = create(spec);
    t.ok(isLikelyMean(draws(law.tiltedSampler(s), 7), law.tiltedMean(s)), `${spec.type} tilted by ${s}`);
  }
});
