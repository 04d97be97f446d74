import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsSource } from '../../../../schemas/fit-source.js';
import { ModelError } from '../../model-error.js';
import type { Cell } from './table.js';

export const MAX_RECORDS = 2_000_000;

/** The rows of a file or of the request's lists, read but not yet judged. Every list has one entry for each. */
export interface Records {
  readonly source: Omit<ClaimsSource, 'rowsRead' | 'rowsUsed' | 'leftOut'>;
  readonly lines: ArrayLike<number>;
  /** The amounts as they were written. */
  readonly written: readonly Cell[];
  /** NaN where there is no number. */
  readonly amounts: ArrayLike<number>;
  /** Days from 1970-01-01; NaN where there is no date. */
  readonly days?: Float64Array;
  /** Infinity where there is no limit. */
  readonly limits?: ArrayLike<number>;
  readonly totals?: ReadonlySet<number>;
  readonly warnings: readonly Warning[];
}

export function checkRecordCount(count: number, pointer: string): void {
  if (count > MAX_RECORDS) {
    throw new ModelError(
      pointer,
      `There are more than ${MAX_RECORDS} rows, the most that one fit takes. Fit a random sample, or the large ` +
        'claims with a `reportingThreshold`.',
      'limit-exceeded',
    );
  }
}
