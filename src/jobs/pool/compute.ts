import type { Context } from '../../core/context.js';
import type { Operation } from '../../core/operation.js';
import { fieldRefusal } from '../problem.js';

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
  return encoder.encode(JSON.stringify({ ...answer, engineVersion: version }));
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
