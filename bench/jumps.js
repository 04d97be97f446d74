// Random risk models whose ruin probability jumps: how many rows converge without simulation, at what cost, and whether
// any interval misses a plain reference. With a second build, it is run in turns and its disagreements are counted.
// Usage: node bench/jumps.js [COUNT] [FIRST_SEED] [OTHER_BUILD] [KIND,KIND]
import { referenceFor } from '../test/references/index.js';
import { loadService } from './audit/answer.js';
import { drawing } from './audit/random-models.js';

const [count = 160, from = Date.now() % 1e9] = process.argv.slice(2, 4).map(Number);
const builds = await Promise.all([loadService(), ...(process.argv[4] ? [loadService(process.argv[4])] : [])]);

const listed = (values, weights) => ({ type: 'empirical', values, weights });
const tenths = (draw, most) => draw.whole(1, 10 * most) / 10;
const few = (draw) => {
  const values = draw.list(draw.whole(2, 5), () => tenths(draw, 4));
  const percents = draw.list(values.length - 1, () => draw.whole(3, Math.floor(100 / values.length)));
  const rest = percents.reduce((left, percent) => left - percent, 100);
  return listed(
    values,
    [...percents, rest].map((percent) => percent / 100),
  );
};
const observed = (draw) =>
  listed(
    draw.list(
      draw.pick([30, 300, 3000]),
      () => Math.round(1e5 * draw.logBetween(0.1, 2) ** 2 * draw.between(1, 2)) / 1e5,
    ),
  );
const waits = (draw) => ({
  type: 'renewal',
  waiting: draw.chance(0.6) ? { type: 'constant', value: 1 } : listed([0.5, 1, draw.pick([1.5, 2])]),
});
const loading = (draw) => ({ type: 'loading', loading: draw.pick([0.05, 0.1, 0.2, 0.3]) });
const meanOf = ({ values, weights = values.map(() => 1) }) =>
  values.reduce((sum, value, i) => sum + value * weights[i], 0) / weights.reduce((sum, weight) => sum + weight);
const paying = (draw, claims, size, mean) => ({
  claims,
  arrivals: draw.chance(0.7)
    ? { type: 'poisson', rate: 1 }
    : { type: 'renewal', waiting: { type: 'erlang', shape: 2, rate: 2 } },
  premium: { type: 'compound-poisson', rate: (draw.between(1.1, 1.5) * meanOf(claims)) / mean, size },
});
const roundRate = (draw, claims) => ({
  type: 'constant',
  rate: Math.ceil(10 * draw.between(1.1, 1.4) * meanOf(claims)) / 10,
});

const KINDS = {
  round: (draw, claims = few(draw)) => ({ claims, arrivals: waits(draw), premium: roundRate(draw, claims) }),
  loaded: (draw) => ({ claims: few(draw), arrivals: waits(draw), premium: loading(draw) }),
  unrounded: (draw) => ({
    claims: listed(draw.list(draw.whole(2, 6), (i) => Math.sqrt(i + draw.between(0.1, 9) ** 2))),
    arrivals: waits(draw),
    premium: loading(draw),
  }),
  observed: (draw) => ({ claims: observed(draw), arrivals: waits(draw), premium: loading(draw) }),
  lumps: (draw, value = tenths(draw, 1)) => paying(draw, few(draw), { type: 'constant', value }, value),
  payments: (draw) => paying(draw, draw.pick([few, observed])(draw), { type: 'exponential', rate: 2 }, 0.5),
  treaty: (draw) => ({
    claims: draw.distribution(1, ['exponential', 'gamma', 'lognormal']),
    arrivals: waits(draw),
    premium: { type: 'loading', loading: 0.3 },
    interestForce: draw.pick([0, 0, 0.03]),
    reinsurance: { type: 'excess-of-loss', retention: draw.pick([2, 3, 5]), loading: 0.35 },
  }),
  heavy: (draw) => ({ claims: draw.distribution(1, ['spliced']), arrivals: waits(draw), premium: loading(draw) }),
  interest: (draw) => ({ ...KINDS.round(draw), interestForce: draw.pick([0.01, 0.05]) }),
  horizon: (draw) => draw.pick([KINDS.round, KINDS.lumps, KINDS.interest, KINDS.unrounded])(draw),
};
const kinds = process.argv[5]?.split(',') ?? Object.keys(KINDS);

function answer(attempt, name, request) {
  const { answer, refusal, fault, milliseconds } = attempt(name, request);
  if (fault) throw new Error(`${fault} for ${JSON.stringify(request)}`);
  return { results: refusal ? [] : answer.results, ms: milliseconds };
}

const isApart = (a, b) => a.lower > b.upper * (1 + 1e-12) || b.lower > a.upper * (1 + 1e-12);
const halfWidth = ({ probability, interval }) => (interval.upper - interval.lower) / 2 / probability || 0;
const tallies = {};
console.log(`Seeds ${from} to ${from + count - 1}`);
for (let seed = from; seed < from + count; seed++) {
  const [draw, kind] = [drawing(seed), kinds[seed % kinds.length]];
  const request = { model: KINDS[kind](draw), surplus: [0, tenths(draw, 4), draw.whole(5, 20)], approximations: false };
  if (kind === 'horizon') request.horizon = [draw.whole(1, 5), draw.whole(6, 30)];
  const name = request.horizon ? 'ruin/finite-time' : 'ruin/ultimate';
  const only = request.model.premium.type === 'compound-poisson' ? 'latticeLumps' : 'latticeWaits';
  const answers = builds.map((attempt) => answer(attempt, name, request));
  const reference = referenceFor(name, request, { only });
  answers.forEach(({ results, ms }, build) => {
    tallies[`${kind} ${build}`] ??= {
      rows: 0,
      computed: 0,
      simulated: 0,
      wide: 0,
      checked: 0,
      missed: 0,
      apart: 0,
      ms: [],
    };
    const tally = tallies[`${kind} ${build}`];
    tally.ms.push(ms);
    for (const [i, row] of results.entries()) {
      tally.rows++;
      if (row.interval.kind === 'confidence') {
        tally.simulated++;
        continue;
      }
      tally[halfWidth(row) <= 1e-4 || row.interval.upper <= 1e-300 ? 'computed' : 'wide']++;
      const other = answers[1 - build]?.results[i];
      const [missed, apart] = [
        reference && isApart(row.interval, reference.at(row)),
        other?.interval.kind !== 'confidence' && other && isApart(row.interval, other.interval),
      ];
      if (reference) tally.checked++;
      if (missed) tally.missed++;
      if (apart) tally.apart++;
      if (missed || apart)
        console.log(kind, seed, `build ${build}`, missed ? 'misses' : 'is apart', JSON.stringify(row));
      if (missed && build === 0) process.exitCode = 1;
    }
  });
}
for (const tally of Object.values(tallies)) {
  const times = tally.ms.sort((a, b) => a - b);
  tally.ms = `${Math.round(times[times.length >> 1])} (most ${Math.round(times.at(-1))})`;
}
console.table(Object.fromEntries(Object.entries(tallies).sort()));
