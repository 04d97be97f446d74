import { stringify } from 'csv-stringify/sync';
import { describeItem } from './job-json.js';
import type { StoredItem } from './job-store.js';

type Line = Record<string, unknown>;

const decoder = new TextDecoder();

const isRecord = (value: unknown): value is Line =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The columns that a page of a finished batch needs, in order of first appearance. */
export function columnsOf(items: readonly StoredItem[]): string[] {
  const columns = new Set<string>();
  for (const item of items) for (const line of linesOf(item)) for (const column in line) columns.add(column);
  return [...columns];
}

export function toCsv(items: readonly StoredItem[], columns: readonly string[], header: boolean): Uint8Array {
  const csv = stringify(items.flatMap(linesOf), {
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

/** One line for each row of the answer, with the answer's other fields repeated; one line for an item without rows. */
function linesOf(item: StoredItem): Line[] {
  const own = describeItem(item, { status: 'cancelled' }) as Line;
  if (!item.outcome) return [own];
  const outcome = JSON.parse(decoder.decode(item.outcome.json));
  if (!item.outcome.succeeded) return [{ ...own, 'problem.code': outcome.code, 'problem.detail': outcome.detail }];
  const { warnings = [], ...answer } = outcome;
  const lists = Object.values(answer).filter((field) => Array.isArray(field) && field.some(isRecord));
  const rows: unknown[] = answer.results ?? lists[0] ?? [];
  const shared = Object.fromEntries(Object.entries(flatten(answer, rows)).filter(([, value]) => !Array.isArray(value)));
  shared.warnings = warnings.map(({ code }: Line) => code).join(' ');
  return (rows.length > 0 ? rows : [{}]).map((row) => {
    const fields = flatten(row);
    // Spread twice: once for the order of the columns, once for which value wins where names clash.
    return { ...own, ...fields, ...shared, ...fields, ...own };
  });
}

/** Dotted names for nested fields. A list of named entries, such as `approximations`, goes by those names. */
function flatten(value: unknown, except?: unknown, path: string = '', line: Line = {}): Line {
  if (except !== undefined && value === except) return line;
  if (isRecord(value)) {
    for (const [name, field] of Object.entries(value)) flatten(field, except, path ? `${path}.${name}` : name, line);
  } else if (Array.isArray(value) && value.every((entry) => typeof entry?.name === 'string')) {
    for (const { name, ...entry } of value) flatten(entry, except, `${path}.${name}`, line);
  } else {
    line[path] = value;
  }
  return line;
}
