import { danishLosses } from '../danish.js';
import { lines } from './portfolio.js';

const premium = { type: 'constant', rate: 750 };
const danish = {
  claims: { type: 'empirical', values: danishLosses() },
  arrivals: { type: 'mixed-poisson', rate: 197, cv: 0.14 },
  premium,
};
const lognormal = (rate) => ({
  claims: { type: 'lognormal', meanlog: 0, sdlog: 2 },
  arrivals: { type: 'poisson', rate },
  premium,
});
const sharedFactor = { cv: 0.15 };

const quantiles = (name, insurer, targetMs, level = [0.995]) => ({
  name,
  operation: 'aggregate/quantiles',
  request: { ...insurer, level, horizon: [1] },
  targetMs,
});
const exceedance = (name, model, amount, targetMs) => ({
  name,
  operation: 'aggregate/exceedance',
  request: { model, amount, horizon: [1] },
  targetMs,
});
const thousand = (at) => Array.from({ length: 1000 }, (_, i) => at((i + 1) / 1001));

export default [
  quantiles('Danish 99.5% value at risk and shortfall', { model: danish }, 10),
  quantiles('Danish losses, discounted', { model: { ...danish, interestForce: 0.05 } }, 30),
  quantiles('Danish losses, 1,000 levels', { model: danish }, 200, thousand(Number)),
  quantiles('a million lognormal claims', { model: lognormal(1e6) }, 10),
  ...[5, 10, 20, 50].map((count) =>
    quantiles(`${count} lines with contributions`, { portfolio: { lines: lines(count), sharedFactor } }, 10 * count),
  ),
  quantiles(
    '10 lines with contributions, each with its own factor too',
    { portfolio: { lines: lines(10, { type: 'mixed-poisson', cv: 0.2 }), sharedFactor } },
    200,
  ),
  quantiles(
    '10 lines whose own factors outlast a quarterly shared one, discounted',
    {
      portfolio: {
        lines: lines(10, { type: 'mixed-poisson', cv: 0.2 }),
        sharedFactor: { ...sharedFactor, period: 0.25 },
        interestForce: 0.03,
      },
    },
    2000,
  ),
  exceedance(
    'lognormal claims, 1,000 amounts',
    lognormal(100),
    thousand((share) => 1e4 * share),
    50,
  ),
  exceedance('lognormal claims, a tail of 1e-100', lognormal(100), [5e18], 30),
];
