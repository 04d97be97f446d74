import type { Warning } from '../../../schemas/answer.js';
import type { FitRequest } from '../../../schemas/fit-request.js';
import type { ClaimsSource, LeftOutRows } from '../../../schemas/fit-source.js';
import { ModelError } from '../model-error.js';
import type { Window } from './arrivals.js';
import type { Records } from './reading/records.js';
import { isoDate, shown } from './reading/table.js';

/** The rows that are fitted. Every list has one entry for each. */
export interface Claims {
  /** Capped at the limits. */
  readonly amounts: number[];
  readonly limits: number[];
  readonly days?: number[];
  readonly source: ClaimsSource;
  readonly warnings: Warning[];
}

type Reason = LeftOutRows['reason'];

/** Within this range, squares and sums of amounts are ordinary numbers. */
const [SMALLEST_AMOUNT, LARGEST_AMOUNT] = [1e-100, 1e100];
const MOST_EXAMPLES = 20;

const REASONS: Record<Reason, string> = {
  missing: 'without an amount',
  'not-a-number': 'whose amount is no number',
  zero: 'with an amount of zero',
  negative: 'with a negative amount',
  total: 'summing up other rows',
  'below-threshold': 'below `reportingThreshold`',
  'outside-period': 'dated outside `observedFrom` to `observedTo`',
};

function reasonToLeaveOut(records: Records, row: number, threshold: number, window: Window): Reason | undefined {
  const amount = records.amounts[row];
  if (records.totals?.has(row)) return 'total';
  if (Number.isNaN(amount)) return records.written[row] === '' ? 'missing' : 'not-a-number';
  if (amount <= 0) return amount === 0 ? 'zero' : 'negative';
  if (amount < threshold) return 'below-threshold';
  const day = records.days?.[row] ?? Number.NaN;
  return day < (window.from ?? -Infinity) || day > (window.to ?? Infinity) ? 'outside-period' : undefined;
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
    has('outside-period') ? '/observedFrom' : has('below-threshold') ? '/reportingThreshold' : data,
    `No claim is left to fit. Rows left out: ${describe(leftOut, source) || 'none, as there are no rows'}.` +
      (has('negative') ? ' Claims must be positive amounts.' : '') +
      (formula ? ' Open and save the workbook in a spreadsheet, so that its formulas have values.' : ''),
  );
}

/** Sorts the rows into claims and rows left out, each of those with its reason. */
export function selectClaims(records: Records, request: FitRequest, window: Window): Claims {
  const { reportingThreshold = 0, policyLimit = Infinity } = request;
  const json = records.source.format === 'json';
  const [amounts, limits, days]: number[][] = [[], [], []];
  const byReason = new Map<Reason, LeftOutRows>();
  let aboveLimit = 0;
  for (let row = 0; row < records.amounts.length; row++) {
    const line = records.lines[row];
    const reason = reasonToLeaveOut(records, row, reportingThreshold, window);
    if (reason) {
      const rows = byReason.get(reason) ?? { reason, count: 0, examples: [] };
      byReason.set(reason, rows);
      if (rows.count++ >= MOST_EXAMPLES) continue;
      const value = reason === 'outside-period' ? isoDate(records.days?.[row] ?? 0) : shown(records.written[row]);
      rows.examples.push({ line, value });
      continue;
    }
    const limit = Math.min(policyLimit, records.limits?.[row] ?? Infinity);
    const amount = Math.min(records.amounts[row], limit);
    if (limit <= reportingThreshold) {
      throw new ModelError(
        limit === policyLimit ? '/policyLimit' : json ? `/policyLimits/${row}` : '/policyLimitColumn',
        `The policy limit ${limit} is not above the reporting threshold ${reportingThreshold}. Give both as whole losses.`,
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
    amounts.push(amount);
    limits.push(limit);
    if (records.days) days.push(records.days[row]);
  }
  const leftOut = [...byReason.values()];
  if (amounts.length === 0) throw noClaims(leftOut, records);
  const rowsRead = records.amounts.length;
  const warnings = [...records.warnings];
  if (leftOut.length > 0) {
    const message = `Left out ${rowsRead - amounts.length} of ${rowsRead} rows: ${describe(leftOut, records.source)}.`;
    warnings.push({ code: 'rows-left-out', message });
  }
  if (aboveLimit > 0) {
    const message = `Claims above their policy limit (${aboveLimit} of them) were taken as having just reached it.`;
    warnings.push({ code: 'above-limit', message });
  }
  const source = { ...records.source, rowsRead, rowsUsed: amounts.length, leftOut };
  return { amounts, limits, days: records.days && days, source, warnings };
}
