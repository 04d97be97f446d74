import { ModelError } from '../../model-error.js';
import { type CellKind, kindOf } from './cell-kind.js';
import { type Role, roleOf } from './headings.js';
import { type Cell, fileError, firstRows, type Row, shown, type Table } from './table.js';

export interface Column {
  readonly index: number;
  /** '' without one. */
  readonly heading: string;
  readonly role: Role;
  /** What most of its filled cells hold. */
  readonly kind: CellKind;
  /** Its first filled cells. */
  readonly sample: readonly Cell[];
}

export interface Layout {
  /** 0 without headings. */
  readonly headerLine: number;
  /** Rows above this are titles and headings. */
  readonly firstLine: number;
  /** How many fields a row should have. */
  readonly width: number;
  readonly columns: readonly Column[];
  /** The first rows below the headings. */
  readonly firstRows: readonly Row[];
}

interface TypedRow extends Row {
  readonly kinds: readonly CellKind[];
  /** Where its numbers and dates are. */
  readonly values: readonly number[];
}

const SAMPLE_ROWS = 300;
const MAX_TITLE_ROWS = 50;
const MAX_COLUMNS_COMPARED = 100;
const UNIT = /^([([].*[)\]]|\p{Sc}|[A-Z]{3})$/u;
const GAP = /^(n\/?a|nan|null|none|-?inf(inity)?|-+|#.+[!?A])$/i;

function typed(row: Row): TypedRow {
  const kinds = Array.from(row.cells, kindOf);
  return { ...row, kinds, values: kinds.flatMap((kind, i) => (kind === 'number' || kind === 'date' ? [i] : [])) };
}

/** The rows that share the commonest key; of equally common keys the last, since titles come first. */
function commonest<T>(rows: readonly T[], keyOf: (row: T) => unknown): T[] {
  const groups = new Map<unknown, T[]>();
  let best: T[] = [];
  for (const row of rows) {
    const group = groups.get(keyOf(row)) ?? [];
    groups.set(keyOf(row), group);
    if (group.push(row) >= best.length) best = group;
  }
  return best;
}

/**
 * Titles, export details, group names and units may all stand near the headings. The headings are the row of words
 * above the first typical row that names most of that row's numbers and dates.
 */
function findHeader(rows: readonly TypedRow[], typical: TypedRow): TypedRow | undefined {
  const valueColumns = typical.values.slice(0, MAX_COLUMNS_COMPARED);
  const namesValues = (row: TypedRow): number =>
    valueColumns.filter((i) => row.kinds[i] === 'text' && !UNIT.test(String(row.cells[i]))).length;
  const knownNames = (row: TypedRow): number =>
    valueColumns.filter((i) => row.kinds[i] === 'text' && roleOf(String(row.cells[i])) !== 'unknown').length;
  const filled = (row: TypedRow): number => row.kinds.filter((kind) => kind !== 'empty').length;
  const namesAmount = (row: TypedRow): boolean =>
    row.values.length === 0 && valueColumns.some((i) => roleOf(shown(row.cells[i])) === 'amount');
  const candidates = rows.filter((row, i) => {
    const mostlyWords = row.values.length === 0 || (knownNames(row) > 0 && 2 * row.values.length < filled(row));
    const wide = filled(row) > 1 || row.kinds[typical.values[typical.values.length - 1]] === 'text';
    if (!mostlyWords || !wide || valueColumns.some((i) => GAP.test(shown(row.cells[i])))) return false;
    if (row.line < typical.line) return true;
    // A detail such as "Rows, 250" looks like a typical row, but then no row above it names the amounts.
    return i < MAX_TITLE_ROWS && i < rows.length / 2 && namesAmount(row) && !rows.slice(0, i).some(namesAmount);
  });
  let best: TypedRow | undefined;
  let bestScore = -1;
  for (const row of candidates) {
    const score = 1e10 * namesValues(row) + 1e5 * knownNames(row) + filled(row);
    if (score >= bestScore) [best, bestScore] = [row, score];
  }
  return best;
}

function describeColumn(index: number, header: Row | undefined, body: readonly TypedRow[]): Column {
  const filled = body.filter(({ kinds }) => (kinds[index] ?? 'empty') !== 'empty');
  const count = (kind: CellKind): number => filled.filter(({ kinds }) => kinds[index] === kind).length;
  const [numbers, dates] = [count('number'), count('date')];
  let kind: CellKind = dates > numbers ? 'date' : 'number';
  if (2 * (numbers + dates) < filled.length) kind = 'text';
  const cell = header?.cells[index];
  const heading = typeof cell === 'string' ? cell : shown(cell);
  const sample = filled.map(({ cells }) => cells[index] ?? '');
  return { index, heading, role: roleOf(heading), kind: filled.length === 0 ? 'empty' : kind, sample };
}

function rowsFrom(table: Table, line: number): Row[] {
  function* below(): Generator<Row> {
    for (const row of table()) if (row.line >= line) yield row;
  }
  return firstRows(below(), SAMPLE_ROWS);
}

/** Finds the headings and what each column holds, from the first rows. */
export function findLayout(table: Table, headerLine: number | undefined): Layout {
  const rows = rowsFrom(table, headerLine ?? 0).map(typed);
  if (headerLine && rows[0]?.line !== headerLine) {
    throw new ModelError('/headerLine', `Line ${headerLine} is empty, so it cannot hold the headings.`);
  }
  if (rows.length === 0) throw fileError('The file is empty. It needs a claim amount on each row.');
  const withValues = rows.filter(({ values }) => values.length > 0);
  const [typical] = commonest(withValues, ({ values, kinds }) => values.map((i) => i + kinds[i]).join());
  if (!typical) {
    throw fileError(
      `The file holds no claims: no cell ${rows.length < SAMPLE_ROWS ? '' : `of its first ${SAMPLE_ROWS} rows `}is a ` +
        `number. Line ${rows[0].line} reads "${shown(rows[0].cells.map(shown).join(' '))}".`,
    );
  }
  const header = headerLine === undefined ? findHeader(rows, typical) : headerLine > 0 ? rows[0] : undefined;
  const isData = (row: TypedRow): boolean => row.values.some((i) => row.kinds[i] === typical.kinds[i]);
  const firstLine = header ? header.line + 1 : headerLine === 0 ? 1 : (rows.find(isData) ?? typical).line;
  const body = rows.filter(({ line }) => line >= firstLine);
  const widest = Math.max(header?.cells.length ?? 0, ...body.map(({ cells }) => cells.length));
  return {
    headerLine: header?.line ?? 0,
    firstLine,
    width: (header ?? commonest(body, ({ cells }) => cells.length)[0]).cells.length,
    columns: Array.from({ length: widest }, (_, index) => describeColumn(index, header, body)),
    firstRows: body,
  };
}
