import type { Warning } from '../../../schemas/answer.js';
import type { ObservedArrivals } from '../../../schemas/fit.js';
import type { FitRequest } from '../../../schemas/fit-request.js';
import { countAtMost } from '../math/numbers.js';
import { ModelError } from '../model-error.js';
import { countsBy, firstDayOf, monthOf, PERIOD_MONTHS, type Period } from './calendar.js';
import { dispersionWarnings, testDispersion } from './dispersion.js';
import { parseDate } from './reading/date-text.js';
import { isoDate } from './reading/table.js';

/** The first and last day of observation, where the request gives them. */
export interface Window {
  readonly from?: number;
  readonly to?: number;
}

export interface ArrivalEstimate {
  readonly rate: number | null;
  readonly arrivals?: ObservedArrivals;
  readonly warnings: Warning[];
}

const YEAR_DAYS = 365.25;
const PERIODS = Object.keys(PERIOD_MONTHS) as Period[];

export function observationWindow(request: FitRequest): Window {
  const [from, to] = (['observedFrom', 'observedTo'] as const).map((field) => {
    const text = request[field];
    const day = text === undefined ? undefined : parseDate(text)?.ymd;
    if (text !== undefined && day === undefined)
      throw new ModelError(`/${field}`, `${text} is no date from 1901 to 2199.`);
    return day;
  });
  if (from !== undefined && to !== undefined && to < from) {
    throw new ModelError('/observedTo', `The period ends on ${isoDate(to)}, before it starts on ${isoDate(from)}.`);
  }
  return { from, to };
}

/** Dates that all fall on the first, or all on the last day of a year, quarter or month stand for the whole of it. */
function periodOfDates(days: Float64Array): Period | undefined {
  const distinct = days.filter((day, i) => day !== days[i - 1]);
  return PERIODS.find((period) => {
    const opens = (day: number): boolean =>
      firstDayOf(monthOf(day)) === day && monthOf(day) % PERIOD_MONTHS[period] === 0;
    return distinct.every(opens) || distinct.every((day) => opens(day + 1));
  });
}

function spanOfDates(days: Float64Array, period: Period | undefined): Window {
  const [first, last] = [days[0], days.at(-1)];
  if (last === undefined) return {};
  if (!period) return { from: first, to: last };
  const length = PERIOD_MONTHS[period];
  const startMonth = (day: number): number => length * Math.floor(monthOf(day) / length);
  return { from: firstDayOf(startMonth(first)), to: firstDayOf(startMonth(last) + length) - 1 };
}

/** One mistyped year stretches the period, and so lowers the rate. */
function gapWarnings(days: Float64Array, from: number, to: number, period: Period | undefined): Warning[] {
  let [start, gap] = [from, 0];
  for (let i = 0; i <= days.length; i++) {
    const [before, after] = [days[i - 1] ?? from, days[i] ?? to];
    if (after - before > gap) [start, gap] = [before, after - before];
  }
  const share = (gap - (period ? 31 * PERIOD_MONTHS[period] : 1)) / (to - from + 1);
  if (!(share > 0.05 && days.length * (1 - share) ** (days.length - 2) < 1e-3)) return [];
  const message =
    `No claim is dated between ${isoDate(start)} and ${isoDate(start + gap)}, which lowers the arrival rate. ` +
    'Look for a mistyped date, or set `observedFrom` and `observedTo`.';
  return [{ code: 'date-gap', message }];
}

function withRate(
  count: number,
  years: number,
  details: Partial<ObservedArrivals>,
  warnings: Warning[],
): ArrivalEstimate {
  return { rate: count / years, arrivals: { years, standardError: Math.sqrt(count) / years, ...details }, warnings };
}

/** `claimDays` has NaN for a claim without a date, which is taken to lie in the same period as the others. */
export function estimateArrivals(
  count: number,
  claimDays: readonly number[] | undefined,
  window: Window,
  observedYears: number | undefined,
): ArrivalEstimate {
  const days = Float64Array.from(claimDays?.filter((day) => !Number.isNaN(day)) ?? []).sort();
  const period = periodOfDates(days);
  const span = spanOfDates(days, period);
  const [from, to] = [window.from ?? span.from, window.to ?? span.to];
  if (from === undefined || to === undefined || (from === to && (window.from ?? window.to) === undefined)) {
    if (observedYears !== undefined) return withRate(count, observedYears, {}, []);
    const message =
      `${days.length > 0 ? 'All dates are the same' : 'The claims have no dates'}, so the arrival rate is unknown and ` +
      '`model` has one claim per unit of time. Set `observedYears` for a rate per year.';
    return { rate: null, warnings: [{ code: 'no-arrival-rate', message }] };
  }
  const years = observedYears ?? (to - from + 1) / YEAR_DAYS;
  const ends = { from: isoDate(from), to: isoDate(to) };
  if (days.length === 0) return withRate(count, years, ends, []);

  const countUpTo = (day: number): number => countAtMost(days, day);
  const byYear = countsBy('year', from, to, countUpTo).map(({ month, ...counted }) => ({
    year: month / 12,
    ...counted,
  }));
  const [dispersion] = PERIODS.slice(0, period && PERIODS.indexOf(period) + 1)
    .flatMap((tested) => testDispersion(tested, countsBy(tested, from, to, countUpTo)) ?? [])
    .sort((a, b) => a.pValue - b.pValue);
  const warnings = [...dispersionWarnings(dispersion), ...(observedYears ? [] : gapWarnings(days, from, to, period))];
  if (days.length < count) {
    const message = `Claims without a readable date (${count - days.length} of ${count}) were fitted, and counted in the period of the others.`;
    warnings.push({ code: 'undated-claims', message });
  }
  return withRate(count, years, { ...ends, byYear, ...(dispersion && { dispersion }) }, warnings);
}
