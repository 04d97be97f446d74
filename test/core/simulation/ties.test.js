import t from 'tap';
import { adaptedPremiumRuin } from '#core/adapted-premium/adapted-premium-ruin';
import { adaptedPremiumPaths } from '#core/adapted-premium/paths';
import { localContext } from '#core/context';
import { riskPaths } from '#core/paths/risk-paths';
import { simulateRuinTime } from '#core/simulation/ruin-time';
import { simulateRuin } from '#core/simulation/simulate-ruin';
import { lomax, poisson } from './known-cases.js';

// Models are written in whole numbers, where the references are exact, and then asked in these units of money and time.
const UNITS = [
  [0.1, 0.1],
  [0.07, 0.3],
  [1.1e8 / 3, 1 / 12],
];

const atoms = (sizes, weights, money) => ({ type: 'empirical', values: sizes.map((size) => size * money), weights });
const every = (value) => ({ type: 'renewal', waiting: { type: 'constant', value } });

/** One claim in each period. `steps` are pairs of a level and a premium. A `heavy` model has a negligible Lomax part. */
function periodic({ sizes, weights = [1], steps, heavy }, money, time) {
  const claims = atoms(sizes, weights, money);
  const parts = [claims, { ...lomax, scale: money }];
  return {
    claims: heavy ? mixture(parts, [1 - 1e-9, 1e-9]) : claims,
    arrivals: every(time),
    premium: {
      type: 'stepped',
      steps: steps.map(([from, rate]) => ({ from: from * money, rate: (rate * money) / time })),
    },
  };
}

const mixture = (laws, weights) => ({
  type: 'mixture',
  components: laws.map((distribution, i) => ({ weight: weights[i], distribution })),
});

/** The chance of ruin within some periods, from the law of the surplus after each. */
function exactRuin({ sizes, weights, steps }, surplus, periods) {
  const grow = (start) => {
    let [x, left] = [start, 1];
    for (const [index, [, rate]] of steps.entries()) {
      const top = steps[index + 1]?.[0] ?? Infinity;
      if (x >= top) continue;
      if (x + rate * left <= top) return x + rate * left;
      [x, left] = [top, left - (top - x) / rate];
    }
  };
  let [law, ruin] = [new Map([[surplus, 1]]), 0];
  for (let period = 0; period < periods; period++) {
    const next = new Map();
    for (const [x, chance] of law) {
      for (const [i, size] of sizes.entries()) {
        const left = grow(x) - size;
        if (left < 0) ruin += chance * weights[i];
        else next.set(left, (next.get(left) ?? 0) + chance * weights[i]);
      }
    }
    law = next;
  }
  return ruin;
}

const simulated = (model, surplus, horizon, tolerance = 0.02) =>
  simulateRuin(model, { surplus, horizon }, { tolerance, seed: 5 }, localContext()).estimates;

function agrees(t, { probability, interval }, truth, name) {
  const allowed = 2 * (interval.upper - interval.lower);
  t.ok(Math.abs(probability - truth) <= allowed && allowed <= 0.13 * truth, `${name}: ${probability} for ${truth}`);
}

const usual = { sizes: [1, 2, 5], weights: [0.6, 0.3, 0.1], steps: [[0, 2]] };
const rareLarge = { sizes: [1, 3, 40], weights: [0.7, 0.2999, 0.0001], steps: [[0, 2]] };
const twoLarge = { sizes: [0, 2, 26], weights: [0.6, 0.399, 0.001], steps: [[0, 2]], heavy: true };
const stepped = (model, ...steps) => ({ ...model, steps });

t.test('every estimator takes a surplus of exactly 0 for no ruin, in any units', async (t) => {
  for (const [name, method, model, surpluses, periods] of [
    ['tilted', 'tilted-simulation', usual, [0, 3, 10], 10],
    ['for ever', 'tilted-simulation', stepped(usual, [0, 3]), [2], Infinity],
    ['counted', 'simulation', { ...usual, heavy: true }, [0, 1], 3],
    ['conditional', 'conditional-simulation', { ...rareLarge, heavy: true }, [36], 3],
    ['conditional, barrier', 'conditional-simulation', stepped(rareLarge, [0, 4], [40, 0]), [35], 4],
    ['rising step', 'tilted-simulation', stepped(usual, [0, 1], [4, 3]), [3], 100],
    ['two equal large claims', 'conditional-simulation', twoLarge, [22], 13],
    ['drop within a wait', 'tilted-simulation', stepped(usual, [0, 8], [2, 2]), [6], 10],
    ['barrier', 'tilted-simulation', stepped(usual, [0, 2], [7, 0]), [7], 6],
    ['no premium below a step', 'tilted-simulation', stepped(usual, [0, 0], [6, 3]), [6], 8],
  ]) {
    const truths = surpluses.map((surplus) => exactRuin(model, surplus, Math.min(periods, 150)));
    for (const [money, time] of UNITS) {
      const starts = surpluses.map((surplus) => Number((surplus * money).toPrecision(15)));
      const horizon = periods < Infinity ? [periods * time] : undefined;
      const estimates = simulated(periodic(model, money, time), starts, horizon);
      t.equal(estimates[0].method, method, name);
      for (const [row, estimate] of estimates.entries()) agrees(t, estimate, truths[row], `${name}, ${money}`);
    }
  }
});

