import type { QqPoint } from '../../../../schemas/fit.js';
import type { Distribution } from '../../distributions/distribution.js';
import { finiteOrNull } from '../../math/numbers.js';
import type { Sample } from './sample.js';
import type { TruncatedLaw } from './truncation.js';

const QQ_POINTS = 60;

/** The share of claims above each uncensored amount, by Kaplan and Meier. Without censoring it is the plain share. */
export function observedTails({ exact, censored, count }: Sample): Float64Array {
  let [atRisk, tail, next] = [count, 1, 0];
  return exact.values.map((value, i) => {
    while (next < censored.values.length && censored.values[next] < value) atRisk -= censored.weights[next++];
    tail *= (atRisk - exact.weights[i]) / atRisk;
    atRisk -= exact.weights[i];
    return tail;
  });
}

/**
 * Both statistics compare the distributions between the threshold and the last amount that is known. A claim
 * on the very end of the support would make A² infinite however good the fit, so the stretch between it and its
 * neighbour is left out.
 */
export function distances(
  law: TruncatedLaw,
  support: Pick<Distribution, 'min' | 'max'>,
  sample: Sample,
  tails: Float64Array,
): { kolmogorovSmirnov: number; andersonDarling: number | null } {
  const { values, logs } = sample.exact;
  const start = Math.max(sample.threshold, support.min);
  const end = tails[tails.length - 1] > 0 ? sample.max : Infinity;
  let [distance, integral] = [0, 0];
  let [lastLogTail, lastLogCdf, lastCdf] = [0, -Infinity, 0];
  for (let i = 0; i <= values.length; i++) {
    const x = i < values.length ? values[i] : end;
    const logX = i < values.length ? logs[i] : Math.log(end);
    const logTail = x === Infinity ? -Infinity : law.logTail(x, logX);
    const cdf = -Math.expm1(logTail);
    const logCdf = Math.log(cdf);
    const tail = i > 0 ? tails[i - 1] : 1;
    distance = Math.max(distance, Math.abs(1 - tail - cdf), Math.abs(1 - tail - lastCdf));
    const stretch =
      (tail > 0 ? tail * tail * (lastLogTail - logTail) : 0) +
      (tail < 1 ? (1 - tail) * (1 - tail) * (logCdf - lastLogCdf) : 0) -
      (cdf - lastCdf);
    if (Number.isFinite(stretch) || !(x >= support.max || (i === 1 && values[0] <= start))) integral += stretch;
    lastLogTail = logTail;
    lastLogCdf = logCdf;
    lastCdf = cdf;
  }
  return { kolmogorovSmirnov: distance, andersonDarling: finiteOrNull(sample.count * integral) };
}

/** Up to `most` rising indices below `size`: half of them evenly spread, and half crowding towards the last. */
export function tailHeavyIndices(size: number, most: number): number[] {
  if (size <= most) return Array.from({ length: size }, (_, i) => i);
  const half = Math.floor(most / 2);
  const even = Array.from({ length: half }, (_, i) => Math.floor((i * size) / half));
  const crowded = Array.from({ length: half }, (_, i) => size - Math.round(size ** (i / half)));
  return [...new Set([...even, ...crowded])].sort((a, b) => a - b);
}

export function qqPoints(law: TruncatedLaw, groundUp: Distribution, sample: Sample, tails: Float64Array): QqPoint[] {
  const { values, logs } = sample.exact;
  return tailHeavyIndices(values.length, QQ_POINTS).map((i) => {
    const observedTail = ((tails[i - 1] ?? 1) + tails[i]) / 2;
    return {
      observed: values[i],
      fitted: finiteOrNull(groundUp.tailQuantile(law.groundUpTail(observedTail))),
      observedTail,
      fittedTail: Math.exp(law.logTail(values[i], logs[i])),
    };
  });
}
