/** A computation may take this many times the time that its work limit stands for. */
const OVERRUN_FACTOR = 25;
const INTERVAL_MS = 250;

function processCpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * A safety net for a loop that counts no work. It counts CPU time, since a throttled or paused process is slow through
 * no fault of its work. Node 20 cannot time one thread, so the process's time is split evenly among the busy ones.
 */
export class Watchdog<Task> {
  readonly #msLeft = new Map<Task, number>();
  readonly #timer = setInterval(() => this.#charge(), INTERVAL_MS).unref();
  #last = { cpuMs: processCpuMs(), at: performance.now() };

  constructor(
    private readonly busyThreads: () => number,
    private readonly onOverrun: (task: Task) => void,
  ) {}

  watch(task: Task, workLimit: number): void {
    this.#msLeft.set(task, (OVERRUN_FACTOR * workLimit) / 1e6);
  }

  forget(task: Task): void {
    this.#msLeft.delete(task);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #charge(): void {
    const now = { cpuMs: processCpuMs(), at: performance.now() };
    const share = Math.min(now.at - this.#last.at, (now.cpuMs - this.#last.cpuMs) / Math.max(1, this.busyThreads()));
    this.#last = now;
    for (const [task, left] of this.#msLeft) {
      if (left > share) this.#msLeft.set(task, left - share);
      else if (this.#msLeft.delete(task)) this.onOverrun(task);
    }
  }
}
