import { statfsSync } from 'node:fs';
import Database from 'libsql';
import { MEGABYTE } from '../limits.js';

/** Migration n takes a file from format n to n + 1. Never edit one that has been released; add another. */
const MIGRATIONS = [
  `CREATE TABLE jobs (
     id TEXT PRIMARY KEY, owner TEXT NOT NULL, operation TEXT, status TEXT NOT NULL,
     total INTEGER NOT NULL, succeeded INTEGER NOT NULL DEFAULT 0, failed INTEGER NOT NULL DEFAULT 0,
     created_at INTEGER NOT NULL, finished_at INTEGER
   );
   CREATE INDEX jobs_by_end ON jobs (finished_at);
   CREATE TABLE items (
     job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, position INTEGER NOT NULL,
     head TEXT NOT NULL, succeeded INTEGER, outcome BLOB, request BLOB,
     PRIMARY KEY (job, position)
   );
   CREATE TABLE parts (
     job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, first INTEGER NOT NULL, count INTEGER NOT NULL,
     rank INTEGER NOT NULL, attempts INTEGER NOT NULL DEFAULT 0,
     PRIMARY KEY (job, first)
   );
   CREATE INDEX parts_by_rank ON parts (rank);
   CREATE TABLE results (key TEXT PRIMARY KEY, answer BLOB NOT NULL);
   CREATE TABLE result_uses (key TEXT PRIMARY KEY, bytes INTEGER NOT NULL, used_at INTEGER NOT NULL);
   CREATE INDEX result_uses_by_time ON result_uses (used_at);
   CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL);
   INSERT INTO counters VALUES ('result_bytes', 0), ('checks', 0);`,
  `ALTER TABLE jobs ADD COLUMN bytes INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE jobs ADD COLUMN progress TEXT;
   ALTER TABLE parts ADD COLUMN holder INTEGER;
   ALTER TABLE parts ADD COLUMN owner TEXT NOT NULL DEFAULT '';
   UPDATE parts SET owner = (SELECT owner FROM jobs WHERE id = job);
   UPDATE jobs SET bytes =
     (SELECT sum(256 + length(head) + ifnull(length(request), 0) + ifnull(length(outcome), 0)) FROM items WHERE job = id);
   DROP INDEX parts_by_rank;
   CREATE INDEX parts_by_owner ON parts (owner, rank);
   CREATE INDEX parts_by_holder ON parts (holder) WHERE holder IS NOT NULL;
   CREATE TABLE owners (owner TEXT PRIMARY KEY, bytes INTEGER NOT NULL);
   INSERT INTO owners SELECT owner, sum(bytes) FROM jobs GROUP BY owner;
   INSERT OR IGNORE INTO owners VALUES ('', 0); -- For the parts that a server of format 1 adds until it is stopped.
   CREATE TRIGGER job_resized AFTER UPDATE OF bytes ON jobs BEGIN
     INSERT INTO owners VALUES (new.owner, new.bytes - old.bytes)
     ON CONFLICT (owner) DO UPDATE SET bytes = bytes + excluded.bytes;
   END;
   CREATE TRIGGER job_deleted AFTER DELETE ON jobs BEGIN
     UPDATE owners SET bytes = bytes - old.bytes WHERE owner = old.owner;
   END;`,
];

type Value = string | number | null | Uint8Array;

const START_UP_PATIENCE_MS = 5000;
/** Left on the disk, so that failures can be recorded and jobs be purged: this much, or a tenth of a small disk. */
const DISK_RESERVE_BYTES = 64 * MEGABYTE;

/** The SQLite file, brought to the current format. */
export class Sqlite {
  readonly #db: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(
    readonly path: string,
    migrations: readonly string[] = MIGRATIONS,
  ) {
    this.#db = new Database(path, { timeout: START_UP_PATIENCE_MS });
    try {
      this.#prepare(migrations);
    } catch (error) {
      this.#db.close();
      throw error;
    }
    // Waiting here for another process's lock would hold up reads too, so the caller retries instead.
    this.#db.exec('PRAGMA busy_timeout = 0');
  }

  run(sql: string, ...values: Value[]): number {
    return this.#statement(sql).run(values.map(bindable)).changes;
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.#statement(sql).get(values.map(bindable)) as Row | undefined;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.#statement(sql).all(values.map(bindable)) as Row[];
  }

  /** A transaction that survives the process being killed. After a power cut it may be undone, but only whole. */
  write<T>(action: () => T): T {
    this.#db.exec('BEGIN IMMEDIATE');
    try {
      const result = action();
      this.#db.exec('COMMIT');
      return result;
    } catch (error) {
      // A full disk rolls back by itself.
      if (this.#db.inTransaction) this.#db.exec('ROLLBACK');
      throw error;
    }
  }

  /** A transaction that is on the disk when this returns. */
  writeDurably<T>(action: () => T): T {
    this.#db.exec('PRAGMA synchronous = FULL');
    try {
      return this.write(action);
    } finally {
      this.#db.exec('PRAGMA synchronous = NORMAL');
    }
  }

  /** What the file may still grow by, with its free pages. Halved, since all is written to the log and to the file. */
  freeBytes(): number {
    const { bavail, blocks, bsize } = statfsSync(this.path);
    const [{ unused }] = this.all<{ unused: number }>(
      'SELECT freelist_count * page_size AS unused FROM pragma_freelist_count, pragma_page_size',
    );
    return (bavail * bsize + unused - Math.min(DISK_RESERVE_BYTES, (blocks * bsize) / 10)) / 2;
  }

  /** Gives free pages back to the file system. */
  shrink(): void {
    this.all('PRAGMA incremental_vacuum(10000)');
  }

  close(): void {
    this.#db.close();
  }

  #prepare(migrations: readonly string[]): void {
    this.#refuseNewerFormat(migrations.length);
    // Setting this writes to the file, which a full disk would refuse.
    if (this.#format() === 0) this.#db.exec('PRAGMA auto_vacuum = INCREMENTAL');
    this.#db.exec(`PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 16777216;
                   PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON`);
    if (this.#format() === migrations.length) return;
    this.writeDurably(() => {
      for (const migration of migrations.slice(this.#format())) this.#db.exec(migration);
      this.#db.exec(`PRAGMA user_version = ${migrations.length}`);
    });
  }

  #format(): number {
    return this.all<{ user_version: number }>('PRAGMA user_version')[0].user_version;
  }

  #refuseNewerFormat(known: number): void {
    const format = this.#format();
    if (format > known) throw new Error(`it has format ${format}, and this release knows up to ${known}. Upgrade`);
  }

  #statement(sql: string): Database.Statement {
    if (!this.#statements.has(sql)) this.#statements.set(sql, this.#db.prepare(sql));
    return this.#statements.get(sql) as Database.Statement;
  }
}

function bindable(value: Value): Value {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;
}
