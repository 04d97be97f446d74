import t from 'tap';
import { rareExponentialRuin } from './oracles.js';
import { exponential, finiteTime, holds, poisson, randomHorizon, stepped } from './support.js';

// A fifth of a direct call: without a tilt, these need many times more.
const WORK = 1e9;
const numerical = { method: 'numerical' };

t.test('very many claims far in a light tail meet their inverted Laplace transform', async (t) => {
  for (const [rate, premium, surplus, horizon, tolerance] of [
    [1e5, 1.05e5, 8000, 0.5, 1e-4],
    [1e5, 0.9e5, 15_000, 0.5, 1e-4],
    [1e6, 1.01e6, 30_000, 1, 1e-9],
  ]) {
    const request = { model: poisson(exponential, rate, premium), surplus: [surplus], horizon: [horizon], tolerance };
    const [row] = finiteTime({ ...request, ...numerical }, WORK).results;
    holds(t, row, rareExponentialRuin(rate, premium, surplus, horizon), tolerance);
    t.equal(row.method, 'tilted-galerkin');
  }
});

t.test('rows of every depth share one request', async (t) => {
  const request = { model: poisson(exponential, 1e4, 1.1e4), surplus: [700, 1500, 1550, 2500], horizon: [0.2, 0.25] };
  for (const row of finiteTime({ ...request, ...numerical }, WORK).results)
    holds(t, row, rareExponentialRuin(1e4, 1.1e4, row.surplus, row.horizon));
});

t.test('with interest, a long horizon meets the ultimate value of Segerdahl', async (t) => {
  const [rate, premium, force, surplus] = [1000, 1000, 0.1, 2500];
  const slope = (u) => Math.exp((rate / force - 1) * Math.log1p((force * u) / premium) - u);
  const beyond = (u) => {
    let sum = slope(u);
    for (let i = 1; i <= 40_000; i++) sum += (i % 2 ? 4 : 2) * slope(u + i / 20);
    return sum / 60;
  };
  const request = { model: poisson(exponential, rate, premium, force), surplus: [surplus], horizon: [200] };
  const [row] = finiteTime({ ...request, ...numerical }, 2 * WORK).results;
  holds(t, row, beyond(surplus) / (premium / rate + beyond(0)), 1e-4, 1e-8);
  t.equal(row.method, 'tilted-galerkin');
});

t.test("tilted atoms meet Seal's formula", async (t) => {
  const claims = { type: 'empirical', values: [11, 23, 37, 41, 58, 64, 79, 83, 97, 120] };
  const request = { surplus: [30_000], horizon: [1], ...numerical };
  const [exact] = finiteTime({ ...request, model: poisson(claims, 1000, 66_000) }).results;
  t.equal(exact.method, 'seal-lattice');
  // A step this small changes nothing, but rules out Seal's formula.
  const model = poisson(claims, 1000, stepped([0, 66_000], [500, 66_000 + 1e-9]));
  const [row] = finiteTime({ ...request, model, tolerance: 1e-3 }, WORK).results;
  holds(t, row, exact.probability, 1e-3);
  t.equal(row.method, 'tilted-galerkin');
});

t.test('random horizons far in a light tail', async (t) => {
  const [rate, premium, surplus] = [1e4, 1.1e4, 3000];
  const transform = (discount) => {
    const half = (premium - rate - discount) / (2 * premium);
    const root = half + Math.sqrt(half ** 2 + discount / premium);
    return (1 - root) * Math.exp(-root * surplus);
  };
  const request = { model: poisson(exponential, rate, premium), surplus: [surplus], ...numerical };
  const [once] = randomHorizon({ ...request, horizon: { type: 'exponential', rate: 3 } }, WORK / 5).results;
  holds(t, once, transform(3));
  // The sum of two exponential times outlasts t with probability 2 exp(-t) - exp(-2t).
  const horizon = {
    type: 'phase-type',
    initial: [1, 0],
    rates: [
      [-1, 1],
      [0, -2],
    ],
  };
  const [twice] = randomHorizon({ ...request, horizon }).results;
  holds(t, twice, 2 * transform(1) - transform(2));
});
