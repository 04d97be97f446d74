const exponential = (rate) => ({ type: 'exponential', rate });
const lomax = (shape, scale) => ({ type: 'lomax', shape, scale });
const poisson = (rate) => ({ type: 'poisson', rate });
const erlang = { type: 'renewal', waiting: { type: 'erlang', shape: 2, rate: 2 } };
const constant = (rate) => ({ type: 'constant', rate });
const payments = { type: 'compound-poisson', rate: 2, size: exponential(1.6) };
const heavy = lomax(2.5, 1.5);

const model = (claims, arrivals, premium, interestForce = 0) => ({ claims, arrivals, premium, interestForce });

const toOnePercent = (name, insurer, surplus, horizon) => ({
  name,
  operation: horizon ? 'ruin/finite-time' : 'ruin/ultimate',
  request: {
    model: insurer,
    surplus: [surplus],
    ...(horizon && { horizon: [horizon] }),
    method: 'simulation',
    approximations: false,
  },
  targetMs: 1000,
});

export default [
  toOnePercent('Erlang waits and interest, for ever', model(heavy, erlang, constant(1.1), 0.05), 20),
  toOnePercent('infinite mean and interest, for ever', model(lomax(0.8, 1), erlang, constant(5), 0.2), 1000),
  toOnePercent('random premiums and interest, for ever', model(heavy, poisson(1), payments, 0.1), 20),
  toOnePercent('Lomax without interest, for ever, 2e-8', model(heavy, poisson(1), constant(1.1)), 1e6),
  toOnePercent('Erlang waits, 20 years', model(heavy, erlang, constant(1.1), 0.02), 10, 20),
  toOnePercent('Lomax with interest, 5 years, 8e-3', model(heavy, poisson(10), constant(11), 0.05), 50, 5),
  toOnePercent('Lomax with interest, 10 years, 2e-9', model(heavy, poisson(1), constant(1.1), 0.05), 1e4, 10),
  toOnePercent('exponential claims, 300 years, 1e-8', model(exponential(1), poisson(1), constant(1.2)), 100, 300),
  {
    name: '20 paths given a ruin of 5e-8',
    operation: 'paths/ultimate',
    request: { model: model(exponential(1), poisson(1), constant(1.2)), surplus: 100, count: 20, givenRuin: true },
    targetMs: 200,
  },
];
