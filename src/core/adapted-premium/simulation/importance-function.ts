import { tableExp } from '../../math/table-exp.js';
import type { Account } from '../rules/account.js';
import type { Steering } from '../tilts/tilt.js';
import type { ConditionalSums } from './conditional-sums.js';
import type { Plan } from './plan.js';

/** A generous guess at the share of ruin that follows a near miss, where tilted paths take the smaller claims. */
const NEAR_MISS_SHARE = 0.1;
/** Long paths are thinned at most 4 times more, its root, so that survivors' weights stay moderate. */
const MIN_LATE_SHARE = 1 / 16;

/** Where a path stands to a forced near miss. */
export type Forcing = 'never' | 'ahead' | 'done';

/** Guesses how much of a path's score is still open. A poor guess costs time or variance, but moves no mean. */
export class ImportanceFunction {
  private readonly highest: number;
  private readonly logTailAtStart: number;
  private readonly isTilted: boolean;
  private readonly isSplit: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly steering: Steering,
    private readonly account: Account,
    private readonly conditional: ConditionalSums,
  ) {
    this.highest = plan.rows[plan.rows.length - 1].surplus;
    this.logTailAtStart = steering.cells.claims.logTail(this.highest);
    this.isTilted = plan.mix.tilted > 0;
    this.isSplit = plan.mix['near-miss'] > 0;
  }

  /**
   * The mean square of what the score may still change by, in units of the probability, for a path with this `weight`
   * that has cost as much as `length` claims.
   */
  ahead(weight: number, forcing: Forcing, length: number): number {
    const byOneClaim = weight * this.byOneClaim(forcing);
    if (this.isSplit && !this.isTilted) return byOneClaim;
    const byManyClaims = weight * tableExp(this.steering.logOutlook(this.account));
    if (forcing === 'ahead') return NEAR_MISS_SHARE * (byManyClaims + byOneClaim);
    // Without near misses, the chances that one claim ruins add up steadily, and a few paths tell their sum.
    if (this.isSplit) return byManyClaims + byOneClaim * Math.sqrt(byOneClaim);
    if (this.isTilted) return byManyClaims + byOneClaim;
    // Where ruin is common, the long fading of a power tail would take most of the work.
    const usualLength = 3 * (this.steering.length + 20);
    return byManyClaims + byOneClaim * Math.max(MIN_LATE_SHARE, Math.min(1, usualLength / length));
  }

  /** Roughly, the chance that one claim ruins from here on, over the probability. */
  private byOneClaim(forcing: Forcing): number {
    const { account, conditional, highest } = this;
    const share = conditional.lowest < Infinity ? this.plan.oneClaimShare * conditional.inTime(account.clock) : 0;
    if (!(share > 0)) return 0;
    const surplus = Math.max(0, highest - account.loss);
    const logTail = this.steering.cells.claims.logTail(surplus);
    const ratio = ((1 + surplus) / (1 + highest)) * tableExp(logTail - this.logTailAtStart);
    return share * (forcing === 'done' ? ratio : Math.min(1, ratio));
  }
}
