import type { Random } from '../../math/random.js';
import { hasOnly } from '../../model/features.js';
import type { RiskModel } from '../../model/risk-model.js';
import { ladderProcess } from '../risk/ladder-heights.js';
import type { Process } from '../risk/process.js';
import type { ClaimStream } from './claim-stream.js';

// Given factors that are drawn once, ruin ever from x is Σ ρⁿ P(H₁ + ... + Hₙ₋₁ ≤ x < H₁ + ... + Hₙ), where the H are
// record falls and ρ is the expected claims over the premium (Pollaczek and Khinchine). That takes about x / E H steps,
// where a path next to the break-even rate would take the square of that in claims.

/** Choosing the line, and the rejections in drawing its fall. */
const WORK_PER_FALL = 60;

export function hasRecordFalls(model: RiskModel): boolean {
  return hasOnly(model, ['random-rate']) && model.claims.mean < Infinity;
}

/** Ends a path by the record falls that are still to come. */
export class LadderWalk {
  readonly #lines: readonly { index: number; share: number; falls: Process }[];
  readonly #ratios: Float64Array;

  constructor(model: RiskModel) {
    this.#lines = model.lines.flatMap(({ claims, arrivals }, index) =>
      claims.mean > 0
        ? [{ index, share: (arrivals.rate * claims.mean) / model.premium.meanRate, falls: ladderProcess({ claims }) }]
        : [],
    );
    this.#ratios = new Float64Array(this.#lines.length);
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
    let [first, fallen, weight] = [ratio >= 1 ? surpluses.length : 0, 0, 1];
    while (first < surpluses.length) {
      if (stream.work >= workLimit) return { chances, unsettled: weight };
      const luck = random.uniform() * (weight > slight ? ratio : 1);
      if (!(luck < ratio)) break;
      if (weight > slight) weight *= ratio;
      let k = 0;
      while (ratios[k] <= luck) k++;
      const { claims, drawClaim } = this.#lines[k].falls;
      for (let i = first; i < surpluses.length; i++)
        chances[i] += weight * claims.tail(Math.max(0, surpluses[i] - fallen));
      stream.work += WORK_PER_FALL + claims.cost * (surpluses.length - first);
      fallen += drawClaim(random);
      while (fallen > surpluses[first]) first++;
    }
    return { chances, unsettled: 0 };
  }
}
