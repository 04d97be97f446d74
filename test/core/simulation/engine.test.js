import t from 'tap';
import { localContext } from '#core/context';
import { relativeHalfWidth } from '#core/estimate';
import { simulate } from '#core/simulation/engine';
import { pathTask } from '#core/simulation/path-task';

const coin = pathTask('coin', ({ chance, weight, unsettled = 0, work = 1000 }) => (random, out) => {
  if (random.uniform() < chance) out.scores[0] = weight;
  out.unsettled[0] = unsettled;
  return Math.min(work, out.workLimit);
});

function toss(setup, options = {}, context = localContext(), bounds = { maxScore: setup.weight }) {
  return simulate({ task: coin, setup, rows: [bounds], method: 'coin' }, options, context)[0];
}

t.test('stops soon after the tolerance is met, however small the weights', async (t) => {
  const [plain, tiny] = [1, 1e-200].map((weight) => toss({ chance: 0.2, weight }));
  t.ok(relativeHalfWidth(plain) <= 0.01 && relativeHalfWidth(plain) > 0.009);
  t.ok(Math.abs(plain.probability - 0.2) < 4 * plain.interval.standardError);
  t.equal(tiny.interval.paths, plain.interval.paths);
  t.ok(Math.abs(tiny.interval.standardError / plain.interval.standardError / 1e-200 - 1) < 1e-12);
});

t.test('gives the same answer whichever thread runs a chunk, in whatever order', async (t) => {
  const scattered = localContext();
  scattered.runChunks = (task, input, first, count) =>
    Array.from({ length: count }, (_, i) => task.prepare(structuredClone(input))(first + count - 1 - i)).reverse();
  t.strictSame(toss({ chance: 0.3, weight: 0.7 }, {}, scattered), toss({ chance: 0.3, weight: 0.7 }));
});

t.test('draws exactly maxPaths paths', async (t) => {
  for (const maxPaths of [1, 7, 1000, 12_345]) {
    t.equal(toss({ chance: 0.01, weight: 1 }, { maxPaths }).interval.paths, maxPaths);
  }
});

t.test('the interval has a width when no path or every path is ruined', async (t) => {
  const none = toss({ chance: 0, weight: 1 }, { maxPaths: 1000 });
  t.match(none, { probability: 0, interval: { lower: 0 } });
  t.ok(none.interval.upper > 0.0037 && none.interval.upper < 0.005);
  const all = toss({ chance: 1, weight: 1 }, { maxPaths: 1000 });
  t.match(all, { probability: 1, interval: { upper: 1 } });
  t.ok(all.interval.lower < 1 - 0.0037);
});

t.test('with skewed weights the lower end is too high for at most one seed in 40', async (t) => {
  // Lognormal weights with a mean of 1.
  const task = pathTask('skewed', () => (random, out) => {
    out.scores[0] = Math.exp(1.2 * random.normal() - 0.72);
    return 1000;
  });
  const experiment = { task, setup: {}, rows: [{}], method: 'skewed' };
  const lowers = Array.from(
    { length: 2000 },
    (_, seed) => simulate(experiment, { seed, maxPaths: 500 }, localContext())[0].interval.lower,
  );
  t.ok(lowers.filter((lower) => lower > 1).length <= 50);
});

t.test('runs that stop near 1,000 paths miss on each side for at most 3% of the seeds', async (t) => {
  for (const [name, score, tolerance] of [
    ['even', (random) => 1 + 0.1 * random.normal(), 0.01],
    ['skewed down', (random) => 1.15 - 0.15 * random.exponential(), 0.01],
    ['skewed up', (random) => random.exponential() ** 2 / 2, 0.15],
  ]) {
    const task = pathTask(name, () => (random, out) => {
      out.scores[0] = 0.01 * score(random);
      return 10_000;
    });
    const experiment = { task, setup: {}, rows: [{}], method: name };
    const intervals = Array.from(
      { length: 2000 },
      (_, seed) => simulate(experiment, { seed, tolerance }, localContext())[0].interval,
    );
    const low = intervals.filter(({ upper }) => upper < 0.01).length;
    const high = intervals.filter(({ lower }) => lower > 0.01).length;
    t.ok(Math.max(low, high) <= 60 && Math.min(low, high) >= 15, `${name}: ${low} low, ${high} high`);
  }
});

t.test('a handful of hits of unbounded weight sets no upper end', async (t) => {
  const { interval } = toss({ chance: 0.003, weight: 1e-9 }, { maxPaths: 1000 }, localContext(), { ceiling: 0.25 });
  t.equal(interval.upper, 0.25);
});

t.test('what stopped paths leave open is inside the interval, and wastes no work', async (t) => {
  const context = localContext();
  const { interval } = toss({ chance: 0.5, weight: 1, unsettled: 0.1 }, {}, context);
  t.ok(interval.lower < 0.5 && interval.upper > 0.6);
  t.ok(interval.paths < 20_000);
});

t.test('endless paths end at the work limit', async (t) => {
  const context = localContext(1e9);
  const { interval } = toss({ chance: 0, weight: 1, unsettled: 1, work: Infinity }, {}, context);
  t.match(interval, { lower: 0, upper: 1 });
  t.ok(interval.paths <= 33);
});

t.test('reports progress with the running estimate', async (t) => {
  const reports = [];
  const { probability } = toss({ chance: 0.2, weight: 1 }, {}, { ...localContext(), report: (p) => reports.push(p) });
  t.ok(reports.length > 2 && reports[0].fraction < 0.1);
  t.match(reports.at(-1), { fraction: 1, estimate: { probability } });
});

t.test('about 95% of intervals hold the truth, with few hits or many', async (t) => {
  for (const [chance, options] of [
    [0.002, { maxPaths: 1000 }],
    [0.05, { tolerance: 0.1 }],
  ]) {
    let held = 0;
    for (let seed = 1; seed <= 400; seed++) {
      const { lower, upper } = toss({ chance, weight: 1 }, { ...options, seed }).interval;
      if (lower <= chance && chance <= upper) held++;
    }
    t.ok(held >= 367, `${held} of 400`);
  }
});

t.test('a mean that chance takes past a proved ceiling keeps its width', async (t) => {
  const { probability, interval } = toss({ chance: 0.5, weight: 1 }, {}, localContext(), {
    maxScore: 1,
    ceiling: 0.49,
  });
  t.match({ probability, upper: interval.upper }, { probability: 0.49, upper: 0.49 });
  t.ok(probability - interval.lower > interval.standardError);
});
