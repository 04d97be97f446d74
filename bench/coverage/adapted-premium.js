import { adaptedPremiumRuin } from '#core/adapted-premium/adapted-premium-ruin';
import { localContext } from '#core/context';

const exponential = { type: 'exponential', rate: 1 };
const lomax = (shape) => ({ type: 'lomax', shape, scale: shape - 1 });
const runningMean = (claims, loading, arrivalRate = 1) => ({ type: 'running-mean', claims, loading, arrivalRate });
const lastPeriod = (claims, loading = 0.2) => ({ type: 'weighted-history', claims, loading, weights: [1] });

function ruin(name, truth, model, surplus, horizon, options = {}) {
  const estimate = (seed) =>
    adaptedPremiumRuin(
      model,
      [surplus],
      horizon && [horizon],
      { method: 'simulation', tolerance: 0.1, seed, ...options },
      localContext(),
    ).estimates[0];
  return { name, truth, estimate };
}

// With constant claims the running mean is the fixed premium one claim lower. With one weight, the chance h(y) from a
// surplus y before a claim solves h(y) = P(U > y) + E(h(y + loading U); U ≤ y), which was solved numerically. The
// other values are from plain simulation in C, to 0.2%.
export default [
  ruin('running mean, constant claims, 4e-7', 3.8385644269e-7, runningMean({ type: 'constant', value: 1 }, 0.3), 30),
  ruin('running mean, Lomax, by a horizon', 0.0269094, runningMean(lomax(2.5), 0.2, 10), 30, 5),
  ruin('running mean, Lomax 4, with near misses', 0.0024014, runningMean(lomax(4), 0.3), 24, 15),
  ruin('running mean, for ever', 0.2176266, runningMean(exponential, 0.2), 10),
  ruin(
    'moving window, by a horizon',
    0.056035,
    { type: 'moving-window', claims: exponential, loading: 0.1, arrivalRate: 10, window: 1 },
    10,
    10,
  ),
  ruin('last period, exponential, 4e-11', 3.78762105e-11, lastPeriod(exponential), 25),
  ruin('last period, zero surplus', 5 / 6, lastPeriod(exponential), 0),
  ruin('last period, Lomax 2.5, 100 paths', 0.00887438387, lastPeriod(lomax(2.5)), 100, undefined, { maxPaths: 100 }),
  ruin('last period, Lomax 2.5, 1e-9', 1.1481974e-9, lastPeriod(lomax(2.5)), 4e6),
  ruin('last period, Lomax 1.2', 0.31587356, lastPeriod(lomax(1.2)), 1e5, undefined, { maxPaths: 400 }),
  ruin('last period, bounded, no loading', 1e-4, lastPeriod({ type: 'uniform', min: 0, max: 1 }, 0), 0.9999),
];
