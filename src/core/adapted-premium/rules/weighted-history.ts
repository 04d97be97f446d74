import type { Random } from '../../math/random.js';
import type { Leap } from '../claims/leaps.js';
import type { Run } from '../claims/run.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import { type Account, smallClaimsIn } from './account.js';

/** The share of a claim that is not yet repaid 0, 1, ... periods after it. The last entry is 0. */
export function sharesDue(weights: readonly number[]): Float64Array {
  const shares = new Float64Array(weights.length + 1);
  for (let age = weights.length - 1; age >= 0; age--) shares[age] = shares[age + 1] + weights[age];
  shares[0] = 1;
  return shares;
}

/** As under a moving window, the loss is what will be left when all claims are repaid, plus what is still due. */
export class WeightedHistoryAccount implements Account {
  readonly workPerClaim: number;
  readonly longestLeap = Infinity;
  loss = 0;
  roughLoss = 0;
  claimsPaid = 0;
  time = 0;
  outlook = 0;
  private roughOutlook = 0;
  /** What rounding added to `outlook`. Taking it back (Kahan 1965) keeps a tie a tie on a long path. */
  private rounding = 0;
  private readonly memory: number;
  private readonly shares: Float64Array;
  /** The last claims, newest first from `newest`. Each is stored twice, so that they can be read without wrapping. */
  private readonly sizes: Float64Array;
  private readonly roughSizes: Float64Array;
  private newest = 0;

  constructor(
    private readonly loading: number,
    weights: readonly number[],
  ) {
    this.memory = weights.length;
    this.workPerClaim = 2 * weights.length;
    this.shares = sharesDue(weights).map((share) => (1 + loading) * share);
    this.sizes = new Float64Array(2 * weights.length);
    this.roughSizes = new Float64Array(2 * weights.length);
  }

  get clock(): number {
    return this.time;
  }

  reset(): void {
    this.loss = this.roughLoss = this.claimsPaid = this.time = this.outlook = this.roughOutlook = this.rounding = 0;
  }

  drawPast(_random: Random, remember: (time: number) => void): void {
    for (let time = 1 - this.memory; time <= 0; time++) remember(time);
  }

  remember(time: number, size: number, roughSize: number): void {
    this.outlook -= this.shares[Math.abs(time)] * size;
    this.roughOutlook -= this.shares[Math.abs(time)] * roughSize;
    this.store(size, roughSize);
  }

  drawTimes({ times, length }: Run): void {
    for (let i = 0; i < length; i++) times[i] = this.time + i + 1;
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
    const { shares, sizes, roughSizes, newest } = this;
    let loss = this.outlook;
    let roughLoss = this.roughOutlook;
    for (let age = 1; age < this.memory; age++) {
      loss += shares[age] * sizes[newest + age - 1];
      roughLoss += shares[age] * roughSizes[newest + age - 1];
    }
    this.loss = loss;
    this.roughLoss = roughLoss;
    this.time = time;
  }

  pay(size: number, roughSize: number): void {
    this.loss += size;
    this.claimsPaid += size;
    const change = -this.loading * size - this.rounding;
    const outlook = this.outlook + change;
    this.rounding = outlook - this.outlook - change;
    this.outlook = outlook;
    this.roughOutlook -= this.loading * roughSize;
    this.store(size, roughSize);
  }

  /** The small claims that the premium still depends on are drawn one by one. */
  leap(leap: Leap, claims: UnitClaims, random: Random): void {
    const count = smallClaimsIn(leap, random);
    const earlier = Math.max(0, count - this.memory);
    const total = earlier * leap.mean + Math.sqrt(earlier) * Math.sqrt(leap.variance) * random.normal();
    this.claimsPaid += total;
    this.outlook -= this.loading * total;
    for (let i = Math.min(count, this.memory); i > 0; i--) {
      this.pay(claims.sizeAt(1 - (1 - 1 / leap.length) * random.uniform()), 0);
    }
    this.moveTo(this.time + count + 1);
  }

  private store(size: number, roughSize: number): void {
    const at = (this.newest || this.memory) - 1;
    this.sizes[at] = this.sizes[at + this.memory] = size;
    this.roughSizes[at] = this.roughSizes[at + this.memory] = roughSize;
    this.newest = at;
  }
}
