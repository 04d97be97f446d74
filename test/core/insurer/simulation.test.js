// Several factors, and factors that are drawn afresh, which are simulated.
import t from 'tap';
import {
  agrees,
  codes,
  constant,
  exponential,
  exponentialRuin,
  line,
  loaded,
  lomax,
  mixed,
  near,
  overFactor,
  run,
  steady,
} from './support.js';

const book = (claims, arrivals, rest) => ({ claims, arrivals, premium: loaded(0.3), ...rest });

function simulates(t, { probability, interval }, want, tolerance = 0.05) {
  agrees(t, probability, interval, want);
  t.ok(interval.upper - interval.lower <= 2.001 * tolerance * probability, 'the interval is narrow');
}

t.setTimeout(120_000);

t.test('with one factor, simulation agrees with the quadrature, however rare ruin is', async (t) => {
  const steps = [
    { from: 0, rate: 16 },
    { from: 8, rate: 12 },
  ];
  const cases = [
    ['finite-time', book(exponential(), mixed(10, 0.3)), { surplus: [0, 60], horizon: [1] }],
    ['finite-time', book(lomax(), mixed(10, 2)), { surplus: [5, 1e5], horizon: [0.5, 1] }],
    [
      'finite-time',
      book(exponential(), mixed(10, 0.3), { premium: { type: 'stepped', steps } }),
      { surplus: [3, 9], horizon: [2] },
    ],
    ['random-horizon', book(lomax(), mixed(10, 0.3)), { surplus: [200], horizon: exponential(0.5) }],
    ['ultimate', book(lomax(), mixed(10, 0.1)), { surplus: [5, 6, 300] }],
    ['ultimate', book(exponential(), mixed(10, 0.01)), { surplus: [90] }],
    ['ultimate', book(lomax(1.5, 1), mixed(4, 0.3), { interestForce: 0.2 }), { surplus: [1000] }],
  ];
  for (const [result, model, rows] of cases) {
    const ask = (method, tolerance) => run(`ruin/${result}`, { model, ...rows, method, tolerance }).results;
    const computed = ask('numerical', 1e-3);
    for (const [i, row] of ask('simulation', 0.05).entries()) simulates(t, row, computed[i].probability);
  }
});

t.test('without premium, three periods of claims of 0.1 add up to one negative binomial count', async (t) => {
  const model = { claims: constant(0.1), arrivals: mixed(6, 0.5, 1), premium: steady(0) };
  const above = (count) => {
    let [term, sum] = [0.4 ** 12, 0];
    for (let n = 0; n < 2000; term *= (0.6 * (n + 12)) / ++n) if (n > count) sum += term;
    return sum;
  };
  const { results } = run('ruin/finite-time', { model, surplus: [2.3, 12], horizon: [3], tolerance: 0.05 });
  simulates(t, results[0], above(23));
  simulates(t, results[1], above(120));
  const mixedRows = { model, surplus: [1], horizon: [1, 3], tolerance: 0.05 };
  t.match(run('ruin/finite-time', mixedRows).results, [{ method: 'factor-quadrature' }, { method: /simulation/ }]);
  t.throws(() => run('ruin/finite-time', { ...mixedRows, method: 'numerical' }), { pointer: '/method' });
});

t.test('for ever, several factors have the mean of the closed form over them', async (t) => {
  const lines = (count) =>
    Array.from({ length: count }, (_, i) => line(`${i}`, exponential(), mixed(1, 0.2), loaded(0.3)));
  // Lines that are alike add up to one with a smaller cv.
  const want = (count) =>
    1 - overFactor(0.2 / Math.sqrt(count), (factor) => 1 - exponentialRuin(25, 1.3 / factor - 1), { upTo: 1.3 });
  const [two] = run('ruin/ultimate', { portfolio: { lines: lines(2) }, surplus: [25] }).results;
  t.equal(two.method, 'factor-quadrature');
  t.ok(two.interval.lower <= want(2) && want(2) <= two.interval.upper);
  near(t, two.probability, want(2), 1e-4);
  const five = run('ruin/ultimate', { portfolio: { lines: lines(5) }, surplus: [25], tolerance: 0.02 });
  simulates(t, five.results[0], want(5), 0.02);
  t.same(codes(five), ['ruin-floor']);
});

