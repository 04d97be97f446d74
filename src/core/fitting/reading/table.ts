import { ModelError } from '../../model-error.js';

/** Text, a workbook's number, or a workbook's date in days from 1970-01-01. An empty cell is ''. */
export type Cell = string | number | { readonly day: number };

export interface Row {
  /** The number of the line on which the row starts, or of the sheet's row. */
  readonly line: number;
  /** A workbook's rows have holes. */
  readonly cells: readonly (Cell | undefined)[];
}

/** The rows that are not empty. Each call starts from the top, so that no one has to hold them all. */
export type Table = () => Iterable<Row>;

export const MAX_COLUMNS = 16_384;

export function firstRows(rows: Iterable<Row>, count: number): Row[] {
  const first: Row[] = [];
  for (const row of rows) if (first.push(row) === count) break;
  return first;
}

export function columnLetter(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetter(Math.floor(index / 26) - 1) + last;
}

/** The index of the column whose letters start `reference`, as in `B` or `B12`; -1 without letters. */
export function columnIndex(reference: string): number {
  let number = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) number = 26 * number + reference.charCodeAt(i) - 64;
  return number - 1;
}

export const DAY_MS = 86_400_000;

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** A cell as an answer or a message shows it: short, on one line, and without control characters. */
export function shown(cell: Cell | undefined): string {
  const text = typeof cell === 'object' ? isoDate(cell.day) : String(cell ?? '');
  const short = text.length > 60 ? `${text.slice(0, 59)}…` : text;
  return short.replace(/[\p{Cc}\p{Cs}]/gu, ' ').trim();
}

/** Full-width forms become plain ones, and invisible marks and odd spaces go. */
export function plainText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return text
    .replace(/[\uff01-\uffe6]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    .replace(/[\s\p{Cc}]/gu, ' ')
    .trim();
}

/** Text as it is compared: lower-case words without accents or punctuation. `ClaimDate` is "claim date". */
export function words(text: string): string {
  return text
    .slice(0, 500)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#%]+/gu, ' ')
    .trim();
}

/** Quotes up to 12 names for a message. */
export function listed(names: readonly string[]): string {
  const first = names.slice(0, 12).join(', ');
  return names.length > 12 ? `${first} and ${names.length - 12} more` : first;
}

export function fileError(message: string): ModelError {
  return new ModelError('/file', message);
}
