import { SaxesParser } from 'saxes';
import { damagedWorkbook } from './zip.js';

export type Attributes = Record<string, string | undefined>;

/** Element names come without their namespace prefix, which some writers use and others do not. */
export interface XmlHandlers {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const CHUNK_BYTES = 1 << 15;
const MAX_DEPTH = 100;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Parses a chunk at each step, so that a reader can stop early. saxes expands no entity that a file declares. */
export function* parseXmlInSteps(pieces: readonly Buffer[], { open, text, close }: XmlHandlers): Generator<void> {
  const parser = new SaxesParser({ position: false });
  let depth = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw damagedWorkbook();
    open(localName(name), attributes as Attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    close?.(localName(name));
  });
  if (text) {
    parser.on('text', text);
    parser.on('cdata', text);
  }
  parser.on('error', () => {
    throw damagedWorkbook();
  });
  const decoder = new TextDecoder(pieces[0]?.[0] === 0xff ? 'utf-16le' : 'utf-8');
  for (const bytes of pieces) {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      parser.write(decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true }));
      yield;
    }
  }
  parser.close();
}

export function parseXml(pieces: readonly Buffer[] | undefined, handlers: XmlHandlers): void {
  if (pieces) Array.from(parseXmlInSteps(pieces, handlers));
}
