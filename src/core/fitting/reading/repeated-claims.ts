import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import type { ChosenColumns } from './choose-columns.js';
import { columnName } from './columns.js';
import { says } from './headings.js';
import type { Column, Layout } from './layout.js';
import { type Cell, type Row, shown } from './table.js';

/** Only so many claims are looked for again, which bounds the memory. Payments and valuations repeat most claims. */
const MAX_CLAIMS_WATCHED = 5000;
/** For the same reason, one row in so many is enough to look at in the rest of a long file. A prime, to miss no cycle. */
const [ROWS_ALL_SEEN, ROW_STRIDE] = [50_000, 17];
/** Fewer values that recur with one date each could be lines of business. */
const MIN_RECURRING_CLAIMS = 3;

const COMBINE = 'and `combine` to sum for payments or to last for valuations';

const plain = (cell: Cell | undefined): string | number => (typeof cell === 'object' ? cell.day : (cell ?? ''));

/** Whatever its heading, a column names claims if its values recur, each with one date, and tell the dates apart. */
function recursWithOneDate(column: Column, date: Column, rows: readonly Row[]): boolean {
  const dateOf = new Map<unknown, unknown>();
  const recurring = new Set<unknown>();
  for (const { cells } of rows) {
    const [id, day] = [plain(cells[column.index]), plain(cells[date.index])];
    if (id === '') continue;
    if (dateOf.has(id)) {
      if (dateOf.get(id) !== day) return false;
      recurring.add(id);
    }
    dateOf.set(id, day);
  }
  return recurring.size >= Math.max(MIN_RECURRING_CLAIMS, dateOf.size / 2);
}

function claimNumbers(unused: readonly Column[], { date }: ChosenColumns, { firstRows }: Layout): Column | undefined {
  const isLabel = ({ role, kind, sample }: Column): boolean =>
    kind === 'text'
      ? role !== 'period' && sample.every((cell) => /\d/.test(shown(cell)))
      : kind === 'number' && role === 'other-number';
  // "Claim number" may head a count, and "Claim" a description.
  const isNumbering = (column: Column): boolean =>
    column.sample.some((cell) => /\d/.test(shown(cell))) &&
    !column.sample.some((cell) => plain(cell) === '0' || plain(cell) === 0) &&
    new Set(column.sample).size > Math.min(2, column.sample.length / 20);
  return (
    unused.find((column) => says(column, 'claimId') && isNumbering(column)) ??
    unused.find((column) => date && isLabel(column) && recursWithOneDate(column, date, firstRows)) ??
    unused.find((column) => says(column, 'anyId'))
  );
}

export interface RepeatWatch {
  see(row: Row): void;
  /** Throws where the rows are plainly valuations. */
  warnings(): Warning[];
}

/** Notices rows that are payments on one claim or valuations of it, where the request does not say what to do. */
export function watchForRepeats(layout: Layout, chosen: ChosenColumns, request: ClaimsRequest): RepeatWatch {
  const isSettled = chosen.claim !== undefined || request.claimColumn !== undefined;
  const unused = layout.columns.filter(
    (column) => !isSettled && column.kind !== 'empty' && !Object.values(chosen).includes(column),
  );
  const valuation = unused.find(
    (column) => says(column, 'valuation') && column.role !== 'amount' && column.role !== 'likely-amount',
  );
  const ids = claimNumbers(
    unused.filter((column) => column !== valuation),
    chosen,
    layout,
  );
  const valuedAt = ({ cells }: Row): unknown => valuation && plain(cells[valuation.index]);
  const seen = new Map<unknown, { line: number; at: unknown }>();
  const valuations = new Set<unknown>();
  let [example, isRevalued] = ['', false];
  return {
    see(row: Row): void {
      if (row.line > ROWS_ALL_SEEN && row.line % ROW_STRIDE !== 0) return;
      if (valuation && valuations.size < 2 && valuedAt(row) !== '') valuations.add(valuedAt(row));
      const id = ids ? plain(row.cells[ids.index]) : '';
      if (id === '' || isRevalued) return;
      const first = seen.get(id);
      if (!first) {
        if (seen.size < MAX_CLAIMS_WATCHED) seen.set(id, { line: row.line, at: valuedAt(row) });
      } else if (/\d/.test(String(id))) {
        isRevalued = first.at !== valuedAt(row);
        if (isRevalued || !example) example = `"${shown(id)}" on lines ${first.line} and ${row.line}`;
      }
    },
    warnings(): Warning[] {
      if (ids && valuation && isRevalued && says(ids, 'claimId')) {
        throw new ModelError(
          '/claimColumn',
          `${columnName(ids)} has ${example}, which differ in ${columnName(valuation)}, so a row is not a claim. Set ` +
            `\`claimColumn\` to ${columnName(ids)}, ${COMBINE}; or set it to none, if each row is a claim after all.`,
        );
      }
      if (ids && example) {
        const message = `${columnName(ids)} repeats, as with ${example}, and each row was taken as one claim. If such rows are one claim, set \`claimColumn\` to it, ${COMBINE}.`;
        return [{ code: 'repeated-claims', message }];
      }
      if (ids || !valuation || valuations.size < 2) return [];
      // Valuations are on a few common dates, where a time of last update differs from row to row.
      if (new Set(valuation.sample.map(plain)).size > 0.5 * valuation.sample.length) return [];
      const message = `The rows differ in ${columnName(valuation)}, and each was taken as one claim. If they are valuations of the same claims, keep one by \`filterColumn\`, or set \`claimColumn\` and \`combine\`.`;
      return [{ code: 'repeated-claims', message }];
    },
  };
}
