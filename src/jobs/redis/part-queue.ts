import { type Job, Queue, WaitingError, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { Part, PartHandler } from '../job-store.js';
import { within } from '../promises.js';
import { createConnection, type RedisAddress } from './connection.js';
import { QUEUE, SERVED } from './keys.js';

export interface QueueSettings extends RedisAddress {
  /** A part whose worker has been silent for this long goes to another. */
  leaseMs: number;
}

/** BullMQ is never to give up on a part: the runner does that, and can say why. */
const ENDLESSLY = 1e9;
const RETRY_MS = 500;
const HAND_BACK_MS = 1500;

/** A blank ticket names a part all the same, for the sake of workers of the first release. */
type Ticket = Part & { isBlank?: true };

/** Carries parts to the workers, as `queue-scripts.ts` describes. Their items and outcomes are the store's. */
export class PartQueue {
  readonly #queue: Queue<Ticket>;

  constructor(
    private readonly redis: Redis,
    private readonly settings: QueueSettings,
    private readonly log: Logger,
  ) {
    this.#queue = new Queue(QUEUE.name, {
      connection: redis,
      prefix: QUEUE.prefix,
      skipVersionCheck: true,
      skipWaitingForReady: true,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { attempts: ENDLESSLY, backoff: RETRY_MS, removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on('error', (error) => this.#note(error));
  }

  /** One for each part. A ticket too many does no harm. */
  async addTickets(parts: readonly Part[]): Promise<void> {
    if (parts.length > 0)
      await this.#queue.addBulk(parts.map((part) => ({ name: 'part', data: { ...part, isBlank: true } })));
  }

  consume(
    concurrency: number,
    handler: PartHandler,
    fill: (ticketId: string) => Promise<Part | undefined>,
  ): () => Promise<void> {
    const { leaseMs } = this.settings;
    const connection = createConnection(this.settings, { maxRetriesPerRequest: null });
    connection.on('error', (error) => this.#note(error));
    const work = async (job: Job<Ticket>, token?: string): Promise<void> => {
      const part = job.data.isBlank ? await fill(job.id as string) : job.data;
      if (!part) return;
      const startedAt = performance.now();
      const isDone = await handler(part);
      const milliseconds = Math.round(performance.now() - startedAt);
      if (part.owner !== undefined)
        this.redis.zincrby(SERVED, milliseconds, part.owner).catch((error) => this.#note(error));
      if (isDone) return;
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
