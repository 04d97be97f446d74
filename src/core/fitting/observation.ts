import type { Warning } from '../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../schemas/fit-request.js';
import { sortedDistinct } from '../math/numbers.js';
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

/** By enough to move the rate by a twentieth. */
const isMuchShorter = (a: Required<Window>, b: Required<Window>): boolean => a.to - a.from < 0.95 * (b.to - b.from);

const inWords = ({ from, to }: Required<Window>): string => `${isoDate(from)} to ${isoDate(to)}`;

/** Says where the dates of rows that are no claims made, or would make, a difference to `span`. */
function leftOutWarnings(
  { unvaluedDays }: Claims,
  ofClaims: readonly number[],
  span: Required<Window>,
  period: Period | undefined,
): Warning[] {
  const spanOfAll = (rising: readonly number[]): Required<Window> =>
    spanOf(rising[0], rising[rising.length - 1], period);
  const whole = spanOfAll(sortedDistinct([span.from, span.to, ...unvaluedDays]));
  const reasons = [
    ofClaims.length > 0 &&
      isMuchShorter(spanOfAll(ofClaims), span) &&
      `The claims used run only from ${inWords(spanOfAll(ofClaims))}, but nil or small ones show that claims were recorded for longer.`,
    isMuchShorter(span, whole) &&
      `Rows without a readable amount would stretch it to ${inWords(whole)}, but may be claims not yet valued.`,
  ].filter(Boolean);
  const message = `The observation was taken to be ${inWords(span)}. ${reasons.join(' ')} \`observedFrom\` and \`observedTo\` set another.`;
  return reasons.length > 0 ? [{ code: 'period-assumed', message }] : [];
}

function filterWarnings(own: Required<Window>, whole: Required<Window>, used: Required<Window>): Warning[] {
  if (!isMuchShorter(own, whole)) return [];
  const [ofRows, ofFile, taken] = [own, whole, used].map(inWords);
  const message =
    `The rows with \`filterValue\` run from ${ofRows}, and the whole file from ${ofFile}. The observation was taken ` +
    `to be ${taken}. If this business was written over another period, set \`observedFrom\` and \`observedTo\`.`;
  return [{ code: 'period-assumed', message }];
}

/** The dates that are known, rising. Days are few, so counting them is far quicker than comparing them. */
function sortedDays(claimDays: Float64Array = new Float64Array()): { days: Float64Array; distinct: number[] } {
  const counts = new Map<number, number>();
  for (const day of claimDays) if (!Number.isNaN(day)) counts.set(day, (counts.get(day) ?? 0) + 1);
  const distinct = sortedDistinct(counts.keys());
  const days = new Float64Array(claimDays.length);
  let end = 0;
  for (const day of distinct) {
    const start = end;
    end += counts.get(day) ?? 0;
    days.fill(day, start, end);
  }
  return { days: days.subarray(0, end), distinct };
}

/** The period of observation: as the request gives it, or else as the dates show it, those of nil claims included. */
export function observe(claims: Claims, window: Window, request: ClaimsRequest): Observation {
  const { days, distinct: ofClaims } = sortedDays(claims.days);
  const distinct = sortedDistinct([...ofClaims, ...claims.nilDays]);
  if (distinct.length === 0) return { ...window, days, warnings: [] };
  const period = periodOfDates(distinct, claims.writtenPeriod);
  let span = spanOf(distinct[0], distinct[distinct.length - 1], period);
  const warnings: Warning[] = [];
  const isGiven = request.observedYears !== undefined || (window.from !== undefined && window.to !== undefined);
  if (!isGiven) warnings.push(...leftOutWarnings(claims, ofClaims, span, period));
  if (claims.fileSpan && !isGiven) {
    const [own, whole] = [span, spanOf(...claims.fileSpan, period)];
    span = widened(own, whole, days.length);
    warnings.push(...filterWarnings(own, whole, { from: window.from ?? span.from, to: window.to ?? span.to }));
  }
  // An exposure by year, or a column of years, suggests that whole years were on cover.
  if (request.exposure || claims.isByYear) span = widened(span, spanOf(span.from, span.to, 'year'), days.length);
  const [from, to] = [window.from ?? span.from, window.to ?? span.to];
  const isInstant = from === to && (window.from ?? window.to) === undefined;
  return { ...(!isInstant && { from, to }), period, days, warnings };
}
