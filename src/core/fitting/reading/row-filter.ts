import type { Warning } from '../../../../schemas/answer.js';
import { ModelError } from '../../model-error.js';
import { columnName } from './columns.js';
import type { Column } from './layout.js';
import { type Cell, isoDate, listed, plainText, type Row, shown } from './table.js';

/** A cell as it is compared with others: whole, and without regard to letter case or surrounding spaces. 7.0 is 7. */
export function cellKey(cell: Cell | undefined): string {
  return typeof cell === 'object'
    ? isoDate(cell.day)
    : plainText(String(cell ?? ''))
        .normalize('NFC')
        .toLowerCase()
        .replace(/^(\d+)\.0$/, '$1');
}

export interface RowFilter {
  passes(row: Row, isTotal: boolean): boolean;
  /** Throws if no row passed. */
  warnings(): Warning[];
}

const MAX_VALUES_LISTED = 12;

/** Passes the rows that have `value` in the column. */
export function rowFilter(column: Column, value: string): RowFilter {
  const wanted = cellKey(value);
  const others = new Set<string>();
  let [passed, blank] = [0, 0];
  return {
    passes({ cells }: Row, isTotal: boolean): boolean {
      const key = cellKey(cells[column.index]);
      if (key === wanted) passed++;
      else if (key === '') blank += isTotal ? 0 : 1;
      else if (others.size < MAX_VALUES_LISTED) others.add(`"${shown(cells[column.index])}"`);
      return key === wanted;
    },
    warnings(): Warning[] {
      if (passed === 0) {
        const found = others.size > 0 ? `has values such as ${listed([...others])}` : 'is empty';
        const hint = /[^ -~]/.test(value) ? ' If letters are garbled, set `encoding`.' : '';
        throw new ModelError(
          '/filterValue',
          `No row has "${shown(value)}" in ${columnName(column)}, which ${found}.${hint}`,
        );
      }
      // A report may name a group only on its first row.
      const message = `Rows with nothing in ${columnName(column)} (${blank} of them) were left out. If they belong to the row above them, fill the column down.`;
      return blank > 0 ? [{ code: 'blank-filter-cells', message }] : [];
    },
  };
}
