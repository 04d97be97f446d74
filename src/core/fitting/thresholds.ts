import type { ThresholdPoint } from '../../../schemas/fit.js';
import type { Points, Sample } from './likelihood/sample.js';

const MAX_POINTS = 100;
const MIN_ABOVE = 3;

/**
 * Hill's estimate and the mean excess above each of a range of claims. Under censoring Hill's estimate divides by
 * the uncensored claims only, which keeps it the maximum-likelihood estimate of a Pareto tail. For the same reason a
 * claim counts only from its own reporting threshold.
 */
export function thresholdPoints(
  { values, logs, weights, count: total }: Points,
  { censored, thresholds }: Sample,
): ThresholdPoint[] {
  const points: ThresholdPoint[] = [];
  const growth = (total / MIN_ABOVE) ** (1 / (MAX_POINTS - 1));
  let nextCensored = censored.values.length - 1;
  let [count, uncensored, wanted] = [0, 0, MIN_ABOVE];
  // Sums over the claims above the threshold, updated by positive terms as it moves down.
  let [logExcess, excess, squaredExcess] = [0, 0, 0];
  let [nextThreshold, truncated] = [thresholds.values.length - 1, 0];
  for (let i = values.length - 1; i > 0; i--) {
    count += weights[i];
    uncensored += weights[i] - (censored.values[nextCensored] === values[i] ? censored.weights[nextCensored--] : 0);
    const step = values[i] - values[i - 1];
    squaredExcess += step * (2 * excess + count * step);
    excess += count * step;
    logExcess += (count - truncated) * (logs[i] - logs[i - 1]);
    for (; thresholds.values[nextThreshold] > values[i - 1]; nextThreshold--) {
      truncated += thresholds.weights[nextThreshold];
      logExcess -= thresholds.weights[nextThreshold] * (thresholds.logs[nextThreshold] - logs[i - 1]);
    }
    if (count < (i > 1 ? wanted : MIN_ABOVE)) continue;
    wanted = count * growth;
    const meanExcess = excess / count;
    points.push({
      threshold: values[i - 1],
      count,
      hill: uncensored > 0 ? logExcess / uncensored : null,
      hillStandardError: uncensored > 0 ? logExcess / uncensored ** 1.5 : null,
      meanExcess,
      meanExcessStandardError: Math.sqrt(Math.max(0, squaredExcess / count - meanExcess ** 2) / (count - 1)),
    });
  }
  return points.reverse();
}
