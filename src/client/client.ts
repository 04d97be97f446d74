import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ownProblem, ProblemError } from './problem-error.js';
import { type CallOptions, type ClientOptions, type Message, send } from './transport.js';
import type { AnswerOf, Job, OperationName, PortfolioRequestOf, QueryOf, RequestOf, Schemas } from './types.js';

export interface WaitOptions<Answer> extends CallOptions {
  onProgress?: (job: Job<Answer>) => void;
}

const FIRST_POLL_MS = 25;
const MAX_POLL_MS = 1000;

const jobPath = (id: string): string => `/v1/jobs/${encodeURIComponent(id)}`;
const resultsPath = (id: string): string => `/v1/batches/${encodeURIComponent(id)}/results`;

/** Calls a Lundberg service. A refusal is thrown as a `ProblemError`. */
export class LundbergClient {
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  call<Name extends OperationName>(
    operation: Name,
    request: RequestOf<Name> | PortfolioRequestOf<Name>,
    options?: CallOptions,
  ): Promise<AnswerOf<Name>> {
    return this.#post(`/v1/${operation}`, request, options);
  }

  /** For an operation that takes a file as its body. */
  upload<Name extends OperationName>(
    operation: Name,
    file: string | Uint8Array,
    { contentType, query, signal }: CallOptions & { contentType: string; query?: QueryOf<Name> },
  ): Promise<AnswerOf<Name>> {
    const fields = Object.entries(query ?? {}).filter(([, value]) => value !== undefined);
    const search = new URLSearchParams(fields.map(([name, value]): [string, string] => [name, String(value)]));
    const headers = { 'content-type': contentType };
    return this.#json({ method: 'POST', path: `/v1/${operation}?${search}`, headers, body: file, signal });
  }

  /** Runs a job and waits for its answer. Aborting cancels the job too. */
  async runJob<Name extends OperationName>(
    operation: Name,
    request: RequestOf<Name> | PortfolioRequestOf<Name>,
    options: WaitOptions<AnswerOf<Name>> = {},
  ): Promise<AnswerOf<Name>> {
    const created = await this.createJob(operation, request, options);
    const { result, problem } = await this.waitForJob(created, options).catch(async (error) => {
      if (options.signal?.aborted) await this.cancelJob(created.id).catch(() => {});
      throw error;
    });
    if (result !== undefined) return result;
    throw problem ? new ProblemError(problem) : ownProblem('job-cancelled', 409, 'The job was cancelled.');
  }

  createJob<Name extends OperationName>(
    operation: Name,
    request: RequestOf<Name> | PortfolioRequestOf<Name>,
    options?: CallOptions,
  ): Promise<Job<AnswerOf<Name>>> {
    return this.#post('/v1/jobs', { operation, request }, options, { 'idempotency-key': randomUUID() });
  }

  createBatch(items: readonly Schemas['BatchItem'][], options?: CallOptions): Promise<Job<never>> {
    return this.#post('/v1/batches', { items }, options, { 'idempotency-key': randomUUID() });
  }

  getJob(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.#json({ method: 'GET', path: jobPath(id), signal });
  }

  cancelJob(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.#json({ method: 'DELETE', path: jobPath(id), signal });
  }

  /** Cancels the job or batch, and removes it with its results. One that is gone already is no error. */
  async purgeJob(id: string, { signal }: CallOptions = {}): Promise<void> {
    await send(this.#options, { method: 'DELETE', path: `${jobPath(id)}?purge=true`, signal }).catch((error) => {
      // A retry meets this too, when the first try lost only its answer.
      if (!(error instanceof ProblemError && error.code === 'not-found')) throw error;
    });
  }

  /** Gives the job or batch once its status is final, whichever that is. */
  async waitForJob<Answer = Schemas['Answer']>(
    job: Job<Answer> | string,
    { signal, onProgress }: WaitOptions<Answer> = {},
  ): Promise<Job<Answer>> {
    const path = jobPath(typeof job === 'string' ? job : job.id);
    for (let pause = FIRST_POLL_MS; ; pause = Math.min(MAX_POLL_MS, 1.5 * pause)) {
      const current = await this.#json<Job<Answer>>({ method: 'GET', path, signal });
      if (current.status !== 'queued' && current.status !== 'running') return current;
      onProgress?.(current);
      await sleep(pause, undefined, { signal });
    }
  }

  /** Every item of a batch in order, fetched a page at a time. */
  async *batchResults(id: string, { signal }: CallOptions = {}): AsyncGenerator<Schemas['BatchItemResult']> {
    for (let path: string | null = `${resultsPath(id)}?limit=1000`; path; ) {
      const page: Schemas['BatchPage'] = await this.#json({ method: 'GET', path, signal });
      yield* page.items;
      path = page.next;
    }
  }

  batchCsv(id: string, { signal }: CallOptions = {}): Promise<string> {
    return send(this.#options, { method: 'GET', path: `${resultsPath(id)}.csv`, signal });
  }

  #post<T>(path: string, body: unknown, { signal }: CallOptions = {}, extra: Message['headers'] = {}): Promise<T> {
    const headers = { 'content-type': 'application/json', ...extra };
    return this.#json({ method: 'POST', path, headers, body: JSON.stringify(body), signal });
  }

  async #json<T>(message: Message): Promise<T> {
    return JSON.parse(await send(this.#options, message));
  }
}
