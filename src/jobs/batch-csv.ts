import { inSlices } from './intake/intake.js';
import type { JobRecord, StoredItem } from './job-store.js';
import type { Jobs } from './jobs.js';
import { JsonScanner, type Span } from './json-scanner.js';
import type { Client, Pool } from './pool/pool.js';

const PAGE_ITEMS = 500;
/** So much JSON takes a thread some milliseconds, so a table never keeps other calls waiting. */
const PIECE_BYTES = 128 * 1024;

export interface Download extends Client {
  /** Told how many bytes of answers are in memory. It may refuse by throwing. */
  hold(bytes: number): void;
}

/** A finished batch as CSV. It is read twice, a piece at a time: first for its columns, then for its lines. */
export async function batchCsv(
  job: JobRecord,
  jobs: Jobs,
  pool: Pool,
  client: Download,
): Promise<AsyncIterable<Uint8Array>> {
  async function* pieces(): AsyncGenerator<StoredItem[]> {
    for (let offset = 0; offset < job.total; ) {
      const items = await jobs.items(job, offset, PAGE_ITEMS);
      client.hold(items.reduce((bytes, item) => bytes + sizeOf(item), 0));
      offset += items.length;
      yield* inPieces(items);
    }
  }

  const found = new Set<string>();
  for await (const items of pieces()) {
    for (const column of await pool.call<string[]>({ type: 'columns', items }, client)) found.add(column);
  }
  const last = ['problem.code', 'problem.detail'];
  const columns = [...[...found].filter((column) => !last.includes(column)), ...last];

  return (async function* () {
    let header = true;
    for await (const items of pieces()) {
      yield await pool.call<Uint8Array>({ type: 'csv', items, columns, header }, client);
      header = false;
    }
  })();
}

const sizeOf = ({ outcome }: StoredItem): number => outcome?.json.length ?? 0;

/** Joins small items and splits large ones. Each is copied, since a view would take its whole buffer to the thread. */
export async function* inPieces(
  items: readonly StoredItem[],
  maxBytes: number = PIECE_BYTES,
): AsyncGenerator<StoredItem[]> {
  let piece: StoredItem[] = [];
  let bytes = 0;
  for (const { outcome, ...item } of items) {
    for await (const json of outcome ? splitRows(outcome.json, maxBytes) : [undefined]) {
      piece.push({ ...item, outcome: outcome && json && { ...outcome, json: new Uint8Array(json) } });
      bytes += json?.length ?? 0;
      if (bytes < maxBytes) continue;
      yield piece;
      [piece, bytes] = [[], 0];
    }
  }
  if (piece.length > 0) yield piece;
}

/** The same answer several times, each with some of its rows: `results`, or else its first list of objects. */
async function* splitRows(bytes: Uint8Array, maxBytes: number): AsyncGenerator<Uint8Array> {
  if (bytes.length <= maxBytes) return yield bytes;
  const json = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  /** The answer's own lists, each with some of the commas between its entries. */
  const lists = new Map<Span, number[]>();
  const isOwnList = ({ isList, depth }: Span): boolean => isList && depth === 1;
  const scanner = new JsonScanner({
    onComma: (span, offset) => {
      if (!isOwnList(span)) return;
      const cuts = lists.get(span) ?? [];
      if (offset - (cuts.at(-1) ?? span.start) >= maxBytes) lists.set(span, [...cuts, offset]);
    },
    onClose: (span) => isOwnList(span) && lists.set(span, lists.get(span) ?? []),
  });
  await inSlices(json, (slice) => scanner.scan(slice));

  const isNamed = ({ start }: Span, name: string): boolean =>
    json.toString('latin1', Math.max(0, start - name.length - 3), start) === `"${name}":`;
  const holdsObjects = (span: Span): boolean => json.toString('latin1', span.start, span.start + 2) === '[{';
  const spans = [...lists.keys()];
  const rows =
    spans.find((span) => isNamed(span, 'results')) ??
    spans.find((span) => holdsObjects(span) && !isNamed(span, 'warnings'));
  if (!rows) return yield json;
  const [before, after] = [json.subarray(0, rows.start + 1), json.subarray(rows.end - 1)];
  let from = rows.start + 1;
  for (const cut of lists.get(rows) as number[]) {
    // No fewer bytes of rows than are repeated around them, so that the work stays in proportion.
    if (cut - from < before.length + after.length) continue;
    yield Buffer.concat([before, json.subarray(from, cut), after]);
    from = cut + 1;
  }
  yield Buffer.concat([before, json.subarray(from)]);
}
