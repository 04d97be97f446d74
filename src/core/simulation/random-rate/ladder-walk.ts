import type { Random } from '../../math/random.js';
import { hasOnly } from '../../model/features.js';
import type { RiskModel } from '../../model/risk-model.js';
import { ladderProcess } from '../risk/ladder-heights.js';
import type { Process } from '../risk/process.js';
import type { ClaimStream } from './claim-stream.js';

// Given factors that are drawn once, ruin ever from x is P(H₁ + ... + H_N > x), where the H are record falls, P(N ≥ n) = ρⁿ,
// and ρ is the expected claims over the premium (Pollaczek and Khinchine). That takes about x / E H steps, where a path
// next to the break-even rate would take the square of that in claims. With S and M the sum and the largest of n - 1 falls,
//   ψ = Σ ρⁿ E[P(H > x - S); S ≤ x]   and   ψ = Σ (1 - ρ) ρⁿ n E P(H > max(M, x - S))   (Asmussen and Kroese 2006).
// The first ends at x, which suits ρ next to 1. The second has no large score from a fall just short of x.

/** Choosing the line, and the rejections in drawing its fall. */
const WORK_PER_FALL = 60;
/** Below this, a weight would soon underflow. */
const MIN_WEIGHT = 1e-300;

export function hasRecordFalls(model: RiskModel): boolean {
  return hasOnly(model, ['random-rate']) && model.claims.mean < Infinity;
}

/** Ends a path by the record falls that are still to come. */
export class LadderWalk {
  readonly #lines: readonly { index: number; share: number; falls: Process }[];
  readonly #ratios: Float64Array;
  readonly #typicalFall: number;

  constructor(model: RiskModel) {
    this.#lines = model.lines.flatMap(({ claims, arrivals }, index) =>
      claims.mean > 0
        ? [{ index, share: (arrivals.rate * claims.mean) / model.premium.meanRate, falls: ladderProcess({ claims }) }]
        : [],
    );
    this.#ratios = new Float64Array(this.#lines.length);
    const total = this.#lines.reduce((sum, { share }) => sum + share, 0);
    this.#typicalFall = this.#lines.reduce((sum, { share, falls }) => sum + (share / total) * falls.typicalClaim, 0);
  }

  /**
   * For each of the rising surpluses, an unbiased estimate of ruin, and a bound on what the work limit left out.
   * Below the weight `slight`, the walk goes on by chance and no longer by weight.
   */
  run(
    stream: ClaimStream,
    surpluses: readonly number[],
    slight: number,
    random: Random,
    workLimit: number,
  ): { chances: number[]; unsettled: number } {
    const ratios = this.#ratios;
    let ratio = 0;
    for (const [k, { index, share }] of this.#lines.entries()) {
      ratio += share * stream.lastingFactor(index);
      ratios[k] = ratio;
    }
    const chances = surpluses.map(() => Number(ratio >= 1));
    const isFar = (1 - ratio) * surpluses[0] > this.#typicalFall;
    let [first, fallen, largest, weight] = [ratio >= 1 ? surpluses.length : 0, 0, 0, 1];
    for (let count = 1; isFar || first < surpluses.length; count++) {
      if (stream.work >= workLimit) return { chances, unsettled: weight };
      const isByWeight = weight > Math.max(slight, MIN_WEIGHT) && first < surpluses.length;
      const luck = random.uniform() * (isByWeight ? ratio : 1);
      if (!(luck < ratio)) break;
      if (isByWeight) weight *= ratio;
      let k = 0;
      while (ratios[k] <= luck) k++;
      const { claims, drawClaim } = this.#lines[k].falls;
      const [from, least, scale] = isFar ? [0, largest, weight * (1 - ratio) * count] : [first, 0, weight];
      for (let i = from; i < surpluses.length; i++)
        chances[i] += scale * claims.tail(Math.max(least, surpluses[i] - fallen));
      stream.work += WORK_PER_FALL + claims.cost * (surpluses.length - from);
      const fall = drawClaim(random);
      fallen += fall;
      largest = Math.max(largest, fall);
      while (fallen > surpluses[first]) first++;
    }
    return { chances, unsettled: 0 };
  }
}
