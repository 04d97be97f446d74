import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { tailIntegral } from '../../distributions/tail-integral.js';
import { sortedDistinct } from '../../math/numbers.js';
import { quantileWork } from '../../simulation/risk/work.js';

/** Enough to keep all but a few per cent of the variance. */
const BODY_CELLS = 16;
/** Down to the smallest probability that can be stated. */
const MAX_E_FOLDS = 690;

/** A law as about a hundred atoms that keep its mean and follow both its tails, for cheap and rough transforms. */
export class CoarseLaw {
  readonly #values: number[] = [];
  readonly #logMasses: number[] = [];

  /** @param side The tail that is followed far. */
  constructor(law: Distribution, side: 'lower' | 'upper', work: WorkBudget) {
    const edges = Array.from({ length: BODY_CELLS }, (_, i) => law.quantile(i / BODY_CELLS));
    for (let eFolds = 3; eFolds < MAX_E_FOLDS; eFolds *= 1.25) {
      if (side === 'upper' || eFolds < 12) edges.push(law.tailQuantile(Math.exp(-eFolds)));
      if (side === 'lower' && eFolds < 60) edges.push(law.quantile(Math.exp(-eFolds)));
    }
    work.spend(edges.length * (quantileWork(law) + 8 * law.cost));
    const cuts = sortedDistinct([...edges.filter(Number.isFinite), law.max]);
    this.#add(cuts[0], law.cdf(cuts[0]));
    cuts.slice(1).forEach((to, i) => {
      const from = cuts[i];
      const mass = law.cdf(to) < 0.5 ? law.cdf(to) - law.cdf(from) : law.tail(from) - law.tail(to);
      const beyond = to < Infinity ? (to - from) * law.tail(to) : 0;
      this.#add(Math.min(to, from + Math.max(0, (tailIntegral(law, from, to) - beyond) / mass)), mass);
    });
  }

  /** log E exp(s min(X, cap)). */
  logMgf(s: number, cap: number = Infinity): number {
    const exponents = this.#values.map((value, i) => this.#logMasses[i] + s * Math.min(value, cap));
    const largest = Math.max(...exponents);
    return largest + Math.log(exponents.reduce((sum, exponent) => sum + Math.exp(exponent - largest), 0));
  }

  #add(value: number, mass: number): void {
    if (!(mass > 0 && value < Infinity)) return;
    this.#values.push(value);
    this.#logMasses.push(Math.log(mass));
  }
}
