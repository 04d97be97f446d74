import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { type Resolvers, withResolvers } from '../promises.js';
import type { Query, Reply, SqliteSetup, Tables } from './sqlite-main.js';

type Method<Table, Name extends keyof Table> = Extract<Table[Name], (...values: never[]) => unknown>;

const LOCK_PATIENCE_MS = 1000;
const LOCK_RETRY_MS = 20;

/** SQLite is synchronous and waits for the disk, so it has a thread of its own. A thread that dies is replaced. */
export class SqliteThread {
  readonly #pending = new Map<number, Resolvers<Reply>>();
  #worker?: Worker;
  #lastId = 0;
  #closed = false;

  constructor(private readonly setup: SqliteSetup) {}

  async ask<Table extends keyof Tables, Name extends keyof Tables[Table] & string>(
    table: Table,
    method: Name,
    ...values: Parameters<Method<Tables[Table], Name>>
  ): Promise<ReturnType<Method<Tables[Table], Name>>> {
    const deadline = performance.now() + LOCK_PATIENCE_MS;
    for (;;) {
      const reply = await this.#send({ id: ++this.#lastId, table, method, values });
      if ('value' in reply) return reply.value as ReturnType<Method<Tables[Table], Name>>;
      if (!reply.failure.includes('locked') || performance.now() > deadline) throw new Error(reply.failure);
      await sleep(LOCK_RETRY_MS);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    if (!this.#worker) return;
    this.#worker.postMessage('close');
    await once(this.#worker, 'exit');
  }

  #send(query: Query): Promise<Reply> {
    if (this.#closed) throw new Error('The store is closed');
    const reply = withResolvers<Reply>();
    this.#pending.set(query.id, reply);
    this.#worker ??= this.#spawn();
    this.#worker.postMessage(query);
    return reply.promise;
  }

  #spawn(): Worker {
    const worker = new Worker(new URL('./sqlite-main.js', import.meta.url), {
      workerData: this.setup,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    let failure = new Error('The SQLite thread ended');
    worker.on('message', (reply: Reply) => {
      this.#pending.get(reply.id)?.resolve(reply);
      this.#pending.delete(reply.id);
    });
    worker.on('error', (error) => {
      failure = error;
    });
    worker.on('exit', () => {
      this.#worker = undefined;
      for (const reply of this.#pending.values()) reply.reject(failure);
      this.#pending.clear();
    });
    return worker;
  }
}