t.test('random premiums tie with claims', async (t) => {
  // The gambler's ruin: steps of 1, upwards twice as often as downwards.
  for (const [money] of UNITS) {
    const size = { type: 'constant', value: money };
    const model = { claims: size, arrivals: poisson(1), premium: { type: 'compound-poisson', rate: 2, size } };
    const estimates = simulated(model, [3 * money, 7 * money]);
    agrees(t, estimates[0], 0.5 ** 4, money);
    agrees(t, estimates[1], 0.5 ** 8, money);
  }
});

t.test('ties hold to the end of a long path, and a real deficit is ruin', async (t) => {
  const [falling, periods] = [{ sizes: [3], steps: [[0, 2]] }, 150_000];
  for (const [money, time] of UNITS) {
    const model = periodic(falling, money, time);
    const path = (surplus, end) =>
      riskPaths({ model, surplus: surplus * money, count: 1 }, { horizon: end * time }, localContext()).paths[0];
    const survivor = path(periods, periods);
    t.same([survivor.ruined, survivor.surplus.at(-1)], [false, 0]);
    t.ok(path(periods - 1, periods).ruined);
    const query = { surplus: periods * money, horizon: (periods + 1) * time, levels: [0.5] };
    const { mean } = simulateRuinTime(model, query, { maxPaths: 2 }, localContext());
    t.ok(Math.abs(mean.value / time - periods - 1) < 1e-6);
  }
  t.ok(simulated(periodic(falling, 0.1, 0.1), [0.3 - 1e-10], [0.3])[0].probability > 0.9);
});

t.test('ruin is impossible where the worst case ends at exactly 0', async (t) => {
  for (const [money, time] of UNITS) {
    const never = { probability: 0, interval: { kind: 'exact' } };
    t.match(simulated(periodic(usual, money, time), [3000 * money], [1000 * time])[0], never);
    t.match(simulated(periodic(stepped(usual, [0, 5]), money, time), [0, 7 * money]), [never, never]);
  }
});

t.test('a surplus that drains to exactly 0 at the horizon is not ruined', async (t) => {
  // The reinsurer takes 0.1 a year out of premiums that hardly ever come, and the claims that are kept are as rare.
  const model = {
    claims: { ...lomax, scale: 1.5e4 },
    arrivals: poisson(2e-5),
    premium: { type: 'compound-poisson', rate: 1e-6, size: { type: 'constant', value: 1e6 } },
    reinsurance: { type: 'quota-share', retained: 0.5, loading: 0 },
  };
  agrees(t, simulated(model, [0.3], [3])[0], 6e-5, 'drained');
  t.notOk(riskPaths({ model, surplus: 0.3, count: 1 }, { horizon: 3 }, localContext()).paths[0].ruined);
});

t.test('paths given ruin end a whole step below 0', async (t) => {
  for (const [model, surplus, periods] of [
    [usual, 3, 10],
    [usual, 10, 10],
    [{ ...rareLarge, heavy: true }, 36, 3],
  ]) {
    const request = { model: periodic(model, 0.1, 0.1), surplus: surplus / 10, count: 50, givenRuin: true };
    const { paths } = riskPaths(request, { horizon: periods / 10 }, localContext());
    t.ok(paths.every(({ surplus: xs }) => xs.at(-1) < -0.09 && xs.slice(0, -1).every((x) => x >= 0)));
  }
});

t.test("a premium that repays last period's claims ties with them", async (t) => {
  // With a loading of 1 the surplus gains twice the last claim.
  const { sizes, weights } = usual;
  const mean = (value) => sizes.reduce((sum, size, i) => sum + weights[i] * value(size), 0);
  const ruin = (x, last, periods) =>
    periods === 0 ? 0 : mean((size) => (x + 2 * last < size ? 1 : ruin(x + 2 * last - size, size, periods - 1)));
  const truth = mean((last) => ruin(1, last, 5));
  for (const [money] of UNITS) {
    const model = { type: 'weighted-history', claims: atoms(sizes, weights, money), loading: 1, weights: [1] };
    agrees(t, adaptedPremiumRuin(model, [money], [5], { tolerance: 0.02 }, localContext()).estimates[0], truth, money);
    const { paths } = adaptedPremiumPaths({ model, surplus: money, horizon: 5, count: 200 }, localContext());
    t.ok(paths.every(({ surplus, ruined }) => surplus.some((x) => x < 0) === ruined));
  }
  const losing = { type: 'weighted-history', claims: { type: 'constant', value: 1 }, loading: -0.1, weights: [1] };
  const isRuined = (horizon) =>
    adaptedPremiumPaths({ model: losing, surplus: 30_000, horizon, count: 1 }, localContext()).paths[0].ruined;
  t.same([isRuined(300_000), isRuined(300_001)], [false, true]);
});
