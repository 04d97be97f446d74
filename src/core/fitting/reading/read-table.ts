import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import type { SourceColumn } from '../../../../schemas/fit-source.js';
import { ModelError } from '../../model-error.js';
import { readAmounts } from './amount-column.js';
import { type ChosenColumns, chooseColumns } from './choose-columns.js';
import { columnName } from './columns.js';
import { combineRows, orderingColumns } from './combine-rows.js';
import { readCoverColumn } from './cover-columns.js';
import { type DateColumn, isShortYear, readDates, withCenturies } from './date-column.js';
import { hasShortYears } from './find-dates.js';
import { type Column, findLayout, type Layout } from './layout.js';
import { withPartOfYear } from './part-of-year.js';
import { checkRecordCount, type Records, type SetAside } from './records.js';
import { watchForRepeats } from './repeated-claims.js';
import { rowFilter } from './row-filter.js';
import { type Cell, columnLetter, type Row, shown, type Table } from './table.js';
import { checkOneTable, checkWidth } from './table-checks.js';
import { currencyWarnings, periodTotalWarnings, unusedColumnWarnings } from './table-warnings.js';
import { findTotalRows, type TotalLabel, totalLabel } from './total-rows.js';

const MAX_COLUMNS_LISTED = 200;
const MAX_CURRENCIES_LISTED = 12;

function sourceColumn({ index, heading }: Column): SourceColumn {
  return { letter: columnLetter(index), ...(heading !== '' && { heading: shown(heading) }) };
}

/** What one pass over the rows keeps. */
interface Gathered {
  readonly lines: number[];
  /** The cells of a column that was asked for. */
  cellsOf(column: Column): Cell[];
  readonly labels: ReadonlyMap<number, TotalLabel>;
  /** The rows that the filter passes over. */
  readonly setAside: (SetAside | undefined)[];
  readonly warnings: Warning[];
}

function gather(
  rows: Iterable<Row>,
  layout: Layout,
  chosen: ChosenColumns,
  columns: readonly (Column | undefined)[],
  request: ClaimsRequest,
  isText: boolean,
): Gathered {
  const kept = [...new Set(columns)].flatMap((column) => (column ? { index: column.index, cells: [] as Cell[] } : []));
  const currency = layout.columns.find(({ role, kind }) => role === 'currency' && kind === 'text');
  const filter = chosen.filter && rowFilter(chosen.filter, request.filterValue ?? '');
  const repeats = watchForRepeats(layout, chosen, request);
  const lines: number[] = [];
  const setAside: Gathered['setAside'] = [];
  const labels = new Map<number, TotalLabel>();
  const currencies = new Set<string>();
  for (const row of rows) {
    if (row.line < layout.firstLine) continue;
    const { cells } = row;
    if (isText) checkWidth(row, layout, chosen);
    const place = lines.length;
    checkRecordCount(lines.push(row.line), '/file');
    for (const column of kept) column.cells.push(cells[column.index] ?? '');
    const label = totalLabel(cells, chosen.date?.index);
    if (filter) setAside.push(filter.passes(row, label !== undefined) ? undefined : 'filtered');
    if (setAside[place]) continue;
    if (label) labels.set(place, label);
    if (label !== 'exact') repeats.see(row);
    const code = currency && !label && cells[currency.index];
    if (code && currencies.size < MAX_CURRENCIES_LISTED) currencies.add(shown(code).toUpperCase());
  }
  return {
    lines,
    cellsOf: (column) => kept.find(({ index }) => index === column.index)?.cells ?? [],
    labels,
    setAside,
    warnings: [...(filter?.warnings() ?? []), ...repeats.warnings(), ...currencyWarnings(currencies)],
  };
}

function readDateColumn(
  date: Column,
  { cellsOf, lines }: Gathered,
  request: ClaimsRequest,
  from1904: boolean,
): DateColumn & { warnings: Warning[] } {
  const written = cellsOf(date);
  const cells = hasShortYears(date) ? withCenturies(written) : written;
  const dates = readDates(cells, (row) => `line ${lines[row]}`, request.dateOrder, from1904);
  if (lines.length > 0 && dates.days.every(Number.isNaN)) {
    throw new ModelError(
      '/dateColumn',
      `${columnName(date)} holds no dates: line ${lines[0]} has "${shown(cells[0])}". Check \`dateOrder\`, or set \`dateColumn\` to another column or to none.`,
    );
  }
  if (cells === written) return { ...dates, warnings: [] };
  const row = written.findIndex(isShortYear);
  const message = `${columnName(date)} was read as years without their century, so that "${shown(written[row])}" is ${cells[row]}. If it is not that, set \`dateColumn\` to another column or to none.`;
  return { ...dates, warnings: [{ code: 'two-digit-years', message }] };
}

