import type { ProblemCode } from '../jobs/problem.js';
import type { Schemas } from './types.js';

/** The service refused a request, or a job failed. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  /** A later release may add codes. `http-error` is an error page from something in between, such as a proxy. */
  readonly code: ProblemCode | 'http-error' | 'job-cancelled' | (string & {});
  readonly status: number;

  constructor(readonly problem: Schemas['Problem']) {
    super(problem.detail);
    this.code = problem.code;
    this.status = problem.status;
  }
}

/** A problem that the client found by itself, in the same form as the service's. */
export function ownProblem(code: 'http-error' | 'job-cancelled', status: number, detail: string): ProblemError {
  return new ProblemError({ type: `urn:lundberg:problem:${code}`, title: detail, status, code, detail, errors: [] });
}
