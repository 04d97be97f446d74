import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { isShortYear, readDate, straddlingYear, withoutPlaceholders } from './date-column.js';
import { type Role, says } from './headings.js';
import type { Column, Layout } from './layout.js';
import { parseNumber } from './number-text.js';
import { type Cell, columnIndex, columnLetter, listed, shown, words } from './table.js';

export interface ChosenColumns {
  readonly amount: Column;
  readonly date?: Column;
  readonly limit?: Column;
  readonly deductible?: Column;
  readonly claim?: Column;
  readonly valuation?: Column;
  readonly filter?: Column;
}

export function columnName({ heading, index }: Column): string {
  return heading === '' ? `column ${columnLetter(index)}` : `"${shown(heading)}"`;
}

function withExamples(columns: readonly Column[]): string {
  return listed(columns.map((column) => `${columnName(column)} (${shown(column.sample[0]) || 'empty'})`));
}

const present = (columns: readonly Column[]): Column[] =>
  columns.filter(({ heading, kind }) => heading !== '' || kind !== 'empty');

function namedColumn(columns: readonly Column[], name: string, pointer: string): Column {
  const exact = columns.filter(({ heading }) => heading === name.trim());
  const compact = (text: string): string => words(text).replaceAll(' ', '');
  const alike = columns.filter(({ heading }) => compact(heading) !== '' && compact(heading) === compact(name));
  const matches = exact.length > 0 ? exact : alike;
  if (matches.length > 1) {
    const letters = listed(matches.map(({ index }) => columnLetter(index)));
    throw new ModelError(pointer, `Columns ${letters} are all headed "${shown(name)}". Give the letter of one.`);
  }
  const position = /^[A-Z]{1,3}$/i.test(name) ? columnIndex(name.toUpperCase()) : Number(name) - 1;
  const column = matches[0] ?? columns[position];
  if (column) return column;
  throw new ModelError(
    pointer,
    `No column is called "${shown(name)}". The file has ${withExamples(present(columns))}.`,
  );
}

/** 1001, 1002, 1003, ...: a row or claim number, whatever its heading. A totals row may end it. */
export function isCounter({ sample }: Column): boolean {
  const steps = sample.filter(
    (cell, i) => Number.isInteger(Number(cell)) && Number(cell) === Number(sample[i - 1]) + 1,
  );
  return steps.length >= Math.max(2, 0.9 * (sample.length - 2));
}

function namesMoney({ role, heading }: Column): boolean {
  return (
    (role === 'maybe-amount' || role === 'likely-amount') && /loss|damage|total|gross|\bnet\b/.test(words(heading))
  );
}

const mostly = ({ sample }: Column, test: (cell: Cell) => unknown): boolean =>
  2 * sample.filter(test).length > sample.length;

/** Whole numbers that could all be recent years, under a heading that says nothing known. */
function looksLikeYears({ role, sample }: Column): boolean {
  const numbers = sample.map(Number).filter((value) => !Number.isNaN(value));
  return (
    role === 'unknown' &&
    numbers.length >= 3 &&
    numbers.every((value) => Number.isInteger(value) && value >= 1950 && value < 2040)
  );
}

export function hasShortYears(column: Column): boolean {
  return (says(column, 'year') || column.heading === '') && !says(column, 'valuation') && mostly(column, isShortYear);
}

/** A number of a row in the first rows, by whichever decimal separator reads it. */
export function roughNumber(cell: Cell | undefined): number {
  const number = typeof cell === 'string' ? parseNumber(cell) : undefined;
  return number ? number.point || number.comma || 0 : typeof cell === 'number' ? cell : Number.NaN;
}

/** The columns of the first of the roles that any has. */
function bestByRole(columns: readonly Column[], roles: readonly Role[]): Column[] {
  return roles.map((role) => columns.filter((column) => column.role === role)).find(({ length }) => length > 0) ?? [];
}

/** The columns that may hold the amounts, all equally likely. */
export function amountCandidates(columns: readonly Column[]): Column[] {
  const numeric = columns.filter(({ kind }) => kind === 'number');
  const measured = numeric.filter((column) => column.role === 'amount' || namesMoney(column) || !isCounter(column));
  // A bare "Claim" beside "Paid" is the claim's number, but "Gross loss" is as likely to be meant as "Paid".
  const named = measured.filter((column) => column.role === 'amount' || namesMoney(column));
  if (named.length > 0) return named;
  const unlikeYears = measured.filter((column) => !looksLikeYears(column));
  const best = bestByRole(unlikeYears.length > 0 ? unlikeYears : measured, [
    'likely-amount',
    'maybe-amount',
    'unknown',
  ]);
  // Rather than fall back on a doubtful column, say that the named one cannot be read.
  const unreadable = columns.some(({ role, kind }) => role === 'amount' && kind !== 'number' && kind !== 'date');
  if (unreadable && best[0]?.role === 'unknown') return [];
  const alone =
    present(columns).length === 1 && ['likely-amount', 'maybe-amount', 'unknown'].includes(numeric[0]?.role);
  return alone ? numeric : best;
}

