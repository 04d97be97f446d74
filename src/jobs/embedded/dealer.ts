import { JOINED_PARTS_MS, type Part } from '../job-store.js';

const MAX_JOINED = 16;
/** Joined parts are sized to take this share of their time, so that few are handed back. */
const SHARE_OF_TIME = 0.7;

/**
 * Chooses the parts that this process starts, fairly between owners.
 *
 * Taking and recording a part costs three trips to SQLite, which is much
 * beside a quick item, so neighbouring parts of a batch are joined once they have proved quick.
 */
export class Dealer {
  readonly #running = new Set<Part>();
  /** For each job, how many parts to join next. */
  readonly #paces = new Map<string, number>();

  /** Each owner's milliseconds of work, which count from `#clock` at least. */
  readonly #served = new Map<string | undefined, number>();
  #clock = 0;

  constructor(private readonly concurrency: number) {}

  /** How many waiting parts of each owner `deal` wants to see. The parts under way are still among them. */
  get lookAhead(): number {
    return 3 * this.concurrency * Math.max(1, ...this.#paces.values());
  }

  /** What to start now, given each owner's parts in their turn. Each must be passed to `end` later. */
  deal(parts: readonly Part[]): Part[] {
    for (const jobId of this.#paces.keys()) if (!parts.some((part) => part.jobId === jobId)) this.#paces.delete(jobId);
    const dealt: Part[] = [];
    while (this.#running.size < this.concurrency) {
      const free = parts.filter((part) => !this.#isRunning(part));
      if (free.length === 0) break;
      const next = free.reduce((least, part) => (this.#timeOf(part) < this.#timeOf(least) ? part : least));
      this.#clock = this.#timeOf(next);
      this.#served.set(next.owner, this.#clock + 1);
      const joined = this.#join(free.filter(({ jobId }) => jobId === next.jobId));
      this.#running.add(joined);
      dealt.push(joined);
    }
    return dealt;
  }

  end(part: Part, milliseconds: number): void {
    this.#running.delete(part);
    this.#served.set(part.owner, this.#timeOf(part) + milliseconds);
    const joined = part.count / ((part.optionalFrom ?? part.first + part.count) - part.first);
    const fitting = (joined * SHARE_OF_TIME * JOINED_PARTS_MS) / milliseconds;
    this.#paces.set(part.jobId, Math.max(1, Math.floor(Math.min(fitting, 2 * joined, MAX_JOINED))));
  }

  #timeOf({ owner }: Part): number {
    return Math.max(this.#clock, this.#served.get(owner) ?? 0);
  }

  #isRunning({ jobId, first }: Part): boolean {
    return [...this.#running].some((run) => run.jobId === jobId && first >= run.first && first < run.first + run.count);
  }

  #join([lead, ...rest]: readonly Part[]): Part {
    // Ever fewer towards the end of a batch, so that all workers finish together.
    const most = Math.min(this.#paces.get(lead.jobId) ?? 1, (1 + rest.length) / (2 * this.concurrency));
    let { count } = lead;
    for (let i = 0; i + 2 <= most && rest[i].first === lead.first + count; i++) count += rest[i].count;
    return count === lead.count ? lead : { ...lead, count, optionalFrom: lead.first + lead.count };
  }
}
