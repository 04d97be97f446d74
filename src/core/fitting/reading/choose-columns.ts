import type { FitRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { readDate } from './date-column.js';
import type { Role } from './headings.js';
import type { Column } from './layout.js';
import { columnIndex, columnLetter, listed, shown, words } from './table.js';

export interface ChosenColumns {
  readonly amount: Column;
  readonly date?: Column;
  readonly limit?: Column;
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
function isCounter({ sample }: Column): boolean {
  const steps = sample.filter(
    (cell, i) => Number.isInteger(Number(cell)) && Number(cell) === Number(sample[i - 1]) + 1,
  );
  return steps.length >= Math.max(2, 0.9 * (sample.length - 2));
}

function namesMoney({ role, heading }: Column): boolean {
  return role === 'maybe-amount' && /loss|damage|total|gross|\bnet\b/.test(words(heading));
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
  const best = bestByRole(measured, ['maybe-amount', 'unknown']);
  // Rather than fall back on a doubtful column, say that the named one cannot be read.
  const unreadable = columns.some(({ role, kind }) => role === 'amount' && kind !== 'number' && kind !== 'date');
  if (unreadable && best[0]?.role === 'unknown') return [];
  const alone = present(columns).length === 1 && ['maybe-amount', 'unknown'].includes(numeric[0]?.role);
  return alone ? numeric : best;
}

function findAmount(columns: readonly Column[]): Column {
  const candidates = amountCandidates(columns);
  if (candidates.length === 1) return candidates[0];
  throw new ModelError(
    '/amountColumn',
    candidates.length > 1
      ? `The claim amounts could be in ${withExamples(candidates)}. Set \`amountColumn\` to one of them.`
      : `No column clearly holds claim amounts. The file has ${withExamples(present(columns))}. Set \`amountColumn\`.`,
  );
}

function findDate(columns: readonly Column[]): Column | undefined {
  const holdsDates = ({ sample }: Column): boolean =>
    2 * sample.filter((cell) => readDate(cell)).length > sample.length;
  const dated = columns.filter(
    (column) =>
      column.role !== 'other-date' &&
      (column.kind === 'date' || (['loss-date', 'date', 'period'].includes(column.role) && holdsDates(column))),
  );
  const days = dated.filter(({ role }) => role !== 'period');
  const ofLoss = bestByRole(days, ['loss-date']);
  const candidates = [ofLoss, days, dated].find(({ length }) => length > 0) ?? [];
  if (candidates.length <= 1) return candidates[0];
  throw new ModelError(
    '/dateColumn',
    `The claim dates could be in ${withExamples(candidates)}. Set \`dateColumn\` to one of them, or to none.`,
  );
}

export function chooseColumns(columns: readonly Column[], request: FitRequest): ChosenColumns {
  const given = (field: 'amountColumn' | 'dateColumn' | 'policyLimitColumn'): Column | undefined =>
    request[field] === undefined ? undefined : namedColumn(columns, request[field], `/${field}`);
  const undated = request.dateColumn?.toLowerCase() === 'none';
  const limit = given('policyLimitColumn');
  const namedDate = undated ? undefined : given('dateColumn');
  const rest = columns.filter((column) => column !== limit && column !== namedDate);
  const amount = given('amountColumn') ?? findAmount(rest);
  if (!rest.includes(amount)) {
    throw new ModelError(
      '/amountColumn',
      `${columnName(amount)} is named twice. The amounts need a column to themselves.`,
    );
  }
  const date = undated ? undefined : (namedDate ?? findDate(rest.filter((column) => column !== amount)));
  return { amount, date, limit };
}
