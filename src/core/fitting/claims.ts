import type { Warning } from '../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import type { ClaimsSource, LeftOutRows } from '../../../schemas/fit-source.js';
import { ModelError } from '../model-error.js';
import type { Window } from './observation.js';
import type { Records } from './reading/records.js';
import { isoDate, shown } from './reading/table.js';

/** The rows that are fitted. Every list has one entry for each. */
export interface Claims extends Pick<Records, 'writtenPeriod' | 'isByYear' | 'fileSpan'> {
  /** Capped at the limits. */
  readonly amounts: Float64Array;
  readonly thresholds: Float64Array;
  readonly limits: Float64Array;
  readonly days?: Float64Array;
  /** The dates of nil claims and of those too small to count, which show that claims were being recorded. */
  readonly nilDays: ReadonlySet<number>;
  /** The dates of the other rows without an amount. */
  readonly unvaluedDays: ReadonlySet<number>;
  readonly source: ClaimsSource;
  readonly warnings: Warning[];
}

type Reason = LeftOutRows['reason'];

/** Within this range, squares and sums of amounts are ordinary numbers. */
export const [SMALLEST_AMOUNT, LARGEST_AMOUNT] = [1e-100, 1e100];
const MAX_EXAMPLES = 20;

const REASONS: Record<Reason, string> = {
  missing: 'without an amount',
  'not-a-number': 'whose amount is no number',
  zero: 'with an amount of zero',
  negative: 'with a negative amount',
  total: 'summing up other rows',
  'below-threshold': 'below the reporting threshold',
  'outside-period': 'dated outside `observedFrom` to `observedTo`',
  filtered: 'without `filterValue`',
  combined: 'combined with another row of their claim',
};

/** How spreadsheets and people write an amount of zero. */
const NIL = /^(\p{Sc}? ?[-–—]+ ?\p{Sc}?|nil|nihil|none|zero|n[ée]ant)$/iu;

function isNil(reason: Reason, written: Records['written'][number]): boolean {
  return (
    ['zero', 'negative', 'below-threshold'].includes(reason) || (reason === 'not-a-number' && NIL.test(shown(written)))
  );
}

const isOutside = (day: number, { from = -Infinity, to = Infinity }: Window): boolean => day < from || day > to;

function reasonToLeaveOut(records: Records, row: number, threshold: number, window: Window): Reason | undefined {
  const amount = records.amounts[row];
  const setAside = records.setAside?.[row];
  if (setAside) return setAside;
  if (Number.isNaN(amount)) return records.written[row] === '' ? 'missing' : 'not-a-number';
  if (amount <= 0) return amount === 0 ? 'zero' : 'negative';
  if (amount < threshold) return 'below-threshold';
  return isOutside(records.days?.[row] ?? Number.NaN, window) ? 'outside-period' : undefined;
}

function describe(leftOut: readonly LeftOutRows[], { format }: Records['source']): string {
  const place = format === 'json' ? 'item' : 'line';
  return leftOut
    .map(({ reason, count, examples: [{ line, value }] }) => {
      const example = `${count > 1 ? 'first ' : ''}${place} ${line}${value && `, "${value}"`}`;
      return `${count} ${REASONS[reason]} (${example})`;
    })
    .join('; ');
}

function noClaims(leftOut: readonly LeftOutRows[], { source }: Records): ModelError {
  const has = (reason: Reason): boolean => leftOut.some((rows) => rows.reason === reason);
  const data = source.format === 'json' ? '/amounts' : '/file';
  const formula = leftOut.some(({ examples }) => examples[0].value.startsWith('='));
  return new ModelError(
    has('outside-period')
      ? '/observedFrom'
      : has('below-threshold')
        ? source.deductibleColumn
          ? '/deductibleColumn'
          : '/reportingThreshold'
        : data,
    `No claim is left to fit. Rows left out: ${describe(leftOut, source) || 'none, as there are no rows'}.` +
      (has('negative') ? ' Claims must be positive amounts.' : '') +
      (formula ? ' Open and save the workbook in a spreadsheet, so that its formulas have values.' : ''),
  );
}

