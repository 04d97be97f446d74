const model = { type: 'brownian', drift: 1, volatility: 4 };
const standard = { type: 'brownian', drift: 1, volatility: 1 };
const surplus = Array.from({ length: 100 }, (_, i) => i + 1);
const operation = 'ruin/diffusion-limit';

export default [
  { name: '100 surpluses by 3 horizons', operation, request: { model, surplus, horizon: [1, 10, 100] }, targetMs: 5 },
  {
    name: '100 surpluses by a horizon, with interest',
    operation,
    request: { model: { ...model, interestForce: 0.05 }, surplus, horizon: [10] },
    targetMs: 100,
  },
  {
    name: 'delayed at 7e-9, to 1%',
    operation,
    request: { model: standard, rule: { type: 'delayed', lag: 1 }, surplus: [6] },
    targetMs: 50,
  },
  {
    name: '10 paths given ruin under the running mean',
    operation: 'paths/diffusion-limit',
    request: { model: standard, rule: { type: 'running-mean' }, surplus: 20, givenRuin: true },
    targetMs: 50,
  },
];
