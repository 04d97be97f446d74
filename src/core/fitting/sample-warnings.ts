import type { Warning } from '../../../schemas/answer.js';
import type { Points, Sample } from './likelihood/sample.js';

const SMALL_SAMPLE = 30;

function logQuantile({ logs, weights, count }: Points, p: number): number {
  let i = 0;
  for (let below = weights[0]; below < p * count; below += weights[i]) i++;
  return logs[i];
}

/** A law that starts at 0 thins out towards it. Claims as dense at the bottom as in the middle were cut off. */
function startsAbruptly({ exact }: Sample): boolean {
  const width = (from: number, to: number): number => logQuantile(exact, to) - logQuantile(exact, from);
  return exact.values.length >= 100 && width(0, 0.1) < width(0.4, 0.6) / 2;
}

/** What the amounts suggest is amiss. They are as written, even if the fit `isIndexed`, which would hide ties. */
export function sampleWarnings(sample: Sample, isIndexed: boolean): Warning[] {
  const { values, weights, count } = sample.exact;
  const warnings: Warning[] = [];
  if (count < SMALL_SAMPLE) {
    const message = `With so few uncensored claims (${count}), the ranking and the standard errors are unreliable, and the data say little about the tail.`;
    warnings.push({ code: 'small-sample', message });
  }
  if (values.length === 1 && sample.censored.count === 0 && !isIndexed) {
    warnings.push({ code: 'equal-amounts', message: `Every claim is ${values[0]}, so only \`constant\` was fitted.` });
    return warnings;
  }
  const last = values.length - 1;
  const commonest = weights.reduce((best, weight, i) => (weight > weights[best] ? i : best), 0);
  if (weights[last] >= 3 && weights[last] > 2 * weights[last - 1] && values[last] >= sample.max) {
    const message = `The largest amount, ${values[last]}, occurs ${weights[last]} times. If it is a policy limit, set \`policyLimit\`, or the fitted tails are too light.`;
    warnings.push({ code: 'possible-policy-limit', message });
  } else if (weights[commonest] >= Math.max(5, 0.1 * count)) {
    const message = `${weights[commonest]} of the ${count} uncensored claims are exactly ${values[commonest]}, which no continuous family can describe. An empirical distribution keeps such ties.`;
    warnings.push({ code: 'repeated-amounts', message });
  }
  if (count >= 10 && weights[last] === 1 && values[last] > 0.45 * sample.mean * sample.count) {
    const message = `One claim, ${values[last]}, is about half of the total or more. Make sure that it is no sum of other rows, and no typing error.`;
    warnings.push({ code: 'dominant-claim', message });
  }
  if (sample.thresholds.count === 0 && startsAbruptly(sample)) {
    const message = `The claims start abruptly at ${sample.min}. If smaller ones were not recorded, set \`reportingThreshold\`.`;
    warnings.push({ code: 'possible-threshold', message });
  }
  return warnings;
}
