import { writeSync } from 'node:fs';
import { type DestinationStream, type Logger, pino } from 'pino';
import { MEGABYTE } from './limits.js';

const FLUSH_MS = 100;
const FLUSH_LENGTH = 32 * 1024;
const RETRY_MS = 5;
/** A reader that has stalled may cost lines, but neither all the memory nor the exit. */
const MAX_BACKLOG_BYTES = 16 * MEGABYTE;
const EXIT_PATIENCE_MS = 5000;

/** JSON lines on standard output, written in batches and flushed at exit. */
export function createLog(level: string): Logger {
  if (level === 'silent') return pino({ level });
  const output = new BatchedOutput((lines) => log.warn({ lines }, 'Log lines were dropped, since nobody read them'));
  const log: Logger = pino({ level }, output);
  return log;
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
  #backlogBytes = 0;
  #dropped = 0;
  #timer?: NodeJS.Timeout;

  constructor(private readonly reportDropped: (lines: number) => void) {
    process.once('exit', () => {
      const sleeper = new Int32Array(new SharedArrayBuffer(4));
      const deadline = performance.now() + EXIT_PATIENCE_MS;
      while (!this.#flush() && performance.now() < deadline) Atomics.wait(sleeper, 0, 0, RETRY_MS);
    });
  }

  write(line: string): void {
    if (this.#backlogBytes < MAX_BACKLOG_BYTES) this.#lines += line;
    else this.#dropped++;
    if (this.#lines.length >= FLUSH_LENGTH) this.#flush();
    this.#flushIn(FLUSH_MS);
  }

  #flushIn(milliseconds: number): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (!this.#flush()) return this.#flushIn(RETRY_MS);
      if (this.#dropped > 0) this.reportDropped(this.#dropped);
      this.#dropped = 0;
    }, milliseconds).unref();
  }

  /** False if some is left for later. */
  #flush(): boolean {
    const backlog = this.#backlog;
    if (this.#lines) {
      const bytes = Buffer.from(this.#lines);
      backlog.push(bytes);
      this.#backlogBytes += bytes.length;
    }
    this.#lines = '';
    try {
      while (backlog.length > 0) {
        const written = writeSync(this.#fd, backlog[0]);
        this.#backlogBytes -= written;
        backlog[0] = backlog[0].subarray(written);
        if (backlog[0].length === 0) backlog.shift();
      }
    } catch (error) {
      if (['EAGAIN', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '')) return false;
      // The reader has gone or the disk is full, which is no reason to stop answering.
      backlog.length = this.#backlogBytes = 0;
    }
    return true;
  }
}
