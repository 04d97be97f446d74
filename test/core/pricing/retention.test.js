import t from 'tap';
import { findRoot } from '#core/math/roots';
import {
  agrees,
  codes,
  exponential,
  exponentialRuin,
  holds,
  insurer,
  loaded,
  lomax,
  near,
  poisson,
  run,
  solves,
  steady,
} from './support.js';

const share = (loading) => ({ reinsurance: { type: 'quota-share', loading } });
const layer = (loading, limit) => ({ reinsurance: { type: 'excess-of-loss', loading, limit } });

/** Exponential claims at a loading of 0.2, with a reinsurer's of 0.3, stay exponential under a quota share. */
const shareRuin = (surplus, kept) => exponentialRuin(surplus, 0.3 - 0.1 / kept, kept);
const shared = insurer(exponential(), loaded(0.2), share(0.3));

function ruinAt(result, { model, surplus, horizon }, retention) {
  const field = model.reinsurance.type === 'quota-share' ? 'retained' : 'retention';
  const request = { model: { ...model, reinsurance: { ...model.reinsurance, [field]: retention } }, surplus, horizon };
  return run(`ruin/${result}`, { ...request, approximations: false }).results[0].probability;
}

t.test('quota share with exponential claims: the closed form', async (t) => {
  const safest = findRoot((kept) => shareRuin(10, kept + 1e-6) - shareRuin(10, kept - 1e-6), 0.4, 0.9);
  const [plain] = run('retention/ultimate', { model: shared, surplus: [10] }).results;
  near(t, plain.retention, safest, 1e-3);
  holds(t, plain.retentionInterval, safest);
  near(t, plain.probability, shareRuin(10, safest), 1e-6);
  near(t, plain.cededPremiumRate, 1.3 * (1 - plain.retention), 1e-12);
  t.ok(
    plain.curve.length > 15 &&
      plain.curve.every(({ retention }, i) => i === 0 || retention > plain.curve[i - 1].retention),
  );
  for (const { retention, probability } of plain.curve) near(t, probability, shareRuin(10, retention), 1e-9);

  const answer = run('retention/ultimate', { model: shared, surplus: [10], target: [0.13, 0.5, 0.1] });
  const [met, needless, unreachable] = answer.results;
  solves(
    t,
    met,
    'retention',
    findRoot((kept) => shareRuin(10, kept) - 0.13, safest, 1),
  );
  t.match(needless, { retention: 1, targetMet: true, reinsured: false, cededPremiumRate: 0 });
  t.match(unreachable, { retention: null, retentionInterval: null, targetMet: false, probability: plain.probability });
  t.same([answer.converged, codes(answer)], [true, ['no-reinsurance-needed', 'target-unreachable']]);
  near(t, answer.summary.leastRetention, 1 - 1.2 / 1.3, 1e-10);
});

t.test('from a huge surplus, the safest share has about the largest adjustment coefficient', async (t) => {
  // Centeno (1986): (1 - θ/ξ)(1 + 1/√(1 + ξ)) for the loadings θ of the insurer and ξ of the reinsurer.
  const want = (1 - 0.2 / 0.3) * (1 + 1 / Math.sqrt(1.3));
  const [finite, underflowing] = run('retention/ultimate', { model: shared, surplus: [3000, 1e6] }).results;
  near(t, finite.retention, want, 1e-3);
  near(t, underflowing.retention, want, 0.05);
  holds(t, underflowing.retentionInterval, want);
});

t.test('the retention, fed back, gives the target, and no other is safer than the safest', async (t) => {
  const cases = [
    ['ultimate', { model: insurer(lomax(), loaded(0.2), layer(0.4)), surplus: [30], target: [0.01] }],
    ['ultimate', { model: insurer(lomax(2.5, 1.5e9), loaded(0.2), layer(0.4, 20e9)), surplus: [30e9], target: [0.07] }],
    [
      'finite-time',
      {
        model: insurer(lomax(), loaded(0.2), { ...share(0.9), arrivals: poisson(20) }),
        surplus: [15],
        horizon: [1],
        target: [0.04],
      },
    ],
  ];
  for (const [result, request] of cases) {
    const { results, summary, converged } = run(`retention/${result}`, request);
    const [{ retention, safest, target }] = results;
    t.ok(converged && retention > safest.retention);
    near(t, ruinAt(result, request, retention), target, 1e-4);
    t.ok(ruinAt(result, request, 1.001 * retention) > target);
    near(t, ruinAt(result, request, safest.retention), safest.probability, 1e-4);
    const others = [0.9, 0.98, 1.02, 1.1]
      .map((factor) => factor * safest.retention)
      .filter((other) => other >= summary.leastRetention);
    for (const other of others) t.ok(ruinAt(result, request, other) > safest.probability);
  }
});

