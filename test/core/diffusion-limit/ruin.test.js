import fc from 'fast-check';
import t from 'tap';
import { localContext } from '#core/context';
import { diffusionLimitOperations } from '#core/diffusion-limit/operations';
import { normalDensity, normalTail } from '#core/math/normal';

const ruin = (request) => diffusionLimitOperations[0].run(request, localContext());
const brownian = (drift, volatility, interestForce) => ({ type: 'brownian', drift, volatility, interestForce });
const row = (model, surplus, horizon, options) =>
  ruin({ model, surplus: [surplus], horizon: horizon && [horizon], ...options }).results[0];
const delayed = { rule: { type: 'delayed', lag: 1 } };

function holds(t, { probability, interval }, truth, width) {
  t.ok(interval.lower <= truth && truth <= interval.upper, `${probability} for ${truth}`);
  t.ok(interval.upper - interval.lower <= 2 * width * truth);
}

function agrees(t, { probability, interval }, truth, truthError = 0) {
  const error = Math.hypot((interval.upper - interval.lower) / 3.92, truthError);
  t.ok(Math.abs(probability - truth) <= 4 * error && error < 0.006 * truth, `${probability} for ${truth}`);
}

// Drift, volatility, interest, surplus, horizon, and the value from mpmath: the closed form, or with interest and a
// horizon, Talbot's inversion of the ratio of parabolic cylinder functions.
const KNOWN = [
  [1, 1, 0, 200, undefined, 1.9151695967140057e-174],
  [2, 3, 0, 1, 10, 0.6401176256541938],
  [2, 3, 0, 20, 1, 2.4831188649744655e-13],
  [-5, 0.5, 0, 100, 19, 0.011211570879816888],
  [1, 4, 0.05, 5, undefined, 0.4225594396201269],
  [1, 4, 0.05, 60, undefined, 2.2307520173579457e-9],
  [1, 4, 0.05, 5, 1, 0.1427767731858975],
  [1, 4, 0.05, 60, 10, 1.7878744546034627e-11],
  [0, 1, 1, 0.5, 0.3, 0.2924769152353628],
  [3, 1, 0.5, 0.001, 2, 0.9938599568691987],
  [-1, 1, 1, 0.3, 50, 0.9105120051268158],
  [-2, 1, 0.2, 17, 30, 4.446681774505145e-6],
];

t.test('matches known values, with and without interest and a horizon', async (t) => {
  for (const [drift, volatility, force, surplus, horizon, truth] of KNOWN) {
    const model = brownian(drift, volatility, force);
    holds(t, row(model, surplus, horizon, { tolerance: 1e-10 }), truth, 1e-10);
    agrees(t, row(model, surplus, horizon, { method: 'simulation' }), truth);
  }
});

t.test('Propositions 2 and 3: the running mean has the probabilities of the fixed rule', async (t) => {
  holds(t, row(brownian(1, 1), 5, undefined, { rule: { type: 'running-mean' } }), Math.exp(-10), 1e-13);
});

t.test('interest fades into the formulas without it, and a long horizon into for ever', async (t) => {
  for (const [drift, surplus, horizon] of [
    [1, 8, 3],
    [-1, 1000, 990],
    [1, 8, undefined],
  ]) {
    const [without, little] = [0, 1e-16].map((force) => row(brownian(drift, 1, force), surplus, horizon).probability);
    t.ok(Math.abs(little / without - 1) < 1e-9);
  }
  holds(t, row(brownian(1, 4, 0.05), 60, 1e9), 2.2307520173579457e-9, 1e-7);
});

t.test('is monotone and free of units', async () => {
  const size = fc.integer({ min: -30, max: 30 }).map((power) => 10 ** (power / 10));
  const unit = fc.constantFrom(1e-9, 1, 1e12);
  fc.assert(
    fc.property(
      size,
      fc.constantFrom(-1, 0, 1),
      fc.oneof(fc.constant(0), size),
      size,
      size,
      unit,
      unit,
      (speed, sign, force, u, horizon, money, time) => {
        const at = (m, s) =>
          ruin({
            model: brownian((sign * speed * m) / s, m / Math.sqrt(s), force / s),
            surplus: [u * m, 2 * u * m],
            horizon: [horizon * s, 2 * horizon * s],
          });
        const [{ results, converged }, rescaled] = [at(1, 1), at(money, time).results];
        const isBelow = (a, b) => a.interval.lower <= b.interval.upper;
        const isSame = results.every((each, i) => isBelow(each, rescaled[i]) && isBelow(rescaled[i], each));
        return converged && isSame && isBelow(results[0], results[1]) && isBelow(results[2], results[0]);
      },
    ),
    { seed: 2, numRuns: 60 },
  );
});

