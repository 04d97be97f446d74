import Database from 'libsql';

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
];

type Value = string | number | null | Uint8Array;

const START_UP_PATIENCE_MS = 5000;

/** The SQLite file, brought to the current format. */
export class Sqlite {
  readonly #db: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(path: string, migrations: readonly string[] = MIGRATIONS) {
    this.#db = new Database(path, { timeout: START_UP_PATIENCE_MS });
    this.#refuseNewerFormat(migrations.length);
    this.#db.exec(`PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 16777216;
                   PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON`);
    this.writeDurably(() => {
      for (const migration of migrations.slice(this.#format())) this.#db.exec(migration);
      this.#db.exec(`PRAGMA user_version = ${migrations.length}`);
    });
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

  /** Gives free pages back to the file system. */
  shrink(): void {
    this.all('PRAGMA incremental_vacuum(10000)');
  }

  close(): void {
    this.#db.close();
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
