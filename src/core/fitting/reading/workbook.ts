import { posix } from 'node:path';
import { withoutBlanks } from './blank-cells.js';
import { type SheetContext, sheetRows } from './sheet.js';
import { fileError, type Row, type Table } from './table.js';
import { type Attributes, parseXml } from './xml.js';
import { damagedWorkbook, openZip } from './zip.js';

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  readonly table: Table;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly from1904: boolean;
}

type Unzip = ReturnType<typeof openZip>;

/** The parts that `part` links to; `type` is the last word of the relationship's type. */
function relationships(unzip: Unzip, part: string): { id: string; type: string; path: string }[] {
  const folder = posix.dirname(part);
  const found: { id: string; type: string; path: string }[] = [];
  parseXml(unzip(posix.join(folder, '_rels', `${posix.basename(part)}.rels`)), {
    open(name: string, { Id = '', Type = '', Target = '' }: Attributes): void {
      const path = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      if (name === 'Relationship') found.push({ id: Id, type: posix.basename(Type), path });
    },
  });
  return found;
}

function sharedStrings(xml: Buffer[] | undefined): string[] {
  const strings: string[] = [];
  let [current, inText, phonetic] = ['', false, false];
  parseXml(xml, {
    open(name: string): void {
      inText = name === 't';
      if (name === 'si') current = '';
      else if (name === 'rPh') phonetic = true;
    },
    text(text: string): void {
      if (inText && !phonetic) current += text;
    },
    close(name: string): void {
      inText = false;
      // Excel escapes control characters, as in _x000D_.
      if (name === 'si') strings.push(current.replace(/_x00[01][\dA-F]_/g, ' ').trim());
      else if (name === 'rPh') phonetic = false;
    },
  });
  return strings;
}

/** The built-in formats that show a date, East Asian ones included (ECMA-376, part 1, 18.8.30). */
function isBuiltInDate(id: number): boolean {
  return (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
}

function isDateFormat(code: string): boolean {
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  // Unquoted currency codes such as DKK and JPY have the letters too, but beside digit places.
  return /[dy]|mmm/i.test(symbols) && !/[#0]/.test(symbols.replace(/s\.0+/i, ''));
}

function dateStyles(xml: Buffer[] | undefined): boolean[] {
  const custom = new Map<number, string>();
  const formats: number[] = [];
  let list = '';
  parseXml(xml, {
    open(name: string, { numFmtId, formatCode = '' }: Attributes): void {
      if (name === 'numFmt' && list === 'numFmts') custom.set(Number(numFmtId), formatCode);
      else if (name === 'xf' && list === 'cellXfs') formats.push(Number(numFmtId));
      else if (name === 'numFmts' || name === 'cellXfs') list = name;
    },
    close(name: string): void {
      if (name === list) list = '';
    },
  });
  return formats.map((id) => (custom.has(id) ? isDateFormat(custom.get(id) ?? '') : isBuiltInDate(id)));
}

/** More than any search for the layout reads, so a longer table is read to its end only once. */
const MAX_ROWS_REMEMBERED = 1000;

/** A short table is read to its end by every search of its first rows, however much that is empty follows it. */
function remembered(table: Table): Table {
  let whole: Row[] | undefined;
  return function* (): Generator<Row> {
    if (whole) return yield* whole;
    const rows: Row[] = [];
    for (const row of table()) {
      if (rows.length < MAX_ROWS_REMEMBERED) rows.push(row);
      yield row;
    }
    if (rows.length < MAX_ROWS_REMEMBERED) whole = rows;
  };
}

/** Opens an xlsx file. A sheet is unpacked only when it is first read. */
export function openWorkbook(bytes: Buffer): Workbook {
  const unzip = openZip(bytes);
  const main = relationships(unzip, '').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const links = relationships(unzip, main);
  const worksheets = new Map(links.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]));
  if (worksheets.size === 0 || !main.endsWith('.xml')) {
    throw fileError(
      'The file is a zip archive but no xlsx workbook (perhaps ods, xlsb or Numbers). Save it as xlsx or CSV.',
    );
  }
  const linked = (type: string): Buffer[] | undefined => unzip(links.find((link) => link.type === type)?.path ?? '');
  const entries: Attributes[] = [];
  let from1904 = false;
  parseXml(unzip(main), {
    open(name: string, attributes: Attributes): void {
      if (name === 'sheet') entries.push(attributes);
      else if (name === 'workbookPr') from1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
    },
  });
  const context: SheetContext = {
    strings: sharedStrings(linked('sharedStrings')),
    dateStyles: dateStyles(linked('styles')),
    from1904,
  };
  const sheets = entries.flatMap((entry): Sheet[] => {
    const path = worksheets.get(Object.entries(entry).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
    if (path === undefined) return [];
    let xml: Buffer[] | undefined;
    const table: Table = () => {
      xml ??= unzip(path, withoutBlanks);
      if (!xml) throw damagedWorkbook();
      return sheetRows(xml, context);
    };
    return [{ name: entry.name ?? '', hidden: (entry.state ?? 'visible') !== 'visible', table: remembered(table) }];
  });
  if (sheets.length === 0) throw damagedWorkbook();
  return { sheets, from1904 };
}
