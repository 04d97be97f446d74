import t from 'tap';
import { exponentialRuin, latticeRuin } from './oracles.js';
import { agreesWithSimulation, exponential, holds, lomax, near, poisson, randomHorizon, unit } from './support.js';

/** E exp(-στ) for exponential claims of mean 1, one a year: (1 - r) exp(-ru), with r from Lundberg's equation. */
function transform(premium, discount, surplus) {
  const middle = premium - 1 - discount;
  const root = (middle + Math.sqrt(middle ** 2 + 4 * premium * discount)) / (2 * premium);
  return (1 - root) * Math.exp(-root * surplus);
}

t.test('an exponential horizon gives the Laplace transform of the time of ruin', async (t) => {
  for (const premium of [0.8, 1.1]) {
    const request = {
      model: poisson(exponential, 1, premium),
      surplus: [200, 0, 10],
      horizon: { type: 'exponential', rate: 0.1 },
    };
    for (const row of randomHorizon({ ...request, tolerance: 1e-8 }).results)
      holds(t, row, transform(premium, 0.1, row.surplus), 1e-8);
  }
});

t.test('a mixture of exponential horizons, far apart, mixes the transforms', async (t) => {
  const rates = [5, 1e-7];
  const components = rates.map((rate) => ({ weight: 0.5, distribution: { type: 'exponential', rate } }));
  const request = { model: poisson(exponential, 1, 1.1), surplus: [0, 30], horizon: { type: 'mixture', components } };
  for (const row of randomHorizon(request).results) {
    holds(t, row, (transform(1.1, rates[0], row.surplus) + transform(1.1, rates[1], row.surplus)) / 2);
  }
});

t.test('listed horizons, few or many and 0 among them, are averaged', async (t) => {
  for (const count of [3, 150]) {
    const values = Array.from({ length: count }, (_, i) => (20 * i * i) / count ** 2);
    const [row] = randomHorizon({
      model: poisson(exponential, 1, 1.1),
      surplus: [2],
      horizon: { type: 'empirical', values },
    }).results;
    holds(t, row, values.reduce((sum, horizon) => sum + exponentialRuin(1, 1.1, 2, horizon), 0) / count, 1e-4, 1e-9);
  }
  const never = randomHorizon({
    model: poisson(exponential, 1, 1.1),
    surplus: [0],
    horizon: { type: 'constant', value: 0 },
  });
  t.match(never.results[0], { probability: 0, interval: { kind: 'exact' } });
});

t.test('a uniform horizon across the kinks of equal claims', async (t) => {
  const [row] = randomHorizon({
    model: poisson(unit, 1, 2),
    surplus: [1],
    horizon: { type: 'uniform', min: 1, max: 3 },
  }).results;
  // Simpson's rule, with the kinks at whole panels.
  let truth = 0;
  for (let i = 0; i <= 160; i++)
    truth += ((i % 160 === 0 ? 1 : 2 + 2 * (i % 2)) / 480) * latticeRuin([0, 1], 1, 2, 1, 1 + i / 80);
  holds(t, row, truth, 1e-4, 1e-8);
});

t.test("heavy tails with interest agree with simulation, and approach Tang's formula", async (t) => {
  const model = poisson(lomax, 1, 1.1, 0.05);
  const horizon = { type: 'lomax', shape: 0.8, scale: 3 };
  const { results, converged } = randomHorizon({ model, surplus: [5, 1e7], horizon });
  t.ok(converged);
  agreesWithSimulation(t, results[0], randomHorizon({ model, surplus: [5], horizon, method: 'simulation' }).results[0]);
  t.equal(results[1].approximations[0].name, 'tang-random-horizon');
  near(t, results[1].approximations[0].ratio, 1, 1e-4);
  const [row] = randomHorizon({ model, surplus: [500], horizon: { type: 'exponential', rate: 0.1 } }).results;
  near(t, row.approximations[0].value, (1 + 500 / 1.5) ** -2.5 / (2.5 * 0.05 + 0.1), 1e-10);
  t.same(
    randomHorizon({ model: poisson(lomax, 1, 1.1), surplus: [5], horizon: exponential }).results[0].approximations,
    [],
  );
});

t.test('a fault in the horizon is reported there', async (t) => {
  const request = { model: poisson(lomax, 1, 1.1), surplus: [1], horizon: { type: 'uniform', min: 3, max: 2 } };
  t.throws(() => randomHorizon(request), { pointer: /^\/horizon/ });
});

t.test('a density that is infinite at 0, with very many claims', async (t) => {
  const [rate, premium] = [1e5, 1.1e5];
  // A gamma time of shape 1/2 and rate 1 is exponential with the rate cosh² x, where x has the density 2 / (π cosh x).
  const mixed = (surplus) => {
    let sum = 0;
    for (let x = 0.01; x < 16; x += 0.02)
      sum += transform(premium / rate, Math.cosh(x) ** 2 / rate, surplus) / Math.cosh(x);
    return (0.04 * sum) / Math.PI;
  };
  const request = { model: poisson(exponential, rate, premium), surplus: [0, 300], tolerance: 1e-6 };
  for (const row of randomHorizon({ ...request, horizon: { type: 'gamma', shape: 0.5, rate: 1 } }, 1e9).results)
    holds(t, row, mixed(row.surplus), 1e-6, 1e-9);
});
