import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { ModelError } from '../../model-error.js';
import { fileError, shown } from './table.js';

// UTF-32 comes first, since its little-endian mark starts like that of UTF-16.
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const SAMPLE_BYTES = 1 << 16;

/** Digits and separators have a zero byte in UTF-16, always on the same side. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  if (zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 4) return 'utf-16be';
  return undefined;
}

/** Whether the text is UTF-8, but for stray bytes that are outnumbered by well-formed characters. */
function mostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const text = bytes.toString('utf8');
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) balance += code === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

/**
 * Windows-1252 stands in for every unnamed code page. Digits and separators are the same in all of them, so the
 * choice can change how a heading or a currency sign looks, but no amount.
 */
export function decodeText(bytes: Buffer, named: string | undefined): { text: string; encoding: string } {
  if (named !== undefined && !isTextEncoding(named)) {
    throw new ModelError('/encoding', `"${shown(named)}" is no known encoding. Try utf-8, windows-1252 or shift_jis.`);
  }
  const start = bytes.toString('hex', 0, 4);
  const encoding =
    BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ??
    named ??
    unmarkedUtf16(bytes.subarray(0, SAMPLE_BYTES)) ??
    (mostlyUtf8(bytes) ? 'utf-8' : 'windows-1252');
  const text = iconv.decode(bytes, encoding);
  const sample = text.slice(0, SAMPLE_BYTES);
  // Exports pad with NUL, end with Ctrl-Z and keep colour codes; other control characters mean binary data.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
  if ((sample.match(/[\x01-\x08\x0e-\x19]/g)?.length ?? 0) > 2 + sample.length / 100) {
    throw fileError('The file is neither text nor an xlsx workbook. Save it as CSV or xlsx.');
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: as above
  return { text: text.replace(/[\x00\x1a\ufeff]/g, ''), encoding };
}

export function isTextEncoding(name: string): boolean {
  return /^[\w:. -]+$/.test(name) && !/^(base64|hex|_|constructor)/i.test(name) && iconv.encodingExists(name);
}
