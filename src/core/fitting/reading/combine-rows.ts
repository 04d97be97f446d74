import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import type { ChosenColumns } from './choose-columns.js';
import { columnName, roughNumber } from './columns.js';
import { readDates } from './date-column.js';
import { holdsDates } from './find-dates.js';
import { says } from './headings.js';
import type { Column } from './layout.js';
import type { SetAside } from './records.js';
import { cellKey } from './row-filter.js';
import { type Cell, listed, shown } from './table.js';

/** The lists of the rows, which combining changes in place: one row of each claim is made to stand for it. */
export interface CombinedLists {
  readonly lines: readonly number[];
  readonly written: Cell[];
  readonly amounts: Float64Array;
  readonly days?: Float64Array;
  readonly limits?: Float64Array;
  readonly deductibles?: Float64Array;
  readonly setAside: (SetAside | undefined)[];
}

/** The rows of one claim. */
type Group = readonly number[];

/** A column that may tell which row of a claim is the latest. */
export interface Ordering {
  readonly column: Column;
  readonly cells: readonly Cell[];
}

/** The columns that may tell which row of a claim is the latest. */
export function orderingColumns(columns: readonly Column[], { amount, claim, valuation }: ChosenColumns): Column[] {
  if (valuation) return [valuation];
  return columns.filter((column) => {
    if (column === amount || column === claim || column.kind === 'empty') return false;
    if (says(column, 'valuation')) return column.role !== 'amount' && column.role !== 'likely-amount';
    return (
      column.kind === 'date' ||
      (['loss-date', 'date', 'period', 'other-date'].includes(column.role) && holdsDates(column))
    );
  });
}

/** The claims that have several rows with an amount, and how many rows name no claim. */
function groupRows(ids: readonly Cell[], { amounts, setAside }: CombinedLists): { groups: Group[]; unnamed: number } {
  const rowsOf = new Map<string, number[]>();
  let unnamed = 0;
  ids.forEach((id, row) => {
    if (setAside[row] || Number.isNaN(amounts[row])) return;
    const key = cellKey(id);
    if (key === '') unnamed++;
    else if (!rowsOf.get(key)?.push(row)) rowsOf.set(key, [row]);
  });
  return { groups: [...rowsOf.values()].filter(({ length }) => length > 1), unnamed };
}

const variesWithin = (groups: readonly Group[], values: Float64Array): Group[] =>
  groups.filter((rows) => rows.some((row) => !Object.is(values[row], values[rows[0]])));

/** The least value that is known, or NaN. */
function least(rows: Group, values: Float64Array): number {
  return rows.reduce((low, row) => (values[row] < low || Number.isNaN(low) ? values[row] : low), Number.NaN);
}

/** Adds in rising order, so that the order of the rows cannot change the last digit. */
function sumOf(rows: Group, amounts: Float64Array): number {
  const terms = rows.map((row) => amounts[row]).sort((a, b) => a - b);
  const sum = terms.reduce((a, b) => a + b);
  // Payments that were all reversed leave only rounding.
  return Math.abs(sum) < 1e-12 * terms[terms.length - 1] ? 0 : sum;
}

/** Rising with time; -Infinity where a cell tells nothing. */
function timesOf({ column, cells }: Ordering, readDays: (cells: readonly Cell[]) => Float64Array): Float64Array {
  // Ages such as 12, 24 and 36, which may be written as "12m" or "Dev 2".
  const age = (cell: Cell): number =>
    column.kind === 'number' ? roughNumber(cell) : Number(/^\D*(\d+)\D*$/.exec(shown(cell))?.[1]);
  const times = holdsDates(column) ? readDays(cells) : Float64Array.from(cells, age);
  return times.map((time) => (Number.isNaN(time) ? -Infinity : time));
}

/** Of rows that are equally late, the largest. */
function latestRows(groups: readonly Group[], times: Float64Array, amounts: Float64Array): number[] {
  return groups.map((rows) =>
    rows.reduce((best, row) => ((times[row] - times[best] || amounts[row] - amounts[best]) > 0 ? row : best)),
  );
}

