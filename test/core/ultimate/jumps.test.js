import t from 'tap';
import { localContext, WorkBudget } from '#core/context';
import { RuinJumps } from '#core/methods/random-walk/ruin-jumps';
import { resolveRiskModel } from '#core/model/resolve';
import { finiteTimeRuin } from '#core/ruin/ruin-probability';
import { referenceFor } from '../../references/index.js';
import { byMethod } from '../../support/methods.js';
import {
  constant,
  empirical,
  erlang,
  exponential,
  holds,
  loading,
  mixture,
  model,
  poisson,
  probabilities,
  rate,
  renewal,
  ruin,
  stepped,
} from './support.js';

const payments = (paymentRate, size) => ({ type: 'compound-poisson', rate: paymentRate, size });
const yearly = renewal(constant(1));
const decimals = empirical([0.1, 0.2, 0.5], [0.6, 0.3, 0.1]);
const kinds = (rows) => [...new Set(rows.map(({ interval }) => interval.kind))];

/** The plain reference's value for each row. */
function plain(request, rows) {
  const { at } = referenceFor(request.horizon ? 'ruin/finite-time' : 'ruin/ultimate', request, {
    only: request.model.premium.type === 'compound-poisson' ? 'latticeLumps' : 'latticeWaits',
  });
  return rows.map(at).map(({ lower, upper }) => (lower > 0 ? (lower + upper) / 2 : 0));
}

/** Ruin within so many claims, along every path. `grow` takes a surplus through one wait. */
function alongPaths({ values, weights }, grow, surplus, claims) {
  if (surplus < -1e-12) return 1;
  if (claims === 0) return 0;
  const grown = grow(surplus);
  return values.reduce(
    (sum, x, i) => sum + weights[i] * alongPaths({ values, weights }, grow, grown - x, claims - 1),
    0,
  );
}

t.test("the gambler's ruin, where a surplus of exactly 0 survives", async (t) => {
  const riskModel = model(empirical([0, 0.2], [0.6, 0.4]), renewal(constant(0.5)), rate(0.2));
  const rows = byMethod('lattice-walk', { model: riskModel, surplus: [0, 0.05, 0.1, 0.3, 0.39, 50], tolerance: 1e-8 });
  holds(
    t,
    rows,
    [1, 1, 2, 4, 4, 501].map((steps) => (2 / 3) ** steps),
    1e-8,
    1e-13,
  );
  t.same(kinds(rows), ['exact']);
});

t.test('amounts with a common span are exact, for ever and by a horizon', async (t) => {
  for (const riskModel of [
    model(decimals, yearly, rate(0.2)),
    model(empirical([1000.1, 1000.3, 1000.7], [0.6, 0.3, 0.1]), yearly, rate(1000.3)),
    model(decimals, renewal(empirical([0.1, 0.3, 0.4])), rate(1)),
    model(empirical([0.7, 1.1]), poisson(2), payments(8, constant(0.3))),
    model(constant(0.3), poisson(1), payments(2, empirical([0.1, 0.4]))),
  ]) {
    const request = { model: riskModel, surplus: [0, 0.3, 0.35, 1], tolerance: 1e-8 };
    const forEver = byMethod('lattice-walk', request);
    holds(t, forEver, plain(request, forEver), 1e-8, 1e-9);
    const limited = { ...request, horizon: [3, 7.5] };
    const byHorizon = byMethod('lattice', limited);
    holds(t, byHorizon, plain(limited, byHorizon), 1e-8, 1e-11);
    t.same(kinds([...forEver, ...byHorizon]), ['exact']);
  }
});

t.test('decimal claims by a horizon meet a recursion in fractions', async (t) => {
  const { estimates } = finiteTimeRuin(model(decimals, yearly, rate(0.2)), [1], [0, 3, 10], {}, localContext());
  holds(t, estimates, [0, 0, 0.0027983728], 1e-10, 1e-14);
});

t.test('lumps of premium in waits that are no exponentials', async (t) => {
  // Waits of 0 or an exponential time are Poisson arrivals of geometric batches.
  const waits = mixture([0.25, constant(0)], [0.75, exponential(1)]);
  const sizes = Array.from({ length: 26 }, (_, i) => i + 1);
  const batches = empirical(
    sizes.map((n) => 0.3 * n),
    sizes.map((n) => 0.75 * 0.25 ** (n - 1)),
  );
  const premium = payments(3, constant(0.2));
  const batched = { model: model(batches, poisson(1), premium), surplus: [0, 0.3, 2] };
  // With Poisson arrivals no batch comes at time 0, so the claims that do are taken first.
  const later = (u) => (u < -1e-9 ? 1 : plain(batched, [{ surplus: Math.abs(u) }])[0]);
  const truth = batched.surplus.map((u) =>
    sizes.reduce((sum, n) => sum + 0.75 * 0.25 ** (n - 1) * later(Number((u - 0.3 * (n - 1)).toFixed(9))), 0),
  );
  const request = { ...batched, model: model(constant(0.3), renewal(waits), premium), tolerance: 1e-8 };
  holds(t, byMethod('lattice-walk', request), truth, 1e-8, 1e-9);
});

