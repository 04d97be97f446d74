import type { Distribution } from '../../distributions/distribution.js';
import { countAtMost } from '../../math/numbers.js';
import type { Random } from '../../math/random.js';

/** The values of a law whose tail probabilities lie between two levels. */
export interface Stratum {
  /** The lower level. */
  readonly level: number;
  readonly probability: number;
  /** A value from its middle. */
  readonly typical: number;
}

/** An exact draw from the law, given that it falls in the stratum. */
export function drawWithin(
  law: Distribution,
  { level, probability }: Omit<Stratum, 'typical'>,
  random: Random,
): number {
  return law.min === law.max ? law.min : law.tailQuantile(level + probability * random.uniform());
}

/** Odds for a number of choices, and the draw of one of them. */
export class Choice {
  readonly #cumulative: Float64Array;
  readonly total: number;

  constructor(private readonly odds: readonly number[]) {
    let sum = 0;
    this.#cumulative = Float64Array.from(odds, (odd) => {
      sum += odd;
      return sum;
    });
    this.total = sum;
  }

  draw(random: Random): number {
    return Math.min(countAtMost(this.#cumulative, random.uniform() * this.total), this.odds.length - 1);
  }

  chance(choice: number): number {
    return this.odds[choice] / this.total;
  }
}

const EQUAL_STRATA = 12;
const MOST_TAIL_STRATA = 400;

/** Strata of the premium, finer among the small ones that lead to ruin. */
export function premiumStrata(premium: Distribution): Stratum[] {
  if (premium.min === premium.max) return [{ level: 0, probability: 1, typical: premium.min }];
  const levels = Array.from({ length: EQUAL_STRATA }, (_, i) => i / EQUAL_STRATA);
  for (let below = 1 / 30; below > 1e-6; below /= 3) levels.push(1 - below);
  return levels.map((level, i) => {
    const probability = (levels[i + 1] ?? 1) - level;
    return { level, probability, typical: premium.tailQuantile(level + probability / 2) };
  });
}

/** Amounts up to `end` between which the claim tail falls little. */
export function claimLandmarks(claims: Distribution, end: number): number[] {
  const landmarks = Array.from({ length: EQUAL_STRATA }, (_, i) => claims.tailQuantile(1 - i / EQUAL_STRATA));
  const deepest = Math.max(claims.logTail(end), -690);
  const fall = Math.max(0.5, -deepest / MOST_TAIL_STRATA);
  for (let log = -Math.log(EQUAL_STRATA) - fall; log > deepest; log -= fall)
    landmarks.push(claims.tailQuantile(Math.exp(log)));
  return landmarks.filter((amount) => amount < end);
}
