import type { Context } from '../../core/context.js';
import type { Operation } from '../../core/operation.js';
import { fieldRefusal } from '../problem.js';

const SLICE_ROWS = 1000;

const encoder = new TextEncoder();

/** Runs an operation and gives the bytes of its answer. */
export function computeAnswer(operation: Operation, request: unknown, context: Context, version: string): Uint8Array {
  const answer = operation.run(request, context);
  const field = findNonNumber(answer);
  if (field !== undefined) {
    const message =
      `The computation gave no finite number for ${field} of the answer, so the answer is withheld. ` +
      'Look for a parameter that is extremely large or small, or state money and time in other units.';
    throw fieldRefusal('numerical-failure', [{ pointer: '', message }], new Error(`${operation.name} gave ${field}`));
  }
  return toJson({ ...answer, engineVersion: version });
}

/** The bytes of `JSON.stringify`. Long lists go in slices, since their text would take twice the memory again. */
function toJson(answer: object): Uint8Array {
  const isLong = (field: unknown): field is unknown[] => Array.isArray(field) && field.length > SLICE_ROWS;
  if (!Object.values(answer).some(isLong)) return encoder.encode(JSON.stringify(answer));
  const pieces: Buffer[] = [];
  const write = (text: string): number => pieces.push(Buffer.from(text));
  for (const [name, field] of Object.entries(answer).filter(([, each]) => each !== undefined)) {
    write(`${pieces.length === 0 ? '{' : ','}${JSON.stringify(name)}:${isLong(field) ? '[' : JSON.stringify(field)}`);
    for (let first = 0; isLong(field) && first < field.length; first += SLICE_ROWS) {
      const end = first + SLICE_ROWS;
      write(JSON.stringify(field.slice(first, end)).slice(1, -1) + (end < field.length ? ',' : ']'));
    }
  }
  write('}');
  // With a buffer of its own, which can be handed to another thread.
  const json = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let length = 0;
  for (const piece of pieces) {
    json.set(piece, length);
    length += piece.length;
  }
  return json;
}

/** The pointer to the first value that JSON would silently turn into null. */
function findNonNumber(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : '';
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const found = value[index] === undefined ? '' : findNonNumber(value[index]);
      if (found !== undefined) return `/${index}${found}`;
    }
  } else if (typeof value === 'object') {
    for (const key in value) {
      const found = findNonNumber((value as Record<string, unknown>)[key]);
      if (found !== undefined) return `/${key}${found}`;
    }
  }
  return undefined;
}
