import { sortedDistinct } from '../../math/numbers.js';
import type { Random } from '../../math/random.js';
import type { PathScores } from '../../simulation/path-task.js';
import { type Leap, Leaps } from '../claims/leaps.js';
import type { Run } from '../claims/run.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import type { Account } from '../rules/account.js';
import { openAccount } from '../rules/open-account.js';
import type { Tilt } from '../tilts/tilt.js';
import { ConditionalSums } from './conditional-sums.js';
import { type Forcing, ImportanceFunction } from './importance-function.js';
import { NearMiss } from './near-miss.js';
import { openPlan, type PathKind, type Plan } from './plan.js';
import { Walker } from './walker.js';

/** Sees each claim of a run, with what it added to the first row. */
export type Watcher = (run: Run, index: number, gathered: number) => void;

const WORK_PER_PATH = 200;
/** A run has the overhead of about ten claims, so even the first takes several. */
const MIN_RUN = 4;
/** Amounts and clocks beyond this could overflow. */
const MAX_AMOUNT = 1e280;

/**
 * Estimates the chance of ruin under the premium rules of Asmussen (1999). A path's score is its conditional sum, over
 * the density of all the kinds of path that could have drawn it.
 *
 * A path for ever must end somewhere. As its importance fades it is stopped at random, and the changes in a survivor's
 * score count for those stopped too (Rhee and Glynn 2015), so stopping leaves no bias.
 */
export class Follower {
  private readonly claims: UnitClaims;
  private readonly tilt?: Tilt;
  private readonly leaps: Leaps;
  private readonly nearMiss: NearMiss;
  private readonly account: Account;
  private readonly walker: Walker;
  private readonly conditional: ConditionalSums;
  private readonly importanceFunction: ImportanceFunction;
  /** Each row's score when it was last passed on. */
  private readonly passed: Float64Array;
  private readonly horizon: number;
  private readonly loading: number;

  // The path under way.
  private forcing: Forcing = 'never';
  private watch?: Watcher;
  private weight = 1;
  private density = 0;
  /** The chance that the path has come this far without being stopped. */
  private survival = 1;

  /** A path goes on for certain until its importance is 1 / `patience`². */
  constructor(
    private readonly plan: Plan,
    private readonly patience: number = plan.patience,
  ) {
    const { rule, claims, cells, steering, horizon } = openPlan(plan);
    const { rows } = plan;
    this.claims = claims;
    this.horizon = horizon;
    this.loading = rule.loading;
    if (plan.mix.tilted > 0) this.tilt = steering.tilt(rows[0].surplus, rows[rows.length - 1].surplus);
    this.leaps = new Leaps(claims, rule.loading, plan.fineness);
    const offsets = sortedDistinct(rows.map(({ surplus }) => surplus - rows[0].surplus));
    this.nearMiss = new NearMiss(claims, rule.loading, horizon, offsets, this.tilt && steering);
    this.account = openAccount(rule);
    this.walker = new Walker(this.account, cells);
    this.conditional = new ConditionalSums(claims, rows, rule.type === 'running-mean', plan.countedChance);
    this.importanceFunction = new ImportanceFunction(plan, steering, this.account, this.conditional);
    this.passed = new Float64Array(rows.length);
  }

  /** Adds one path's scores to `out`, and returns the work. */
  follow(kind: PathKind, random: Random, out: PathScores, watch?: Watcher): number {
    const { walker, conditional } = this;
    const { script } = walker;
    script.clear();
    this.weight = kind === 'tilted' ? (this.tilt as Tilt).draw(script, random) : 1;
    if (!(this.weight > 0)) return script.work;
    conditional.reset(random.uniform());
    for (let row = 0; row < this.passed.length; row++) this.passed[row] = 0;
    this.watch = watch;
    this.forcing = kind === 'near-miss' ? 'ahead' : 'never';
    this.density = kind === 'near-miss' ? this.plan.mix['near-miss'] : this.plan.mix.plain;
    this.survival = 1;
    walker.start(kind === 'tilted', random);
    while (walker.replay(random)) this.book(true);
    this.runOn(random, out);
    return WORK_PER_PATH + script.work + walker.work + conditional.work;
  }

