import { ModelError } from '../../model-error.js';
import type { Column } from './layout.js';
import { parseNumber } from './number-text.js';
import { type Cell, columnIndex, columnLetter, listed, shown, words } from './table.js';

export function columnName({ heading, index }: Column): string {
  return heading === '' ? `column ${columnLetter(index)}` : `"${shown(heading)}"`;
}

export function withExamples(columns: readonly Column[]): string {
  return listed(columns.map((column) => `${columnName(column)} (${shown(column.sample[0]) || 'empty'})`));
}

export const present = (columns: readonly Column[]): Column[] =>
  columns.filter(({ heading, kind }) => heading !== '' || kind !== 'empty');

export function namedColumn(columns: readonly Column[], name: string, pointer: string): Column {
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

export const mostly = ({ sample }: Column, test: (cell: Cell) => unknown): boolean =>
  2 * sample.filter(test).length > sample.length;

/** Whole numbers that could all be recent years, under a heading that says nothing known. */
export function looksLikeYears({ role, sample }: Column): boolean {
  const numbers = sample.map(Number).filter((value) => !Number.isNaN(value));
  return (
    role === 'unknown' &&
    numbers.length >= 3 &&
    numbers.every((value) => Number.isInteger(value) && value >= 1950 && value < 2040)
  );
}

/** A number of a row in the first rows, by whichever decimal separator reads it. */
export function roughNumber(cell: Cell | undefined): number {
  const number = typeof cell === 'string' ? parseNumber(cell) : undefined;
  return number ? number.point || number.comma || 0 : typeof cell === 'number' ? cell : Number.NaN;
}
