import type { DateOrder } from '../../../../schemas/fit-request.js';
import { PERIOD_MONTHS, type Period } from '../calendar.js';
import { DAY_MS, plainText, words } from './table.js';

/** A written date under each order, in days from 1970-01-01; NaN where that order cannot be meant. */
export type DateReadings = Record<DateOrder, number> & {
  /** Set where the text names a period, whose first day the readings are. */
  readonly period?: Period;
};

// How the months begin in English, German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages.
const MONTHS = [
  /^(jan(uary?|uari|v|vier|eiro|ner)?|ene(ro)?|gen(naio)?)$/,
  /^(feb(r|ruary?|ruari|rero|braio)?|fev(r|rier|ereiro)?)$/,
  /^(mar(ch|z|s|ts|zo|co)?|mrz|mrt|maart)$/,
  /^(apr(il|ile)?|avr(il)?|abr(il)?)$/,
  /^(ma[yij]o?|mei|mag(gio)?)$/,
  /^(jun(e|i|io|ho)?|juin|giu(gno)?)$/,
  /^(jul(y|i|io|ho)?|juil(let)?|lug(lio)?)$/,
  /^(aug(ust|usti|ustus)?|aout|ago(sto)?)$/,
  /^(sep(t|tember|tembre|tiembre)?|set(tembre|embro)?)$/,
  /^(o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?)$/,
  /^(nov(ember|embre|iembre|embro)?)$/,
  /^(de[czs](ember|embre|embro)?|dic(iembre|embre)?)$/,
];

const TIME =
  /[ T_,:]+(?:at )?\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?(?: ?[A-Z]{1,4})?(?: ?[-+]\d\d:?\d*)?(?: \(.*\))?|(?<=\d{4}) \d\d?\.\d\d(?:\.\d\d)?$/i;
