import { writeSync } from 'node:fs';
import { type DestinationStream, type Logger, pino } from 'pino';

const FLUSH_MS = 100;
const FLUSH_LENGTH = 32 * 1024;
const RETRY_MS = 5;

/** JSON lines on standard output, written in batches and flushed at exit. */
export function createLog(level: string): Logger {
  return level === 'silent' ? pino({ level }) : pino({ level }, new BatchedOutput());
}

/**
 * Pino's own destination measures all that it holds at every line, which is slow, and can lose the write under way
 * at exit. This one writes on the calling thread, so it always knows what is left.
 */
class BatchedOutput implements DestinationStream {
  /** Opening the stream also stops a full pipe from blocking. */
  readonly #fd = process.stdout.fd;
  #lines = '';
  /** What the reader has had no room for. */
  readonly #backlog: Buffer[] = [];
  #timer?: NodeJS.Timeout;

  constructor() {
    process.once('exit', () => {
      const sleeper = new Int32Array(new SharedArrayBuffer(4));
      while (!this.#flush()) Atomics.wait(sleeper, 0, 0, RETRY_MS);
    });
  }

  write(line: string): void {
    this.#lines += line;
    if (this.#lines.length >= FLUSH_LENGTH) this.#flush();
    this.#flushIn(FLUSH_MS);
  }

  #flushIn(milliseconds: number): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (!this.#flush()) this.#flushIn(RETRY_MS);
    }, milliseconds).unref();
  }

  /** False if some is left for later. */
  #flush(): boolean {
    const backlog = this.#backlog;
    if (this.#lines) backlog.push(Buffer.from(this.#lines));
    this.#lines = '';
    try {
      while (backlog.length > 0) {
        backlog[0] = backlog[0].subarray(writeSync(this.#fd, backlog[0]));
        if (backlog[0].length === 0) backlog.shift();
      }
    } catch (error) {
      if (['EAGAIN', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '')) return false;
      // The reader has gone or the disk is full, which is no reason to stop answering.
      backlog.length = 0;
    }
    return true;
  }
}
