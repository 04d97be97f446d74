import type { Interval, Warning } from '../../../schemas/answer.js';
import type { SolvedInterval } from '../../../schemas/solved.js';
import { finiteOrNull } from '../math/numbers.js';
import { ModelError } from '../model-error.js';
import type { Solution } from './search/solution.js';

/** Refuses more rows than can be searched for. `lists` are the lengths of the request's lists, by field. */
export function checkSolvedRows(lists: Record<string, number>, limit: number): void {
  const entries = Object.entries(lists).sort((a, b) => b[1] - a[1]);
  const rows = entries.reduce((product, [, length]) => product * length, 1);
  if (rows <= limit) return;
  throw new ModelError(
    `/${entries[0][0]}`,
    `The request's lists make ${rows} rows. Each is a search, and the limit is ${limit}. Split the request.`,
    'limit-exceeded',
  );
}

export function toSolvedInterval(interval: Interval | undefined): SolvedInterval | null {
  return interval ? { ...interval, upper: finiteOrNull(interval.upper) } : null;
}

/**
 * An answer's `converged` and `warnings`. `remedy` says what to do about a target out of reach. `met` are the warnings
 * of the ruin probabilities that were tried on the way, and `own` those of the caller.
 */
export function solvedVerdict(
  solutions: readonly Solution[],
  { name: what, remedy }: { name: string; remedy: string },
  met: readonly Warning[],
  own: readonly Warning[] = [],
): { converged: boolean; warnings: Warning[] } {
  const wide = solutions.filter(({ converged, estimate }) => !converged || estimate.isDisputed).length;
  const isHopeless = solutions.some(({ estimate }) => estimate.interval.lower === 1);
  // What went wrong at a value that was only tried is no news, unless it explains the answer.
  const explaining = met.filter(({ code }) => (code === 'certain-ruin' ? isHopeless : wide > 0));
  const warnings = [...own, ...new Map(explaining.map((warning) => [warning.code, warning])).values()];
  const warn = (code: string, count: number, message: string): void => {
    if (count > 0) warnings.push({ code, message: `In ${count} of ${solutions.length} rows, ${message}` });
  };
  warn(
    'target-unreachable',
    solutions.filter(({ interval }) => !interval).length,
    `no ${what} meets the target, and the row shows the least probability that can be had. ${remedy}`,
  );
  warn(
    'target-at-jump',
    solutions.filter(({ atJump }) => atJump).length,
    `the probability falls past the target in one step, so at the ${what} given it may be well below the target.`,
  );
  warn(
    'not-converged',
    wide,
    `the ${what} was not found to the tolerance: rely on its interval, not on the value alone. Loosen \`tolerance\`, ` +
      'ask for fewer rows, raise `maxPaths` if you set it, or send the request as a job, which may do more work.',
  );
  return { converged: wide === 0, warnings };
}
