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
import { type Bound, bytesOf, fitInto, type Room, type Unstored } from '../storage-room.js';
import { connect } from './connection.js';
import { jobKeys, UNFINISHED } from './keys.js';
import { PartQueue, type QueueSettings } from './part-queue.js';
import { Replicas } from './replicas.js';
import { type ScriptName, scriptsFor } from './scripts.js';

type Argument = string | number | Buffer;

const [PROBLEM_MARK, ANSWER_MARK] = [Buffer.from('0'), Buffer.from('1')];

/** A command takes memory before its script can refuse it, so room for a larger one is asked first. */
const MAX_UNASKED_BYTES = 256 * 1024;
/** Unfinished jobs that each sweep checks. Once the others are done, it meets one whose part was lost. */
const SWEPT_JOBS = 20;
const MAX_SWEPT_TICKETS = 5000;

/** A job's hash also has fields for each of its parts. */
const JOB_FIELDS = 'id owner operation status total succeeded failed bytes createdAt finishedAt progress'.split(' ');

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Jobs and the cache in Redis, shared by any number of servers and workers. */
export class RedisStore implements JobStore {
  /** Everything is kept, so that what one server has answered, all have. */
  readonly minimumCostMs = 0;
  readonly #queue: PartQueue;
  readonly #replicas?: Replicas;
  readonly #sweep: NodeJS.Timeout;

  private constructor(
    private readonly redis: Redis,
    limits: StoreLimits,
    settings: QueueSettings,
    log: Logger,
  ) {
    for (const [name, lua] of Object.entries(scriptsFor(limits))) redis.defineCommand(`lundberg-${name}`, { lua });
    this.#queue = new PartQueue(redis, settings, log);
    if (settings.sentinels.length > 0) this.#replicas = new Replicas(redis);
    // A sweep that fails is made good by the next.
    const sweep = (): unknown => Promise.allSettled([this.check(), this.#enqueueLost()]);
    this.#sweep = setInterval(sweep, settings.leaseMs);
    redis.on('ready', sweep);
    sweep();
  }

  static async open(settings: QueueSettings, limits: StoreLimits, log: Logger): Promise<RedisStore> {
    return new RedisStore(await connect(settings, log), limits, settings, log);
  }

  async add(job: NewJob): Promise<Bound | 'queue' | undefined> {
    const { id, owner, operation = '', items } = job;
    const bytes = bytesOf(job);
    if (bytes > MAX_UNASKED_BYTES) {
      const room = await this.#askRoom(id, bytes, owner);
      if (bytes > room.bytes) return (await this.find(id)) ? undefined : room.bound;
    }
    const contents = items.flatMap(({ head, request }) => [JSON.stringify(head), asBuffer(request)]);
    const added = await this.#runSafely<number | Buffer>('addJob', jobKeys(id), [
      id,
      owner,
      operation,
      bytes,
      ...contents,
    ]);
    if (typeof added !== 'number') return added.toString() as Bound | 'queue';
    // The job is safe now: should this fail, a sweep will do it.
    if (added) await this.#queue.addTickets(partsOf(id, items.length)).catch(() => {});
    return undefined;
  }

  async find(id: string): Promise<JobRecord | undefined> {
    const values = await this.redis.hmget(jobKeys(id)[0], ...JOB_FIELDS);
    const fields = Object.fromEntries(JOB_FIELDS.map((name, at) => [name, values[at] ?? '']));
    if (!fields.id) return undefined;
    return {
      id,
      owner: fields.owner,
      operation: fields.operation || undefined,
      status: fields.status as JobStatus,
      total: Number(fields.total),
      succeeded: Number(fields.succeeded),
      failed: Number(fields.failed),
      bytes: Number(fields.bytes),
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
    await this.#runSafely('cancelJob', jobKeys(id), []);
  }

  async purge(id: string): Promise<void> {
    await this.#runSafely('purgeJob', jobKeys(id), []);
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

  async record({ jobId }: Part, outcomes: Outcome[]): Promise<Unstored[]> {
    const bytes = outcomes.reduce((sum, { json }) => sum + json.length, 0);
    const { fitting, unstored } =
      bytes > MAX_UNASKED_BYTES
        ? fitInto(await this.#askRoom(jobId, bytes), outcomes)
        : { fitting: outcomes, unstored: [] };
    const marked = fitting.flatMap(({ index, succeeded, json }) => [
      index,
      Buffer.concat([succeeded ? ANSWER_MARK : PROBLEM_MARK, json]),
    ]);
    const [bound, ...indices] = await this.#run<[Buffer, ...number[]]>('recordOutcomes', jobKeys(jobId), marked);
    return [...unstored, ...indices.map((index) => ({ index, bound: bound.toString() as Bound }))];
  }

  consume(concurrency: number, handler: PartHandler): () => Promise<void> {
    return this.#queue.consume(concurrency, handler, async (ticketId) => {
      const part = await this.#run<Buffer | null>('fillTicket', [], [ticketId]);
      return part ? JSON.parse(part.toString()) : undefined;
    });
  }

  countUnfinished(): Promise<number> {
    return this.redis.scard(UNFINISHED);
  }

  async getResult(key: string): Promise<Uint8Array | undefined> {
    const answer = await this.#run<Buffer | null>('getAnswer', [], [key]);
    // A copy, or a small answer in the cache would keep a whole socket buffer alive.
    return answer ? new Uint8Array(answer) : undefined;
  }

  async putResult(key: string, answer: Uint8Array): Promise<void> {
    if (answer.length > MAX_UNASKED_BYTES && answer.length > (await this.#run<number>('askCacheRoom', [], []))) return;
    await this.#run('putAnswer', [], [key, asBuffer(answer)]);
  }

  async check(): Promise<number> {
    const [free] = await Promise.all([this.#run<number>('check', [], []), this.#replicas?.count()]);
    return free;
  }

  async close(): Promise<void> {
    clearInterval(this.#sweep);
    await this.#queue.close();
    this.redis.disconnect();
  }

  async #askRoom(id: string, wanted: number, owner: string = ''): Promise<Room> {
    const [bound, bytes] = await this.#run<[Buffer, number]>('askRoom', jobKeys(id), [wanted, owner]);
    return { bound: bound.toString() as Bound, bytes };
  }

  /**
   * Queues the parts that nobody would compute: those of a server that died between storing and queueing a job, and
   * those whose outcomes went to the old primary in a failover, while BullMQ told the new one that they were done.
   */
  async #enqueueLost(): Promise<void> {
    for (const id of await this.redis.srandmember(UNFINISHED, SWEPT_JOBS))
      await this.#run('restoreParts', jobKeys(id), []);
    const length = Math.min(MAX_SWEPT_TICKETS, await this.#run<number>('countMissingTickets', [], []));
    await this.#queue.addTickets(Array.from({ length }, () => ({ jobId: '', first: 0, count: 0 })));
  }

  /** For a change that a caller is told of, and that a failover must not undo. */
  #runSafely<Reply>(script: ScriptName, keys: string[], values: Argument[]): Promise<Reply> {
    const run = (): Promise<Reply> => this.#run(script, keys, values);
    return this.#replicas ? this.#replicas.confirm(run) : run();
  }

  async #run<Reply>(script: ScriptName, keys: string[], values: Argument[]): Promise<Reply> {
    try {
      return await Reflect.get(this.redis, `lundberg-${script}Buffer`).call(this.redis, keys.length, keys, values);
    } catch (error) {
      // ioredis attaches the arguments, which would put whole requests in the log.
      throw new Error((error as Error).message);
    }
  }
}
