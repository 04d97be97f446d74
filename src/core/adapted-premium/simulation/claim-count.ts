import { IncompleteGamma } from '../../math/incomplete-gamma.js';

/** Keeps each horizon's table to 80 kB. Chances beyond it are computed each time. */
const MAX_KEPT = 10_000;

/** The Poisson number of claims up to a horizon. */
export class ClaimCount {
  private readonly surelyReached: number;
  private readonly neverReached: number;
  /** From the count `firstKept` on; -1 where not yet computed. */
  private readonly known: Float64Array;
  private readonly firstKept: number;

  constructor(private readonly mean: number) {
    this.surelyReached = mean === Infinity ? mean : mean - 8 * Math.sqrt(mean);
    this.neverReached = mean + 40 * Math.sqrt(mean) + 600;
    this.firstKept = Math.max(0, Math.floor(this.surelyReached));
    const kept = mean === Infinity ? 0 : Math.min(MAX_KEPT, Math.ceil(this.neverReached - this.firstKept) + 1);
    this.known = new Float64Array(kept).fill(-1);
  }

  /** The chance of `count` claims or more. It is a whole number. */
  reaches(count: number): number {
    if (count <= this.surelyReached) return 1;
    const at = count - this.firstKept;
    return at < this.known.length && this.known[at | 0] >= 0 ? this.known[at | 0] : +this.compute(count);
  }

  private compute(count: number): number {
    const chance = count > this.neverReached ? 0 : new IncompleteGamma(count).lower(this.mean);
    if (count - this.firstKept < this.known.length) this.known[count - this.firstKept] = chance;
    return chance;
  }
}
