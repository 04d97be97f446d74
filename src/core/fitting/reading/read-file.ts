import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { chooseSheet } from './choose-sheet.js';
import { decodeText } from './decode.js';
import { findDelimiter, textTable } from './delimiter.js';
import { readTable } from './read-table.js';
import type { Records } from './records.js';
import { fileError, shown } from './table.js';
import { openWorkbook } from './workbook.js';

/** Files that get sent by mistake, by how they begin. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'an xls workbook, or one with a password. Save it as xlsx or CSV, without a password'],
  [/^%PDF-/, 'a PDF. Export the claims as CSV or xlsx'],
  [/^\p{Cc}\x8b/u, 'compressed with gzip. Unpack it first'],
  [
    /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i,
    'HTML or XML. Open it in a spreadsheet and save it as xlsx or CSV',
  ],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[{[\d])/, 'JSON. Send {"amounts": [...]} with Content-Type: application/json'],
];

function fromBase64(file: string): Buffer {
  const encoded = file.replace(/^data:[^,]{0,200};base64,/, '');
  const stray = /[^\w+/=\r\n-]/.exec(encoded);
  if (stray) throw fileError(`\`file\` must be in base64, but has "${stray[0]}" at position ${stray.index}.`);
  return Buffer.from(encoded, 'base64');
}

/** The file inside a multipart form, as `curl -F` and browsers send one; any other bytes as they are. */
function unwrapForm(bytes: Buffer): Buffer {
  const boundary = /^(--[^\r\n]{1,70})\r\ncontent-(?:disposition|type):/i.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (boundary === undefined) return bytes;
  const start = bytes.indexOf('\r\n\r\n') + 4;
  const end = bytes.indexOf(`\r\n${boundary}`, start - 2, 'latin1');
  const after = end + boundary.length + 2;
  if (end < 0 || bytes.toString('latin1', after, after + 2) !== '--') {
    throw fileError('A form must hold one whole file and nothing else. Put the options in the query.');
  }
  return bytes.subarray(start, end);
}

/** Reads CSV or xlsx. The bytes tell which, since media types and file names often lie. */
export function readFile(file: string, request: ClaimsRequest): Records {
  const bytes = unwrapForm(fromBase64(file));
  const start = bytes.toString('latin1', 0, 200);
  if (start.startsWith('PK\x03\x04')) {
    const { sheets, from1904 } = openWorkbook(bytes);
    const { sheet, warnings } = chooseSheet(sheets, request);
    const records = readTable(sheet.table, { format: 'xlsx', sheet: shown(sheet.name) }, request, from1904);
    return { ...records, warnings: [...warnings, ...records.warnings] };
  }
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw fileError(`The file is ${other[1]}.`);
  if (request.sheet !== undefined)
    throw new ModelError('/sheet', 'The file is text, which has no sheets. Leave out `sheet`.');
  const { text, encoding } = decodeText(bytes, request.encoding);
  if (text.trim() !== '' && !/[\r\n]/.test(text) && request.headerLine !== 0) {
    throw fileError(
      `The file is a single line: "${shown(text)}". Put one claim on each line; with curl, send the file by ` +
        '--data-binary, since -d removes line ends.',
    );
  }
  const delimiter = findDelimiter(text, request);
  return readTable(textTable(text, delimiter), { format: 'csv', encoding, delimiter }, request);
}
