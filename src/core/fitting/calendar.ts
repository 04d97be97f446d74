import { DAY_MS } from './reading/table.js';

/** Months are numbered from January of the year 0, and days from 1970-01-01. */
export function monthOf(day: number): number {
  const date = new Date(day * DAY_MS);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

export function firstDayOf(month: number): number {
  return Date.UTC(Math.floor(month / 12), month % 12) / DAY_MS;
}

/** The start of a day in calendar years, so that 2020.5 is the middle of 2020. */
export function yearsAt(day: number): number {
  const year = Math.floor(monthOf(Math.floor(day)) / 12);
  const [start, end] = [firstDayOf(12 * year), firstDayOf(12 * year + 12)];
  return year + (day - start) / (end - start);
}

export const YEAR_DAYS = 365.25;
export const PERIOD_MONTHS = { year: 12, 'half-year': 6, quarter: 3, month: 1 } as const;
export type Period = keyof typeof PERIOD_MONTHS;

/** The first month of the period in which a day lies. */
export function startMonth(day: number, period: Period): number {
  return PERIOD_MONTHS[period] * Math.floor(monthOf(day) / PERIOD_MONTHS[period]);
}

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
  for (let month = startMonth(from, period); firstDayOf(month) <= to; month += length) {
    const [before, last] = [Math.max(from, firstDayOf(month)) - 1, Math.min(to, firstDayOf(month + length) - 1)];
    counts.push({ month, count: countUpTo(last) - countUpTo(before), days: last - before });
  }
  return counts;
}
