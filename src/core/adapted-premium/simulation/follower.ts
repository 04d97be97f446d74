import { sortedDistinct } from '../../math/numbers.js';
import type { Random } from '../../math/random.js';
import type { PathScores } from '../../simulation/path-task.js';
import type { Cells, TiltedCells } from '../claims/cells.js';
import { type Leap, Leaps } from '../claims/leaps.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import type { Account } from '../rules/account.js';
import { openAccount } from '../rules/open-account.js';
import { Script, type Steering, type Tilt } from '../tilts/tilt.js';
import { Ledger } from './ledger.js';
import { NearMiss } from './near-miss.js';
import { openPlan, type Plan } from './plan.js';

/** A plain path follows the model. The others are drawn towards ruin, by a `Tilt` or by a `NearMiss`. */
export type PathKind = 'plain' | 'tilted' | 'near-miss';

/** Sees each claim before it is paid, with what it added to the first row. */
export type Watcher = (account: Account, size: number, gathered: number, hasLeapt: boolean) => void;

const WORK = { path: 150, claim: 55, tiltedClaim: 20, leap: 350, check: 100 };
/** Amounts and clocks beyond this could overflow. */
const LARGEST = 1e280;

/**
 * Follows paths and scores them. A path's score is what its `Ledger` gathers, over the density of all the kinds of
 * path that could have drawn it.
 *
 * A path for ever must end somewhere. As its outlook fades it is stopped at random, and the changes in a survivor's
 * score count for those stopped too (Rhee and Glynn 2015), so stopping leaves no bias.
 */
export class Follower {
  private readonly claims: UnitClaims;
  private readonly cells: Cells;
  private readonly untilted: TiltedCells;
  private readonly steering: Steering;
  private readonly tilt?: Tilt;
  private readonly leaps: Leaps;
  private readonly nearMiss: NearMiss;
  private readonly account: Account;
  private readonly ledger: Ledger;
  private readonly script = new Script();
  /** Each row's score when it was last passed on. */
  private readonly passed: Float64Array;
  private readonly horizon: number;
  private readonly highest: number;
  private readonly loading: number;
  private readonly workPerClaim: number;
  private density = 0;
  /** The chance that the path has come this far without being stopped. */
  private survival = 1;

  /** A path goes on for certain until its outlook is 1 / `patience`² of the probability. */
  constructor(
    private readonly plan: Plan,
    private readonly patience: number = plan.plainShare < 1 ? 2 : plan.countsRuins ? 8 : 4,
  ) {
    const { rule, claims, cells, steering, horizon } = openPlan(plan);
    const { rows } = plan;
    this.claims = claims;
    this.workPerClaim = WORK.claim + claims.workPerClaim;
    this.cells = cells;
    this.steering = steering;
    this.horizon = horizon;
    this.loading = rule.loading;
    this.highest = rows[rows.length - 1].surplus;
    this.untilted = cells.tilted(0);
    if (plan.companion === 'tilted') this.tilt = steering.tilt(rows[0].surplus, this.highest);
    this.leaps = new Leaps(claims, rule.loading, plan.fineness);
    this.nearMiss = new NearMiss(
      claims,
      rule.loading,
      horizon,
      sortedDistinct(rows.map(({ surplus }) => surplus - rows[0].surplus)),
    );
    this.account = openAccount(rule);
    this.ledger = new Ledger(claims, rows, rule.type === 'running-mean', plan.countsRuins);
    this.passed = new Float64Array(rows.length);
  }

  /** Adds one path's scores to `out`, and returns the work. */
  follow(kind: PathKind, random: Random, out: PathScores, watch?: Watcher): number {
    const { script, account, ledger } = this;
    script.clear();
    const weight = kind === 'tilted' ? (this.tilt as Tilt).draw(script, random) : 1;
    if (!(weight > 0)) return script.work;
    account.reset();
    ledger.reset(random.uniform());
    for (let row = 0; row < this.passed.length; row++) this.passed[row] = 0;
    this.density = this.plan.plainShare;
    this.survival = 1;
    const opening = kind === 'tilted' ? this.replay(random, watch) : this.drawPast(random);
    const work = WORK.path + script.work + opening;
    return work + this.runOn(kind, weight, random, out, out.workLimit - work, watch) + ledger.work;
  }

  private drawPast(random: Random): number {
    let count = 0;
    this.account.drawPast(random, (time) => {
      const cell = this.untilted.cells.draw(random);
      this.account.remember(time, this.cells.drawSize(cell, random), this.cells.roughSizes[cell]);
      count++;
    });
    return count * this.workPerClaim;
  }

  private replay(random: Random, watch?: Watcher): number {
    const { account, ledger, cells } = this;
    const { times, cells: drawn, past, length, anchorTime } = this.script;
    const tilt = this.tilt as Tilt;
    for (let i = 0; i < past; i++)
      account.remember(times[i], cells.drawSize(drawn[i], random), cells.roughSizes[drawn[i]]);
    for (let i = past; i <= length; i++) {
      const cell = i < length ? drawn[i] : this.untilted.cells.draw(random);
      const size = cells.drawSize(cell, random);
      account.moveTo(i < length ? times[i] : anchorTime);
      this.density += tilt.density(account.roughLoss, account.clock);
      const before = ledger.sums[0];
      ledger.book(account.loss, size, account.clock, 1, 1);
      watch?.(account, size, ledger.sums[0] - before, false);
      account.pay(size, cells.roughSizes[cell]);
    }
    return (
      past * this.workPerClaim + (length - past + 1) * (this.workPerClaim + WORK.tiltedClaim + account.workPerClaim)
    );
  }

