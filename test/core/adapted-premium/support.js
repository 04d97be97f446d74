import { adaptedPremiumOperations } from '#core/adapted-premium/operations';
import { localContext } from '#core/context';
import { createDistribution } from '#core/distributions/create';
import { createRandom } from '#core/math/random';

export const [ruin, paths] = adaptedPremiumOperations.map(
  (operation) => (request, workLimit) => operation.run(request, localContext(workLimit)),
);

export const exponential = { type: 'exponential', rate: 1 };
export const lomax = (shape) => ({ type: 'lomax', shape, scale: shape - 1 });
export const runningMean = (claims, loading = 0.2, arrivalRate = 1) => ({
  type: 'running-mean',
  claims,
  loading,
  arrivalRate,
});
export const movingWindow = (claims, loading, window, arrivalRate = 1) => ({
  type: 'moving-window',
  claims,
  loading,
  arrivalRate,
  window,
});
export const weightedHistory = (claims, loading = 0.2, weights = [1]) => ({
  type: 'weighted-history',
  claims,
  loading,
  weights,
});

export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const variance = (values) => mean(values.map((value) => value * value)) - mean(values) ** 2;

/** The times of ruin among `count` paths, straight from each rule's definition. It shares no code with the estimators. */
export function plainRuinTimes({ type, claims, loading, arrivalRate, window, weights }, surplus, horizon, count) {
  const [draw, random] = [createDistribution(claims, '').sampler(), createRandom(99)];
  const wait = () => (weights ? 1 : random.exponential() / arrivalRate);
  const repaid = {
    'running-mean': (_when, from, to) => Math.log(to / from),
    'moving-window': (when, from, to) => Math.max(0, Math.min(to, when + window) - from) / window,
    'weighted-history': (when, from) => weights[from - when] ?? 0,
  }[type];
  const times = [];
  for (let path = 0; path < count; path++) {
    const history = [];
    let time = -(window ?? weights?.length ?? 0) + wait();
    for (; time <= 0; time += wait()) history.push([time, draw(random)]);
    for (let last = 0, left = surplus; time <= horizon; last = time, time += wait()) {
      for (const [when, size] of history) left += (1 + loading) * size * repaid(when, last, time);
      history.push([time, draw(random)]);
      left -= history.at(-1)[1];
      if (left < -1e-10) {
        times.push(time);
        break;
      }
    }
  }
  return times;
}
