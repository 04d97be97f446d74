import type { FieldError, Problem } from '../../schemas/problem.js';
import { ModelError } from '../core/model-error.js';

const KINDS = {
  'malformed-json': [400, 'The body is not JSON'],
  'invalid-request': [400, 'The request has the wrong shape'],
  unauthorized: [401, 'An API key is needed'],
  'not-found': [404, 'Not found'],
  'method-not-allowed': [405, 'Method not allowed'],
  'request-timeout': [408, 'The request took too long to arrive'],
  'batch-unfinished': [409, 'The batch has not finished'],
  'body-too-large': [413, 'The body is too large'],
  'unsupported-media-type': [415, 'Unsupported media type'],
  'invalid-model': [422, 'The model makes no sense'],
  'limit-exceeded': [422, 'The request passes a limit'],
  'unsupported-method': [422, 'The method does not suit the model'],
  'numerical-failure': [422, 'The model is beyond what can be computed'],
  'storage-exceeded': [422, 'There is no room to store this'],
  'rate-limited': [429, 'Too many requests'],
  'headers-too-large': [431, 'The headers are too large'],
  'internal-error': [500, 'Internal error'],
  'queue-full': [503, 'The queue is full'],
  'store-unavailable': [503, 'The job store is unavailable'],
  'worker-failed': [503, 'The worker failed'],
  'shutting-down': [503, 'The service is shutting down'],
} as const;

export type ProblemCode = keyof typeof KINDS;

export function problem(code: ProblemCode, detail: string, errors: FieldError[] = []): Problem {
  const [status, title] = KINDS[code];
  return { type: `urn:lundberg:problem:${code}`, title, status, code, detail, errors };
}

/** A problem on its way to the caller. Its `cause`, if any, is for the log alone. */
export class Refusal extends Error {
  constructor(
    readonly problem: Problem,
    cause?: unknown,
  ) {
    super(problem.detail, cause === undefined ? undefined : { cause });
  }
}

export function refusal(code: ProblemCode, detail: string, cause?: unknown): Refusal {
  return new Refusal(problem(code, detail), cause);
}

/** Refuses a request for its fields. The detail repeats the first fault, for callers who print nothing else. */
export function fieldRefusal(code: ProblemCode, errors: FieldError[], cause?: unknown): Refusal {
  const [{ pointer, message }] = errors;
  const more = errors.length > 1 ? ' See `errors` for more.' : '';
  return new Refusal(problem(code, `${pointer ? `${pointer}: ` : ''}${message}${more}`, errors), cause);
}

/** What the caller is told of any error. An unforeseen one gives nothing away. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof ModelError)
    return fieldRefusal(error.code, [{ pointer: error.pointer, message: error.message }]);
  return refusal('internal-error', 'The service has a fault. Please report it, with the request.', error);
}
