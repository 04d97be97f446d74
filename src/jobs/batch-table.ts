import { stringify } from 'csv-stringify/sync';
import { describeItem } from './job-json.js';
import type { StoredItem } from './job-store.js';

type Fields = Record<string, unknown>;
/** Dotted names and their values. An object with such names is far slower to build and to copy. */
type Cells = Map<string, unknown>;

interface Table {
  /** What names the item. It comes first, and wins where names clash. */
  own: Cells;
  rows: Cells[];
  /** The answer's other fields, repeated on every line. */
  shared: Cells;
}

const decoder = new TextDecoder();

const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The columns that a page of a finished batch needs, in order of first appearance. */
export function columnsOf(items: readonly StoredItem[]): string[] {
  const columns = new Set<string>();
  for (const { own, rows, shared } of items.map(tableOf)) {
    for (const cells of [own, rows[0], shared, ...rows]) for (const column of cells.keys()) columns.add(column);
  }
  return [...columns];
}

export function toCsv(items: readonly StoredItem[], columns: readonly string[], header: boolean): Uint8Array {
  const lines = items
    .map(tableOf)
    .flatMap(({ own, rows, shared }) =>
      rows.map((row) => columns.map((column) => (own.has(column) ? own : row.has(column) ? row : shared).get(column))),
    );
  const csv = stringify(lines, {
    columns,
    header,
    record_delimiter: '\r\n',
    quoted_match: /[\r\n;\t]/,
    cast: {
      boolean: String,
      // A spreadsheet would run such text as a formula. The library's own guard would spoil negative numbers.
      string: (text) => (/^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text),
    },
  });
  return new TextEncoder().encode(csv);
}

/** A row for each row of the answer, and one for an item without any. */
function tableOf(item: StoredItem): Table {
  const own = flatten(describeItem(item, { status: 'cancelled' }));
  const table = { own, rows: [new Map()], shared: new Map() };
  if (!item.outcome) return table;
  const outcome = JSON.parse(decoder.decode(item.outcome.json));
  if (!item.outcome.succeeded) {
    return { ...table, shared: flatten({ problem: { code: outcome.code, detail: outcome.detail } }) };
  }
  const { warnings = [], ...answer } = outcome;
  const lists = Object.values(answer).filter((field) => Array.isArray(field) && field.some(isRecord));
  const rows: unknown[] = answer.results ?? lists[0] ?? [];
  const shared = new Map([...flatten(answer, rows)].filter(([, value]) => !Array.isArray(value)));
  shared.set('warnings', warnings.map(({ code }: Fields) => code).join(' '));
  return { own, rows: rows.length > 0 ? rows.map((row) => flatten(row)) : table.rows, shared };
}

/** Dotted names for nested fields. A list of named entries, such as `approximations`, goes by those names. */
function flatten(value: unknown, except?: unknown, path: string = '', cells: Cells = new Map()): Cells {
  if (except !== undefined && value === except) return cells;
  if (isRecord(value)) {
    for (const name in value) flatten(value[name], except, path ? `${path}.${name}` : name, cells);
  } else if (Array.isArray(value) && value.every((entry) => typeof entry?.name === 'string')) {
    for (const { name, ...entry } of value) flatten(entry, except, `${path}.${name}`, cells);
  } else {
    cells.set(path, value);
  }
  return cells;
}