  /** Goes on under the model's own law, but for a forced near miss, until the path ends or is stopped. */
  private runOn(
    kind: PathKind,
    startWeight: number,
    random: Random,
    out: PathScores,
    workLimit: number,
    watch?: Watcher,
  ): number {
    const { account, ledger, cells, claims, tilt } = this;
    const lastAnchor = tilt ? tilt.lastAnchor : -1;
    // Near misses split the paths in two: a plain one counts up to its first, and a forced one from then on.
    const endsAtNearMiss = kind === 'plain' && this.plan.companion === 'near-miss';
    let isSeeking = kind === 'near-miss';
    let weight = startWeight;
    let work = 0;
    for (let step = 1, nextCheck = 2; ; step++) {
      const isAnchorable = account.clock <= lastAnchor;
      const leap = isAnchorable ? undefined : this.leapFromHere();
      if (leap) account.leap(leap, claims, random);
      else account.moveTo(account.drawNextTime(random));
      if (account.clock > lastAnchor && (ledger.lowest === Infinity || ledger.inTime(account.clock) === 0)) break;
      const rarity = leap ? leap.length : 1;
      const cell = isAnchorable ? this.untilted.cells.draw(random) : 0;
      let size = isAnchorable ? cells.drawSize(cell, random) : claims.sizeAt(random.uniform() / rarity);
      if (isAnchorable) this.density += (tilt as Tilt).density(account.roughLoss, account.clock);
      work += this.workPerClaim + account.workPerClaim + (isAnchorable ? WORK.tiltedClaim : 0);
      if (leap) work += WORK.leap + 20 * account.workPerClaim;

      const surplus = ledger.lowest - account.loss;
      if (isSeeking) {
        size = this.nearMiss.draw(size, surplus, account.clock, rarity, random);
        weight *= this.nearMiss.ratio;
        work += this.nearMiss.work;
        if (weight === 0) break;
      }
      const before = ledger.sums[0];
      ledger.book(account.loss, size, account.clock, rarity, isSeeking ? 0 : 1);
      watch?.(account, size, (ledger.sums[0] - before) / this.survival, leap !== undefined);
      if (endsAtNearMiss && NearMiss.isOne(size, surplus)) break;
      if (isSeeking && NearMiss.isOne(size, surplus)) isSeeking = false;
      account.pay(size, cells.roughSizes[cell]);

      if (step < nextCheck && !leap) continue;
      nextCheck = step + 1 + Math.min(step >> 3, 1000);
      work += WORK.check;
      if (work > workLimit || !(Math.abs(account.loss) < LARGEST && account.clock < 1e20 * LARGEST)) {
        this.giveUp(weight, out);
        break;
      }
      if (!this.survives(weight, isSeeking, kind, random, out)) return work;
    }
    this.passOn(weight, out);
    return work;
  }

  private leapFromHere(): Leap | undefined {
    const surplus = this.ledger.lowest - this.account.loss;
    if (!(surplus > this.leaps.leastSurplus && surplus < LARGEST)) return undefined;
    return this.leaps.from(surplus, Math.min(this.account.longestLeap, this.horizon / 32));
  }

  private survives(weight: number, isSeeking: boolean, kind: PathKind, random: Random, out: PathScores): boolean {
    const outlook = this.outlook(kind === 'near-miss' && !isSeeking);
    const wanted = this.patience * Math.sqrt((outlook * weight) / this.density);
    if (!(wanted < 0.7 * this.survival)) return true;
    const chance = Math.max(0.25, wanted / this.survival);
    this.passOn(weight, out);
    this.survival *= chance;
    return random.uniform() < chance;
  }

  /** Roughly, the chance of ruin from here on over the probability: by many claims, and by one. */
  private outlook(isAfterNearMiss: boolean): number {
    const { account, claims, highest, plan } = this;
    const surplus = Math.max(0, highest - account.loss);
    const tailRatio = ((1 + surplus) / (1 + highest)) * Math.exp(claims.logTail(surplus) - claims.logTail(highest));
    const share = plan.oneClaimShare * this.ledger.inTime(account.clock);
    const byOneClaim = share > 0 ? share * (isAfterNearMiss ? tailRatio : Math.min(1, tailRatio)) : 0;
    return plan.companion === 'near-miss' ? byOneClaim : byOneClaim + Math.exp(this.steering.logOutlook(account));
  }

  private passOn(weight: number, out: PathScores): void {
    const { passed, ledger } = this;
    for (let row = 0; row < passed.length; row++) {
      const score = (weight * ledger.sums[row]) / this.density;
      out.scores[row] += (score - passed[row]) / this.survival;
      passed[row] = score;
    }
  }

  private giveUp(weight: number, out: PathScores): void {
    // Near the end of the doubles only one huge claim can still ruin.
    const { loss } = this.account;
    const chance =
      loss < -LARGEST && this.loading > 0 ? Math.min(1, (10 * this.claims.stopLoss(LARGEST)) / this.loading) : 1;
    for (let row = 0; row < this.passed.length; row++) {
      out.unsettled[row] +=
        (weight * chance * this.ledger.stillOpen(row, this.account.clock)) / this.density / this.survival;
    }
  }
}
