import type { ClaimsRequest, DelimiterName } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { kindOf } from './cell-kind.js';
import { roleOf } from './headings.js';
import { splitText } from './split-text.js';
import { type Row, shown, type Table } from './table.js';

/** In order of preference: a comma may also be a decimal one, which the others never are. */
const DELIMITERS: Record<DelimiterName, string> = {
  tab: '\t',
  semicolon: ';',
  pipe: '|',
  comma: ',',
  none: '',
  space: ' ',
};

const SAMPLE_ROWS = 100;
const SAMPLE_CHARACTERS = 1 << 20;

function sampleRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  try {
    for (const row of splitText(text.slice(0, SAMPLE_CHARACTERS), delimiter)) if (rows.push(row) === SAMPLE_ROWS) break;
  } catch (error) {
    // A wrong delimiter may well upset the quoting. If this is the right one, reading the file says so.
    if (!(error instanceof ModelError)) throw error;
  }
  return rows;
}

const isValue = (cell: Row['cells'][number]): boolean => kindOf(cell) === 'number' || kindOf(cell) === 'date';

/** How much of the text falls into numbers and dates, not counting what might be a delimiter or a field of its own. */
function valueCharacters(rows: readonly Row[]): number {
  const values = rows.flatMap(({ cells }) => cells.filter(isValue));
  return values.reduce((sum: number, cell) => sum + String(cell).replace(/,\D*$|[\s,"]/g, '').length, 0);
}

/** Lines such as 12,5 are one number or two. Headings tell which, and so do lines such as 12 and 12,05. */
function commaOrNone(text: string, rows: readonly Row[], { decimalSeparator }: ClaimsRequest): DelimiterName {
  const first = rows.findIndex(({ cells }) => cells.some(isValue));
  const values = rows.slice(first).filter(({ cells }) => cells.some(isValue));
  if (first > 0) {
    // "Amount, EUR" is one heading, where no row has a space after its comma.
    const { cells } = rows[first - 1];
    const prose = text.includes(cells.join(', ')) && !text.includes(values[0].cells.join(', '));
    // No heading of amounts starts with "Year".
    const startsWithLabel =
      ['period', 'date', 'loss-date', 'other-number'].includes(roleOf(String(cells[0]))) &&
      !['unknown', 'currency'].includes(roleOf(String(cells[1] ?? '')));
    return cells.length > 1 && (startsWithLabel || (!prose && values.every(isSplit))) ? 'comma' : 'none';
  }
  const leadingZero = values.some(({ cells }) => /^(0\d|--?$)/.test(String(cells[1])));
  if (decimalSeparator === 'comma' || leadingZero || !values.every(isSplit)) return 'none';
  const [line] = splitText(text, '');
  throw new ModelError(
    '/delimiter',
    `Line ${line.line}, "${shown(line.cells[0])}", is one number with a comma in it or several columns, and no ` +
      'heading tells which. Set `delimiter` to none or to comma.',
  );
}

function isSplit({ cells }: Row): boolean {
  return cells.length > 1;
}

/** The delimiter that Excel's `sep=` line names, or else the one that leaves most numbers and dates whole. */
export function findDelimiter(text: string, request: ClaimsRequest): DelimiterName {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text)?.[1];
  const names = Object.keys(DELIMITERS) as DelimiterName[];
  const given = request.delimiter ?? names.find((name) => DELIMITERS[name] === declared);
  if (given) return given;
  const scored = names.flatMap((name) => {
    const rows = sampleRows(text, DELIMITERS[name]);
    return name === 'none' || rows.some(isSplit) ? [{ name, rows, score: valueCharacters(rows) }] : [];
  });
  const scoreOf = (name: DelimiterName): number => scored.find((other) => other.name === name)?.score ?? 0;
  const best = scored
    .filter(({ name }) => name !== 'space')
    .reduce((leader, next) => (next.score > leader.score ? next : leader));
  if (best.name === 'none') return scoreOf('space') > 2 * best.score ? 'space' : 'none';
  // A title or a note may hold a number that splitting frees, so whole lines need only come close.
  const wholeLines = scored.find(({ name }) => name === 'none')?.rows ?? [];
  const values = wholeLines.filter(({ cells }) => isValue(cells[0])).length;
  const split = best.rows.filter((row) => isSplit(row) && row.cells.some(isValue)).length;
  if (best.score === 0 || values < 0.8 * split || values === 0) return best.name;
  return best.name === 'comma' ? commaOrNone(text, best.rows, request) : split < values / 2 ? 'none' : best.name;
}

/** Where a row's numbers and dates are. */
const shapeOf = ({ cells }: Row): string => cells.map((cell) => (isValue(cell) ? 'x' : '-')).join('');

/**
 * The rows of the text. Editors and terminals turn some tabs into spaces, so a line with too few tabs is split at its
 * spaces too, if that gives it the shape of the others.
 */
export function textTable(text: string, name: DelimiterName): Table {
  const rows = (): Iterable<Row> => splitText(text, DELIMITERS[name]);
  if (name !== 'tab') return rows;
  const tabbed = sampleRows(text, '\t').filter(isSplit);
  const width = Math.max(0, ...tabbed.map(({ cells }) => cells.length));
  const shapes = new Set(tabbed.filter(({ cells }) => cells.length === width).map(shapeOf));
  const onlyHeadings = ![...shapes].some((shape) => shape.includes('x'));
  const mended = (row: Row, isAboveData: boolean): Row => {
    const line = row.cells.join('\t');
    const [wide, narrow] = [/ *\t *| {2,}/, / *\t *| +/].map((gap) => ({ line: row.line, cells: line.split(gap) }));
    const fits = (found: Row): boolean =>
      found.cells.length === width &&
      (onlyHeadings || shapes.has(shapeOf(found)) || (isAboveData && !found.cells.some(isValue)));
    // Single spaces also part "Page 2", which is no claim, and "1 200", which is one number.
    const isPlain =
      !isValue(line) &&
      (narrow.cells.filter(isValue).length > 1 ||
        (isAboveData && narrow.cells.some((cell) => roleOf(cell) === 'amount')));
    return fits(wide) ? wide : isPlain && fits(narrow) ? narrow : row;
  };
  return function* (): Generator<Row> {
    let isAboveData = true;
    for (const row of rows()) {
      const whole: Row = row.cells.length < width ? mended(row, isAboveData) : row;
      isAboveData &&= !(isSplit(whole) && whole.cells.some(isValue));
      yield whole;
    }
  };
}
