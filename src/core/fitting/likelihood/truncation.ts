import { countAtMost } from '../../math/numbers.js';
import type { Law, OfAmount } from './family.js';
import type { Sample } from './sample.js';

/**
 * The law of a loss that is known to have reached its threshold, mixed over the thresholds dᵢ of the n claims. Its
 * tail is T(x) = Σ min(1, S(x) / S(dᵢ)) / n, where S is the tail of the ground-up loss.
 */
export interface TruncatedLaw {
  readonly logTail: OfAmount;
  /** S(x) at the x where T(x) is `tail`. */
  groundUpTail(tail: number): number;
  /** Claims over the ground-up losses that they stand for: n / Σ 1 / S(dᵢ). */
  readonly reportedShare: number;
}

export function truncatedLaw(law: Law, { thresholds, count }: Sample): TruncatedLaw {
  const { values, logs, weights } = thresholds;
  // Entry j holds from the j-th threshold to the next, and entry 0 below them all. There, T(x) is the share of claims
  // with higher thresholds, plus S(x) / S(dⱼ) times the share that have entered and survive to dⱼ.
  const [logAtStart, entered, higher] = [0, 0, 0].map(() => new Float64Array(values.length + 1));
  let waiting = thresholds.count;
  [entered[0], higher[0]] = [1 - waiting / count, waiting / count];
  values.forEach((value, i) => {
    logAtStart[i + 1] = law.logTail(value, logs[i]);
    entered[i + 1] = entered[i] * Math.exp(logAtStart[i + 1] - logAtStart[i]) + weights[i] / count;
    waiting -= weights[i];
    higher[i + 1] = waiting / count;
  });
  const last = values.length;
  return {
    logTail: (x, logX) => {
      const j = countAtMost(values, x);
      const logEntered = Math.log(entered[j]) + law.logTail(x, logX) - logAtStart[j];
      return Math.min(0, j === last ? logEntered : Math.log(higher[j] + Math.exp(logEntered)));
    },
    groundUpTail: (tail) => {
      let j = last;
      while (j > 0 && entered[j] + higher[j] < tail) j--;
      return ((tail - higher[j]) / entered[j]) * Math.exp(logAtStart[j]);
    },
    reportedShare: Math.exp(logAtStart[last]) / entered[last],
  };
}