t.test('(5.1): heavy traffic shows the value with jumps, which tends to the limit', async (t) => {
  const at = (loading) =>
    ruin({
      model: { type: 'heavy-traffic', claims: { type: 'exponential', rate: 1 }, arrivalRate: 50, loading },
      surplus: [2 / loading],
    });
  t.equal(at(0.02).summary.drift, 1);
  t.ok(Math.abs(at(0.02).summary.volatility - 10) < 1e-12);
  holds(t, at(0.02).results[0], Math.exp(-2), 1e-13);
  holds(t, at(0.02).results[0].withJumps, 0.13798822258944188, 1e-4);
  t.ok(Math.abs(at(1e-5).results[0].withJumps.probability - Math.exp(-2)) < 1e-5);
});

t.test('the delayed process matches Slepian (1961) and Shepp (1971), at whole lags and between them', async (t) => {
  const level = 6;
  agrees(t, row(brownian(0, 1), level, 1 - 1e-9, delayed), 2 * normalTail(level) + level * normalDensity(level));
  // Shepp's determinant for two lags, by quadrature in NumPy.
  for (const [surplus, truth] of [
    [0.5, 0.914986012],
    [2, 0.255155067],
    [4, 0.00113386029],
  ]) {
    for (const horizon of [2, 2 - 1e-9]) agrees(t, row(brownian(0, 1), surplus, horizon, delayed), truth);
  }
});

t.test('the delayed process matches a fine grid, forwards, backwards and in other units', async (t) => {
  // From 5e6 paths in C, with 20 steps in a lag and a bridge in each.
  const [truth, error] = [0.125467, 1.4e-4];
  agrees(t, row(brownian(0.5, 1), 2, 2.4, delayed), truth, error);
  agrees(t, row(brownian(-0.5, 1), 3.2, 2.4, delayed), truth, error);
  agrees(t, row(brownian(0.5e9 / 4, 1e9 / 2), 2e9, 9.6, { rule: { type: 'delayed', lag: 4 } }), truth, error);
});

t.test('section 5: the normal bound lies below the delayed probability, far into the tail', async (t) => {
  const { results, converged } = ruin({ model: brownian(1, 1), surplus: [0, 3, 6, 20], ...delayed });
  t.ok(converged);
  for (const { surplus, approximations } of results) {
    t.match(approximations, [{ name: 'asmussen-delayed-bound', value: normalTail(surplus) }]);
    t.ok(approximations[0].ratio < 1 && approximations[0].ratio > 1 / (2 + 1.2 * surplus));
  }
});

t.test('certain ruin is an answer', async (t) => {
  for (const request of [
    { model: brownian(0, 1), surplus: [9] },
    { model: brownian(-1, 1), surplus: [9], ...delayed },
    { model: brownian(5, 1, 1), surplus: [0], horizon: [1] },
  ]) {
    t.match(ruin(request), { results: [{ probability: 1 }], warnings: [{ code: 'certain-ruin' }] });
  }
});

t.test('refuses what has no meaning, naming the field', async (t) => {
  const heavy = { type: 'heavy-traffic', claims: { type: 'lomax', shape: 2, scale: 1 }, arrivalRate: 1, loading: 0.1 };
  t.throws(() => row(heavy, 1), { pointer: '/model/claims', message: /infinite variance/ });
  t.throws(() => row(brownian(1, 1, 0.1), 1, undefined, { rule: { type: 'running-mean' } }), {
    pointer: '/model/interestForce',
  });
  t.throws(() => row(brownian(1, 1), 1, undefined, { ...delayed, method: 'numerical' }), {
    code: 'unsupported-method',
  });
});
