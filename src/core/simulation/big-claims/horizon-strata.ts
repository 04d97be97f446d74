import type { Distribution, Sampler } from '../../distributions/distribution.js';
import type { Random } from '../../math/random.js';
import { HORIZON_LEEWAY } from '../risk/process.js';
import { quantileWork } from '../risk/work.js';

/** Down to this share, drawing until a value fits is quicker than a slow quantile. */
const LEAST_SHARE_BY_REJECTION = 1 / 32;

/** A random horizon cut into rising ranges of probability 1/2, 1/4, ... and the rest. Long horizons matter most. */
export class HorizonStrata {
  readonly shares: number[];
  /** The work of one draw from each. */
  readonly work: number;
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
    this.work = this.shares.reduce((sum, share) => sum + (this.rejects(share) ? 50 / share : quantileWork(horizon)), 0);
  }

  /** The latest time that counts, for a horizon drawn from one stratum. */
  draw(stratum: number, random: Random): number {
    const { shares, edges, drawAny } = this;
    while (drawAny && this.rejects(shares[stratum])) {
      const time = drawAny(random);
      if (time > edges[stratum] && time <= edges[stratum + 1]) return time * HORIZON_LEEWAY;
    }
    const tail = shares[stratum] * (random.uniform() + Number(stratum + 1 < shares.length));
    return this.horizon.tailQuantile(tail) * HORIZON_LEEWAY;
  }

  private rejects(share: number): boolean {
    return this.drawAny !== undefined && share >= LEAST_SHARE_BY_REJECTION;
  }
}
