import { parseDate } from './date-text.js';
import { parseNumber } from './number-text.js';
import type { Cell } from './table.js';

export type CellKind = 'empty' | 'number' | 'date' | 'text';

/** What a cell holds on its own evidence. 20200131 is a number until a heading says that it is a date. */
export function kindOf(cell: Cell | undefined): CellKind {
  if (cell === undefined || cell === '') return 'empty';
  if (typeof cell !== 'string') return typeof cell === 'number' ? 'number' : 'date';
  if (parseNumber(cell)) return 'number';
  return parseDate(cell) ? 'date' : 'text';
}
