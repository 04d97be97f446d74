import type { Random } from '../../math/random.js';
import type { Leap } from '../claims/leaps.js';
import type { Run } from '../claims/run.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import type { Account } from './account.js';

const [TIME, SIZE, ROUGH_SIZE, FIELDS] = [0, 1, 2, 3];

/**
 * Each claim is repaid with its loading, evenly over the next window. So the loss is what will be left when all is
 * repaid, plus what is still due.
 */
export class MovingWindowAccount implements Account {
  readonly workPerClaim = 20;
  readonly longestLeap = Infinity;
  claimsPaid = 0;
  time = 0;
  outlook = 0;
  private roughOutlook = 0;
  private due = 0;
  private roughDue = 0;
  private inWindow = 0;
  private roughInWindow = 0;
  /** The claims in the window, from `first` up to `end`. */
  private queue = new Float64Array(64 * FIELDS);
  private first = 0;
  private end = 0;

  constructor(
    private readonly loading: number,
    private readonly window: number,
  ) {}

  get loss(): number {
    return this.outlook + this.due;
  }

  get roughLoss(): number {
    return this.roughOutlook + this.roughDue;
  }

  get clock(): number {
    return this.time;
  }

  reset(): void {
    this.claimsPaid = this.time = this.outlook = this.roughOutlook = 0;
    this.emptyWindow();
  }

  drawPast(random: Random, remember: (time: number) => void): void {
    for (let time = random.exponential() - this.window; time < 0; time += random.exponential()) remember(time);
  }

  remember(time: number, size: number, roughSize: number): void {
    const share = (1 + this.loading) * (1 + time / this.window);
    this.outlook -= share * size;
    this.roughOutlook -= share * roughSize;
    this.enqueue(time, size, roughSize, share);
  }

  drawTimes({ times, length }: Run, random: Random): void {
    for (let i = 0, { time } = this; i < length; i++) {
      time += random.exponential();
      times[i] = time;
    }
  }

  settle({ times, sizes, roughSizes, losses, roughLosses, claimsPaid, clocks, length }: Run): void {
    for (let i = 0; i < length; i++) {
      this.moveTo(times[i]);
      losses[i] = this.loss;
      roughLosses[i] = this.roughLoss;
      claimsPaid[i] = this.claimsPaid;
      clocks[i] = this.clock;
      this.pay(sizes[i], roughSizes[i]);
    }
  }

  moveTo(time: number): void {
    const { queue, window } = this;
    const rate = (1 + this.loading) / window;
    for (; this.first < this.end && time - queue[this.first + TIME] >= window; this.first += FIELDS) {
      const share = rate * (window - (this.time - queue[this.first + TIME]));
      this.due -= share * queue[this.first + SIZE];
      this.roughDue -= share * queue[this.first + ROUGH_SIZE];
      this.inWindow -= queue[this.first + SIZE];
      this.roughInWindow -= queue[this.first + ROUGH_SIZE];
    }
    if (this.first === this.end) this.emptyWindow();
    else {
      this.due -= rate * (time - this.time) * this.inWindow;
      this.roughDue -= rate * (time - this.time) * this.roughInWindow;
    }
    this.time = time;
  }

  pay(size: number, roughSize: number): void {
    this.claimsPaid += size;
    this.outlook -= this.loading * size;
    this.roughOutlook -= this.loading * roughSize;
    this.enqueue(this.time, size, roughSize, 1 + this.loading);
  }

  /** The small claims of the last window are booked as two sums, at the Gauss points that give the right variance. */
  leap(leap: Leap, _claims: UnitClaims, random: Random): void {
    const duration = leap.length * random.exponential();
    const recent = Math.min(duration, this.window);
    const drawTotal = (span: number): number => {
      const count = span * (1 - 1 / leap.length);
      return count * leap.mean + Math.sqrt(count) * Math.sqrt(leap.variance + leap.mean ** 2) * random.normal();
    };
    const [end, earlier] = [this.time + duration, drawTotal(duration - recent)];
    this.claimsPaid += earlier;
    this.outlook -= this.loading * earlier;
    for (const offset of [0.5, -0.5]) {
      this.moveTo(end - recent * (0.5 + offset / Math.sqrt(3)));
      this.pay(drawTotal(recent / 2), 0);
    }
    this.moveTo(end);
  }

  private emptyWindow(): void {
    this.due = this.roughDue = this.inWindow = this.roughInWindow = this.first = this.end = 0;
  }

  private enqueue(time: number, size: number, roughSize: number, shareDue: number): void {
    if (this.end === this.queue.length) this.makeRoom();
    this.queue[this.end + TIME] = time;
    this.queue[this.end + SIZE] = size;
    this.queue[this.end + ROUGH_SIZE] = roughSize;
    this.end += FIELDS;
    this.inWindow += size;
    this.roughInWindow += roughSize;
    this.due += shareDue * size;
    this.roughDue += shareDue * roughSize;
  }

  private makeRoom(): void {
    const kept = this.queue.subarray(this.first, this.end);
    if (2 * kept.length > this.queue.length) this.queue = new Float64Array(2 * this.queue.length);
    this.queue.set(kept);
    [this.first, this.end] = [0, kept.length];
  }
}
