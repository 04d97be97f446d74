import type { Distribution, Sampler } from '../../distributions/distribution.js';
import type { Random } from '../../math/random.js';
import { quantileWork } from '../risk/work.js';
import { HORIZON_LEEWAY } from '../ties.js';

/** Down to this share, drawing until a value fits is quicker than a slow quantile. */
const MIN_SHARE_BY_REJECTION = 1 / 32;
/** Conditioning takes slow quantiles, so it is done only where it saves three paths in four. */
const FEW_LAST = 0.25;

/** A random horizon cut into rising ranges of probability 1/2, 1/4, ... and the rest. Long horizons matter most. */
export class HorizonStrata {
  readonly shares: number[];
  /** The chance that the horizon is long enough to matter, which the draws are conditioned on. */
  weight = 1;
  private readonly plainWork: number;
  private readonly edges: number[];
  private readonly drawAny?: Sampler;

  constructor(
    private readonly horizon: Distribution,
    count: number,
  ) {
    this.shares = Array.from({ length: count }, (_, stratum) => 0.5 ** Math.min(stratum + 1, count - 1));
    this.edges = [
      ...this.shares.map((_, stratum) => (stratum === 0 ? -1 : horizon.tailQuantile(0.5 ** stratum))),
      Infinity,
    ];
    // Rejection needs the edges to cut off exactly these shares, which atoms and rounding can prevent.
    const isCutExactly = this.edges
      .slice(1, -1)
      .every((edge, index) => Math.abs(horizon.tail(edge) * 2 ** (index + 1) - 1) < 1e-9);
    this.drawAny = isCutExactly && quantileWork(horizon) > 1000 ? horizon.sampler() : undefined;
    this.plainWork = this.shares.reduce(
      (sum, share) => sum + (this.rejects(share) ? 50 / share : quantileWork(horizon)),
      0,
    );
  }

  /** The work of one draw from each range. */
  get work(): number {
    return this.horizon.cost + (this.weight < 1 ? this.shares.length * quantileWork(this.horizon) : this.plainWork);
  }

  /** Says that no ruin comes before this time. Where few horizons last until then, only those are drawn. */
  startAt(time: number): void {
    const lasts = time > 0 ? this.horizon.tail(time / HORIZON_LEEWAY) : 1;
    this.weight = lasts < FEW_LAST ? lasts : 1;
  }

  /** The latest time that counts, for a horizon drawn from one stratum. */
  draw(stratum: number, random: Random): number {
    const { shares, edges, drawAny } = this;
    while (drawAny && this.weight === 1 && this.rejects(shares[stratum])) {
      const time = drawAny(random);
      if (time > edges[stratum] && time <= edges[stratum + 1]) return time * HORIZON_LEEWAY;
    }
    const tail = this.weight * shares[stratum] * (random.uniform() + Number(stratum + 1 < shares.length));
    return this.horizon.tailQuantile(tail) * HORIZON_LEEWAY;
  }

  private rejects(share: number): boolean {
    return this.drawAny !== undefined && share >= MIN_SHARE_BY_REJECTION;
  }
}
