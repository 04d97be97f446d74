import type { Interval, Warning } from '../../schemas/answer.js';

/** A probability, where the truth lies, and how it was found. */
export interface Estimate {
  probability: number;
  interval: Interval;
  method: string;
  /** Two methods disagreed, and this is their hull. It meets no tolerance. */
  isDisputed?: boolean;
}

/** An estimate for each point that was asked for. */
export interface Outcome {
  estimates: Estimate[];
  warnings: Warning[];
}

export const DETERMINISTIC_TOLERANCE = 1e-4;
export const SIMULATION_TOLERANCE = 1e-2;

/** Below this, doubles lose their relative accuracy, so a probability is only said to be that small. */
export const SMALLEST_PROBABILITY = 1e-300;

const clamp = (probability: number): number => Math.min(1, Math.max(0, probability));

/** A probability of which nothing is known. */
export function unknownProbability(method: string = 'none'): Estimate {
  return { probability: 0.5, interval: { kind: 'bound', lower: 0, upper: 1 }, method };
}

/** The fields of an estimate that an answer's row shows. */
export function rowFields({ probability, interval, method }: Estimate): Omit<Estimate, 'isDisputed'> {
  return { probability, interval, method };
}

export function isUnknown({ method }: Estimate): boolean {
  return method === 'none';
}

/** The estimate `value` in [lower, upper], cut to [0, 1]. What is no number widens the interval to all of that. */
export function estimateBetween(
  value: number,
  lower: number,
  upper: number,
  kind: Interval['kind'],
  method: string,
): Estimate {
  if (!Number.isFinite(value) || Number.isNaN(lower) || Number.isNaN(upper) || upper < 0 || lower > 1) {
    return unknownProbability(method);
  }
  const probability = clamp(value);
  return {
    probability,
    interval: {
      kind,
      lower: lower < SMALLEST_PROBABILITY ? 0 : clamp(Math.min(lower, probability)),
      upper: clamp(Math.max(upper, probability, SMALLEST_PROBABILITY)),
    },
    method,
  };
}

export function estimateWithin(value: number, error: number, kind: Interval['kind'], method: string): Estimate {
  return estimateBetween(value, value - error, value + error, kind, method);
}

/** Ruin that is certain (1) or impossible (0) by argument, not by computation. */
export function certainty(probability: 0 | 1): Estimate {
  return { probability, interval: { kind: 'exact', lower: probability, upper: probability }, method: 'closed-form' };
}

function underflows({ interval }: Pick<Estimate, 'interval'>): boolean {
  return interval.upper > 0 && interval.upper <= SMALLEST_PROBABILITY;
}

export function relativeHalfWidth({ probability, interval }: Omit<Estimate, 'method'>): number {
  if (interval.upper <= SMALLEST_PROBABILITY) return 0;
  return (interval.upper - interval.lower) / 2 / probability;
}

export function meetsTolerance(estimate: Omit<Estimate, 'method'>, tolerance: number | undefined): boolean {
  const fallback = estimate.interval.kind === 'confidence' ? SIMULATION_TOLERANCE : DETERMINISTIC_TOLERANCE;
  return !estimate.isDisputed && relativeHalfWidth(estimate) <= (tolerance ?? fallback);
}

/** An answer's `converged`, and its `warnings` with those that the estimates call for added. */
export function verdict(
  estimates: readonly Omit<Estimate, 'method'>[],
  tolerance: number | undefined,
  warnings: readonly Warning[] = [],
): { converged: boolean; warnings: Warning[] } {
  const wide = estimates.filter((estimate) => !meetsTolerance(estimate, tolerance));
  const all = [...warnings];
  if (wide.length > 0) all.push(notConverged(wide, estimates.length));
  if (estimates.some(underflows)) {
    all.push({
      code: 'underflow',
      message: `A probability is below ${SMALLEST_PROBABILITY}, too small to state; its interval says only that.`,
    });
  }
  return { converged: wide.length === 0, warnings: all };
}

function notConverged(wide: readonly Omit<Estimate, 'method'>[], total: number): Warning {
  const simulated = wide.some(({ interval }) => interval.kind === 'confidence');
  return {
    code: 'not-converged',
    message:
      `${wide.length} of ${total} intervals are wider than the tolerance: rely on the interval, not on the ` +
      `probability alone. Loosen \`tolerance\`, ask for fewer rows, ${simulated ? 'raise `maxPaths` if you set it, ' : ''}` +
      'or send the request as a job, which may do more work.',
  };
}

export function certainRuin(reason: string): Warning {
  return { code: 'certain-ruin', message: `Ruin is certain: ${reason}` };
}
