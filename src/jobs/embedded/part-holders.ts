import type { Part } from '../job-store.js';
import type { Sqlite } from './database.js';
import { HolderLock } from './holder-lock.js';

/** Keeps the servers of one file from working on the same parts. A part stays in the table until it is done. */
export class PartHolders {
  #lock?: HolderLock;

  constructor(private readonly db: Sqlite) {}

  /** The next `limit` parts of each owner, those of this process among them. */
  next(limit: number): Part[] {
    const { db } = this;
    const own = this.#own();
    this.#freeThoseOfTheDead(own);
    const owners = 'SELECT owner FROM owners WHERE EXISTS (SELECT 1 FROM parts WHERE parts.owner = owners.owner)';
    const parts = `SELECT job AS jobId, owner, first, count FROM parts
                   WHERE owner = ?1 AND ifnull(holder, ?2) = ?2 ORDER BY rank, rowid LIMIT ?3`;
    return db.all<{ owner: string }>(owners).flatMap(({ owner }) => db.all<Part>(parts, owner, own, limit));
  }

  /** Within a transaction. False if another process was quicker. */
  claim({ jobId, first, count }: Part): boolean {
    const values = [this.#own(), jobId, first, first + count];
    const range = 'job = ?2 AND first >= ?3 AND first < ?4';
    if (this.db.get(`SELECT 1 FROM parts WHERE holder != ?1 AND ${range}`, ...values)) return false;
    this.db.run(`UPDATE parts SET holder = ?1 WHERE ${range}`, ...values);
    return true;
  }

  release({ jobId, first, count }: Part): void {
    const sql = 'UPDATE parts SET holder = NULL WHERE holder = ? AND job = ? AND first >= ? AND first < ?';
    this.db.write(() => this.db.run(sql, this.#own(), jobId, first, first + count));
  }

  close(): void {
    this.#lock?.release();
  }

  /** What a dead process held under the same number is simply taken over. */
  #own(): number {
    this.#lock ??= HolderLock.takeFirstFree(this.db.path);
    return this.#lock.holder;
  }

  #freeThoseOfTheDead(own: number): void {
    const { db } = this;
    const others = 'SELECT DISTINCT holder FROM parts WHERE holder IS NOT NULL AND holder != ?';
    for (const { holder } of db.all<{ holder: number }>(others, own)) {
      const lock = HolderLock.tryTake(db.path, holder);
      try {
        if (lock) db.write(() => db.run('UPDATE parts SET holder = NULL WHERE holder = ?', holder));
      } finally {
        lock?.release();
      }
    }
  }
}
