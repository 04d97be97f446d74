import type { Sqlite } from './database.js';

const ROW_OVERHEAD_BYTES = 400;

/** Cached answers, bounded in bytes; the least recently used go first. */
export class ResultTable {
  constructor(
    private readonly db: Sqlite,
    private readonly maxBytes: number,
  ) {}

  get(key: string): Uint8Array | undefined {
    const row = this.db.get<{ answer: Uint8Array }>('SELECT answer FROM results WHERE key = ?', key);
    if (!row) return undefined;
    try {
      this.db.write(() => this.db.run('UPDATE result_uses SET used_at = ? WHERE key = ?', Date.now(), key));
    } catch {
      // A file that refuses writes can still give its answers.
    }
    return new Uint8Array(row.answer);
  }

  put(key: string, answer: Uint8Array): void {
    const { db, maxBytes } = this;
    const bytes = answer.length + ROW_OVERHEAD_BYTES;
    if (bytes > maxBytes) return;
    db.write(() => {
      if (db.run('INSERT OR IGNORE INTO results VALUES (?, ?)', key, answer) === 0) return;
      let total = bytes + db.all<{ value: number }>("SELECT value FROM counters WHERE name = 'result_bytes'")[0].value;
      while (total > maxBytes) total -= this.#evictOldest();
      db.run('INSERT INTO result_uses VALUES (?, ?, ?)', key, bytes, Date.now());
      db.run("UPDATE counters SET value = ? WHERE name = 'result_bytes'", total);
    });
  }

  #evictOldest(): number {
    const [{ key, bytes }] = this.db.all<{ key: string; bytes: number }>(
      'SELECT key, bytes FROM result_uses ORDER BY used_at LIMIT 1',
    );
    this.db.run('DELETE FROM results WHERE key = ?', key);
    this.db.run('DELETE FROM result_uses WHERE key = ?', key);
    return bytes;
  }
}
