import type { Warning } from '../../../../schemas/answer.js';
import type { FitRequest } from '../../../../schemas/fit-request.js';
import type { SourceColumn } from '../../../../schemas/fit-source.js';
import { ModelError } from '../../model-error.js';
import { readAmounts } from './amount-column.js';
import { kindOf } from './cell-kind.js';
import { type ChosenColumns, chooseColumns, columnName } from './choose-columns.js';
import { readDates } from './date-column.js';
import { type Column, findLayout, type Layout } from './layout.js';
import { checkRecordCount, type Records } from './records.js';
import { type Cell, columnLetter, fileError, listed, type Row, shown, type Table } from './table.js';
import { findTotalRows, type TotalLabel, totalLabel } from './total-rows.js';

const MOST_COLUMNS_LISTED = 200;

function sourceColumn({ index, heading }: Column): SourceColumn {
  return { letter: columnLetter(index), ...(heading !== '' && { heading: shown(heading) }) };
}

/** An unquoted delimiter inside a value shifts the fields after it, and makes 1 of 1,234.50. */
function checkWidth({ cells, line }: Row, layout: Layout, { amount, date, limit }: ChosenColumns): void {
  if (cells.length <= layout.width) return;
  const width = layout.columns.findLastIndex(({ heading }) => heading !== '') + 1 || layout.width;
  if (cells.slice(width).every((cell) => cell === '')) return;
  const lastUsed = Math.max(amount.index, date?.index ?? 0, limit?.index ?? 0);
  const cutOff = (column: Column | undefined): boolean =>
    column !== undefined && kindOf(cells[column.index + 1]) === 'number';
  const inPlace = layout.columns.slice(0, lastUsed).every(({ index, kind }) => {
    const found = kindOf(cells[index]);
    return kind === 'date'
      ? found === 'date'
      : kind === 'number' && found === 'number' && !cutOff(layout.columns[index]);
  });
  if (inPlace && !cutOff(amount) && !cutOff(limit)) return;
  throw fileError(
    `Line ${line} has ${cells.length} fields where ${layout.width} are expected: "${shown(cells.join(' | '))}". ` +
      'Put quotation marks around values that hold the delimiter, or set `delimiter` or `headerLine` if those were misjudged.',
  );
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

function unusedColumnWarnings({ columns }: Layout, chosen: ChosenColumns, request: FitRequest): Warning[] {
  const warnings: Warning[] = [];
  const unused = columns.filter((column) => column.kind !== 'empty' && !Object.values(chosen).includes(column));
  const limit = unused.find(({ role, kind }) => role === 'limit' && kind === 'number');
  if (limit && !chosen.limit && request.policyLimit === undefined) {
    warnings.push({
      code: 'unused-limit-column',
      message: `${columnName(limit)} was not used. If it caps the claims, set \`policyLimitColumn\` to it.`,
    });
  }
  const date = unused.find(({ role }) => role === 'date' || role === 'loss-date');
  if (date && !chosen.date && request.dateColumn === undefined) {
    warnings.push({
      code: 'unread-date-column',
      message: `${columnName(date)} holds values such as "${shown(date.sample[0])}", which are no dates. Write them as 2020-01-31.`,
    });
  }
  return warnings;
}

function currencyWarnings(currencies: ReadonlySet<string>): Warning[] {
  if (currencies.size < 2) return [];
  const message = `The rows name several currencies (${listed([...currencies])}), and nothing was converted. Make sure that the amounts are all in one.`;
  return [{ code: 'mixed-currencies', message }];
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
    if (currency && cells[currency.index] && !label && currencies.size < 12)
      currencies.add(shown(cells[currency.index]).toUpperCase());
  }
  const { values: amounts, decimalSeparator, unit } = readAmounts(written, lines, request.decimalSeparator);
  const dates = date && readDates(dateCells, (row) => `line ${lines[row]}`, request.dateOrder, from1904);
  if (date && lines.length > 0 && dates?.days.every(Number.isNaN)) {
    throw new ModelError(
      '/dateColumn',
      `${columnName(date)} holds no dates: line ${lines[0]} has "${shown(dateCells[0])}". Check \`dateOrder\`, or set \`dateColumn\` to another column or to none.`,
    );
  }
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
