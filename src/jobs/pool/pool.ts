import type { Logger } from 'pino';
import type { Progress } from '../../core/context.js';
import { Refusal, refusal } from '../problem.js';
import { withResolvers } from '../promises.js';
import type { FromThread, Round, Task, TaskEnd } from './messages.js';
import { Thread, type ThreadOptions } from './thread.js';

/** Direct calls and jobs wait apart and have places of their own, so that neither can starve the other. */
export type Lane = 'direct' | 'job';

export interface PoolOptions extends ThreadOptions {
  maxQueuedCalls: number;
  log: Logger;
}

export interface Running<Value> {
  result: Promise<{ value: Value; milliseconds: number }>;
  /** Rejects `result` with `reason` and frees the CPU. */
  cancel(reason: unknown): void;
}

interface Ticket {
  task: Task;
  lane: Lane;
  onProgress?: (progress: Progress) => void;
  resolve(end: TaskEnd & { type: 'done' }): void;
  reject(reason: unknown): void;
}

type Activity =
  | { is: 'starting' | 'idle' | 'exiting' }
  | { is: 'working'; ticket: Ticket; timer?: NodeJS.Timeout; offer?: { round: Round; asked: Set<Thread> } }
  | { is: 'helping'; owner: Thread };

/** How long a cancelled computation has to notice, before its thread is replaced. */
const STOP_GRACE_MS = 250;
const RESPAWN_DELAY_MS = 1000;
/** A safety net for a loop that counts no work: this many times the time that the work limit stands for. */
const OVERRUN_FACTOR = 25;

/**
 * Threads for everything slow. At most `workers` compute jobs, and one more than that direct calls. `workers + 1`
 * are kept ready, and others start when both lanes are busy. Idle threads help with chunks while cores are spare.
 */
export class Pool {
  readonly #threads = new Map<Thread, Activity>();
  readonly #waiting: Record<Lane, Ticket[]> = { direct: [], job: [] };
  readonly #started = withResolvers();
  #spawnPause?: NodeJS.Timeout;
  #closed = false;
  crashes = 0;

  private constructor(private readonly options: PoolOptions) {}

