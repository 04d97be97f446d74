import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { JobStatus } from '../../../schemas/jobs.js';
import type { Progress } from '../../core/context.js';
import {
  type Assignment,
  type JobRecord,
  type JobStore,
  MAX_PAGE_BYTES,
  type NewJob,
  type Outcome,
  type Part,
  type PartHandler,
  partsOf,
  type StoredItem,
  type StoreLimits,
} from '../job-store.js';
import { connect } from './connection.js';
import { PartQueue, type QueueSettings } from './part-queue.js';
import { CACHE_KEYS, CHECK, jobKeys, SCRIPTS, UNFINISHED, UNQUEUED } from './scripts.js';

type Argument = string | number | Buffer;

const [PROBLEM_MARK, ANSWER_MARK] = [Buffer.from('0'), Buffer.from('1')];

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Jobs and the cache in Redis, shared by any number of servers and workers. */
export class RedisStore implements JobStore {
  /** Everything is kept, so that what one server has answered, all have. */
  readonly minimumCostMs = 0;
  readonly #queue: PartQueue;
  readonly #sweep: NodeJS.Timeout;

  private constructor(
    private readonly redis: Redis,
    private readonly limits: StoreLimits,
    settings: QueueSettings,
    log: Logger,
  ) {
    for (const [name, lua] of Object.entries(SCRIPTS)) redis.defineCommand(`lundberg-${name}`, { lua });
    this.#queue = new PartQueue(redis, settings, log);
    // A sweep that fails is made good by the next.
    this.#sweep = setInterval(() => this.#enqueueStranded().catch(() => {}), settings.leaseMs);
  }

  static async open(settings: QueueSettings, limits: StoreLimits, log: Logger): Promise<RedisStore> {
    return new RedisStore(await connect(settings.url, log), limits, settings, log);
  }

  async add({ id, owner, operation = '', items }: NewJob): Promise<boolean> {
    const fields = [id, owner, operation, this.limits.maxUnfinishedJobs];
    const contents = items.flatMap(({ head, request }) => [JSON.stringify(head), asBuffer(request)]);
    if (!(await this.#run('addJob', jobKeys(id), [...fields, ...contents]))) return false;
    // The job is safe now: should this fail, a sweep will do it.
    await this.#enqueue(id, items.length).catch(() => {});
    return true;
  }

  async find(id: string): Promise<JobRecord | undefined> {
    const fields = await this.redis.hgetall(jobKeys(id)[0]);
    if (!fields.id) return undefined;
    return {
      id,
      owner: fields.owner,
      operation: fields.operation || undefined,
      status: fields.status as JobStatus,
      total: Number(fields.total),
      succeeded: Number(fields.succeeded),
      failed: Number(fields.failed),
      createdAt: Number(fields.createdAt),
      finishedAt: fields.finishedAt ? Number(fields.finishedAt) : undefined,
      progress: fields.progress ? JSON.parse(fields.progress) : undefined,
    };
  }

  async items(id: string, offset: number, limit: number): Promise<StoredItem[]> {
    const page = await this.#run<[Buffer, Buffer][]>('readItems', jobKeys(id), [offset, limit, MAX_PAGE_BYTES]);
    return page.map(([head, outcome], position) => ({
      index: offset + position,
      head: JSON.parse(head.toString()),
      outcome: outcome.length > 0 ? { succeeded: outcome[0] === ANSWER_MARK[0], json: outcome.subarray(1) } : undefined,
    }));
  }

  async cancel(id: string): Promise<void> {
    await this.#run('cancelJob', jobKeys(id), [this.limits.retentionMs]);
  }

  async begin({ jobId, first, count }: Part): Promise<Assignment | undefined> {
    const reply = await this.#run<[number, [number, Buffer, Buffer][]] | null>('beginPart', jobKeys(jobId), [
      first,
      count,
    ]);
    if (!reply) return undefined;
    const items = reply[1].map(([index, head, request]) => ({
      index,
      head: JSON.parse(head.toString()),
      request: new Uint8Array(request),
    }));
    return { attempts: reply[0], items };
  }

  async report(id: string, progress: Progress): Promise<void> {
    await this.#run('reportProgress', jobKeys(id), [JSON.stringify(progress)]);
  }

  async record({ jobId }: Part, outcomes: Outcome[]): Promise<void> {
    const marked = outcomes.flatMap(({ index, succeeded, json }) => [
      index,
      Buffer.concat([succeeded ? ANSWER_MARK : PROBLEM_MARK, json]),
    ]);
    await this.#run('recordOutcomes', jobKeys(jobId), [this.limits.retentionMs, ...marked]);
  }

  consume(concurrency: number, handler: PartHandler): () => Promise<void> {
    return this.#queue.consume(concurrency, handler);
  }

  countUnfinished(): Promise<number> {
    return this.redis.scard(UNFINISHED);
  }

  async getResult(key: string): Promise<Uint8Array | undefined> {
    const answer = await this.#run<Buffer | null>('getAnswer', CACHE_KEYS, [key]);
    // A copy, or a small answer in the cache would keep a whole socket buffer alive.
    return answer ? new Uint8Array(answer) : undefined;
  }

  async putResult(key: string, answer: Uint8Array): Promise<void> {
    await this.#run('putAnswer', CACHE_KEYS, [key, asBuffer(answer), this.limits.maxResultBytes]);
  }

  async check(): Promise<void> {
    await this.redis.set(CHECK, '1');
  }

  async close(): Promise<void> {
    clearInterval(this.#sweep);
    await this.#queue.close();
    this.redis.disconnect();
  }

  async #enqueue(id: string, total: number): Promise<void> {
    await this.#queue.add(partsOf(id, total));
    await this.redis.srem(UNQUEUED, id);
  }

  /** Queues the jobs of a server that died, or lost Redis, between storing and queueing them. */
  async #enqueueStranded(): Promise<void> {
    for (const id of await this.redis.smembers(UNQUEUED)) {
      const job = await this.find(id);
      await (job ? this.#enqueue(id, job.total) : this.redis.srem(UNQUEUED, id));
    }
  }

  async #run<Reply>(script: keyof typeof SCRIPTS, keys: string[], values: Argument[]): Promise<Reply> {
    try {
      return await Reflect.get(this.redis, `lundberg-${script}Buffer`).call(this.redis, keys.length, keys, values);
    } catch (error) {
      // ioredis attaches the arguments, which would put whole requests in the log.
      throw new Error((error as Error).message);
    }
  }
}
