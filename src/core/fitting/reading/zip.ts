import { crc32, inflateRawSync } from 'node:zlib';
import { ModelError } from '../../model-error.js';
import { fileError } from './table.js';

/** A million rows of a few columns inflate to about half of this. */
export const MAX_INFLATED_BYTES = 256 * 2 ** 20;

interface Entry {
  deflated: boolean;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;

export function damagedWorkbook(): ModelError {
  return fileError(
    'The workbook is damaged or was cut short. Save it again; with curl, send it by --data-binary, not by -d.',
  );
}

/** The sizes and offset that did not fit their fields, in the order of section 4.5.3 of PKWARE's APPNOTE. */
function widen(entry: Entry, extra: Buffer): void {
  let at = 0;
  while (at < extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at += 4;
  for (const field of ['size', 'packedSize', 'offset'] as const) {
    if (entry[field] !== SEE_ZIP64) continue;
    entry[field] = Number(extra.readBigUInt64LE(at));
    at += 8;
  }
}

function readDirectory(zip: Buffer): Map<string, Entry> {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  let at =
    zip.readUInt32LE(end - 20) === ZIP64_LOCATOR
      ? Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48))
      : zip.readUInt32LE(end + 16);
  const entries = new Map<string, Entry>();
  while (zip.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const entry = {
      deflated: zip.readUInt16LE(at + 10) !== 0,
      checksum: zip.readUInt32LE(at + 16),
      packedSize: zip.readUInt32LE(at + 20),
      size: zip.readUInt32LE(at + 24),
      offset: zip.readUInt32LE(at + 42),
    };
    if ([entry.size, entry.packedSize, entry.offset].includes(SEE_ZIP64)) widen(entry, zip.subarray(nameEnd, extraEnd));
    entries.set(
      zip
        .toString('utf8', at + 46, nameEnd)
        .replaceAll('\\', '/')
        .toLowerCase(),
      entry,
    );
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  return entries;
}

function unpack(zip: Buffer, { offset, packedSize, size, deflated, checksum }: Entry): Buffer {
  const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
  const packed = zip.subarray(start, start + packedSize);
  // zlib stops at the declared size, so an archive gains nothing by understating it.
  const bytes = deflated ? inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed;
  if (bytes.length !== size || crc32(bytes) !== checksum) throw damagedWorkbook();
  return bytes;
}

function orDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw damagedWorkbook();
  }
}

/** Gives the archive's files by path, in any letter case. All that is asked for counts towards one limit. */
export function openZip(zip: Buffer): (path: string) => Buffer | undefined {
  const entries = orDamaged(() => readDirectory(zip));
  let inflated = 0;
  return (path) => {
    const entry = entries.get(path.toLowerCase());
    if (!entry) return undefined;
    inflated += entry.size;
    if (inflated > MAX_INFLATED_BYTES) {
      throw new ModelError(
        '/file',
        `The workbook unpacks to more than ${MAX_INFLATED_BYTES / 2 ** 20} MiB. Set \`sheet\`, remove what is not ` +
          'needed, or save the claims as CSV.',
        'limit-exceeded',
      );
    }
    return orDamaged(() => unpack(zip, entry));
  };
}
