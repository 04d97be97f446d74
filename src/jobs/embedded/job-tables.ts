import type { JobStatus } from '../../../schemas/jobs.js';
import type { Progress } from '../../core/context.js';
import {
  type Assignment,
  type JobRecord,
  MAX_PAGE_BYTES,
  type NewJob,
  type Outcome,
  type Part,
  partsOf,
  type StoredItem,
  type StoreLimits,
} from '../job-store.js';
import { shareLeft } from '../shares.js';
import { type Bound, bytesOf, fitInto, type Room, type Unstored } from '../storage-room.js';
import type { Sqlite } from './database.js';
import type { PartHolders } from './part-holders.js';
import type { ResultTable } from './result-table.js';

interface ItemRow {
  position: number;
  head: string;
  succeeded: number | null;
  outcome: ArrayBuffer;
  request: ArrayBuffer;
}

/** The SQL behind the embedded `JobStore`, whose methods these mirror. */
export class JobTables {
  constructor(
    private readonly db: Sqlite,
    private readonly limits: StoreLimits,
    private readonly cache: ResultTable,
    private readonly holders: PartHolders,
  ) {}

  add(job: NewJob): Bound | 'queue' | undefined {
    const { db } = this;
    const { id, owner, operation, items } = job;
    const bytes = bytesOf(job);
    this.cache.yieldTo(bytes);
    return db.writeDurably(() => {
      if (this.find(id)) return undefined;
      if (this.#isQueueFull(owner)) return 'queue';
      const room = this.#room({ owner, bytes: 0 }, this.#freeOrFail());
      if (bytes > room.bytes) return room.bound;
      const insertJob =
        "INSERT INTO jobs (id, owner, operation, status, total, created_at) VALUES (?, ?, ?, 'queued', ?, ?)";
      db.run(insertJob, id, owner, operation ?? null, items.length, Date.now());
      db.run('UPDATE jobs SET bytes = ? WHERE id = ?', bytes, id);
      const insertItem = 'INSERT INTO items (job, position, head, request) VALUES (?, ?, ?, ?)';
      for (const [index, { head, request }] of items.entries())
        db.run(insertItem, id, index, JSON.stringify(head), request);
      const insertPart = 'INSERT INTO parts (job, first, count, rank, owner) VALUES (?, ?, ?, ?, ?)';
      for (const [rank, { first, count }] of partsOf(id, items.length).entries()) {
        db.run(insertPart, id, first, count, rank, owner);
      }
      return undefined;
    });
  }

  find(id: string): JobRecord | undefined {
    const row = this.db.get<Omit<JobRecord, 'progress'> & { progress: string | null }>(
      `SELECT id, owner, operation, status, total, succeeded, failed, bytes, progress,
              created_at AS createdAt, finished_at AS finishedAt
       FROM jobs WHERE id = ?`,
      id,
    );
    if (!row) return undefined;
    const progress = row.progress ? JSON.parse(row.progress) : undefined;
    return { ...row, operation: row.operation ?? undefined, finishedAt: row.finishedAt ?? undefined, progress };
  }

  items(id: string, offset: number, limit: number): StoredItem[] {
    const items: StoredItem[] = [];
    let bytes = 0;
    for (let index = offset; index < offset + limit && bytes < MAX_PAGE_BYTES; index++) {
      const row = this.db.get<ItemRow>(
        'SELECT head, succeeded, outcome FROM items WHERE job = ? AND position = ?',
        id,
        index,
      );
      if (!row) break;
      const outcome =
        row.succeeded === null ? undefined : { succeeded: row.succeeded === 1, json: new Uint8Array(row.outcome) };
      bytes += outcome?.json.length ?? 0;
      items.push({ index, head: JSON.parse(row.head), outcome });
    }
    return items;
  }

  cancel(id: string): void {
    this.db.writeDurably(() => this.#end(id, 'cancelled'));
  }

  purge(id: string): void {
    this.db.writeDurably(() => this.db.run('DELETE FROM jobs WHERE id = ?', id));
  }

  report(id: string, progress: Progress): void {
    const sql = 'UPDATE jobs SET progress = ? WHERE id = ? AND finished_at IS NULL';
    this.db.write(() => this.db.run(sql, JSON.stringify(progress), id));
  }

  begin({ jobId, first, count }: Part): Assignment | undefined {
    const { db } = this;
    return db.write(() => {
      if (!this.holders.claim({ jobId, first, count })) return undefined;
      const [part] = db.all<{ attempts: number }>(
        'UPDATE parts SET attempts = attempts + 1 WHERE job = ? AND first = ? RETURNING attempts',
        jobId,
        first,
      );
      if (!part) return undefined;
      db.run("UPDATE jobs SET status = 'running' WHERE id = ? AND status = 'queued'", jobId);
      const rows = db.all<ItemRow>(
        `SELECT position, head, request FROM items
         WHERE job = ? AND position >= ? AND position < ? AND succeeded IS NULL ORDER BY position`,
        jobId,
        first,
        first + count,
      );
      const items = rows.map((row) => ({
        index: row.position,
        head: JSON.parse(row.head),
        request: new Uint8Array(row.request),
      }));
      return { attempts: part.attempts, items };
    });
  }

  record({ jobId, first, count }: Part, outcomes: Outcome[]): Unstored[] {
    const { db } = this;
    this.cache.yieldTo(outcomes.reduce((bytes, { json }) => bytes + json.length, 0));
    return db.write(() => {
      const job = this.find(jobId);
      if (!job || job.finishedAt !== undefined) return [];
      const { fitting, unstored } = fitInto(this.#room(job, this.#free()), outcomes);
      const open = 'job = ? AND position = ? AND succeeded IS NULL';
      for (const { index, succeeded, json } of fitting) {
        const request = db.get<{ bytes: number }>(
          `SELECT length(request) AS bytes FROM items WHERE ${open}`,
          jobId,
          index,
        );
        if (!request) continue;
        db.run(
          `UPDATE items SET succeeded = ?, outcome = ?, request = NULL WHERE ${open}`,
          Number(succeeded),
          json,
          jobId,
          index,
        );
        job[succeeded ? 'succeeded' : 'failed']++;
        job.bytes += json.length - request.bytes;
      }
      db.run(
        'UPDATE jobs SET succeeded = ?, failed = ?, bytes = ? WHERE id = ?',
        job.succeeded,
        job.failed,
        job.bytes,
        jobId,
      );
      db.run(
        `DELETE FROM parts WHERE job = ?1 AND first >= ?2 AND first < ?3 AND NOT EXISTS
           (SELECT 1 FROM items
            WHERE job = ?1 AND position >= parts.first AND position < parts.first + parts.count AND succeeded IS NULL)`,
        jobId,
        first,
        first + count,
      );
      if (job.succeeded + job.failed === job.total)
        this.#end(jobId, job.operation && job.failed ? 'failed' : 'succeeded');
      return unstored;
    });
  }

  countUnfinished(): number {
    return this.db.all<{ jobs: number }>('SELECT count(*) AS jobs FROM jobs WHERE finished_at IS NULL')[0].jobs;
  }

  check(): number {
    this.cache.yieldTo(0);
    this.db.write(() => this.db.run("UPDATE counters SET value = value + 1 WHERE name = 'checks'"));
    return this.#freeOrFail();
  }

  /** Deletes some expired jobs, and says whether there were any. */
  expire(): boolean {
    const expired = 'DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < ? LIMIT 20)';
    const deleted = this.db.write(() => this.db.run(expired, Date.now() - this.limits.retentionMs));
    this.db.shrink();
    return deleted > 0;
  }

  #isQueueFull(owner: string): boolean {
    if (this.countUnfinished() < this.limits.maxUnfinishedJobs) return false;
    const own = 'SELECT count(*) AS jobs FROM jobs WHERE finished_at IS NULL AND owner = ?';
    return this.db.all<{ jobs: number }>(own, owner)[0].jobs >= this.limits.assuredUnfinishedJobs;
  }

  /** What the cache holds counts as free, and is halved like the rest. */
  #free(): number {
    return this.db.freeBytes() + this.cache.bytes / 2;
  }

  #freeOrFail(): number {
    const free = this.#free();
    if (free <= 0) throw new Error('The disk is full');
    return free;
  }

  #room({ owner, bytes }: Pick<JobRecord, 'owner' | 'bytes'>, free: number): Room {
    const held = this.db.get<{ bytes: number }>('SELECT bytes FROM owners WHERE owner = ?', owner)?.bytes ?? 0;
    const rooms: Room[] = [
      { bound: 'job', bytes: this.limits.maxJobBytes - bytes },
      { bound: 'owner', bytes: this.limits.maxOwnerBytes - held },
      { bound: 'store', bytes: shareLeft(held, free) },
    ];
    return rooms.reduce((least, room) => (room.bytes < least.bytes ? room : least));
  }

  #end(id: string, status: JobStatus): void {
    this.db.run(
      `UPDATE jobs SET status = ?, finished_at = ?, progress = NULL,
         bytes = bytes - (SELECT ifnull(sum(length(request)), 0) FROM items WHERE job = id AND succeeded IS NULL)
       WHERE id = ? AND finished_at IS NULL`,
      status,
      Date.now(),
      id,
    );
    this.db.run('DELETE FROM parts WHERE job = ?', id);
    this.db.run('UPDATE items SET request = NULL WHERE job = ? AND succeeded IS NULL', id);
  }
}
