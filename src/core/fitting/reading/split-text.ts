import { fileError, MAX_COLUMNS, type Row } from './table.js';

const [TAB, LINE_FEED, CARRIAGE_RETURN, SPACE, QUOTE] = [9, 10, 13, 32, 34];

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

function strayQuote(line: number): Error {
  return fileError(
    `Line ${line} opens a quotation mark that its field never closes, which would swallow the rows after it. ` +
      'Remove the mark, or close it.',
  );
}

/**
 * The rows of delimited text (RFC 4180), with any line ends, rows of any length and spaces around fields.
 * An empty `delimiter` gives one column; a space stands for any run of blanks.
 */
export function* splitText(text: string, delimiter: string): Generator<Row> {
  const separator = delimiter.charCodeAt(0);
  const isPadding = (code: number): boolean => code === SPACE || (code === TAB && separator !== TAB);
  let at = 0;
  for (let line = 1; at < text.length; line++) {
    const firstLine = line;
    const cells: string[] = [];
    let filled = false;
    let code: number;
    do {
      while (isPadding(text.charCodeAt(at))) at++;
      let quoted = '';
      const opening = line;
      if (text.charCodeAt(at) === QUOTE) {
        const closing = closingQuote(text, at);
        if (closing < 0) throw strayQuote(line);
        quoted = text.slice(at + 1, closing).replaceAll('""', '"');
        line += quoted.match(/\r\n?|\n/g)?.length ?? 0;
        at = closing + 1;
      }
      const start = at;
      for (code = text.charCodeAt(at); at < text.length; code = text.charCodeAt(++at)) {
        if (code === TAB && separator === SPACE) code = SPACE;
        if (code === separator || code === LINE_FEED || code === CARRIAGE_RETURN) break;
      }
      const rest = text.slice(start, at++);
      if (line > opening && rest.trim() !== '') throw strayQuote(opening);
      const cell = (quoted + rest).trim();
      filled ||= cell !== '';
      if (cells.push(cell) > MAX_COLUMNS) {
        throw fileError(
          `Line ${line} has more than ${MAX_COLUMNS} fields. Put one claim on each line; with curl, send the file ` +
            'by --data-binary, since -d removes line ends.',
        );
      }
    } while (code === separator);
    if (code === CARRIAGE_RETURN && text.charCodeAt(at) === LINE_FEED) at++;
    if (filled) yield { line: firstLine, cells };
  }
}
