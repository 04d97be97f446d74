import Database from 'libsql';

/**
 * A numbered lock beside the store, which says that the process holding parts under that number lives. The system
 * frees it when the process dies, so no lease has to run out. It is an empty SQLite file, since Node has no file locks.
 */
export class HolderLock {
  private constructor(
    readonly holder: number,
    private readonly db: Database.Database,
  ) {}

  /** Undefined while another has it. */
  static tryTake(storePath: string, holder: number): HolderLock | undefined {
    const db = new Database(`${storePath}-holder-${holder}`, { timeout: 0 });
    try {
      db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      return new HolderLock(holder, db);
    } catch (error) {
      db.close();
      if ((error as Error).message.includes('locked')) return undefined;
      throw error;
    }
  }

  static takeFirstFree(storePath: string): HolderLock {
    for (let holder = 0; ; holder++) {
      const lock = HolderLock.tryTake(storePath, holder);
      if (lock) return lock;
    }
  }

  release(): void {
    this.db.exec('ROLLBACK');
    this.db.close();
  }
}
