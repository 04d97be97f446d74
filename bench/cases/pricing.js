import { danishLosses } from '../danish.js';

const danish = { claims: { type: 'empirical', values: danishLosses() }, arrivals: { type: 'poisson', rate: 197 } };
const priced = { ...danish, premium: { type: 'constant', rate: 750 } };
const oneYear = { horizon: [1], target: [0.005] };
const lomax = {
  claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
  arrivals: { type: 'poisson', rate: 1 },
  premium: { type: 'loading', loading: 0.1 },
};
const erlangWaits = { type: 'renewal', waiting: { type: 'erlang', shape: 2, rate: 2 } };

export default [
  {
    name: 'capital: Danish losses, one year',
    operation: 'capital/finite-time',
    request: { model: priced, ...oneYear },
    targetMs: 300,
  },
  {
    name: 'capital: Lomax, for ever, 100 targets',
    operation: 'capital/ultimate',
    request: { model: lomax, target: Array.from({ length: 100 }, (_, i) => 0.5 * 0.9 ** i) },
    targetMs: 100,
  },
  {
    name: 'capital: Lomax with Erlang waits, simulated',
    operation: 'capital/finite-time',
    request: { model: { ...lomax, arrivals: erlangWaits }, horizon: [10], target: [0.005] },
    targetMs: 500,
  },
  {
    name: 'loading: Danish losses, one year',
    operation: 'loading/finite-time',
    request: { model: danish, surplus: [400], ...oneYear },
    targetMs: 500,
  },
  {
    name: 'retention: Danish losses, excess of loss, one year',
    operation: 'retention/finite-time',
    request: {
      model: { ...priced, reinsurance: { type: 'excess-of-loss', loading: 0.3 } },
      surplus: [200],
      ...oneYear,
    },
    targetMs: 2000,
  },
];