/** The first and last date of all rows, unless it is by their dates that the filter chose. */
function fileSpan({ filter, date }: ChosenColumns, days: Float64Array | undefined): Records['fileSpan'] {
  if (!filter || !days || filter === date || filter.role === 'period') return undefined;
  const dated = days.filter(Number.isFinite);
  return [dated.reduce((a, b) => Math.min(a, b)), dated.reduce((a, b) => Math.max(a, b))];
}

function describeSource(
  layout: Layout,
  { amount, date, limit, deductible, claim, valuation, filter }: ChosenColumns,
): Partial<Records['source']> {
  return {
    headerLine: layout.headerLine,
    columns: layout.columns
      .filter(({ heading, kind }) => heading !== '' || kind !== 'empty')
      .slice(0, MAX_COLUMNS_LISTED)
      .map(sourceColumn),
    amountColumn: sourceColumn(amount),
    ...(date && { dateColumn: sourceColumn(date) }),
    ...(limit && { policyLimitColumn: sourceColumn(limit) }),
    ...(deductible && { deductibleColumn: sourceColumn(deductible) }),
    ...(claim && { claimColumn: sourceColumn(claim) }),
    ...(valuation && { valuationColumn: sourceColumn(valuation) }),
    ...(filter && { filterColumn: sourceColumn(filter) }),
  };
}

/** Finds the columns of a text file or a sheet, and reads them. */
export function readTable(
  table: Table,
  origin: Records['source'],
  request: ClaimsRequest,
  from1904: boolean = false,
): Records {
  const layout = findLayout(table, request.headerLine);
  const chosen = chooseColumns(layout, request);
  const { amount, date, partOfYear, limit, deductible, claim } = chosen;
  const ordering = request.combine === 'last' ? orderingColumns(layout.columns, chosen) : [];
  const columns = [amount, date, partOfYear, limit, deductible, claim, ...ordering];
  const gathered = gather(table(), layout, chosen, columns, request, origin.format === 'csv');
  const { lines, cellsOf, setAside } = gathered;
  const written = cellsOf(amount);
  const money = readAmounts(written, lines, request.decimalSeparator, (row) => !setAside[row]);
  const { values: amounts, decimalSeparator, unit } = money;
  const dates = date && readDateColumn(date, gathered, request, from1904);
  const finer = dates && partOfYear && withPartOfYear(dates.days, partOfYear, cellsOf(partOfYear));
  const days = (finer ?? dates)?.days;
  checkOneTable(amount, written, lines, amounts, days);
  const totals = findTotalRows(amounts, days, gathered.labels);
  // Made whole first, since a list with a few entries far apart is slow to read.
  while (totals.size > 0 && setAside.length < lines.length) setAside.push(undefined);
  for (const row of totals) setAside[row] = 'total';
  const isClaim = (row: number): boolean => amounts[row] > 0 && !setAside[row];
  const limits = limit && readCoverColumn('policyLimitColumn', cellsOf(limit), lines, money, isClaim);
  const deductibles = deductible && readCoverColumn('deductibleColumn', cellsOf(deductible), lines, money, isClaim);
  const lists = { lines, written, amounts, days, limits: limits?.values, deductibles: deductibles?.values, setAside };
  const span = fileSpan(chosen, days);
  const orderings = ordering.map((column) => ({ column, cells: cellsOf(column) }));
  const combined = claim && combineRows(lists, { ...chosen, claim }, cellsOf(claim), orderings, request, from1904);
  return {
    ...lists,
    source: {
      ...origin,
      ...describeSource(layout, { ...chosen, valuation: combined?.valuation }),
      ...(decimalSeparator && { decimalSeparator }),
      ...(dates?.dateOrder && { dateOrder: dates.dateOrder }),
      ...(unit && { unit }),
    },
    writtenPeriod: (finer ?? dates)?.writtenPeriod,
    isByYear: finer !== undefined,
    fileSpan: span,
    warnings: [
      ...unusedColumnWarnings(layout, chosen, request),
      ...periodTotalWarnings(chosen, days, isClaim),
      ...[gathered, dates, limits, deductibles, combined].flatMap((step) => step?.warnings ?? []),
    ],
  };
}