  static async start(options: PoolOptions): Promise<Pool> {
    const pool = new Pool(options);
    pool.#dispatch();
    await pool.#started.promise.catch(async (error) => {
      await pool.close();
      throw error;
    });
    return pool;
  }

  run<Value>(lane: Lane, task: Task, onProgress?: (progress: Progress) => void): Running<Value> {
    if (this.#closed) throw refusal('shutting-down', 'The service is shutting down. Send the request again.');
    if (lane === 'direct' && this.waiting(lane) - this.#places(lane) >= this.options.maxQueuedCalls) {
      throw refusal('queue-full', 'Too many calls are waiting for a worker. Try again shortly, or send a batch.');
    }
    const { promise, resolve, reject } = withResolvers<TaskEnd & { type: 'done' }>();
    const ticket: Ticket = { task, lane, onProgress, resolve, reject };
    this.#waiting[lane].push(ticket);
    this.#dispatch();
    return { result: promise as Running<Value>['result'], cancel: (reason) => this.#cancel(ticket, reason) };
  }

  waiting(lane: Lane): number {
    return this.#waiting[lane].length;
  }

  running(lane: Lane): number {
    let count = 0;
    for (const activity of this.#threads.values())
      if (activity.is === 'working' && activity.ticket.lane === lane) count++;
    return count;
  }

  get isReady(): boolean {
    return !this.#closed && this.#find('idle', 'working', 'helping').length > 0;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#spawnPause);
    const reason = refusal(
      'shutting-down',
      'The service shut down before the answer was ready. Send the request again.',
    );
    for (const ticket of [...this.#waiting.direct.splice(0), ...this.#waiting.job.splice(0)]) ticket.reject(reason);
    await Promise.all([...this.#threads.keys()].map((thread) => this.#retire(thread, reason)));
  }

  #places(lane: Lane): number {
    return this.options.workers + (lane === 'direct' ? 1 : 0) - this.running(lane);
  }

  #find(...states: Activity['is'][]): Thread[] {
    const found: Thread[] = [];
    for (const [thread, activity] of this.#threads) if (states.includes(activity.is)) found.push(thread);
    return found;
  }

  #dispatch(): void {
    if (this.#closed) return;
    const idle = this.#find('idle');
    let unserved = 0;
    for (const lane of ['direct', 'job'] as const) {
      let startable = Math.min(this.waiting(lane), this.#places(lane));
      for (; startable > 0 && idle.length > 0; startable--)
        this.#begin(idle.shift() as Thread, this.#waiting[lane].shift() as Ticket);
      unserved += startable;
    }
    this.#balanceHelpers(idle, unserved);
    // One thread beyond the jobs is always there, so that a direct call never waits for a thread to start.
    const { workers } = this.options;
    const wanted = Math.max(workers + 1, this.running('direct') + this.running('job') + unserved);
    let alive = this.#threads.size - this.#find('exiting').length;
    for (; alive < wanted && !this.#spawnPause; alive++) this.#spawn();
  }

  #begin(thread: Thread, ticket: Ticket): void {
    const { task } = ticket;
    const overrun = (): void => {
      this.options.log.error('A computation ran far beyond its work limit, and was stopped');
      this.#cancel(ticket, refusal('worker-failed', 'The computation ran far longer than its work limit allows.'));
    };
    const timer = task.type === 'compute' ? setTimeout(overrun, (OVERRUN_FACTOR * task.workLimit) / 1e6) : undefined;
    this.#threads.set(thread, { is: 'working', ticket, timer });
    thread.start(task);
  }

  /** Helpers only fill the cores that no task of its own is using. */
  #balanceHelpers(idle: Thread[], unserved: number): void {
    const helpers = this.#find('helping').filter((thread) => !thread.isStopping);
    let spare = this.options.workers - this.#find('working').length - unserved - helpers.length;
    for (; spare < 0 && helpers.length > 0; spare++) helpers.pop()?.stop();
    for (const [owner, activity] of this.#threads) {
      if (activity.is !== 'working' || !activity.offer) continue;
      const { round, asked } = activity.offer;
      let unclaimed = round.count - Math.max(1, Atomics.load(round.claimed, 0));
      // Nobody is asked twice, or a helper that cannot do the task would be asked for ever.
      for (const thread of idle.filter((other) => !asked.has(other) && this.#threads.get(other)?.is === 'idle')) {
        if (spare <= 0 || unclaimed-- <= 0) break;
        spare--;
        asked.add(thread);
        this.#threads.set(thread, { is: 'helping', owner });
        thread.start({ type: 'help', round });
      }
    }
  }

  #spawn(): void {
    const { operationsModule, engineVersion, warmUp, workers } = this.options;
    const thread: Thread = new Thread(
      { operationsModule, engineVersion, warmUp, workers },
      (message) => this.#onMessage(thread, message),
      (cause) => this.#onExit(thread, cause),
    );
    this.#threads.set(thread, { is: 'starting' });
  }

  #onMessage(thread: Thread, message: FromThread): void {
    const activity = this.#threads.get(thread);
    if (!activity || activity.is === 'exiting') return;
    if (message.type === 'progress') {
      if (activity.is === 'working') activity.ticket.onProgress?.(message.progress);
      return;
    }
    if (message.type === 'offer') {
      if (activity.is === 'working') activity.offer = { round: message.round, asked: new Set() };
    } else {
      this.#threads.set(thread, { is: 'idle' });
      if (activity.is === 'working') clearTimeout(activity.timer);
      if (message.type === 'ready' && this.#find('starting').length === 0) this.#started.resolve();
      if (message.type === 'helped' && activity.is === 'helping') activity.owner.deliver(message.delivery);
      if (message.type === 'done' && activity.is === 'working') activity.ticket.resolve(message);
      if (message.type === 'refused' && activity.is === 'working') {
        activity.ticket.reject(new Refusal(message.problem, message.cause));
      }
    }
    this.#dispatch();
  }

  #onExit(thread: Thread, cause: unknown): void {
    const activity = this.#threads.get(thread);
    this.#threads.delete(thread);
    if (activity?.is === 'exiting') return;
    this.crashes++;
    this.options.log.error({ err: cause }, 'A worker thread crashed, and is being replaced');
    const reason = refusal('worker-failed', 'The worker thread crashed, and is being replaced. Try again.');
    if (activity?.is === 'working') {
      clearTimeout(activity.timer);
      activity.ticket.reject(reason);
    }
    if (activity?.is === 'starting') this.#onFailedStart(cause, reason);
    this.#dispatch();
  }

  #onFailedStart(cause: unknown, reason: Refusal): void {
    this.#started.reject(cause);
    if (!this.isReady) for (const ticket of this.#waiting.direct.splice(0)) ticket.reject(reason);
    this.#spawnPause ??= setTimeout(() => {
      this.#spawnPause = undefined;
      this.#dispatch();
    }, RESPAWN_DELAY_MS);
  }

  #cancel(ticket: Ticket, reason: unknown): void {
    ticket.reject(reason);
    const position = this.#waiting[ticket.lane].indexOf(ticket);
    if (position >= 0) this.#waiting[ticket.lane].splice(position, 1);
    for (const [thread, activity] of this.#threads) {
      if (activity.is !== 'working' || activity.ticket !== ticket) continue;
      thread.stop();
      clearTimeout(activity.timer);
      activity.timer = setTimeout(() => void this.#retire(thread, reason), STOP_GRACE_MS);
    }
  }

  async #retire(thread: Thread, reason: unknown): Promise<void> {
    const activity = this.#threads.get(thread);
    this.#threads.set(thread, { is: 'exiting' });
    if (activity?.is === 'working') {
      clearTimeout(activity.timer);
      activity.ticket.reject(reason);
      if (activity.offer) Atomics.store(activity.offer.round.claimed, 0, activity.offer.round.count);
    }
    this.#dispatch();
    await thread.terminate();
  }
}
