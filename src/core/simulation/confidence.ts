import { type Estimate, estimateBetween } from '../estimate.js';
import type { RowSums } from './tally.js';

/** The 97.5% point of the normal distribution. */
export const Z_95 = 1.959963984540054;

/** What is known of a row before any path is drawn. */
export interface RowBounds {
  /** No path scores more: 1 for counting ruined paths. Left out, a row with few hits gets no upper end below `ceiling`. */
  readonly maxScore?: number;
  /** A path may score about this much, though none has yet. The interval allows for it. */
  readonly plausibleScore?: number;
  /** The probability is proved to be no higher. */
  readonly ceiling?: number;
  /** The mean score is within this of the probability, on either side. */
  readonly bias?: number;
}

/** With fewer hits of equal weight than this, the scores seen say nothing of those unseen. */
const MIN_HITS = 10;
/** The same where the scores are so uneven that they are worth less than half the paths. */
const MIN_UNEVEN_HITS = 50;
const IMAGINED = (Z_95 * Z_95) / 2;

/** The number of equal scores that would be as informative as those seen. */
export function effectiveHits({ sum, sumOfSquares }: RowSums): number {
  return sumOfSquares > 0 ? (sum * sum) / sumOfSquares : 0;
}

/**
 * The 95% interval of Agresti and Coull (1998), carried over to weighted scores: about two imagined paths score
 * nothing and two score the most. So it never collapses, and one dominant weight widens it upwards.
 */
function samplingInterval(sums: RowSums, bounds: RowBounds): [lower: number, upper: number] {
  const { maxScore = Infinity, plausibleScore = 0 } = bounds;
  const fewest = Math.max(MIN_HITS, Math.min(MIN_UNEVEN_HITS, sums.paths / 2));
  const top = Math.max(sums.largest, effectiveHits(sums) < fewest ? maxScore : plausibleScore);
  if (top === Infinity || sums.paths === 0) return [0, Infinity];
  if (top === 0) return [0, 0];
  // Imagined paths with a freak score would raise the lower end too far, so for that end they have a typical hit's.
  const typical = sums.sum > 0 ? (sums.largest * sums.sumOfSquares) / sums.sum : top;
  const [lower, upper] = intervalWith(top, sums);
  return [Math.min(lower, intervalWith(Math.min(top, typical), sums)[0]), upper];
}

function intervalWith(imagined: number, sums: RowSums): [lower: number, upper: number] {
  const ratio = sums.largest / imagined;
  const paths = sums.paths + 2 * IMAGINED;
  const centre = (sums.sum * ratio + IMAGINED) / paths;
  const variance = (sums.sumOfSquares * ratio * ratio + IMAGINED) / paths - centre * centre;
  const halfWidth = Z_95 * Math.sqrt(Math.max(0, variance) / paths);
  return [imagined * (centre - halfWidth), imagined * (centre + halfWidth)];
}

/** The mean score, in an interval that covers sampling error, stopped paths and the stated bias. */
export function confidenceEstimate(sums: RowSums, bounds: RowBounds, method: string): Estimate {
  const { ceiling = 1, bias = 0 } = bounds;
  const paths = Math.max(1, sums.paths);
  const scaledMean = sums.sum / paths;
  const mean = Math.min(sums.largest * scaledMean, ceiling, 1);
  const [lower, upper] = samplingInterval(sums, bounds);
  const { probability, interval } = estimateBetween(
    mean,
    // A mean that chance took past the ceiling moves down to it with its interval, which would else shrink to a point.
    Math.min(lower - bias - (sums.largest * scaledMean - mean), mean),
    Math.max(0, Math.min(upper + sums.unsettled + bias, ceiling)),
    'confidence',
    method,
  );
  const scaledVariance = Math.max(0, sums.sumOfSquares / paths - scaledMean * scaledMean);
  const standardError = sums.largest * Math.sqrt(scaledVariance / Math.max(1, paths - 1));
  if (!Number.isFinite(standardError)) return estimateBetween(Number.NaN, 0, 1, 'bound', method);
  return { probability, interval: { ...interval, standardError, paths: sums.paths }, method };
}
