import t from 'tap';
import { BATCH, drawBatch } from '#core/distributions/strips';
import { createRandom } from '#core/math/random';
import { burr, Comparisons, create, exponential, gamma, laws, lognormal, lomax, mixture } from './laws.js';

const withStrips = laws.filter(([, law]) => law.sampler().strips);

t.test('the usual laws get strips, and a mixture builds none for its rare parts', async (t) => {
  t.ok(withStrips.length >= 40, `${withStrips.length} laws`);
  for (const spec of [exponential(2), lomax(2.5, 1.5), lognormal(0, 1), gamma(0.5, 1), burr(2, 1.5, 3)]) {
    t.ok(create(spec).sampler().strips, spec.type);
  }
  const many = create(mixture(...Array.from({ length: 500 }, (_, i) => [1 / 500, lomax(2.5, 1 + i)])));
  const before = process.memoryUsage().arrayBuffers;
  const samplers = [many.sampler(), many.tiltedSampler(0)];
  t.ok(process.memoryUsage().arrayBuffers - before < 2 ** 20 * samplers.length);
});

t.test('the density peaks at the mode', async (t) => {
  const checks = new Comparisons();
  for (const [name, law] of laws.filter(([, law]) => law.mode?.() !== undefined)) {
    const points = Array.from({ length: 199 }, (_, i) => law.quantile((i + 1) / 200)).filter((x) => x > law.min);
    const mode = law.mode();
    const near = [0.9999, 1, 1.0001].map((factor) => factor * mode).filter((x) => x > law.min && x < law.max);
    const all = [...points, ...near].sort((a, b) => a - b);
    for (let i = 1; i < all.length; i++) {
      const [inner, outer] = all[i] <= mode ? [all[i], all[i - 1]] : [all[i - 1], all[i]];
      checks.holds(`${name} at ${outer}`, law.density(outer) <= law.density(inner) * (1 + 1e-11));
    }
  }
  t.same(checks.failures, []);
});

t.test('a batch follows the cdf, in its bulk and at both ends', async (t) => {
  const levels = [2e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5];
  const [draws, total] = [new Float64Array(BATCH), 2000 * BATCH];
  const checks = new Comparisons();
  for (const [stream, [name, law]] of withStrips.entries()) {
    const cuts = [...levels.map((p) => law.quantile(p)), ...levels.map((q) => law.tailQuantile(q))];
    const [draw, random, counts] = [law.sampler(), createRandom(5, stream), cuts.map(() => 0)];
    for (let done = 0; done < total; done += BATCH) {
      drawBatch(draw, random, draws);
      for (let at = 0; at < cuts.length; at++) for (let i = 0; i < BATCH; i++) if (draws[i] <= cuts[at]) counts[at]++;
    }
    for (const [at, cut] of cuts.entries()) {
      const allowed = 2 + 4.5 * Math.sqrt(total * law.cdf(cut) * law.tail(cut));
      checks.holds(`${name} at ${cut}`, Math.abs(counts[at] - total * law.cdf(cut)) < allowed);
    }
  }
  t.same(checks.failures, []);
});

/** One draw that begins with this word, or undefined if it is rejected and another word is asked for. */
function attempt(draw, word, random) {
  let isFirst = true;
  let isRejected = false;
  const x = draw({
    word() {
      isRejected = !isFirst;
      isFirst = false;
      return isRejected ? random.word() : word;
    },
    uniform: () => random.uniform(),
    exponential: () => random.exponential(),
  });
  return isRejected ? undefined : x;
}

t.test('the outermost slots give the far tails their true probability', async (t) => {
  const TRIES = 20_000;
  const checks = new Comparisons();
  for (const spec of [exponential(2), lomax(2.5, 1.5), lognormal(0, 1), burr(2, 1.5, 3)]) {
    const law = create(spec);
    const [draw, random] = [law.sampler(), createRandom(6)];
    const { edges, area } = draw.strips;
    const slots = [0, 1, 2, 3, ...[4, 3, 2, 1].map((back) => edges.length - back)];
    // Each slot stands for one `area` of probability, so these tries show the tails of 20 million draws.
    const sample = slots.flatMap((slot) =>
      Array.from({ length: TRIES }, () => attempt(draw, (random.word() & ~1023) | slot, random)),
    );
    for (const level of [3e-4, 5e-5, 1e-5, 1e-6]) {
      const [low, high, expected] = [law.quantile(level), law.tailQuantile(level), (TRIES * level) / area];
      for (const count of [sample.filter((x) => x < low).length, sample.filter((x) => x > high).length]) {
        checks.close(`${spec.type} at ${level}`, count, expected, 4 / Math.sqrt(expected));
      }
    }
  }
  t.same(checks.failures, []);
});

t.test('no tail is cut off', async (t) => {
  const law = create(lomax(2.5, 1.5));
  const draw = law.sampler();
  const { edges } = draw.strips;
  const x = draw({ word: () => edges.length - 1, uniform: () => 1e-12, exponential: () => 300 });
  t.ok(Math.abs(law.logTail(x) - law.logTail(edges.at(-1)) + 300) < 1e-9);
});

t.test('every strip has the same area and covers the density', async (t) => {
  const checks = new Comparisons();
  for (const [name, law] of withStrips) {
    const { edges, area } = law.sampler().strips;
    checks.holds(`${name} leaves too much outside`, law.cdf(edges[0]) + law.tail(edges.at(-1)) < area);
    for (let slot = 1; slot < edges.length; slot++) {
      const [low, high] = [edges[slot - 1], edges[slot]];
      const highest = Math.max(law.density(low), law.density((low + high) / 2), law.density(high));
      checks.close(`${name} in slot ${slot}`, highest * (high - low), area, 1e-8);
    }
  }
  t.same(checks.failures, []);
});