function chooseLatest(
  groups: readonly Group[],
  orderings: readonly Ordering[],
  { amounts, lines }: CombinedLists,
  request: ClaimsRequest,
  from1904: boolean,
): { kept: number[]; valuation?: Column; warnings: Warning[] } {
  const readDays = (cells: readonly Cell[]): Float64Array =>
    readDates(cells, (row) => `line ${lines[row]}`, request.dateOrder, from1904).days;
  const varying = (some: readonly Ordering[]) =>
    some
      .filter(({ cells }) => groups.some((rows) => rows.some((row) => cellKey(cells[row]) !== cellKey(cells[rows[0]]))))
      .map((ordering) => ({ column: ordering.column, times: timesOf(ordering, readDays) }))
      .filter(({ times }) => variesWithin(groups, times).length > 0)
      .map((found) => ({ ...found, kept: latestRows(groups, found.times, amounts) }));
  const named = varying(orderings.filter(({ column }) => says(column, 'valuation')));
  const [first, ...others] = named.length > 0 ? named : varying(orderings);
  if (!first) {
    if (request.valuationColumn !== undefined) {
      throw new ModelError(
        '/valuationColumn',
        `${columnName(orderings[0].column)} has no dates or numbers that differ between the rows of a claim.`,
      );
    }
    const message =
      "No column tells which of a claim's rows is the latest, so the one furthest down was taken. If one does, set `valuationColumn`.";
    return { kept: groups.map((rows) => rows[rows.length - 1]), warnings: [{ code: 'latest-by-position', message }] };
  }
  const { column, times, kept } = first;
  const rivals = others.filter((other) => other.kept.some((row, i) => amounts[row] !== amounts[kept[i]]));
  if (rivals.length > 0) {
    const names = listed([first, ...rivals].map((each) => columnName(each.column)));
    throw new ModelError(
      '/valuationColumn',
      `${names} disagree on which row of a claim is the latest. Set \`valuationColumn\` to one of them.`,
    );
  }
  const isUnclear = (row: number, best: number): boolean =>
    (times[row] === times[best] || times[row] === -Infinity) && amounts[row] !== amounts[best];
  const unclear = kept.filter((best, i) => groups[i].some((row) => isUnclear(row, best)));
  const message =
    `For some claims (${unclear.length}, as on line ${lines[unclear[0]]}), ${columnName(column)} is missing on a row, or is the ` +
    'latest on several. The largest of the latest rows was taken. If such rows are parts of one claim, add them up first.';
  return { kept, valuation: column, warnings: unclear.length > 0 ? [{ code: 'unclear-valuation', message }] : [] };
}

/** Makes one row of the rows of each claim. The claim has the earliest of their dates. */
export function combineRows(
  lists: CombinedLists,
  { claim, date }: ChosenColumns & { claim: Column },
  ids: readonly Cell[],
  orderings: readonly Ordering[],
  request: ClaimsRequest,
  from1904: boolean,
): { valuation?: Column; warnings: Warning[] } {
  const { lines, amounts, days, limits, deductibles, setAside, written } = lists;
  const { groups, unnamed } = groupRows(ids, lists);
  const warnings: Warning[] = [];
  if (unnamed > 0) {
    const message = `Rows with nothing in ${columnName(claim)} (${unnamed} of them) were each taken as a claim. If they belong to the row above them, fill the column down.`;
    warnings.push({ code: 'unnamed-claims', message });
  }
  if (groups.length === 0) return { warnings };
  const example = (rows: Group): string =>
    `"${shown(ids[rows[0]])}" is on lines ${listed(rows.map((row) => String(lines[row])))}`;
  if (!request.combine) {
    throw new ModelError(
      '/combine',
      `The claim ${example(groups[0])}. Set \`combine\` to sum if the rows are payments, or to last if they are valuations.`,
    );
  }
  const redated =
    days && date && says(date, 'ofLoss')
      ? variesWithin(groups, days).filter((rows) => rows.every((row) => !Number.isNaN(days[row])))
      : [];
  if (date && redated.length > 0) {
    const message = `The rows of some claims (${redated.length}) differ in ${columnName(date)}: ${example(redated[0])}. The earliest was taken. If one number serves several claims, give each its own.`;
    warnings.push({ code: 'claim-dates-differ', message });
  }
  const latest = request.combine === 'last' ? chooseLatest(groups, orderings, lists, request, from1904) : undefined;
  groups.forEach((rows, i) => {
    const kept = latest?.kept[i] ?? rows[0];
    if (days) days[kept] = least(rows, days);
    if (!latest) written[kept] = amounts[kept] = sumOf(rows, amounts);
    // The cover may be written on only one of the rows.
    if (limits && (!latest || limits[kept] === Infinity)) limits[kept] = least(rows, limits);
    if (deductibles && (!latest || deductibles[kept] === 0))
      deductibles[kept] = rows.reduce((high, row) => Math.max(high, deductibles[row]), 0);
    for (const row of rows) if (row !== kept) setAside[row] = 'combined';
  });
  return { valuation: latest?.valuation, warnings: [...warnings, ...(latest?.warnings ?? [])] };
}
