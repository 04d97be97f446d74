import { ModelError } from '../../model-error.js';
import { looksLikeYears, mostly, withExamples } from './columns.js';
import { isShortYear, readDate, straddlingYear, withoutPlaceholders } from './date-column.js';
import { says } from './headings.js';
import type { Column } from './layout.js';

export function hasShortYears(column: Column): boolean {
  return (
    ((says(column, 'year') && says(column, 'ofClaim')) || column.heading === '') &&
    !says(column, 'valuation') &&
    mostly(column, isShortYear)
  );
}

export function holdsDates(column: Column): boolean {
  const days = Float64Array.from(column.sample, (cell) => {
    const { dmy, mdy, ymd } = readDate(cell) ?? {};
    return straddlingYear(cell) ? 0 : ([dmy, mdy, ymd].find(Number.isFinite) ?? Number.NaN);
  });
  return 2 * withoutPlaceholders(days).filter(Number.isFinite).length > days.length;
}

/** Those that pass the test, if any does. */
function preferring(columns: readonly Column[], test: (column: Column) => boolean): readonly Column[] {
  return columns.some(test) ? columns.filter(test) : columns;
}

/** The columns that may date the claims, all equally likely. */
function dateCandidates(columns: readonly Column[], combining: boolean): readonly Column[] {
  const possible = columns.filter(({ role, kind }) => role !== 'other-date' && kind !== 'empty');
  const dated = possible.filter(
    (column) =>
      (column.kind === 'date' ||
        ['loss-date', 'date', 'period'].includes(column.role) ||
        mostly(column, straddlingYear)) &&
      holdsDates(column),
  );
  const shortYears = possible.filter((column) => column.role === 'period' && hasShortYears(column));
  let best = preferring([...dated, ...shortYears], (column) => !says(column, 'valuation'));
  // The rows of one claim have different dates of payment, and one year of loss.
  if (combining) best = preferring(best, (column) => !says(column, 'later'));
  best = preferring(best, (column) => dated.includes(column));
  best = preferring(best, ({ role }) => role !== 'period');
  best = preferring(
    best,
    (column) => column.role === 'loss-date' || (column.role === 'period' && says(column, 'ofLoss')),
  );
  best = preferring(best, (column) => !says(column, 'later'));
  best = preferring(best, (column) => says(column, 'plainlyOfLoss'));
  // 2020-03 beside 2020.
  best = preferring(best, ({ kind, role }) => kind === 'date' || role !== 'period');
  return best.length > 0 ? best : possible.filter(looksLikeYears).filter((_, __, all) => all.length === 1);
}

export function findDate(columns: readonly Column[], combining: boolean): Column | undefined {
  const candidates = dateCandidates(columns, combining);
  if (candidates.length <= 1) return candidates[0];
  throw new ModelError(
    '/dateColumn',
    `The claim dates could be in ${withExamples(candidates)}. Set \`dateColumn\` to one of them, or to none.`,
  );
}