  /** Goes on under the model's own law, but for a forced near miss, until the path ends or is stopped. */
  private runOn(random: Random, out: PathScores): void {
    const { account, conditional, walker, horizon } = this;
    const lastAnchor = this.tilt && this.forcing === 'never' ? this.tilt.lastAnchor : -1;
    for (let claims = 0; this.weight > 0; claims += walker.run.length) {
      const { clock, loss } = account;
      const isAnchorable = clock < lastAnchor;
      if (!isAnchorable && (conditional.lowest === Infinity || conditional.inTime(clock) === 0)) break;
      if (
        walker.script.work + walker.work > out.workLimit ||
        !(Math.abs(loss) < MAX_AMOUNT && clock < 1e20 * MAX_AMOUNT)
      ) {
        this.giveUp(out);
        break;
      }
      if (claims > 0 && !this.survives(random, out)) return;
      const leap = isAnchorable ? undefined : this.leapFromHere();
      if (leap || this.forcing === 'ahead') this.takeOne(leap, random);
      else {
        // Runs lengthen with the path, so that one that should stop goes on for only a little.
        const toHorizon = clock <= horizon ? Math.ceil(horizon - clock) + 1 : Infinity;
        walker.walk(Math.min(MIN_RUN + (claims >> 2), toHorizon), isAnchorable, random);
      }
      this.book(isAnchorable);
    }
    this.passOn(out);
  }

  private takeOne(leap: Leap | undefined, random: Random): void {
    const { account, walker, nearMiss } = this;
    let size = walker.approachOne(leap, random);
    if (this.forcing === 'ahead') {
      size = nearMiss.draw(size, this.conditional.lowest - account.loss, account.clock, walker.run.rarity, random);
      this.weight *= nearMiss.ratio;
      walker.work += nearMiss.work;
    }
    walker.payOne(size);
  }

  /**
   * Books the run that the account has just paid. Near misses split the paths in two: a forced one counts from its
   * first on, and the others up to there.
   */
  private book(isAnchorable: boolean): void {
    const { conditional, nearMiss, forcing } = this;
    const { mix } = this.plan;
    const { run } = this.walker;
    const { sizes, losses, length } = run;
    if (isAnchorable) this.density += mix.tilted * (this.tilt as Tilt).density(run);
    const isSplit = mix['near-miss'] > 0 && forcing !== 'done';
    let from = 0;
    for (let i = 0; isSplit && i < length; i++) {
      if (!nearMiss.isOne(sizes[i], conditional.lowest - losses[i])) continue;
      // The claims before this one may ruin the lowest surplus, and leave a higher one.
      this.bookPart(from, i);
      from = i;
      if (!nearMiss.isOne(sizes[i], conditional.lowest - losses[i])) continue;
      this.bookPart(i, ++from);
      if (forcing === 'ahead') this.forcing = 'done';
      else conditional.close();
      break;
    }
    this.bookPart(from, length);
  }

  private bookPart(from: number, to: number): void {
    const { conditional, watch } = this;
    const { run } = this.walker;
    const scores = this.forcing !== 'ahead';
    if (!watch) {
      conditional.book(run, from, to, scores);
      return;
    }
    for (let i = from; i < to; i++) {
      const before = conditional.sums[0];
      conditional.book(run, i, i + 1, scores);
      watch(run, i, (conditional.sums[0] - before) / this.survival);
    }
  }

  private leapFromHere(): Leap | undefined {
    const surplus = this.conditional.lowest - this.account.loss;
    if (!(surplus > this.leaps.minSurplus && surplus < MAX_AMOUNT)) return undefined;
    return this.leaps.from(surplus, Math.min(this.account.longestLeap, this.horizon / 32));
  }

  private survives(random: Random, out: PathScores): boolean {
    const { work, workPerClaim } = this.walker;
    const importance = this.importanceFunction.ahead(this.weight / this.density, this.forcing, work / workPerClaim);
    const wanted = this.patience * Math.sqrt(importance);
    if (!(wanted < 0.7 * this.survival)) return true;
    const chance = Math.max(0.25, wanted / this.survival);
    this.passOn(out);
    this.survival *= chance;
    return random.uniform() < chance;
  }

  private passOn(out: PathScores): void {
    const { passed, conditional } = this;
    for (let row = 0; row < passed.length; row++) {
      const score = (this.weight * conditional.sums[row]) / this.density;
      out.scores[row] += (score - passed[row]) / this.survival;
      passed[row] = score;
    }
  }

  private giveUp(out: PathScores): void {
    // Near the end of the doubles only one huge claim can still ruin.
    const { loss } = this.account;
    const chance =
      loss < -MAX_AMOUNT && this.loading > 0 ? Math.min(1, (10 * this.claims.stopLoss(MAX_AMOUNT)) / this.loading) : 1;
    for (let row = 0; row < this.passed.length; row++) {
      out.unsettled[row] +=
        (this.weight * chance * this.conditional.stillOpen(row, this.account.clock)) / this.density / this.survival;
    }
  }
}
