const INTERVAL_MS = 50;

function processCpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

interface Alarm {
  cpuMs: number;
  wallMs: number;
  ring(): void;
}

/**
 * Timers that count a thread's CPU time, since a throttled or paused process is slow through no fault of its work.
 * Node 20 cannot time one thread, so the process's time is split evenly among the busy ones.
 */
export class Watchdog<Key> {
  readonly #alarms = new Map<Key, Alarm>();
  #timer?: NodeJS.Timeout;
  #last = { cpuMs: 0, at: 0 };

  constructor(private readonly busyThreads: () => number) {}

  /** Replaces the key's earlier alarm. `wallMs` is for a thread that may be blocked, and so takes no CPU time. */
  set(key: Key, ring: () => void, cpuMs: number, wallMs: number = Number.POSITIVE_INFINITY): void {
    this.#alarms.set(key, { cpuMs, wallMs, ring });
    if (this.#timer) return;
    this.#last = { cpuMs: processCpuMs(), at: performance.now() };
    this.#timer = setInterval(() => this.#charge(), INTERVAL_MS).unref();
  }

  clear(key: Key): void {
    this.#alarms.delete(key);
  }

  #charge(): void {
    const now = { cpuMs: processCpuMs(), at: performance.now() };
    const wallMs = now.at - this.#last.at;
    const cpuMs = Math.min(wallMs, (now.cpuMs - this.#last.cpuMs) / Math.max(1, this.busyThreads()));
    this.#last = now;
    for (const [key, alarm] of [...this.#alarms]) {
      alarm.cpuMs -= cpuMs;
      alarm.wallMs -= wallMs;
      if (Math.min(alarm.cpuMs, alarm.wallMs) < 0 && this.#alarms.delete(key)) alarm.ring();
    }
    if (this.#alarms.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
