import t from 'tap';
import { AliasTable } from '#core/math/alias-table';
import { normalCdf } from '#core/math/normal';
import { createRandom } from '#core/math/random';

/** Pearson's statistic in standard deviations above its mean. */
function misfit(counts, probabilities) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const statistic = probabilities.reduce((sum, p, i) => sum + (counts[i] - total * p) ** 2 / (total * p), 0);
  return (statistic - (counts.length - 1)) / Math.sqrt(2 * (counts.length - 1));
}

function tally(bins, draws, bin) {
  const counts = new Array(bins).fill(0);
  for (let i = 0; i < draws; i++) counts[Math.max(0, Math.min(bins - 1, Math.floor(bin(i))))]++;
  return counts;
}

/** The probabilities of unit bins from a cdf, the outer two open-ended. */
const binsOf = (bins, cdf) =>
  Array.from({ length: bins }, (_, i) => (i === bins - 1 ? 1 : cdf(i + 1)) - (i === 0 ? 0 : cdf(i)));

t.test('a seed and a stream fix the numbers, and all their bits count', async (t) => {
  t.equal(createRandom(7, 3).uniform(), createRandom(7, 3).uniform());
  const keys = [0, 1, 2 ** 31, 2 ** 32, 2 ** 32 + 1, 2 ** 53 - 1];
  const firsts = keys.flatMap((seed) => keys.map((stream) => createRandom(seed, stream).uniform()));
  t.equal(new Set(firsts).size, keys.length ** 2);
});

t.test('pairs of uniforms are even, within a stream and across neighbouring streams', async (t) => {
  const random = createRandom(1, 0);
  const pair = (a, b) => 16 * Math.floor(16 * a.uniform()) + 16 * b.uniform();
  const even = new Array(256).fill(1 / 256);
  const within = tally(256, 1e6, () => pair(random, random));
  const across = tally(256, 5e4, (i) => pair(createRandom(1, 2 * i), createRandom(1, 2 * i + 1)));
  t.ok(Math.abs(misfit(within, even)) < 4);
  t.ok(Math.abs(misfit(across, even)) < 4);
});

t.test('exponentials and normals follow their laws, beyond the last layer of the ziggurat too', async (t) => {
  const random = createRandom(2, 0);
  const exponentials = tally(100, 5e6, () => 10 * random.exponential());
  const normals = tally(86, 5e6, () => 10 * random.normal() + 43);
  const exponentialBins = binsOf(100, (i) => -Math.expm1(-i / 10));
  const normalBins = binsOf(86, (i) => normalCdf((i - 43) / 10));
  t.ok(misfit(exponentials, exponentialBins) < 4);
  t.ok(misfit(normals, normalBins) < 4);
});

t.test('an alias table draws in proportion to the weights, and never a weight of 0', async (t) => {
  const random = createRandom(3, 0);
  const table = new AliasTable([0, 50, 1, 9, 0.1, 39.9]);
  const [never, ...counts] = tally(6, 1e6, () => table.draw(random));
  t.equal(never, 0);
  t.ok(misfit(counts, [0.5, 0.01, 0.09, 0.001, 0.399]) < 4);
});

t.test('words are the same in a batch as one by one', async (t) => {
  const [batched, single, words] = [createRandom(4), createRandom(4), new Int32Array(100)];
  batched.fill(words);
  t.same(
    [...words, batched.word()],
    Array.from({ length: 101 }, () => single.word()),
  );
});
