import { JsonScanner, type Span } from '../json-scanner.js';
import { MAX_CONTAINERS, MAX_DEPTH, MAX_LIST_LENGTH } from '../limits.js';
import { fieldRefusal } from '../problem.js';

// Drops a byte-order mark, and refuses what is not UTF-8.
const decoder = new TextDecoder('utf-8', { fatal: true });

/** A list that is this and a number stands for one of that length, which was too long to be worth parsing. */
const LEFT_OUT = '\0left out';

const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Shortens a caller's text before it is repeated in a message. */
export function excerpt(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export function childPointer(pointer: string, key: string): string {
  return `${pointer}/${excerpt(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function parseJson(body: Uint8Array): unknown {
  if (hasTooManyContainers(body)) {
    const message = `The body has more than ${MAX_CONTAINERS} objects and lists. Split the request.`;
    throw fieldRefusal('limit-exceeded', [{ pointer: '', message }]);
  }
  try {
    return JSON.parse(decoder.decode(withoutOverlongLists(body)));
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : 'it is not encoded as UTF-8';
    const message = body.length ? `The body is not valid JSON: ${cause}.` : 'The body is empty. Send a JSON object.';
    throw fieldRefusal('malformed-json', [{ pointer: '', message }]);
  }
}

/** Brackets within strings count too; no real request comes near the limit either way. */
function hasTooManyContainers(body: Uint8Array): boolean {
  if (body.length <= MAX_CONTAINERS) return false;
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  let count = 0;
  for (const bracket of Buffer.from('[{')) {
    for (let at = bytes.indexOf(bracket); at >= 0; at = bytes.indexOf(bracket, at + 1)) {
      if (++count > MAX_CONTAINERS) return true;
    }
  }
  return false;
}

/** Such a list is then refused like any other, under its own pointer, and in a batch it fails its item alone. */
function withoutOverlongLists(body: Uint8Array): Uint8Array {
  if (body.length < 2 * MAX_LIST_LENGTH) return body;
  let overlong: Span[] = [];
  new JsonScanner({
    onClose: (span) => {
      if (span.isList && span.commas >= MAX_LIST_LENGTH)
        overlong = [...overlong.filter(({ start }) => start < span.start), span];
    },
  }).scan(body);
  if (overlong.length === 0) return body;
  const kept = overlong.flatMap(({ start, commas }, rank) => [
    body.subarray(overlong[rank - 1]?.end ?? 0, start),
    Buffer.from(JSON.stringify([LEFT_OUT, commas + 1])),
  ]);
  return Buffer.concat([...kept, body.subarray(overlong[overlong.length - 1].end)]);
}

export function lengthOf(list: readonly unknown[]): number {
  return list[0] === LEFT_OUT && typeof list[1] === 'number' ? Math.max(list[1], list.length) : list.length;
}

/** Counts the values in a request, and refuses one so deep that validation would overflow the stack. */
export function measure(request: unknown, pointer: string): number {
  const path: string[] = [];
  const refuse = (message: string): never => {
    throw fieldRefusal('limit-exceeded', [{ pointer: path.reduce(childPointer, pointer), message }]);
  };
  const count = (container: object): number => {
    if (path.length >= MAX_DEPTH) {
      const field = path.slice(0, 2).map(excerpt).join('.');
      refuse(
        `\`${field}\` is nested more than ${MAX_DEPTH} levels deep. Flatten it: a mixture of mixtures is one mixture.`,
      );
    }
    const keys = Array.isArray(container) ? undefined : Object.keys(container);
    const values = Array.isArray(container) ? container : Object.values(container);
    if (lengthOf(values) > MAX_LIST_LENGTH)
      refuse(`It has ${lengthOf(values)} entries; the limit is ${MAX_LIST_LENGTH}.`);
    let total = values.length;
    for (let index = 0; index < values.length; index++) {
      if (!isContainer(values[index])) continue;
      path.push(keys?.[index] ?? String(index));
      total += count(values[index]);
      path.pop();
    }
    return total;
  };
  return isContainer(request) ? count(request) : 1;
}