/** What has been paid so far understates an open claim, so it is never taken silently over the whole cost. */
function incurredBeside(paid: Column, columns: readonly Column[], { firstRows }: Layout): Column[] {
  if (!says(paid, 'paid')) return [];
  return columns.filter((column) => {
    if (column === paid || column.kind !== 'number' || !says(column, 'incurred')) return false;
    const excess = firstRows.map(({ cells }) => roughNumber(cells[column.index]) - roughNumber(cells[paid.index]));
    return excess.some((each) => each > 0) && excess.filter((each) => each < 0).length <= 0.1 * excess.length;
  });
}

function findAmount(columns: readonly Column[], layout: Layout): Column {
  const candidates = amountCandidates(columns);
  if (candidates.length === 1) candidates.push(...incurredBeside(candidates[0], columns, layout));
  if (candidates.length === 1) return candidates[0];
  const advice = candidates.some((column) => says(column, 'paid'))
    ? ' What is paid so far understates open claims, so the incurred cost is the usual choice.'
    : '';
  throw new ModelError(
    '/amountColumn',
    candidates.length > 1
      ? `The claim amounts could be in ${withExamples(candidates)}. Set \`amountColumn\` to one of them.${advice}`
      : `No column clearly holds claim amounts. The file has ${withExamples(present(columns))}. Set \`amountColumn\`.`,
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
  // 2020-03 beside 2020.
  best = preferring(best, ({ kind, role }) => kind === 'date' || role !== 'period');
  return best.length > 0 ? best : possible.filter(looksLikeYears).filter((_, __, all) => all.length === 1);
}

function findDate(columns: readonly Column[], combining: boolean): Column | undefined {
  const candidates = dateCandidates(columns, combining);
  if (candidates.length <= 1) return candidates[0];
  throw new ModelError(
    '/dateColumn',
    `The claim dates could be in ${withExamples(candidates)}. Set \`dateColumn\` to one of them, or to none.`,
  );
}

function findClaim(columns: readonly Column[]): Column {
  const candidates = columns.filter((column) => says(column, 'claimId'));
  if (candidates.length === 1) return candidates[0];
  throw new ModelError(
    '/claimColumn',
    `\`combine\` needs \`claimColumn\`, to tell which rows are one claim. The file has ${withExamples(present(columns))}.`,
  );
}

function checkOptionPairs({ filterColumn, filterValue, valuationColumn, claimColumn, combine }: ClaimsRequest): void {
  if ((filterColumn === undefined) !== (filterValue === undefined)) {
    throw new ModelError(
      filterColumn ? '/filterValue' : '/filterColumn',
      'Give both `filterColumn` and `filterValue`, or neither.',
    );
  }
  if (valuationColumn !== undefined && combine !== 'last') {
    throw new ModelError('/valuationColumn', '`valuationColumn` goes with `combine` set to last.');
  }
  if (combine && isNone(claimColumn)) {
    throw new ModelError('/claimColumn', '`combine` needs a column that tells which rows are one claim.');
  }
}

const isNone = (name: string | undefined): boolean => name?.toLowerCase() === 'none';

export function chooseColumns(layout: Layout, request: ClaimsRequest): ChosenColumns {
  checkOptionPairs(request);
  const { columns } = layout;
  const given = (field: keyof ClaimsRequest & `${string}Column`): Column | undefined =>
    request[field] === undefined ? undefined : namedColumn(columns, request[field], `/${field}`);
  const undated = isNone(request.dateColumn);
  const [limit, deductible] = [given('policyLimitColumn'), given('deductibleColumn')];
  const [valuation, filter] = [given('valuationColumn'), given('filterColumn')];
  const namedDate = undated ? undefined : given('dateColumn');
  const namedClaim = isNone(request.claimColumn) ? undefined : given('claimColumn');
  const rest = columns.filter((column) => ![limit, deductible, valuation, namedDate, namedClaim].includes(column));
  const amount =
    given('amountColumn') ??
    findAmount(
      rest.filter((column) => column !== filter),
      layout,
    );
  if (!rest.includes(amount)) {
    throw new ModelError(
      '/amountColumn',
      `${columnName(amount)} is named twice. The amounts need a column to themselves.`,
    );
  }
  const others = rest.filter((column) => column !== amount);
  const claim = namedClaim ?? (request.combine && findClaim(others));
  const date = undated ? undefined : (namedDate ?? findDate(others, claim !== undefined));
  return { amount, date, limit, deductible, claim, valuation, filter };
}
