import { type Job, Queue, WaitingError, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { type Part, type PartHandler, priorityOf } from '../job-store.js';
import { within } from '../promises.js';
import { createConnection, type RedisAddress } from './connection.js';
import { QUEUE } from './keys.js';

export interface QueueSettings extends RedisAddress {
  /** A part whose worker has been silent for this long goes to another. */
  leaseMs: number;
}

/** BullMQ is never to give up on a part: the runner does that, and can say why. */
const ENDLESSLY = 1e9;
const RETRY_MS = 500;
const HAND_BACK_MS = 1500;

/** Carries parts to the workers. Their items and outcomes are the store's. */
export class PartQueue {
  readonly #queue: Queue<Part>;

  constructor(
    connection: Redis,
    private readonly settings: QueueSettings,
    private readonly log: Logger,
  ) {
    this.#queue = new Queue(QUEUE.name, {
      connection,
      prefix: QUEUE.prefix,
      skipVersionCheck: true,
      skipWaitingForReady: true,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { attempts: ENDLESSLY, backoff: RETRY_MS, removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on('error', (error) => this.#note(error));
  }

  /** Adding a part that is queued already changes nothing. */
  async add(parts: readonly { part: Part; rank: number }[], turn: number): Promise<void> {
    await this.#queue.addBulk(
      parts.map(({ part, rank }) => ({
        name: 'part',
        data: part,
        opts: { jobId: `${part.jobId}-${part.first}`, priority: priorityOf(rank, turn) },
      })),
    );
  }

  consume(concurrency: number, handler: PartHandler): () => Promise<void> {
    const { leaseMs } = this.settings;
    const connection = createConnection(this.settings, { maxRetriesPerRequest: null });
    connection.on('error', (error) => this.#note(error));
    const work = async (job: Job<Part>, token?: string): Promise<void> => {
      if (await handler(job.data)) return;
      await job.moveToWait(token);
      throw new WaitingError();
    };
    const worker = new Worker(QUEUE.name, work, {
      connection,
      prefix: QUEUE.prefix,
      concurrency,
      lockDuration: leaseMs,
      stalledInterval: leaseMs / 4,
      maxStalledCount: ENDLESSLY,
      runRetryDelay: RETRY_MS,
    });
    worker.on('error', (error) => this.#note(error));
    return async () => {
      // Without Redis nothing can be handed back, and the lease runs out instead.
      await within(HAND_BACK_MS, worker.close(connection.status !== 'ready')).catch((error) => this.#note(error));
      connection.disconnect();
    };
  }

  close(): Promise<void> {
    return this.#queue.close();
  }

  /** An outage makes these by the hundred, and the store's connection reports it once. */
  #note(error: Error): void {
    this.log.debug({ cause: error.message }, 'BullMQ reports an error');
  }
}