t.test('amounts without a common span get proved bounds, on the right side of a jump', async (t) => {
  const claims = empirical([1, 3], [0.7, 0.3]);
  const onLattice = { model: model(claims, yearly, rate(2)), surplus: [0, 1, 4.5] };
  const shifted = (by) => byMethod('lattice-walk', { ...onLattice, model: model(claims, yearly, rate(2 + by)) }, 5e8);
  const [more, less] = [shifted(Math.SQRT2 * 1e-9), shifted(-Math.SQRT2 * 1e-9)];
  // With the least bit less premium, a surplus that was exactly 0 is ruin.
  holds(
    t,
    more,
    [1, 2, 5].map((steps) => (3 / 7) ** steps),
    1e-4,
    1e-12,
  );
  holds(t, less, [0.6, 3 / 7, (3 / 7) ** 5], 1e-4, 1e-12);
  t.same(kinds([...more, ...less]), ['bound']);
});

t.test('many atoms on rounded lattices hold the exact value', async (t) => {
  const claims = empirical(Array.from({ length: 300 }, (_, i) => Math.round(50 * ((i + 0.5) / 300) ** -0.3) / 50));
  const exact = { model: model(claims, yearly, rate(2)), surplus: [0.005, 1.2345, 5.005] };
  const moved = empirical(claims.values.map((x, i) => x + 1e-9 * Math.sin(i)));
  const rows = byMethod('lattice-walk', { ...exact, model: model(moved, yearly, rate(2)), tolerance: 3e-3 });
  holds(t, rows, plain(exact, rows), 3e-3, 1e-9);
  t.same(kinds(rows), ['bound']);
});

t.test('bounds hold the closed forms of laws with a density', async (t) => {
  const smooth = { model: model(erlang(30, 30), renewal(erlang(30, 30)), loading(0.3)), surplus: [0, 2] };
  holds(
    t,
    byMethod('lattice-bounds', { ...smooth, tolerance: 0.01 }),
    probabilities(byMethod('matrix-exponential', smooth)),
    0.01,
  );
  // Exponential claims against exponential payments: R = 1/3 solves (1 - R)(1 + 2R / (1 + R)) = 1.
  const paid = {
    model: model(exponential(), poisson(1), payments(2, exponential())),
    surplus: [0, 3],
    tolerance: 0.01,
  };
  holds(t, byMethod('lattice-bounds', paid), [2 / 3, (2 / 3) * Math.exp(-1)], 0.01);
});

t.test('interest and premium steps get bounds that hold every path', async (t) => {
  const claims = empirical([0.5, 2.5], [0.7, 0.3]);
  const withInterest = (u) => u * Math.exp(0.1) + (1.2 * Math.expm1(0.1)) / 0.1;
  const withSteps = (u) => (u >= 2 ? u + 1.25 : u <= 0.5 ? u + 1.5 : 2 + 1.25 * (1 - (2 - u) / 1.5));
  for (const [riskModel, grow] of [
    [model(claims, yearly, rate(1.2), 0.1), withInterest],
    [model(claims, yearly, stepped([0, 1.5], [2, 1.25])), withSteps],
  ]) {
    const rows = byMethod('rounded-walks', { model: riskModel, surplus: [0, 1.3], horizon: [4, 14], tolerance: 1e-3 });
    holds(
      t,
      rows,
      rows.map(({ surplus, horizon }) => alongPaths(claims, grow, surplus, horizon)),
      1e-3,
    );
  }
  // Interest that doubles the surplus leaves only a short range in which ruin may still come.
  const doubling = { model: model(claims, yearly, rate(Math.LN2), Math.LN2), surplus: [0.3, 0.9, 1.4] };
  const forEver = (u, chance) =>
    u < 0
      ? chance
      : u >= 1.5 || chance < 1e-12
        ? 0
        : forEver(2 * u + 0.5, 0.7 * chance) + forEver(2 * u - 1.5, 0.3 * chance);
  holds(
    t,
    byMethod('rounded-walks', doubling),
    doubling.surplus.map((u) => forEver(u, 1)),
    1e-4,
    1e-9,
  );
});

t.test('a premium step that is never reached changes nothing', async (t) => {
  const claims = empirical([1, 3], [0.8, 0.2]);
  const rows = byMethod('rounded-walks', {
    model: model(claims, yearly, stepped([0, 2], [60, 2.5])),
    surplus: [0, 1, 4.5],
  });
  holds(
    t,
    rows,
    [1, 2, 5].map((steps) => 0.25 ** steps),
    1e-4,
    1e-12,
  );
});

