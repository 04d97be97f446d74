import { firstDayOf, monthOf, PERIOD_MONTHS, type Period } from '../calendar.js';
import { parseDate } from './date-text.js';
import { says, type Trait } from './headings.js';
import type { Column } from './layout.js';
import { type Cell, shown } from './table.js';

/** The finest first. */
const PARTS: [Period, Trait][] = [
  ['month', 'month'],
  ['quarter', 'quarter'],
  ['half-year', 'halfYear'],
];

const periodOf = (column: Column): Period | undefined => PARTS.find(([, trait]) => says(column, trait))?.[0];

/** The months from January to the start of 3, Q3 or March; NaN for anything else. */
function monthsInto(cell: Cell, period: Period): number {
  const place = Number(/^[A-Z]?(\d\d?)(\.0)?$/i.exec(shown(cell))?.[1]);
  const months = (place - 1) * PERIOD_MONTHS[period];
  if (!Number.isNaN(place)) return months >= 0 && months < 12 ? months : Number.NaN;
  return period === 'month' ? monthOf(parseDate(`${shown(cell)} 2000`)?.ymd ?? Number.NaN) % 12 : Number.NaN;
}

/** The column of months, quarters or halves that goes with a column of years. */
export function findPartOfYear(year: Column, columns: readonly Column[]): Column | undefined {
  if (!says(year, 'year') || year.kind !== 'number' || year.sample.some((cell) => Number(cell) > 9999))
    return undefined;
  const parts = columns.filter((column) => {
    const period = periodOf(column);
    const isAlike =
      says(column, 'ofClaim') && !says(column, 'valuation') && says(column, 'later') === says(year, 'later');
    return (
      period && isAlike && column.sample.length > 0 && column.sample.every((cell) => monthsInto(cell, period) >= 0)
    );
  });
  return PARTS.flatMap(([period]) => parts.filter((column) => periodOf(column) === period))[0];
}

/** Moves the first days of years to those of their parts, unless some dated row has no readable part. */
export function withPartOfYear(
  years: Float64Array,
  column: Column,
  cells: readonly Cell[],
): { days: Float64Array; writtenPeriod: Period } | undefined {
  const period = periodOf(column) ?? 'year';
  const months = new Map([...new Set(cells)].map((cell) => [cell, monthsInto(cell, period)]));
  const days = years.map((day, row) => firstDayOf(monthOf(day) + (months.get(cells[row]) ?? Number.NaN)));
  const isWhole = days.every((day, row) => Number.isNaN(day) === Number.isNaN(years[row]));
  return isWhole ? { days, writtenPeriod: period } : undefined;
}