t.test('a factor that is drawn afresh leaves no floor, and ruin is certain without a loading', async (t) => {
  const ask = (rest) =>
    run('ruin/ultimate', { model: book(exponential(), mixed(2, 0.5, 1), rest), surplus: [10], tolerance: 0.05 });
  const [forEver, late] = [
    ask(),
    run('ruin/finite-time', {
      model: book(exponential(), mixed(2, 0.5, 1)),
      surplus: [10],
      horizon: [300],
      tolerance: 0.05,
      seed: 2,
    }),
  ];
  t.same(codes(forEver), []);
  near(t, forEver.results[0].probability, late.results[0].probability, 0.15);
  t.ok(forEver.results[0].interval.lower > exponentialRuin(10, 0.3), 'it is riskier than a known rate');
  t.has(ask({ premium: loaded(0) }), { results: [{ probability: 1 }], warnings: [{ code: 'certain-ruin' }] });
});

t.test('paths have the counts of their factors', async (t) => {
  const lines = [
    line('a', constant(1), mixed(10, 0.5, 1), steady(0)),
    line('b', constant(1), mixed(5, 0.5), steady(0)),
  ];
  const totals = [1, 2, 3, 4, 5, 6].flatMap((seed) => {
    const { paths } = run('paths/finite-time', { portfolio: { lines }, surplus: 1e3, horizon: 2, count: 100, seed });
    return paths.map(({ claims }) => claims.at(-1));
  });
  const mean = totals.reduce((sum, total) => sum + total) / totals.length;
  near(t, mean, 30, 0.06);
  // Poisson's own 30, twice 25 from the first line, and 25 from the second.
  near(t, totals.reduce((sum, total) => sum + (total - mean) ** 2, 0) / totals.length, 105, 0.25);
  const ruined = run('paths/finite-time', {
    portfolio: { lines },
    surplus: 200,
    horizon: 2,
    count: 3,
    givenRuin: true,
  });
  t.match(ruined.paths, Array(3).fill({ ruined: true }));
});

t.test('the time of ruin follows the curve in time, and has no mean where the rate may break even', async (t) => {
  const request = { model: book(exponential(), mixed(5, 0.3)), surplus: [8], horizon: [3] };
  const timeOfRuin = { given: 'ruin-within-horizon', levels: [0.5] };
  const [row] = run('ruin/finite-time', { ...request, timeOfRuin, tolerance: 0.02 }).results;
  const [half] = run('ruin/finite-time', { ...request, horizon: [row.timeOfRuin.quantiles[0].time] }).results;
  near(t, half.probability, row.probability / 2, 0.06);
  const ever = run('ruin/finite-time', { ...request, timeOfRuin: { levels: [0.25] }, tolerance: 0.2 });
  t.equal(ever.results[0].timeOfRuin.mean, null);
});

t.test('no way to ruin is left to rare paths with large scores', async (t) => {
  const rareHeavyLine = [
    line('many', exponential(), mixed(10, 0.05), loaded(0.3)),
    line('rare', lomax(2.5, 15), { type: 'poisson', rate: 1e-4 }, loaded(0.3)),
  ];
  const nextToBreakEven = [exponential(), lomax(2.5, 1.5)].map((claims, i) =>
    line(`${i}`, claims, mixed(10, 0.1), loaded(0.3)),
  );
  const twoLargeClaims = book({ type: 'lognormal', meanlog: 0, sdlog: 1 }, mixed(10, 0.05));
  // The probabilities are the quadrature's. The last number limits a score's deviation over its mean.
  for (const [request, want, maxSpread] of [
    [{ portfolio: { lines: rareHeavyLine }, surplus: [300] }, 3.73e-6, 0.5],
    [{ portfolio: { lines: nextToBreakEven }, surplus: [100] }, 4.674e-3, 0.6],
    [{ model: twoLargeClaims, surplus: [150] }, 5.94e-5, 1.7],
  ]) {
    const [row] = run('ruin/ultimate', { ...request, method: 'simulation', tolerance: 1e-3, maxPaths: 10_000 }).results;
    simulates(t, row, want);
    const spread = (row.interval.standardError * Math.sqrt(row.interval.paths)) / want;
    t.ok(spread < maxSpread, `scores spread by ${spread}`);
  }
});
