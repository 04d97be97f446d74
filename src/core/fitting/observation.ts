import type { Warning } from '../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import { ModelError } from '../model-error.js';
import { firstDayOf, PERIOD_MONTHS, type Period, startMonth } from './calendar.js';
import type { Claims } from './claims.js';
import { parseDate } from './reading/date-text.js';
import { isoDate } from './reading/table.js';

/** The first and last day of observation, where they are known. */
export interface Window {
  readonly from?: number;
  readonly to?: number;
}

export interface Observation extends Window {
  /** What each date stands for, if more than a day. */
  readonly period?: Period;
  /** The dates of the dated claims, rising. */
  readonly days: Float64Array;
  readonly warnings: readonly Warning[];
}

const PERIODS = Object.keys(PERIOD_MONTHS) as Period[];
/** Two dates fall half a year or a year apart by chance. */
const MIN_DATES_IN_PATTERN = 3;
/** A stretch in which so many claims were expected is empty once in twenty times. */
const MAX_CLAIMS_MISSED = 3;

export function observationWindow(request: ClaimsRequest): Window {
  const [from, to] = (['observedFrom', 'observedTo'] as const).map((field) => {
    const text = request[field];
    const day = text === undefined ? undefined : parseDate(text)?.ymd;
    if (text !== undefined && day === undefined)
      throw new ModelError(`/${field}`, `${text} is no date from 1700 to 2199.`);
    return day;
  });
  if (from !== undefined && to !== undefined && to < from) {
    throw new ModelError('/observedTo', `The period ends on ${isoDate(to)}, before it starts on ${isoDate(from)}.`);
  }
  return { from, to };
}

/** Dates that all fall on the first, or all on the last day of a period stand for the whole of it. */
function periodOfDates(distinct: readonly number[], written: Period | undefined): Period | undefined {
  if (written === 'half-year') return written;
  const patterned = written === undefined && distinct.length >= MIN_DATES_IN_PATTERN;
  // Business years, and years that are dated at their middle.
  const dayOfYear = (day: number): string => isoDate(day).slice(5);
  if (patterned && distinct.every((day) => dayOfYear(day) === dayOfYear(distinct[0]))) return 'year';
  return PERIODS.find((period) => {
    const opens = (day: number): boolean => firstDayOf(startMonth(day, period)) === day;
    return (patterned || period !== 'half-year') && (distinct.every(opens) || distinct.every((day) => opens(day + 1)));
  });
}

function spanOf(first: number, last: number, period: Period | undefined): Required<Window> {
  if (!period) return { from: first, to: last };
  return {
    from: firstDayOf(startMonth(first, period)),
    to: firstDayOf(startMonth(last, period) + PERIOD_MONTHS[period]) - 1,
  };
}

/** Moves each end of `span` out to that of `wider`, if chance explains that no claim lies between them. */
function widened(span: Required<Window>, wider: Required<Window>, count: number): Required<Window> {
  const byChance = (days: number): boolean =>
    days > 0 && count * Math.log1p(days / (span.to - span.from + 1)) <= MAX_CLAIMS_MISSED;
  return {
    from: byChance(span.from - wider.from) ? wider.from : span.from,
    to: byChance(wider.to - span.to) ? wider.to : span.to,
  };
}

function filterWarnings(own: Required<Window>, whole: Required<Window>, used: Required<Window>): Warning[] {
  if (own.to - own.from >= 0.95 * (whole.to - whole.from)) return [];
  const [ofRows, ofFile, taken] = [own, whole, used].map(({ from, to }) => `${isoDate(from)} to ${isoDate(to)}`);
  const message =
    `The rows with \`filterValue\` run from ${ofRows}, and the whole file from ${ofFile}. The observation was taken ` +
    `to be ${taken}. If this business was written over another period, set \`observedFrom\` and \`observedTo\`.`;
  return [{ code: 'period-assumed', message }];
}

const distinctOf = (rising: Float64Array): number[] => Array.from(rising.filter((day, i) => day !== rising[i - 1]));

/** The period of observation: as the request gives it, or else as the dates show it, those of nil claims included. */
export function observe(claims: Claims, window: Window, request: ClaimsRequest): Observation {
  const days = (claims.days ?? new Float64Array()).filter((day) => !Number.isNaN(day)).sort();
  const distinct = distinctOf(Float64Array.from([...distinctOf(days), ...claims.nilDays]).sort());
  if (distinct.length === 0) return { ...window, days, warnings: [] };
  const period = periodOfDates(distinct, claims.writtenPeriod);
  let span = spanOf(distinct[0], distinct[distinct.length - 1], period);
  const warnings: Warning[] = [];
  const isGiven = request.observedYears !== undefined || (window.from !== undefined && window.to !== undefined);
  if (claims.fileSpan && !isGiven) {
    const [own, whole] = [span, spanOf(...claims.fileSpan, period)];
    span = widened(own, whole, days.length);
    warnings.push(...filterWarnings(own, whole, { from: window.from ?? span.from, to: window.to ?? span.to }));
  }
  // An exposure by year says that whole years were on cover.
  if (request.exposure) span = widened(span, spanOf(span.from, span.to, 'year'), days.length);
  const [from, to] = [window.from ?? span.from, window.to ?? span.to];
  const isInstant = from === to && (window.from ?? window.to) === undefined;
  return { ...(!isInstant && { from, to }), period, days, warnings };
}