t.test('the bounds on jumps hold the true ones', async (t) => {
  const riskModel = model(mixture([0.3, constant(3)], [0.7, exponential(2)]), yearly, rate(2));
  const jumps = new RuinJumps(resolveRiskModel(riskModel), new WorkBudget(1e9));
  for (const k of [1, 2, 7]) t.ok(Math.abs(jumps.totalBetween(k - 0.1, k + 0.1) / 0.3 ** k - 1) < 1e-9, `at ${k}`);
  t.ok(jumps.totalBetween(1, 2) < 1e-50);
  const walk = new RuinJumps(
    resolveRiskModel(model(empirical([1, 3], [0.7, 0.3]), yearly, rate(2))),
    new WorkBudget(1e9),
  );
  const gambler = (u) => (3 / 7) ** (Math.floor(u) + 1);
  t.ok(walk.largestAt(4, gambler) >= gambler(3) - gambler(4));
  t.ok((1 - gambler(0)) * walk.totalBetween(3.5, 4.5) >= gambler(3) - gambler(4));
});

t.test('polynomials answer a retention against yearly claims, also right on a jump', async (t) => {
  const reinsurance = { type: 'excess-of-loss', retention: 2.1, loading: 0 };
  const riskModel = { ...model(exponential(), yearly, rate(1.4 + Math.exp(-2.1))), reinsurance };
  const request = { model: riskModel, surplus: [0, 0.69, 0.7, 1.4, 3] };
  const rows = byMethod('dense-galerkin', request);
  const bounds = byMethod('lattice-bounds', { ...request, tolerance: 1e-3 });
  holds(t, bounds, probabilities(rows), 1e-3, 1e-4);
  t.ok(rows.every(({ probability, interval }) => interval.upper - interval.lower <= 2e-4 * probability));
  t.ok(rows[1].probability - rows[2].probability > Math.exp(-2.1) * (1 - rows[0].probability));
});

t.test('a jump that is smeared lower down widens the rows on the jumps that descend from it', async (t) => {
  const claims = mixture([0.4, empirical([1.5, 2.3, 1.8])], [0.6, { type: 'uniform', min: 0, max: 2 }]);
  const request = { model: model(claims, yearly, rate(1.8)), surplus: [0, 0.2, 0.5, 0.8, 1, 1.5, 2, 3] };
  const bounds = byMethod('lattice-bounds', { ...request, tolerance: 1e-3 });
  const { results } = ruin(request.model, request.surplus, { method: 'numerical', tolerance: 1e-3 }, 1e9);
  holds(t, results, probabilities(bounds), 1e-3, 1e-3);
});

t.test('a jump just before a claim counts too, though ψ has none there', async (t) => {
  const uniform = (max) => ({ type: 'uniform', min: 0, max });
  const [near, far] = [
    model(mixture([0.4, empirical([1.1, 0.3, 0.3])], [0.6, uniform(2)]), renewal(empirical([0.5, 1.5])), rate(1.8)),
    model(mixture([0.05, empirical([4.6, 0.6])], [0.95, uniform(1.5)]), yearly, rate(1.6)),
  ];
  for (const request of [
    { model: near, surplus: [0, 0.2, 0.5, 0.8, 1, 1.5, 2, 3] },
    { model: far, surplus: [4] },
  ]) {
    const rows = byMethod('dense-galerkin', request);
    const { at } = referenceFor('ruin/ultimate', request, { only: 'spitzer' });
    holds(
      t,
      rows,
      rows.map((row) => at(row).lower),
      1e-4,
      1e-6,
    );
  }
});

t.test('polynomials never pass a staircase off as smooth', async (t) => {
  const riskModel = model(empirical([1, 3], [0.501, 0.499]), yearly, rate(2));
  const rows = byMethod('dense-galerkin', { model: riskModel, surplus: [20.9] });
  holds(t, rows, [(499 / 501) ** 21], 0.25);
  t.ok(rows[0].interval.upper - rows[0].interval.lower > (499 / 501) ** 20 - (499 / 501) ** 21);
});

t.test('bounds that stay wide do not converge', async (t) => {
  const claims = empirical(Array.from({ length: 40 }, (_, i) => Math.sqrt(i + 0.5)));
  const answer = ruin(model(claims, yearly, loading(0.1)), [10], { method: 'numerical', tolerance: 1e-8 }, 1e9);
  t.match(answer, { converged: false, results: [{ method: 'lattice-walk', interval: { kind: 'bound' } }] });
  const [{ probability, interval }] = answer.results;
  t.ok(interval.upper - interval.lower < 0.1 * probability);
});

t.test('the kinks at sums of atoms beside a singular density are inside the interval', async (t) => {
  const waits = renewal({ type: 'uniform', min: 0.5, max: 2 });
  for (const [values, shape, premium, surplus] of [
    [[2, 0.7, 4.2, 3, 0.9], 0.8, 1.3, [1.9]],
    [[2, 0.9, 2.6], 0.5, 1.1922855982, [3.6]],
    [[3.7, 0.4, 2.9, 0.7], 0.5, 0.976122, [0.2, 1.4, 4.7]],
  ]) {
    const claims = mixture([0.4, empirical(values)], [0.6, { type: 'gamma', shape, rate: 2 }]);
    const request = { model: model(claims, waits, rate(premium)), surplus };
    const truths = probabilities(byMethod('ladder-heights', { ...request, tolerance: 3e-6 }));
    holds(t, byMethod('dense-galerkin', request), truths, 1e-4, 3e-6);
  }
});