/** Sorts the rows into claims and rows left out, each of those with its reason. */
export function selectClaims(records: Records, request: ClaimsRequest, window: Window): Claims {
  const { reportingThreshold = 0, policyLimit = Infinity } = request;
  const json = records.source.format === 'json';
  const rowsRead = records.amounts.length;
  const [amounts, thresholds, limits, days] = [0, 0, 0, 0].map(() => new Float64Array(rowsRead));
  const [nilDays, unvaluedDays] = [new Set<number>(), new Set<number>()];
  const byReason = new Map<Reason, LeftOutRows>();
  let [count, aboveLimit, belowDeductible] = [0, 0, 0];
  for (let row = 0; row < records.amounts.length; row++) {
    const line = records.lines[row];
    const deductible = records.deductibles?.[row] ?? 0;
    const threshold = Math.max(reportingThreshold, deductible);
    const day = records.days?.[row] ?? Number.NaN;
    const reason = reasonToLeaveOut(records, row, threshold, window);
    if (reason) {
      if (!Number.isNaN(day) && !isOutside(day, window) && !records.setAside?.[row]) {
        (isNil(reason, records.written[row]) ? nilDays : unvaluedDays).add(day);
      }
      if (reason === 'below-threshold' && records.amounts[row] < deductible) belowDeductible++;
      const rows = byReason.get(reason) ?? { reason, count: 0, examples: [] };
      byReason.set(reason, rows);
      if (rows.count++ >= MAX_EXAMPLES) continue;
      const value = reason === 'outside-period' ? isoDate(day) : shown(records.written[row]);
      rows.examples.push({ line, value });
      continue;
    }
    const limit = Math.min(policyLimit, records.limits?.[row] ?? Infinity);
    const amount = Math.min(records.amounts[row], limit);
    if (limit <= threshold) {
      throw new ModelError(
        limit === policyLimit ? '/policyLimit' : json ? `/policyLimits/${row}` : '/policyLimitColumn',
        `The policy limit ${limit} is not above the reporting threshold ${threshold}${json ? '' : ` on line ${line}`}. Give both as whole losses.`,
      );
    }
    if (amount < SMALLEST_AMOUNT || amount > LARGEST_AMOUNT) {
      throw new ModelError(
        json ? `/amounts/${row}` : '/file',
        `The amount ${amount}${json ? '' : ` on line ${line}`} is outside ${SMALLEST_AMOUNT} to ${LARGEST_AMOUNT}. Correct it, or use another unit.`,
        'limit-exceeded',
      );
    }
    if (records.amounts[row] > limit) aboveLimit++;
    amounts[count] = amount;
    thresholds[count] = threshold;
    limits[count] = limit;
    days[count++] = day;
  }
  const leftOut = [...byReason.values()];
  if (count === 0) throw noClaims(leftOut, records);
  const warnings = [...records.warnings];
  const unasked = leftOut.filter(({ reason }) => reason !== 'filtered' && reason !== 'combined');
  if (unasked.length > 0) {
    const rows = unasked.reduce((sum, each) => sum + each.count, 0);
    const message = `Left out ${rows} of ${rowsRead} rows: ${describe(unasked, records.source)}.`;
    warnings.push({ code: 'rows-left-out', message });
  }
  if (belowDeductible > 0) {
    const message =
      `Amounts below their own deductible (${belowDeductible} of them) were left out. Amounts must be whole losses: if ` +
      'these are what was paid after the deductible, add it back to every claim, or the fit is wrong.';
    warnings.push({ code: 'below-deductible', message });
  }
  if (aboveLimit > 0) {
    const message = `Claims above their policy limit (${aboveLimit} of them) were taken as having just reached it.`;
    warnings.push({ code: 'above-limit', message });
  }
  return {
    amounts: amounts.subarray(0, count),
    thresholds: thresholds.subarray(0, count),
    limits: limits.subarray(0, count),
    days: records.days && days.subarray(0, count),
    nilDays,
    unvaluedDays,
    writtenPeriod: records.writtenPeriod,
    isByYear: records.isByYear,
    fileSpan: records.fileSpan,
    source: { ...records.source, rowsRead, rowsUsed: count, leftOut },
    warnings,
  };
}