const FILLER = /^((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|er|of|de)$/;

/** NaN unless the date exists and could be that of a claim. */
export function dayOf(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 1700 && year < 2200 ? date.getTime() / DAY_MS : Number.NaN;
}

function fullYear(digits: string): number {
  if (digits.length !== 2) return digits.length === 4 ? Number(digits) : Number.NaN;
  return Number(digits) + (Number(digits) < 60 ? 2000 : 1900);
}

export function certainDate(day: number): DateReadings | undefined {
  return Number.isNaN(day) ? undefined : { dmy: day, mdy: day, ymd: day };
}

function partOfYear(year: string, period: Period, place: number): DateReadings | undefined {
  const date = certainDate(dayOf(fullYear(year), PERIOD_MONTHS[period] * (place - 1) + 1, 1));
  return date && { ...date, period };
}

// The words and letters for a part of a year, in the languages of `MONTHS`.
const PARTS_OF_YEAR: [Period, RegExp][] = [
  ['half-year', /^(h|hy|hj|s|sem|half|semest(er|re)|halbjahr|halfjaar|halvar)$/],
  ['quarter', /^(q|qtr|t|trim|k|kv|kw?artaa?l|kvartal|quarter|quartal|trimestre)$/],
];

/** 2020-H1, S2 2020, 1Q20, 3. Quartal 2020, FY2020 and their like. */
function fromPeriodName(text: string): DateReadings | undefined {
  const year = /^(?:(?:FY|AY|UY|UWY|CY|GJ) ?(\d\d|\d{4})|(\d{4}) ?[年년]度?)$/i.exec(text);
  if (year) return partOfYear(year[1] ?? year[2], 'year', 1);
  const parts = (words(text).match(/\d+|\p{L}+/gu) ?? []).filter((part) => !FILLER.test(part));
  const name = parts.findIndex((part) => !/^\d/.test(part));
  const period = parts.length === 3 && PARTS_OF_YEAR.find(([, pattern]) => pattern.test(parts[name] ?? ''))?.[0];
  if (!period) return undefined;
  const [place, digits] = parts.toSpliced(name, 1).sort((a, b) => a.length - b.length);
  return place.length === 1 ? partOfYear(digits, period, Number(place)) : undefined;
}

/** The Monday of an ISO week, whose first holds the 4th of January. 1970-01-01 was a Thursday. */
function mondayOf(year: number, week: number): number {
  return week >= 1 && week <= 53 ? 7 * (Math.floor((dayOf(year, 1, 4) + 3) / 7) + week - 1) - 3 : Number.NaN;
}

function fromNumbers(a: string, b: string, c: string): DateReadings | undefined {
  if (a.length === 4) return certainDate(dayOf(Number(a), Number(b), Number(c)));
  const readings = {
    dmy: dayOf(fullYear(c), Number(b), Number(a)),
    mdy: dayOf(fullYear(c), Number(a), Number(b)),
    ymd: dayOf(fullYear(a), Number(b), Number(c)),
  };
  return Object.values(readings).every(Number.isNaN) ? undefined : readings;
}

function fromMonthName(text: string): DateReadings | undefined {
  const parts = (words(text).match(/\d+|\p{L}+/gu) ?? []).filter((part) => !FILLER.test(part));
  const numbers = parts.filter((part) => /^\d/.test(part));
  const names = parts.filter((part) => !/^\d/.test(part));
  const month = names.length === 1 ? MONTHS.findIndex((name) => name.test(names[0])) + 1 : 0;
  if (month === 0 || numbers.length === 0 || numbers.length > 2) return undefined;
  const [first, second] = numbers;
  if (second === undefined) {
    // Jan-20 is how spreadsheets show a month, but 20-Jan and Jan 20 are days without a year.
    return first.length === 4 || /\p{L}\.?-\d\d$/u.test(text) ? partOfYear(first, 'month', month) : undefined;
  }
  if (first.length === 4) return certainDate(dayOf(Number(first), month, Number(second)));
  return certainDate(dayOf(fullYear(second), month, Number(first)));
}

/** Reads a day, or a longer period as its first day. A time is dropped, so a date stays as it was written. */
export function parseDate(cell: string): DateReadings | undefined {
  if (cell.length > 60) return undefined;
  const text = plainText(cell).replace(TIME, '').replace(/^'/, '');
  const full = /^(\d{1,4}) ?[-/.年년 ] ?(\d{1,2}) ?[-/.月월 ] ?(\d{1,4})[.日일Z]?$/.exec(text);
  if (full) return fromNumbers(full[1], full[2], full[3]);
  const month = /^(?<y>\d{4})[-/年M](?<m>\d\d?)月?$/.exec(text) ?? /^(?<m>\d\d?)[-/](?<y>\d{4})$/.exec(text);
  if (month?.groups) return partOfYear(month.groups.y, 'month', Number(month.groups.m));
  const week = /^(\d{4})[- ]?W(\d\d?)$/i.exec(text);
  if (week) return certainDate(mondayOf(Number(week[1]), Number(week[2])));
  return /\d/.test(text) ? (fromMonthName(text) ?? fromPeriodName(text)) : undefined;
}

/** A spreadsheet's serial number as a day; NaN outside 1901 to 2199, since spreadsheets show 0 as a day of 1900. */
export function serialDay(serial: number, from1904: boolean): number {
  const day = Math.floor(serial + 1e-9) - (from1904 ? 24_107 : 25_569);
  return serial >= 1 && day >= dayOf(1901, 1, 1) && day <= dayOf(2199, 12, 31) ? day : Number.NaN;
}

/** A number in a column of dates: a year, 202001, 20200131, seconds or milliseconds from 1970, or a serial number. */
export function dayOfNumber(value: number, from1904: boolean): number {
  if (value >= 1e8) return serialDay(value / (value < 1e10 ? 86_400 : DAY_MS) + 25_569, false);
  if (value >= 1e7) return dayOf(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  if (value >= 190_000) return dayOf(Math.floor(value / 100), value % 100, 1);
  if (value < 10_000) return Number.isInteger(value) ? dayOf(value, 1, 1) : Number.NaN;
  return serialDay(value, from1904);
}
