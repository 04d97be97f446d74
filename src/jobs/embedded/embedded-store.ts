import { resolve } from 'node:path';
import type { Progress } from '../../core/context.js';
import type {
  Assignment,
  JobRecord,
  JobStore,
  NewJob,
  Outcome,
  Part,
  PartHandler,
  StoredItem,
  StoreLimits,
} from '../job-store.js';
import { withResolvers } from '../promises.js';
import { SettingError } from '../settings.js';
import { Dealer } from './dealer.js';
import { SqliteThread } from './sqlite-thread.js';

const FILE_NAME = 'lundberg.sqlite';
const POLL_MS = 1000;
const EXPIRY_INTERVAL_MS = 60_000;

/** Jobs and costly results in one SQLite file. Who works on what is not stored, so a restart has nothing to undo. */
export class EmbeddedStore implements JobStore {
  readonly minimumCostMs = 10;
  readonly #progress = new Map<string, Progress>();
  #expiry?: NodeJS.Timeout;
  #wake = (): void => {};

  private constructor(private readonly sqlite: SqliteThread) {}

  static async open(dataDir: string, limits: StoreLimits): Promise<EmbeddedStore> {
    const path = resolve(dataDir, FILE_NAME);
    const store = new EmbeddedStore(new SqliteThread({ path, limits }));
    try {
      await store.check();
    } catch (error) {
      await store.close();
      throw new SettingError(`DATA_DIR: cannot use ${path}: ${(error as Error).message}.`);
    }
    void store.#expire();
    store.#expiry = setInterval(() => store.#expire(), Math.min(EXPIRY_INTERVAL_MS, limits.retentionMs));
    return store;
  }

  async add(job: NewJob): Promise<boolean> {
    const added = await this.sqlite.ask('jobs', 'add', job);
    this.#wake();
    return added;
  }

  async find(id: string): Promise<JobRecord | undefined> {
    const job = await this.sqlite.ask('jobs', 'find', id);
    return job && { ...job, progress: this.#progress.get(id) };
  }

  items(id: string, offset: number, limit: number): Promise<StoredItem[]> {
    return this.sqlite.ask('jobs', 'items', id, offset, limit);
  }

  cancel(id: string): Promise<void> {
    return this.sqlite.ask('jobs', 'cancel', id);
  }

  begin(part: Part): Promise<Assignment | undefined> {
    return this.sqlite.ask('jobs', 'begin', part);
  }

  async report(id: string, progress: Progress): Promise<void> {
    this.#progress.set(id, progress);
  }

  record(part: Part, outcomes: Outcome[]): Promise<void> {
    return this.sqlite.ask('jobs', 'record', part, outcomes);
  }

  consume(concurrency: number, handler: PartHandler): () => Promise<void> {
    const dealer = new Dealer(concurrency);
    const running = new Set<Promise<unknown>>();
    let stopped = false;
    const start = (part: Part): void => {
      const startedAt = performance.now();
      const run = handler(part).finally(() => {
        running.delete(run);
        dealer.end(part, performance.now() - startedAt);
        this.#progress.delete(part.jobId);
        this.#wake();
      });
      running.add(run);
    };
    const loop = async (): Promise<void> => {
      while (!stopped) {
        const woken = withResolvers();
        this.#wake = woken.resolve;
        const parts = await this.sqlite.ask('jobs', 'nextParts', dealer.lookAhead).catch(() => []);
        if (!stopped) dealer.deal(parts).forEach(start);
        const poll = setTimeout(woken.resolve, POLL_MS);
        await woken.promise;
        clearTimeout(poll);
      }
    };
    const looping = loop();
    return async () => {
      stopped = true;
      this.#wake();
      await Promise.all([looping, ...running]);
    };
  }

  countUnfinished(): Promise<number> {
    return this.sqlite.ask('jobs', 'countUnfinished');
  }

  getResult(key: string): Promise<Uint8Array | undefined> {
    return this.sqlite.ask('results', 'get', key);
  }

  putResult(key: string, answer: Uint8Array): Promise<void> {
    return this.sqlite.ask('results', 'put', key, answer);
  }

  check(): Promise<void> {
    return this.sqlite.ask('jobs', 'check');
  }

  close(): Promise<void> {
    clearInterval(this.#expiry);
    return this.sqlite.close();
  }

  /** A few jobs at a time, so that other queries get in between. A failure is made good the next time. */
  async #expire(): Promise<void> {
    let more = true;
    while (more) more = await this.sqlite.ask('jobs', 'expire').catch(() => false);
  }
}
