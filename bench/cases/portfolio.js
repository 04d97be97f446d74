import { danishLosses } from '../danish.js';

const FAMILIES = ['gamma', 'lognormal', 'lomax', 'weibull', 'inverse-gaussian'];

/** Lines from many small claims to few large ones, no two alike. Every third is under an excess of loss. */
export function lines(count, arrivals = {}) {
  return Array.from({ length: count }, (_, i) => {
    const mean = 1.4 ** (i % 10) * (1 + i / 100);
    return {
      name: `line ${i + 1}`,
      claims: { type: 'matched', family: FAMILIES[i % 5], mean, cv: 1.2 + 0.3 * (i % 4) },
      arrivals: { type: 'poisson', rate: 100 / mean, ...arrivals },
      premium: { type: 'loading', loading: 0.4 },
      expenseRatio: 0.2,
      ...(i % 3 === 2 && { reinsurance: { type: 'excess-of-loss', retention: 8 * mean, loading: 0.3 } }),
    };
  });
}

const UNCERTAIN = { type: 'mixed-poisson', cv: 0.2 };
const oneYear = { horizon: [1], target: [0.005] };
const sharedFactor = { cv: 0.15 };
const capital = (name, insurer, targetMs) => ({
  name: `one-year capital, ${name}`,
  operation: 'capital/finite-time',
  request: { ...insurer, ...oneYear },
  targetMs,
});

export default [
  capital('10 independent lines', { portfolio: { lines: lines(10) } }, 200),
  ...[5, 10, 20, 50].map((count) =>
    capital(`${count} lines with a shared factor`, { portfolio: { lines: lines(count), sharedFactor } }, 100 * count),
  ),
  capital(
    'Danish losses at an uncertain rate',
    {
      model: {
        claims: { type: 'empirical', values: danishLosses() },
        arrivals: { type: 'mixed-poisson', rate: 197, cv: 0.14 },
        premium: { type: 'constant', rate: 750 },
      },
    },
    1000,
  ),
  capital('10 lines with a factor each, simulated', { portfolio: { lines: lines(10, UNCERTAIN), sharedFactor } }, 5000),
];
