import { crc32 } from 'node:zlib';
import { Inflate } from 'fflate';
import { ModelError } from '../../model-error.js';
import { fileError } from './table.js';

/** A million rows of a few columns inflate to about half of this. */
const MAX_KEPT_BYTES = 256 * 2 ** 20;
/** With the blank cells, which are passed over: enough for 80 formatted columns down to Excel's last row. */
const MAX_INFLATED_BYTES = 2 * 2 ** 30;
/** Deflate packs by no more than this factor. */
const MAX_PACKING = 1032;
/** Inflated at a time, to at most 4 MB. */
const SLICE_BYTES = 4096;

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

/** The file in pieces. Node's zlib can only inflate the whole at once, unless it is awaited; fflate needs neither. */
function* unpack(zip: Buffer, { offset, packedSize, size, deflated, checksum }: Entry): Generator<Buffer> {
  const start = orDamaged(() => offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28));
  const packed = zip.subarray(start, start + packedSize);
  const pieces: Uint8Array[] = [];
  const inflate = new Inflate((piece) => pieces.push(piece));
  let [length, crc] = [0, 0];
  for (let at = 0; at < packed.length; at += SLICE_BYTES) {
    const slice = packed.subarray(at, at + SLICE_BYTES);
    if (deflated) orDamaged(() => inflate.push(slice, at + SLICE_BYTES >= packed.length));
    else pieces.push(slice);
    for (const piece of pieces.splice(0).filter(({ length }) => length > 0)) {
      length += piece.length;
      // So an archive gains nothing by understating a size.
      if (length > size) throw damagedWorkbook();
      crc = crc32(piece, crc);
      yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
    }
  }
  if (length !== size || crc !== checksum) throw damagedWorkbook();
}

function orDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw damagedWorkbook();
  }
}

function tooLarge(): ModelError {
  return new ModelError(
    '/file',
    `The workbook unpacks to more than ${MAX_KEPT_BYTES / 2 ** 20} MiB, or to more than ${MAX_INFLATED_BYTES / 2 ** 30} GiB with ` +
      'its blank cells. Set `sheet`, remove what is not needed, or save the claims as CSV.',
    'limit-exceeded',
  );
}

/** Drops what is not needed from a file as it is unpacked. It shows `checkHeld` how much it holds back. */
export type Sieve = (pieces: Iterable<Buffer>, checkHeld: (bytes: number) => void) => Iterable<Buffer>;

/** Gives the archive's files by path, in any letter case. All that is asked for counts towards the same limits. */
export function openZip(zip: Buffer): (path: string, sieve?: Sieve) => Buffer[] | undefined {
  const entries = orDamaged(() => readDirectory(zip));
  let [inflated, kept] = [0, 0];
  const checkHeld = (bytes: number): void => {
    if (kept + bytes > MAX_KEPT_BYTES) throw tooLarge();
  };
  return (path, sieve) => {
    const entry = entries.get(path.toLowerCase());
    if (!entry) return undefined;
    inflated += entry.size;
    if (inflated > MAX_INFLATED_BYTES) throw tooLarge();
    // A sieve is given its chance, unless the declared size is more than the packed bytes can hold.
    if (!sieve || entry.size > MAX_PACKING * entry.packedSize) checkHeld(entry.size);
    const pieces = unpack(zip, entry);
    return Array.from(sieve?.(pieces, checkHeld) ?? pieces, (piece) => {
      checkHeld(piece.length);
      kept += piece.length;
      return piece;
    });
  };
}
