import { DATE_ORDERS, type DateOrder } from '../../../../schemas/fit-request.js';
import { sortedDistinct } from '../../math/numbers.js';
import { ModelError } from '../../model-error.js';
import { type Period, YEAR_DAYS } from '../calendar.js';
import { certainDate, type DateReadings, dayOf, dayOfNumber, parseDate } from './date-text.js';
import { type Cell, isoDate, shown } from './table.js';

export interface DateColumn {
  /** Days from 1970-01-01; NaN where a cell holds no date. */
  readonly days: Float64Array;
  readonly dateOrder?: DateOrder;
  readonly writtenPeriod?: Period;
}

type Readings = Record<DateOrder, Float64Array>;

const REMEMBERED_DATES = 100_000;

export function readDate(cell: Cell, from1904: boolean = false): DateReadings | undefined {
  if (typeof cell === 'object') return certainDate(cell.day);
  if (typeof cell === 'string' && !/^\d+([.,]\d+)?$/.test(cell)) return parseDate(cell);
  const digits = String(cell);
  const date = certainDate(dayOfNumber(Number(digits.replace(',', '.')), from1904));
  // 31012020 cannot be read year first, since no month is 19 or 20.
  return date || !/^\d{7,8}$/.test(digits) ? date : parseDate(digits.replace(/^(\d\d?)(\d\d)(\d{4})$/, '$1/$2/$3'));
}

function span(days: Float64Array): number {
  let [first, last] = [Infinity, -Infinity];
  for (const day of days) {
    if (day < first) first = day;
    if (day > last) last = day;
  }
  return last - first;
}

const FIRST_PLAIN_DAY = dayOf(1901, 1, 1);
/** Even a list of catastrophes seldom has a longer gap. */
const MAX_HISTORY_GAP = 40 * YEAR_DAYS;

/** Databases write 1900-01-01, 1899-12-30 or 1753-01-01 for no date. So early a date counts only near other dates. */
export function withoutPlaceholders(days: Float64Array): Float64Array {
  if (!days.some((day) => day < FIRST_PLAIN_DAY)) return days;
  const distinct = sortedDistinct(days.filter((day) => !Number.isNaN(day)));
  const isCutOff = (day: number, i: number): boolean =>
    day < FIRST_PLAIN_DAY && distinct[i + 1] - day > MAX_HISTORY_GAP;
  const lastPlaceholder = distinct.length === 1 ? distinct[0] : (distinct.findLast(isCutOff) ?? -Infinity);
  return days.map((day) => (day > lastPlaceholder ? day : Number.NaN));
}

/** The first year of 2018/19 or 2018-2019. */
export function straddlingYear(cell: Cell): number | undefined {
  const [, first, second] = (typeof cell === 'string' && /^(\d{4}) ?[-/–] ?(\d\d|\d{4})$/.exec(cell)) || [];
  return first && String(Number(first) + 1).endsWith(second) ? Number(first) : undefined;
}

/** A column of business years, each as its first calendar year. On its own, 2010/11 is a month. */
function straddlingYears(cells: readonly Cell[]): Float64Array | undefined {
  const years = new Set<number>();
  for (const cell of cells) {
    const year = straddlingYear(cell);
    if (year) years.add(year);
    else if (readDate(cell)) return undefined;
  }
  return years.size > 1 ? Float64Array.from(cells, (cell) => dayOf(straddlingYear(cell) ?? 0, 1, 1)) : undefined;
}

