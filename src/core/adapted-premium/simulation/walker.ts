import type { Random } from '../../math/random.js';
import type { Cells, TiltedCells } from '../claims/cells.js';
import type { Leap } from '../claims/leaps.js';
import { MAX_RUN, Run } from '../claims/run.js';
import type { Account } from '../rules/account.js';
import { Script } from '../tilts/tilt.js';

const WORK = { claim: 21, roughSize: 20, run: 220, leap: 250 };

/** Draws the claims of a path, a run at a time, and takes an account through them. */
export class Walker {
  readonly script = new Script();
  /** The claims that were drawn last. */
  readonly run = new Run();
  readonly workPerClaim: number;
  work = 0;
  private readonly untilted: TiltedCells;
  private readonly drawnCells = new Int32Array(MAX_RUN);
  /** How much of the script is used. */
  private read = 0;

  constructor(
    private readonly account: Account,
    private readonly cells: Cells,
  ) {
    this.untilted = cells.tilted(0);
    this.workPerClaim = WORK.claim + cells.claims.workPerClaim + account.workPerClaim;
  }

  /** Starts a path at time 0: from the script, if a tilt has filled it, and else with a past of the model's own. */
  start(isScripted: boolean, random: Random): void {
    const { account, script, run, untilted } = this;
    account.reset();
    this.work = this.read = 0;
    if (isScripted) script.add(script.anchorTime, untilted.cells.draw(random));
    else {
      account.drawPast(random, (time) => script.add(time, untilted.cells.draw(random)));
      script.past = script.length;
    }
    while (this.read < script.past) {
      this.readScript(script.past, random);
      for (let i = 0; i < run.length; i++) account.remember(run.times[i], run.sizes[i], run.roughSizes[i]);
    }
  }

  /** Takes the script's next run. False if there is none. */
  replay(random: Random): boolean {
    if (this.read === this.script.length) return false;
    this.readScript(this.script.length, random);
    this.account.settle(this.run);
    return true;
  }

  /** Takes up to this many claims of the model's own. */
  walk(count: number, needsRoughSizes: boolean, random: Random): void {
    const { account, run, cells, drawnCells } = this;
    run.length = Math.min(MAX_RUN, count) | 0;
    run.rarity = 1;
    account.drawTimes(run, random);
    if (needsRoughSizes) {
      for (let i = 0; i < run.length; i++) drawnCells[i] = this.untilted.cells.draw(random);
      cells.drawSizes(run, drawnCells, 0, random);
    } else cells.claims.draw(run, random);
    account.settle(run);
    this.work += WORK.run + run.length * (this.workPerClaim + (needsRoughSizes ? WORK.roughSize : 0));
  }

  /** Moves up to the next claim, or to the large one of a leap, and returns its size. `payOne` must follow. */
  approachOne(leap: Leap | undefined, random: Random): number {
    const { account, run } = this;
    const { claims } = this.cells;
    run.length = 1;
    run.rarity = leap ? leap.length : 1;
    if (leap) account.leap(leap, claims, random);
    else {
      account.drawTimes(run, random);
      account.moveTo(run.times[0]);
    }
    this.work += WORK.run + this.workPerClaim + (leap ? WORK.leap + 20 * account.workPerClaim : 0);
    return claims.sizeAt(random.uniform() / run.rarity);
  }

  payOne(size: number): void {
    const { account, run } = this;
    run.times[0] = account.time;
    run.clocks[0] = account.clock;
    run.losses[0] = account.loss;
    run.claimsPaid[0] = account.claimsPaid;
    run.sizes[0] = size;
    account.pay(size, 0);
  }

  private readScript(end: number, random: Random): void {
    const { run, script, read } = this;
    run.length = Math.min(MAX_RUN, end - read);
    run.rarity = 1;
    for (let i = 0; i < run.length; i++) run.times[i] = script.times[read + i];
    this.cells.drawSizes(run, script.cells, read, random);
    this.read += run.length;
    this.work += run.length * (this.workPerClaim + WORK.roughSize);
  }
}