t.test('of two local minima, the lower is the safest', async (t) => {
  const claims = { type: 'empirical', values: [1, 1, 1, 1, 2, 2, 5, 9] };
  const request = { model: insurer(claims, loaded(0.3), layer(0.45, 2)), surplus: [8], target: [0.3341] };
  const [{ safest, retention }] = run('retention/ultimate', request).results;
  const scan = Array.from({ length: 35 }, (_, i) => 0.5 + i / 4).map((x) => ({
    x,
    probability: ruinAt('ultimate', request, x),
  }));
  const dips = scan.filter(
    ({ probability }, i) => probability < scan[i - 1]?.probability && probability <= scan[i + 1]?.probability,
  );
  t.ok(dips.length >= 2);
  t.ok(scan.every(({ probability }) => safest.probability <= probability * (1 + 1e-4)));
  t.ok(scan.every(({ x, probability }) => x <= retention || probability > 0.3341));
  near(t, ruinAt('ultimate', request, retention), 0.3341, 1e-4);
});

t.test('the best may be at an edge', async (t) => {
  const dear = run('retention/ultimate', { model: insurer(exponential(), loaded(0.2), layer(40)), surplus: [3] });
  t.match(dear.results, [{ retention: null, reinsured: false, retentionInterval: { upper: null } }]);
  near(t, dear.results[0].probability, exponentialRuin(3, 0.2), 1e-9);
  t.same(codes(dear), ['safest-without-reinsurance']);

  const cheap = run('retention/ultimate', { model: insurer(exponential(), loaded(0.2), share(0.1)), surplus: [10] });
  t.same(
    [cheap.summary.leastRetention, cheap.results[0].retentionInterval.lower, codes(cheap)],
    [0, 0, ['safest-at-least-retention']],
  );

  const request = { model: shared, surplus: [2], horizon: [1] };
  const short = run('retention/finite-time', request);
  t.equal(short.results[0].retention, short.summary.leastRetention);
  near(t, ruinAt('finite-time', request, short.results[0].retention), short.results[0].probability, 1e-4);
});

t.test('a premium that pays for no treaty, and a treaty that cannot help', async (t) => {
  const broke = run('retention/finite-time', {
    model: insurer(exponential(), steady(0), layer(0.3)),
    surplus: [5],
    horizon: [1],
  });
  t.same(
    [codes(broke), broke.results[0].reinsured, broke.summary.leastRetention],
    [['treaty-unaffordable'], false, null],
  );
  const doomed = run('retention/ultimate', {
    model: insurer(exponential(), loaded(-0.1), share(0.3)),
    surplus: [5],
    target: [0.1],
  });
  t.same([codes(doomed), doomed.results[0].probability], [['certain-ruin', 'target-unreachable'], 1]);
  t.throws(() => run('retention/ultimate', { model: insurer(lomax(0.8), steady(9), layer(0.3)), surplus: [5] }), {
    pointer: '/model/reinsurance',
  });
});

t.test('a path that happens to survive does not meet a target', async (t) => {
  const request = { model: shared, surplus: [2], horizon: [1], target: [1e-12], method: 'simulation', maxPaths: 1 };
  const answer = run('retention/finite-time', request);
  t.same([answer.converged, answer.results[0].targetMet], [false, false]);
});

t.test('a retention below every claim, with no premium left, is a step of the curve', async (t) => {
  const claims = { type: 'empirical', values: [1, 1.4, 2.2, 3.1, 9] };
  const model = insurer(claims, loaded(0.12), { ...layer(0.3), arrivals: poisson(197) });
  const { results, summary, converged } = run('retention/finite-time', { model, surplus: [150], horizon: [1] });
  t.ok(converged);
  holds(t, results[0].retentionInterval, summary.leastRetention);
  // All along the step, ruin takes 325 claims. The Poisson tail is from mpmath.
  near(t, results[0].probability, 4.7164839522378066e-17, 1e-4);
});

t.test('a surplus next to 0 is like none', async (t) => {
  const model = insurer(exponential(), loaded(0.2), layer(0.1));
  const [none, tiny] = run('retention/ultimate', { model, surplus: [0, 1e-320], target: [0.5] }).results;
  // From no surplus, ruin is the net claims over the net premium: (1 - e^-r) / (1.2 - 1.1 e^-r).
  for (const row of [none, tiny]) solves(t, row, 'retention', Math.log(0.45 / 0.4));
});

t.test('simulation agrees with the closed form', async (t) => {
  const request = { model: shared, surplus: [20], target: [0.024], method: 'simulation', tolerance: 0.03 };
  const [row] = run('retention/ultimate', request).results;
  agrees(
    t,
    row.retention,
    row.retentionInterval,
    findRoot((kept) => shareRuin(20, kept) - 0.024, 0.65, 1),
  );
  holds(t, row.safest.retentionInterval, 0.636);
});
