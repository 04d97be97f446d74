import type { FitRequest } from '../../../../schemas/fit-request.js';
import type { SourceColumn } from '../../../../schemas/fit-source.js';
import { ModelError } from '../../model-error.js';
import { readAmounts } from './amount-column.js';
import { chooseColumns, columnName } from './choose-columns.js';
import { readDates } from './date-column.js';
import { type Column, findLayout } from './layout.js';
import { checkRecordCount, type Records } from './records.js';
import { type Cell, columnLetter, shown, type Table } from './table.js';
import { checkOneTable, checkWidth } from './table-checks.js';
import { currencyWarnings, unusedColumnWarnings } from './table-warnings.js';
import { findTotalRows, type TotalLabel, totalLabel } from './total-rows.js';

const MOST_COLUMNS_LISTED = 200;
const MOST_CURRENCIES_LISTED = 12;

function sourceColumn({ index, heading }: Column): SourceColumn {
  return { letter: columnLetter(index), ...(heading !== '' && { heading: shown(heading) }) };
}

function readLimits(
  cells: readonly Cell[],
  lines: readonly number[],
  amounts: Float64Array,
  totals: ReadonlySet<number>,
  separator: FitRequest['decimalSeparator'],
): Float64Array {
  return readAmounts(cells, lines, separator).values.map((limit, row) => {
    if (limit > 0) return limit;
    const unlimited = /^(|-|n\/?a|none|null|unlimited|inf(inity)?)$/i.test(shown(cells[row]));
    if (unlimited || !(amounts[row] > 0) || totals.has(row)) return Infinity;
    throw new ModelError(
      '/policyLimitColumn',
      `The policy limit on line ${lines[row]}, "${shown(cells[row])}", is no positive number. Leave it empty for no limit.`,
    );
  });
}

/** Finds the columns of a text file or a sheet, and reads them. */
export function readTable(
  table: Table,
  origin: Records['source'],
  request: FitRequest,
  from1904: boolean = false,
): Records {
  const layout = findLayout(table, request.headerLine);
  const chosen = chooseColumns(layout.columns, request);
  const { amount, date, limit } = chosen;
  const currency = layout.columns.find(({ role, kind }) => role === 'currency' && kind === 'text');
  const lines: number[] = [];
  const [written, dateCells, limitCells]: Cell[][] = [[], [], []];
  const labels = new Map<number, TotalLabel>();
  const currencies = new Set<string>();
  for (const row of table()) {
    if (row.line < layout.firstLine) continue;
    const { cells } = row;
    if (origin.format === 'csv') checkWidth(row, layout, chosen);
    const label = totalLabel(cells);
    if (label) labels.set(lines.length, label);
    checkRecordCount(lines.push(row.line), '/file');
    written.push(cells[amount.index] ?? '');
    if (date) dateCells.push(cells[date.index] ?? '');
    if (limit) limitCells.push(cells[limit.index] ?? '');
    const code = currency && !label && cells[currency.index];
    if (code && currencies.size < MOST_CURRENCIES_LISTED) currencies.add(shown(code).toUpperCase());
  }
  const { values: amounts, decimalSeparator, unit } = readAmounts(written, lines, request.decimalSeparator);
  const dates = date && readDates(dateCells, (row) => `line ${lines[row]}`, request.dateOrder, from1904);
  if (date && lines.length > 0 && dates?.days.every(Number.isNaN)) {
    throw new ModelError(
      '/dateColumn',
      `${columnName(date)} holds no dates: line ${lines[0]} has "${shown(dateCells[0])}". Check \`dateOrder\`, or set \`dateColumn\` to another column or to none.`,
    );
  }
  checkOneTable(amount, written, lines, amounts, dates?.days);
  const totals = findTotalRows(amounts, dates?.days, labels);
  return {
    source: {
      ...origin,
      headerLine: layout.headerLine,
      columns: layout.columns
        .filter(({ heading, kind }) => heading !== '' || kind !== 'empty')
        .slice(0, MOST_COLUMNS_LISTED)
        .map(sourceColumn),
      amountColumn: sourceColumn(amount),
      ...(date && { dateColumn: sourceColumn(date) }),
      ...(limit && { policyLimitColumn: sourceColumn(limit) }),
      ...(decimalSeparator && { decimalSeparator }),
      ...(dates?.dateOrder && { dateOrder: dates.dateOrder }),
      ...(unit && { unit }),
    },
    lines,
    written,
    amounts,
    days: dates?.days,
    limits: limit && readLimits(limitCells, lines, amounts, totals, decimalSeparator),
    totals,
    warnings: [...unusedColumnWarnings(layout, chosen, request), ...currencyWarnings(currencies)],
  };
}
