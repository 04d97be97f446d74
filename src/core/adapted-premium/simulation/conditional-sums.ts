import { MAX_RUN, type Run } from '../claims/run.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import type { Point } from '../points.js';
import { ruinLevel } from '../ruin-level.js';
import { ClaimCount } from './claim-count.js';

/** With several rows, a claim whose chance is below this share of the sum so far is booked only now and then. */
const SMALL_SHARE = 0.03;
const WORK_PER_CHANCE = 9;

/**
 * Conditional Monte Carlo for each row: the sum, over a path's claims before ruin, of the chance that the claim ruins.
 * It has the same mean as the count of ruins, and is not 0 when a large claim would have been needed.
 */
export class ConditionalSums {
  readonly sums: Float64Array;
  /** The lowest surplus that is not yet ruined: Infinity when all are. */
  lowest = 0;
  work = 0;
  private readonly commonSize: number;
  private readonly surpluses: Float64Array;
  private readonly horizons: Float64Array;
  private readonly longest: number;
  /** Under the running mean the clock counts claims, and whether one comes within a horizon is a chance. */
  private readonly counts?: ClaimCount[];
  private readonly longestCount?: ClaimCount;
  private readonly tails = new Float64Array(MAX_RUN);
  private first = 0;
  private leadSum = 0;
  private credit = 0;

  /** `rows` rise in surplus. */
  constructor(
    private readonly claims: UnitClaims,
    rows: readonly Point[],
    countsClaims: boolean,
    /** Ruin by a claim more common than this is counted when it happens, instead of its chance. */
    countedChance: number,
  ) {
    this.surpluses = Float64Array.from(rows, ({ surplus }) => ruinLevel(claims, surplus));
    this.horizons = Float64Array.from(rows, ({ horizon }) => horizon);
    this.longest = Math.max(...this.horizons);
    this.sums = new Float64Array(rows.length);
    this.commonSize =
      countedChance === 0 ? Infinity : countedChance < 1 ? claims.sizeAt(countedChance) * (1 + 1e-9) : 0;
    if (!countsClaims) return;
    const counts = new Map(rows.map(({ horizon }) => [horizon, new ClaimCount(horizon)]));
    this.counts = rows.map(({ horizon }) => counts.get(horizon) as ClaimCount);
    this.longestCount = counts.get(this.longest);
  }

  /** `phase` is uniform, and picks the claims that are booked only now and then. */
  reset(phase: number): void {
    for (let row = 0; row < this.sums.length; row++) this.sums[row] = 0;
    this.first = this.leadSum = this.work = 0;
    this.lowest = this.surpluses[0];
    this.credit = phase;
  }

  /** Leaves all later ruin to other paths. */
  close(): void {
    this.first = this.sums.length;
    this.lowest = Infinity;
  }

  /** The chance that a claim at this clock comes within the longest horizon. */
  inTime(clock: number): number {
    return this.longestCount ? this.longestCount.reaches(clock) : clock <= this.longest ? 1 : 0;
  }

  /** A bound on what a row may still gather after this clock. */
  stillOpen(row: number, clock: number): number {
    return row >= this.first ? this.rowInTime(row, clock) : 0;
  }

  /** Books the claims of a run, from `from` up to `to`. Unless it `scores`, it only notes which rows they ruin. */
  book(run: Run, from: number, to: number, scores: boolean): void {
    const { losses, sizes, clocks, rarity } = run;
    const { tails } = this;
    const common = rarity > 1 && this.commonSize < Infinity ? 0 : this.commonSize;
    for (let start = from, end = from; end < to && this.lowest < Infinity; start = end) {
      let isRuined = false;
      for (; end < to && !isRuined; end++) {
        const surplus = this.lowest - losses[end];
        tails[end - start] = Math.max(surplus, common);
        isRuined = sizes[end] > surplus;
      }
      if (scores && common < Infinity) this.gather(run, start, end, common);
      if (isRuined) this.ruin(losses[end - 1], sizes[end - 1], clocks[end - 1], scores && sizes[end - 1] <= common);
    }
  }

  /** Adds the chances of claims that all meet the same lowest surplus. `tails` has the sizes that they would need. */
  private gather({ losses, clocks, rarity }: Run, start: number, end: number, common: number): void {
    const { tails, sums } = this;
    this.claims.toTails(tails, end - start);
    this.work += WORK_PER_CHANCE * (end - start);
    for (let i = start; i < end; i++) {
      const lead = this.inTime(clocks[i]) * Math.min(1, rarity * tails[i - start]);
      if (sums.length === 1) sums[0] += lead;
      else if (lead > 0) {
        this.leadSum += lead;
        const share = Math.min(1, lead / (SMALL_SHARE * this.leadSum));
        this.credit += share;
        if (this.credit >= 1) this.bookAll(losses[i], clocks[i], common, rarity, 1 / share);
      }
    }
  }

  private bookAll(loss: number, clock: number, common: number, rarity: number, weight: number): void {
    const { claims, surpluses, sums } = this;
    this.credit -= 1;
    let chance = 0;
    for (let row = this.first; row < sums.length; row++) {
      if (row === this.first || surpluses[row] > surpluses[row - 1])
        chance = Math.min(1, rarity * claims.tail(Math.max(surpluses[row] - loss, common)));
      sums[row] += weight * chance * this.rowInTime(row, clock);
    }
    this.work += 25 * (sums.length - this.first);
  }

  private ruin(loss: number, size: number, clock: number, counts: boolean): void {
    const { surpluses, sums } = this;
    for (; this.first < sums.length && size > surpluses[this.first] - loss; this.first++) {
      if (counts) sums[this.first] += this.rowInTime(this.first, clock);
    }
    this.lowest = this.first < sums.length ? surpluses[this.first] : Infinity;
    this.leadSum = 0;
  }

  private rowInTime(row: number, clock: number): number {
    return this.counts ? this.counts[row].reaches(clock) : clock <= this.horizons[row] ? 1 : 0;
  }
}
