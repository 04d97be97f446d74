import type { Interval } from '../../../../schemas/answer.js';
import type { Estimate } from '../../estimate.js';
import { type Sample, safety } from './samples.js';

/** The least x at which the probability is at most the target. */
export interface Solution {
  /** Absent where no x was shown to meet the target. */
  readonly x?: number;
  /** Where the true x lies; `upper` may be Infinity. Absent where the target is proved to be out of reach. */
  readonly interval?: Interval;
  /** The probability at `x`, or without one the least that was found. */
  readonly estimate: Estimate;
  readonly converged: boolean;
  /** Whether the probability steps past the target at `x`. */
  readonly atJump?: boolean;
}

/** An interval read off a straight line is made this much wider, for what the curve bends. */
const BEND_ALLOWANCE = 1.1;
const KINDS_BY_STRENGTH: readonly Interval['kind'][] = ['confidence', 'estimate', 'bound'];

/** An interval between samples is as sure as the weakest of them. Even between exact ones it is only a bound. */
export function intervalBetween(lower: number, upper: number, evidence: readonly (Sample | undefined)[]): Interval {
  const intervals = evidence.flatMap((sample) => sample?.estimate.interval ?? []);
  const kind = KINDS_BY_STRENGTH.find((each) => intervals.some(({ kind }) => kind === each)) ?? 'bound';
  if (kind !== 'confidence') return { kind: kind === 'bound' && lower === upper ? 'exact' : kind, lower, upper };
  return { kind, lower, upper, paths: Math.max(...intervals.map(({ paths = 0 }) => paths)) };
}

/**
 * Reads the crossing off two simulated samples on either side of it, between which the curve is as good as straight.
 * The ends of their intervals are joined as their probabilities are. That is right for common random numbers, which
 * err alike at both, and cautious for any others. Undefined where the pair is too noisy or too far to one side.
 */
export function readOffPair(
  a: Sample,
  b: Sample,
  target: number,
): Required<Omit<Solution, 'converged' | 'atJump'>> | undefined {
  const y = safety(target);
  const shareAt = (end: (estimate: Estimate) => number): number =>
    (y - safety(end(a.estimate))) / (safety(end(b.estimate)) - safety(end(a.estimate)));
  const share = shareAt(({ probability }) => probability);
  const [low, high] = [shareAt(({ interval }) => interval.lower), shareAt(({ interval }) => interval.upper)];
  if (!(b.y - a.y > a.noise + b.noise && low > -0.25 && high < 1.25 && low <= share && share <= high)) return undefined;

  const xAt = (part: number): number => a.x * (b.x / a.x) ** part;
  const x = xAt(share);
  const { probability, interval, method } = (share < 0.5 ? a : b).estimate;
  const toTarget = target / probability;
  const standardError = (interval.standardError ?? 0) * toTarget;
  const xPerProbability = (x * Math.log(b.x / a.x)) / (b.y - a.y) / (-target * Math.log(target));
  return {
    x,
    interval: {
      ...intervalBetween(xAt(share - BEND_ALLOWANCE * (share - low)), xAt(share + BEND_ALLOWANCE * (high - share)), [
        a,
        b,
      ]),
      standardError: standardError * xPerProbability,
    },
    estimate: {
      probability: target,
      interval: {
        ...interval,
        lower: Math.min(target, interval.lower * toTarget),
        upper: Math.min(1, Math.max(target, interval.upper * toTarget)),
        standardError,
      },
      method,
    },
  };
}
