import { DAY_MS } from './reading/table.js';

/** Months are numbered from January of the year 0, and days from 1970-01-01. */
export function monthOf(day: number): number {
  const date = new Date(day * DAY_MS);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

export function firstDayOf(month: number): number {
  return Date.UTC(Math.floor(month / 12), month % 12) / DAY_MS;
}

export const PERIOD_MONTHS = { year: 12, quarter: 3, month: 1 } as const;
export type Period = keyof typeof PERIOD_MONTHS;

export interface PeriodCount {
  /** The period's first month. */
  readonly month: number;
  readonly count: number;
  readonly days: number;
}

/** The claims and the observed days in each calendar period from `from` to `to`. `countUpTo` includes its day. */
export function countsBy(period: Period, from: number, to: number, countUpTo: (day: number) => number): PeriodCount[] {
  const length = PERIOD_MONTHS[period];
  const counts: PeriodCount[] = [];
  for (let month = length * Math.floor(monthOf(from) / length); firstDayOf(month) <= to; month += length) {
    const [before, last] = [Math.max(from, firstDayOf(month)) - 1, Math.min(to, firstDayOf(month + length) - 1)];
    counts.push({ month, count: countUpTo(last) - countUpTo(before), days: last - before });
  }
  return counts;
}
