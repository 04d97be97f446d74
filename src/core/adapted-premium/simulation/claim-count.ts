import { IncompleteGamma } from '../../math/incomplete-gamma.js';

const MOST_KEPT = 50_000;

/** The Poisson number of claims up to a horizon. */
export class ClaimCount {
  private readonly surelyReached: number;
  private readonly neverReached: number;
  private readonly known = new Map<number, number>();

  constructor(private readonly mean: number) {
    this.surelyReached = mean === Infinity ? mean : mean - 8 * Math.sqrt(mean);
    this.neverReached = mean + 40 * Math.sqrt(mean) + 600;
  }

  /** The chance of `count` claims or more. */
  reaches(count: number): number {
    if (count <= this.surelyReached) return 1;
    if (count > this.neverReached) return 0;
    let chance = this.known.get(count);
    if (chance === undefined) {
      chance = new IncompleteGamma(count).lower(this.mean);
      if (this.known.size < MOST_KEPT) this.known.set(count, chance);
    }
    return chance;
  }
}