export const isShortYear = (cell: Cell): boolean =>
  typeof cell !== 'object' && /^['’]?\d\d?([.,]0+)?$/.test(String(cell));

/** Years such as 98, 99 and 00 in full: the shortest run that holds them all, ending before 2040. */
export function withCenturies(cells: readonly Cell[]): Cell[] {
  const short = (cell: Cell): number => Number(/\d+/.exec(String(cell))?.[0]);
  const years = sortedDistinct(new Set(cells.filter(isShortYear).map(short)));
  const gapAfter = years.map((year, i) => (years[i + 1] ?? years[0] + 100) - year);
  const last = years[gapAfter.lastIndexOf(Math.max(...gapAfter))];
  const end = last + (last < 40 ? 2000 : 1900);
  return cells.map((cell) => (isShortYear(cell) ? end - ((last - short(cell) + 100) % 100) : cell));
}

function chooseOrder(
  readings: Readings,
  cells: readonly Cell[],
  describe: (row: number) => string,
): DateOrder | undefined {
  const has = (order: DateOrder, row: number): boolean => !Number.isNaN(readings[order][row]);
  const differ = (a: DateOrder, b: DateOrder): number =>
    cells.findIndex((_, row) => !Object.is(readings[a][row], readings[b][row]));
  if (differ('dmy', 'mdy') < 0 && differ('dmy', 'ymd') < 0) return undefined;
  const onlyBy = (a: DateOrder, b: DateOrder): number => cells.findIndex((_, row) => has(a, row) && !has(b, row));
  const complete = DATE_ORDERS.filter((order) => DATE_ORDERS.every((other) => onlyBy(other, order) < 0));
  const [dayFirst, monthFirst] = [onlyBy('dmy', 'mdy'), onlyBy('mdy', 'dmy')];
  // Most of 31/01/20 and its like also read year first, but then they scatter over decades.
  const yearLast = complete.filter((order) => order !== 'ymd');
  const yearFirst = complete.includes('ymd') && yearLast.every((order) => span(readings.ymd) < span(readings[order]));
  let possible: DateOrder[] = yearFirst ? complete : yearLast;
  if (possible.length === 0) {
    if (dayFirst < 0 || monthFirst < 0) {
      // No order reads every date, so some are mistyped.
      const count = (order: DateOrder): number => readings[order].filter((day) => !Number.isNaN(day)).length;
      const most = Math.max(...DATE_ORDERS.map(count));
      possible = DATE_ORDERS.filter((order) => count(order) === most);
    } else {
      throw new ModelError(
        '/dateOrder',
        `The dates mix day first (${describe(dayFirst)}) with month first (${describe(monthFirst)}). Correct them, ` +
          'or set `dateOrder` to dmy or mdy.',
      );
    }
  }
  const [order] = possible;
  const rival = possible.find((other) => differ(order, other) >= 0);
  if (!rival) return order;
  const row = cells.findIndex((_, i) => Math.abs(readings[order][i] - readings[rival][i]) > 0);
  // No country writes 03.04.2020 month first.
  if (row < 0 || (order === 'dmy' && /^\d+\. ?\d+\. ?\d{4}/.test(String(cells[row])))) return order;
  throw new ModelError(
    '/dateOrder',
    `The date at ${describe(row)} is ${isoDate(readings[order][row])} or ${isoDate(readings[rival][row])}, and no ` +
      `other date shows which. Set \`dateOrder\` to ${possible.join(' or ')}.`,
  );
}

/** Reads a whole column in one order, so that 25/03/2020 in one row settles 03/04/2020 in another. */
export function readDates(
  cells: readonly Cell[],
  place: (row: number) => string,
  given: DateOrder | undefined,
  from1904: boolean = false,
): DateColumn {
  const straddling = straddlingYears(cells);
  if (straddling) return { days: straddling, writtenPeriod: 'year' };
  const [dmy, mdy, ymd] = DATE_ORDERS.map(() => new Float64Array(cells.length).fill(Number.NaN));
  const periods = new Set<Period | undefined>();
  const known = new Map<Cell, DateReadings | undefined>();
  cells.forEach((cell, row) => {
    let date = known.get(cell);
    if (!date) {
      date = readDate(cell, from1904);
      if (!date) return;
      periods.add(date.period);
      if (known.size < REMEMBERED_DATES && typeof cell !== 'object') known.set(cell, date);
    }
    dmy[row] = date.dmy;
    mdy[row] = date.mdy;
    ymd[row] = date.ymd;
  });
  const readings = { dmy, mdy, ymd };
  const dateOrder = given ?? chooseOrder(readings, cells, (row) => `${place(row)}, "${shown(cells[row])}"`);
  const days = withoutPlaceholders(readings[dateOrder ?? 'ymd']);
  return { days, dateOrder, writtenPeriod: periods.size === 1 ? [...periods][0] : undefined };
}
