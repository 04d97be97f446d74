import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsSource } from '../../../../schemas/fit-source.js';
import { ModelError } from '../../model-error.js';
import type { Period } from '../calendar.js';
import type { Cell } from './table.js';

export const MAX_RECORDS = 2_000_000;

/** Why a row is no claim of its own, whatever its amount. */
export type SetAside = 'total' | 'filtered' | 'combined';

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
  /** 0 where there is no deductible. */
  readonly deductibles?: ArrayLike<number>;
  /** The period that the dates name, where they are written as 2020-H1, 2020Q1 or 2020-01. */
  readonly writtenPeriod?: Period;
  /** The years have a column to themselves, beside one of months or quarters. */
  readonly isByYear?: boolean;
  /** The first and last date of all rows, where a filter chose some by other things than their dates. */
  readonly fileSpan?: readonly [first: number, last: number];
  readonly setAside?: readonly (SetAside | undefined)[];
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
