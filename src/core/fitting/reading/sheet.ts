import { ROWS_SPANNED } from './blank-cells.js';
import { serialDay } from './date-text.js';
import { type Cell, columnIndex, MAX_COLUMNS, type Row } from './table.js';
import { type Attributes, parseXmlInSteps } from './xml.js';
import { damagedWorkbook } from './zip.js';

/** What the cells of every sheet refer to. */
export interface SheetContext {
  readonly strings: readonly string[];
  /** Whether each cell style shows a date. */
  readonly dateStyles: readonly boolean[];
  readonly from1904: boolean;
}

function cellValue({ t: type, s: style }: Attributes, text: string, context: SheetContext): Cell {
  if (text === '') return '';
  if (type === 's') return context.strings[Number(text)] ?? '';
  if (type === 'b') return text === '0' ? 'FALSE' : 'TRUE';
  const value = Number(text);
  if ((type !== undefined && type !== 'n') || !Number.isFinite(value)) return text;
  const day = context.dateStyles[Number(style ?? 0)] ? serialDay(value, context.from1904) : Number.NaN;
  return Number.isNaN(day) ? value : { day };
}

/** The rows of a worksheet. A formula gives the value that was saved with it or, without one, its own text. */
export function* sheetRows(xml: readonly Buffer[], context: SheetContext): Generator<Row> {
  const finished: Row[] = [];
  let cells: Cell[] = [];
  let [line, column] = [0, -1];
  let attributes: Attributes = {};
  let [element, value, formula] = ['', '', ''];
  let phonetic = false;
  const steps = parseXmlInSteps(xml, {
    open(name: string, found: Attributes): void {
      element = name;
      if (name === 'c') {
        attributes = found;
        column = found.r === undefined ? column + 1 : columnIndex(found.r);
        if (!(column >= 0 && column < MAX_COLUMNS)) throw damagedWorkbook();
        value = formula = '';
      } else if (name === 'row') {
        line = found.r === undefined ? line + Number(found[ROWS_SPANNED] ?? 1) : Number(found.r);
        if (!Number.isSafeInteger(line)) throw damagedWorkbook();
        column = -1;
        cells = [];
      } else if (name === 'rPh') phonetic = true;
    },
    text(text: string): void {
      if (element === 'v' || (element === 't' && !phonetic)) value += text;
      else if (element === 'f') formula += text;
    },
    close(name: string): void {
      element = '';
      if (name === 'c') {
        const unsaved = value === '' && formula !== '' && attributes.t !== 'str';
        const cell = unsaved ? `=${formula}` : cellValue(attributes, value.trim(), context);
        if (cell !== '') cells[column] = cell;
      } else if (name === 'row' && cells.length > 0) finished.push({ line, cells });
      else if (name === 'rPh') phonetic = false;
    },
  });
  for (const _ of steps) yield* finished.splice(0);
}
