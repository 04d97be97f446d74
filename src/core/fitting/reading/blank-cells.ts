// A format that is applied to whole rows or columns can leave millions of cells without a value in a sheet's XML. An
// XML parser takes minutes over them, so they are cut from the text first. Their bytes are ASCII, so Latin-1 will do.

const PREFIX = String.raw`(?:\w+:)?`;
const empty = (name: string, content: string = ''): string =>
  String.raw`<${PREFIX}${name}(?:\s[^<>]*)?(?:/>|(?<!/)>\s*${content}</${PREFIX}${name}>)\s*`;

/** With a formula, only text that came out empty is blank: another formula without a value was never computed. */
const BLANK_CELL =
  `${empty('c', `(?:${empty('v')})?`)}|` +
  `(?=<[^<>]* t="str")${empty('c', `${empty('f', '[^<]*')}(?:${empty('v')})?`)}`;
// Runs are cut short, so that the expressions need little stack.
const BLANK_CELLS = new RegExp(`(?:${BLANK_CELL}){1,20000}`, 'g');
const BLANK_ROWS = new RegExp(`(?:${empty('row')}){1,20000}`, 'g');
/** A cell without an address takes its column from the cells before it, which must then stay. */
const NEEDS_NO_CELLS_BEFORE = new RegExp(String.raw`</${PREFIX}row>|<${PREFIX}c\s(?:[^<>]*\s)?r=`, 'y');
const ROW_START = new RegExp(String.raw`<${PREFIX}row[\s/>]`, 'g');

/** The attribute by which one row stands for a run of blank ones. */
export const ROWS_SPANNED = 'rowsSpanned';

/** One blank row, after which the rows have the numbers that they had after the run. */
function standIn(run: string): string {
  const number = /\sr="(\d+)"[^<]*(?:<\/[^<]*)?$/.exec(run.slice(-1000))?.[1];
  return number ? `<row r="${number}"/>` : `<row ${ROWS_SPANNED}="${run.match(ROW_START)?.length}"/>`;
}

function cut(rows: string): string {
  const withoutCells = rows.replace(BLANK_CELLS, (run: string, at: number) => {
    NEEDS_NO_CELLS_BEFORE.lastIndex = at + run.length;
    return NEEDS_NO_CELLS_BEFORE.test(rows) ? '' : run;
  });
  return withoutCells.replace(BLANK_ROWS, standIn);
}

function lastRowStart(text: string): number {
  for (let at = text.lastIndexOf('row'); at > 0; at = text.lastIndexOf('row', at - 1)) {
    const tag = /<(?:\w+:)?$/.exec(text.slice(Math.max(0, at - 20), at));
    if (tag && /[\s/>]/.test(text.charAt(at + 3))) return at - tag[0].length;
  }
  return -1;
}

/** The XML of a sheet, in pieces, without its blank cells and rows. */
export function* withoutBlanks(pieces: Iterable<Buffer>, checkHeld: (bytes: number) => void): Generator<Buffer> {
  let unfinished = '';
  for (const piece of pieces) {
    const text = piece.toString('latin1');
    const end = lastRowStart(text);
    if (end >= 0) {
      yield Buffer.from(cut(unfinished + text.slice(0, end)), 'latin1');
      unfinished = '';
    }
    unfinished += text.slice(Math.max(0, end));
    checkHeld(unfinished.length);
  }
  yield Buffer.from(cut(unfinished), 'latin1');
}
