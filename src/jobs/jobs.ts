import { hash, randomUUID } from 'node:crypto';
import type { Call, Item } from './intake/reader.js';
import { isFinal, type JobRecord, type JobStore, type NewJob, type StoredItem } from './job-store.js';
import { MEGABYTE } from './limits.js';
import { Refusal, refusal } from './problem.js';
import { within } from './promises.js';
import type { Runner } from './runner.js';
import { bytesOf, storageProblem } from './storage-room.js';

const JOB_ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const PROBE_TIMEOUT_MS = 2000;
const NO_REQUEST = new Uint8Array();

/** Jobs as their owners see them. An owner is the fingerprint of an API key, or empty where there are no keys. */
export class Jobs {
  readonly #lastReads = new Map<string, Promise<void>>();

  constructor(
    private readonly store: JobStore,
    private readonly runner?: Runner,
  ) {}

  /** Submitting the same work under the same `idempotencyKey` again gives the first job. */
  async submit(owner: string, work: Call | Item[], idempotencyKey?: string): Promise<JobRecord> {
    const items = [work].flat().map(toStored);
    const operation = Array.isArray(work) ? undefined : work.operation;
    const id = idempotencyKey
      ? derivedId([
          owner,
          idempotencyKey,
          operation,
          items.map(({ head: { memoryBytes: _, ...identity } }) => identity),
        ])
      : randomUUID();
    const job = { id, owner, operation, items };
    const refused = await available(this.store.add(job));
    if (refused === 'queue')
      throw refusal('queue-full', 'Too many jobs are unfinished. Try again later, or cancel some.');
    if (refused) throw new Refusal(storageProblem('request', refused));
    if (idempotencyKey) return this.find(owner, id);
    return {
      id,
      owner,
      operation,
      status: 'queued',
      total: items.length,
      succeeded: 0,
      failed: 0,
      bytes: bytesOf(job),
      createdAt: Date.now(),
    };
  }

  /** Somebody else's job is as absent as one that never was. */
  async find(owner: string, id: string): Promise<JobRecord> {
    const job = JOB_ID.test(id) ? await available(this.store.find(id)) : undefined;
    if (job?.owner !== owner) throw refusal('not-found', 'There is no such job. A finished one expires after a time.');
    return job;
  }

  async cancel(owner: string, id: string): Promise<JobRecord> {
    await this.find(owner, id);
    await available(this.store.cancel(id));
    this.runner?.interrupt(id);
    return this.find(owner, id);
  }

  /** Gives the job as it last was. */
  async purge(owner: string, id: string): Promise<JobRecord> {
    const job = await this.find(owner, id);
    await available(this.store.purge(id));
    this.runner?.interrupt(id);
    return isFinal(job.status) ? job : { ...job, status: 'cancelled', finishedAt: Date.now() };
  }

  async items(job: JobRecord, offset: number, limit: number): Promise<StoredItem[]> {
    const read = (): Promise<StoredItem[]> => available(this.store.items(job.id, offset, limit));
    const items = await (job.bytes > MEGABYTE ? this.#oneAtATime(job.owner, read) : read());
    if (items.length === 0 && offset < job.total) throw refusal('not-found', 'The job has just expired.');
    return items;
  }

  countUnfinished(): Promise<number> {
    return available(within(PROBE_TIMEOUT_MS, this.store.countUnfinished()));
  }

  /** Gives the bytes that the store has free. */
  check(): Promise<number> {
    return available(within(PROBE_TIMEOUT_MS, this.store.check()));
  }

  /** Large reads of one owner would otherwise fill the store's only connection, and the memory. */
  #oneAtATime<T>(owner: string, read: () => Promise<T>): Promise<T> {
    const reading = (this.#lastReads.get(owner) ?? Promise.resolve()).then(read);
    const forget = (): void => {};
    this.#lastReads.set(owner, reading.then(forget, forget));
    return reading;
  }
}

function available<T>(query: Promise<T>): Promise<T> {
  return query.catch((error) => {
    const detail =
      'The job store cannot be reached, is full, or refuses writes. Direct calls still work. Try again shortly.';
    throw refusal('store-unavailable', detail, error);
  });
}

function toStored(item: Item): NewJob['items'][number] {
  if ('problem' in item) return { head: item, request: NO_REQUEST };
  const { request, ...head } = item;
  return { head, request };
}

function derivedId(identity: unknown): string {
  const hex = hash('sha256', JSON.stringify(identity));
  // Version 8 of UUIDs is for those made by a rule of one's own.
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}
