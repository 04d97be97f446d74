import t from 'tap';
import { capitalOf, maximalLosses, ruinFrom } from '#core/assessment/maximal-loss';
import { drawScenarios } from '#core/assessment/scenarios';
import { localContext } from '#core/context';
import { resolveRiskModel } from '#core/model/resolve';
import { finiteTimeCapital } from '#core/pricing/capital/curves';
import { near } from '../fitting/support.js';
import { LOGNORMAL } from './support.js';

function simulated(spec, question) {
  const { claims, premium } = resolveRiskModel(spec);
  const { rate, cv = 0 } = spec.arrivals;
  const scenarios = drawScenarios(question, 8192);
  const losses = maximalLosses({ claims, rate, cv, premium: premium.meanRate }, claims.mean, question, scenarios);
  return capitalOf([losses], scenarios.weights, question.target);
}

const premium = { type: 'loading', loading: 0.1 };
const poisson = (rate) => ({ type: 'poisson', rate });
const exponential = { type: 'exponential', rate: 1 };

t.test('a long horizon gives the closed form for exponential claims', async (t) => {
  const model = { claims: exponential, arrivals: poisson(3000), premium };
  const capital = simulated(model, { horizon: 2, interestForce: 0, target: 0.005, seed: 1 });
  // The Brownian motion has no overshoot, and so is a few percent short.
  near(t, capital, 11 * Math.log(1 / 1.1 / 0.005), 0.1, 'capital');
});

t.test('the capital is within 4% of the cascade', async (t) => {
  const reinsurance = { type: 'excess-of-loss', retention: 10_000, limit: 50_000, loading: 0.1 };
  const cases = {
    'a heavy tail': [{ claims: { type: 'lomax', shape: 1.5, scale: 1 }, arrivals: poisson(500) }],
    'few claims': [{ claims: LOGNORMAL, arrivals: poisson(2) }],
    'a random rate': [{ claims: exponential, arrivals: { type: 'mixed-poisson', rate: 300, cv: 0.2 } }],
    'a treaty': [{ claims: LOGNORMAL, arrivals: poisson(100), reinsurance }],
    'interest over years': [{ claims: LOGNORMAL, arrivals: poisson(30), interestForce: 0.08 }, { horizon: 6 }],
    'a remote target': [{ claims: exponential, arrivals: poisson(50) }, { target: 1e-5 }],
  };
  for (const [name, [spec, asked]] of Object.entries(cases)) {
    const model = { ...spec, premium };
    const question = { horizon: 1, target: 0.005, interestForce: model.interestForce ?? 0, seed: 1, ...asked };
    const request = { model, target: [question.target], horizon: [question.horizon], tolerance: 0.005 };
    near(t, simulated(model, question), finiteTimeCapital(request, localContext()).results[0].capital, 0.04, name);
  }
});

t.test('the capital is the least loss that meets the target', async (t) => {
  const [losses, weights] = [Float64Array.of(5, 0, 9, 5, 2), Float64Array.of(0.125, 0.5, 0.0625, 0.0625, 0.25)];
  const capitals = [0.01, 0.0625, 0.2, 0.25, 0.5, 0.9].map((target) => capitalOf([losses], weights, target));
  t.strictSame(capitals, [9, 5, 5, 2, 0, 0]);
  t.equal(capitalOf([losses, new Float64Array(5)], weights, 0.125), 2, 'averaged with an insurer that is safe');
  t.equal(ruinFrom(losses, weights, 2), 0.25);
});
