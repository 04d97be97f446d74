import { ModelError } from './model-error.js';

export const MAX_ROWS = 100_000;

/** Refuses a request whose lists combine to more rows than an answer may have. */
export function checkRowCount(rows: number, pointer: string): void {
  if (rows > MAX_ROWS) {
    throw new ModelError(
      pointer,
      `The request's lists make ${rows} rows, and an answer holds at most ${MAX_ROWS}. Split the request.`,
      'limit-exceeded',
    );
  }
}
