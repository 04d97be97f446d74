/** An object or a list within JSON, by the offsets of its first byte and of the byte after its last. */
export interface Span {
  isList: boolean;
  start: number;
  end: number;
  /** The objects and lists around it. */
  depth: number;
  commas: number;
}

export interface Listener {
  onClose(span: Span): void;
  /** `within` has no end yet. */
  onComma?(within: Span, offset: number): void;
}

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');

/**
 * Finds the objects and lists of JSON that is too large to parse. It checks nothing and builds no values, so it is many
 * times quicker than a streaming parser.
 */
export class JsonScanner {
  readonly #open: Span[] = [];
  #offset = 0;
  #inString = false;
  #isEscaped = false;

  constructor(private readonly listener: Listener) {}

  /** Takes the next bytes. */
  scan(bytes: Uint8Array): void {
    const open = this.#open;
    let inString = this.#inString;
    let within = open.at(-1);
    let index = this.#isEscaped ? 1 : 0;
    for (; index < bytes.length; index++) {
      const byte = bytes[index];
      if (byte === QUOTE) {
        inString = !inString;
      } else if (inString) {
        if (byte === BACKSLASH) index++;
      } else if (byte === COMMA && within) {
        within.commas++;
        this.listener.onComma?.(within, this.#offset + index);
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        within = { isList: byte === OPEN_LIST, start: this.#offset + index, end: 0, depth: open.length, commas: 0 };
        open.push(within);
      } else if ((byte === CLOSE_LIST || byte === CLOSE_OBJECT) && within) {
        within.end = this.#offset + index + 1;
        this.listener.onClose(within);
        open.pop();
        within = open.at(-1);
      }
    }
    this.#inString = inString;
    this.#isEscaped = index > bytes.length;
    this.#offset += bytes.length;
  }
}
