import type { JobStatus } from '../../../schemas/jobs.js';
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
import type { Sqlite } from './database.js';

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
  ) {}

  add({ id, owner, operation, items }: NewJob): boolean {
    const { db } = this;
    return db.writeDurably(() => {
      if (this.find(id)) return true;
      if (this.countUnfinished() >= this.limits.maxUnfinishedJobs) return false;
      const insertJob =
        "INSERT INTO jobs (id, owner, operation, status, total, created_at) VALUES (?, ?, ?, 'queued', ?, ?)";
      db.run(insertJob, id, owner, operation ?? null, items.length, Date.now());
      const insertItem = 'INSERT INTO items (job, position, head, request) VALUES (?, ?, ?, ?)';
      for (const [index, { head, request }] of items.entries())
        db.run(insertItem, id, index, JSON.stringify(head), request);
      for (const [rank, { first, count }] of partsOf(id, items.length).entries()) {
        db.run('INSERT INTO parts (job, first, count, rank) VALUES (?, ?, ?, ?)', id, first, count, rank);
      }
      return true;
    });
  }

  find(id: string): JobRecord | undefined {
    const row = this.db.get<JobRecord>(
      `SELECT id, owner, operation, status, total, succeeded, failed, created_at AS createdAt, finished_at AS finishedAt
       FROM jobs WHERE id = ?`,
      id,
    );
    return row && { ...row, operation: row.operation ?? undefined, finishedAt: row.finishedAt ?? undefined };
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

  /** The parts whose turn it is. A part stays here until it is done, so a restart finds it again. */
  nextParts(limit: number): Part[] {
    return this.db.all<Part>('SELECT job AS jobId, first, count FROM parts ORDER BY rank, rowid LIMIT ?', limit);
  }

  begin({ jobId, first, count }: Part): Assignment | undefined {
    const { db } = this;
    return db.write(() => {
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

  record({ jobId, first, count }: Part, outcomes: Outcome[]): void {
    const { db } = this;
    db.write(() => {
      const job = this.find(jobId);
      if (!job || job.finishedAt !== undefined) return;
      const fill =
        'UPDATE items SET succeeded = ?, outcome = ?, request = NULL WHERE job = ? AND position = ? AND succeeded IS NULL';
      for (const { index, succeeded, json } of outcomes) {
        job[succeeded ? 'succeeded' : 'failed'] += db.run(fill, Number(succeeded), json, jobId, index);
      }
      db.run('UPDATE jobs SET succeeded = ?, failed = ? WHERE id = ?', job.succeeded, job.failed, jobId);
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
    });
  }

  countUnfinished(): number {
    return this.db.all<{ jobs: number }>('SELECT count(*) AS jobs FROM jobs WHERE finished_at IS NULL')[0].jobs;
  }

  check(): void {
    this.db.write(() => this.db.run("UPDATE counters SET value = value + 1 WHERE name = 'checks'"));
  }

  /** Deletes some expired jobs, and says whether there were any. */
  expire(): boolean {
    const expired = 'DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < ? LIMIT 20)';
    const deleted = this.db.write(() => this.db.run(expired, Date.now() - this.limits.retentionMs));
    if (deleted > 0) this.db.shrink();
    return deleted > 0;
  }

  #end(id: string, status: JobStatus): void {
    this.db.run(
      'UPDATE jobs SET status = ?, finished_at = ? WHERE id = ? AND finished_at IS NULL',
      status,
      Date.now(),
      id,
    );
    this.db.run('DELETE FROM parts WHERE job = ?', id);
    this.db.run('UPDATE items SET request = NULL WHERE job = ? AND succeeded IS NULL', id);
  }
}
