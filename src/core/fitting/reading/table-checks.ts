import { kindOf } from './cell-kind.js';
import type { ChosenColumns } from './choose-columns.js';
import { roleOf } from './headings.js';
import type { Column, Layout } from './layout.js';
import { type Cell, fileError, type Row, shown, words } from './table.js';

/** An unquoted delimiter inside a value shifts the fields after it, and makes 1 of 1,234.50. */
export function checkWidth({ cells, line }: Row, layout: Layout, chosen: ChosenColumns): void {
  if (cells.length <= layout.width) return;
  const width = layout.columns.findLastIndex(({ heading }) => heading !== '') + 1 || layout.width;
  if (cells.slice(width).every((cell) => cell === '')) return;
  const lastUsed = Math.max(...Object.values(chosen).map((column) => column?.index ?? 0));
  const cutOff = (column: Column | undefined): boolean =>
    column !== undefined && kindOf(cells[column.index + 1]) === 'number';
  const inPlace = layout.columns.slice(0, lastUsed).every(({ index, kind }) => {
    const found = kindOf(cells[index]);
    return kind === 'date'
      ? found === 'date'
      : kind === 'number' && found === 'number' && !cutOff(layout.columns[index]);
  });
  if (inPlace && ![chosen.amount, chosen.limit, chosen.deductible].some(cutOff)) return;
  throw fileError(
    `Line ${line} has ${cells.length} fields where ${layout.width} are expected: "${shown(cells.join(' | '))}". ` +
      'Put quotation marks around values that hold the delimiter, or set `delimiter` or `headerLine` if those were misjudged.',
  );
}

/** After an empty row, and perhaps a title, another heading in the amounts' column starts a table of something else. */
export function checkOneTable(
  { heading }: Column,
  written: readonly Cell[],
  lines: readonly number[],
  amounts: Float64Array,
  days: Float64Array | undefined,
): void {
  const isNumber = (amount: number): boolean => !Number.isNaN(amount);
  const afterGap = (row: number): boolean => lines[row] - lines[row - 1] > 1;
  for (let row = amounts.findIndex(isNumber) + 1; row < amounts.length - 1; row++) {
    if (isNumber(amounts[row]) || !isNumber(amounts[row + 1]) || (days && isNumber(days[row]))) continue;
    if (!afterGap(row) && !(afterGap(row - 1) && !isNumber(amounts[row - 1]))) continue;
    const text = shown(written[row]);
    if (roleOf(text) === 'unknown' || words(text) === words(shown(heading))) continue;
    throw fileError(
      `Line ${lines[row]} starts a second table, headed "${text}". Remove that table or, if it holds more claims, its headings.`,
    );
  }
}
