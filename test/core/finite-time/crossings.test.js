import t from 'tap';
import { WorkBudget } from '#core/context';
import { alongCharacteristics } from '#core/methods/characteristics/solver';
import { CrossingSolver } from '#core/methods/crossings/solver';
import { Ripple } from '#core/methods/generator/lattice-oscillation';
import { resolveRiskModel } from '#core/model/resolve';
import { latticeRuin } from './oracles.js';
import { agreesWithSimulation, finiteTime, holds, poisson, stepped, unit } from './support.js';

// Too little interest to change a probability, but enough to rule out Seal's formula.
const TRACE = 1e-13;

/** The solver by itself, since a request gives the simplest of these to other methods. */
function byCrossings(spec, surplus, horizon) {
  const [model, query] = [resolveRiskModel(spec), { surplus, horizon, tolerance: 1e-4 }];
  const { value, error } = new CrossingSolver(model, new Ripple(model, 1))
    .solve([query], new WorkBudget(2e9))
    .get(query);
  return { ...query, probability: value, interval: { lower: value - error, upper: value + error } };
}

function asRequested(t, model, surplus, horizon) {
  const [row] = finiteTime({ model, surplus: [surplus], horizon: [horizon], method: 'numerical' }).results;
  t.equal(row.method, 'level-crossings');
  return row;
}

t.test('a few equal claims meet the exact sum, from a surplus of one claim and far in the tail', async (t) => {
  for (const [surplus, horizon] of [
    [0, 0.068],
    [1, 0.08],
    [12.42, 0.0133],
  ]) {
    const row = byCrossings(poisson(unit, 20, 21, TRACE), surplus, horizon);
    holds(t, row, latticeRuin([0, 1], 20, 21, surplus, horizon));
  }
});

t.test('a premium step out of reach plays no part', async (t) => {
  const row = asRequested(t, poisson(unit, 20, stepped([0, 16.66], [94.5, 24])), 33.9, 0.05);
  holds(t, row, latticeRuin([0, 1], 20, 16.66, 33.9, 0.05));
});

t.test('the wave on the front of a negative loading, after two thousand claims', async (t) => {
  const request = { surplus: [838.5], horizon: [0.027] };
  const [exact] = finiteTime({ ...request, model: poisson(unit, 1e5, 78_100) }).results;
  t.equal(exact.method, 'seal-lattice');
  holds(t, asRequested(t, poisson(unit, 1e5, 78_100, TRACE), 838.5, 0.027), exact.probability, 1e-4, 1e-6);
});

t.test('with interest, characteristics and simulation agree', async (t) => {
  const model = poisson({ type: 'empirical', values: [0.4, 1.13] }, 5, 4.2, 0.3);
  const query = { surplus: 1.7, horizon: 0.35, tolerance: 1e-5 };
  const row = byCrossings(model, query.surplus, query.horizon);
  const { value, error } = alongCharacteristics(resolveRiskModel(model), [query], new WorkBudget(2e9)).get(query);
  t.ok(error <= 1e-5 * value);
  holds(t, row, value, 1e-4, 1e-5);
  const request = { model, surplus: [1.7], horizon: [0.35], method: 'simulation', seed: 1, tolerance: 0.005 };
  agreesWithSimulation(t, row, finiteTime(request).results[0]);
});
