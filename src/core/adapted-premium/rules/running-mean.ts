import type { Random } from '../../math/random.js';
import type { Leap } from '../claims/leaps.js';
import type { Run } from '../claims/run.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import { type Account, smallClaimsIn } from './account.js';

/**
 * Between two claims the premium is (1 + loading) times the claims so far times the logarithm of the ratio of their
 * times, so `time` is a logarithm. Those ratios are independent of the time of the last claim, so the clock counts claims.
 */
export class RunningMeanAccount implements Account {
  readonly workPerClaim = 0;
  loss = 0;
  roughLoss = 0;
  claimsPaid = 0;
  time = 0;
  clock = 0;
  private roughClaims = 0;

  constructor(private readonly loading: number) {}

  /** The highest expected loss ahead: a low mean so far keeps the premium too low for a while. */
  get outlook(): number {
    const { loading, clock } = this;
    const growth = ((1 + loading) * (1 - this.claimsPaid / clock)) / loading;
    return loading > 0 && growth > 1 ? this.loss + clock * loading * (growth * (Math.log(growth) - 1) + 1) : this.loss;
  }

  get longestLeap(): number {
    return this.clock / 4;
  }

  reset(): void {
    this.loss = this.roughLoss = this.claimsPaid = this.roughClaims = this.time = this.clock = 0;
  }

  drawPast(): void {}

  remember(): void {}

  /** Only differences of these times have the right law: where the last claim stands is drawn apart. */
  drawTimes({ times, length }: Run, random: Random): void {
    for (let i = 0, { time } = this; i < length; i++) {
      time += random.exponential() / Math.max(1, this.clock + i);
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
    const factor = (1 + this.loading) * (time - this.time);
    this.loss -= factor * this.claimsPaid;
    this.roughLoss -= factor * this.roughClaims;
    this.time = time;
    this.clock++;
  }

  pay(size: number, roughSize: number): void {
    this.loss += size;
    this.claimsPaid += size;
    this.roughLoss += roughSize;
    this.roughClaims += roughSize;
  }

  /** The small claims are spread evenly over the leap, and each earns premium from its own time on. */
  leap(leap: Leap, _claims: UnitClaims, random: Random): void {
    const count = smallClaimsIn(leap, random);
    const { clock } = this;
    const logGrowth = Math.log1p((count + 1) / (clock - 0.5));
    // The waits add up to nearly a gamma variable.
    const noise = random.normal() / Math.sqrt(9 * (count + 1));
    const elapsed = logGrowth * Math.max(0, 1 - 1 / (9 * (count + 1)) + noise) ** 3;
    const total = count * leap.mean + Math.sqrt(count) * Math.sqrt(leap.variance) * random.normal();
    // The mean of log(end / t) over a uniform t, as a share of log(end / start), and its spread among the claims.
    const share = logGrowth > 1e-4 ? 1 / logGrowth - 1 / Math.expm1(logGrowth) : 0.5 - logGrowth / 12;
    const spread = Math.sqrt(count / 12) * Math.sqrt(leap.variance + leap.mean ** 2) * random.normal();
    this.loss += total - (1 + this.loading) * elapsed * (this.claimsPaid + share * total + spread);
    this.claimsPaid += total;
    this.time += elapsed;
    this.clock += count + 1;
  }
}
