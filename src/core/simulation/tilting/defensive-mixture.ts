import type { Random } from '../../math/random.js';
import type { Exponents } from './exponents.js';
import type { Cell } from './potential.js';

// Below a step at which the premium drops, the chance of ruin grows at a rate θ' above the θ that tilts claims over the
// step. A claim y that lands there multiplies the expected score by exp((θ' - θ) y), which may have no variance. So some
// claims take the lower cell's tilt, a defensive mixture (Hesterberg 1995), and the weight is that of the mixture.

export interface SteeperCell {
  readonly index: number;
  /** That a claim takes this cell's tilt, at the lower edge of the cell above. They fall at the rate θ' - θ from there. */
  readonly logOdds: number;
}

/** One tilt serves cells up to this many times as steep, which keeps the mixtures small. */
const TILT_REACH = 1.2;
/** The odds are this share of the ratio of the cells' potentials. More adds noise at mild steps, and less at steep ones. */
const LOG_SHARE = Math.log(1 / 4);
/** A tilt at lower odds is left out, to save its work. At 1e-3, steep steps had larger weights. */
const MIN_LOG_ODDS = Math.log(1e-4);
const WORK_PER_TILT = 60;

/** The cells below `own` whose tilts are mixed into its claims. Those without a root of Lundberg's equation are not. */
export function steeperCells(
  cells: readonly Cell[],
  own: number,
  isRoot: readonly boolean[],
  exponents: Exponents,
): SteeperCell[] {
  const logPart = ({ logValue, theta, from }: Cell): number =>
    logValue - theta * (cells[own].from - from) + exponents.logClaimMgf(theta);
  const steeper: SteeperCell[] = [];
  for (let [index, covered] = [own - 1, cells[own].theta]; index >= 0; index--) {
    if (!isRoot[index] || !(cells[index].theta > TILT_REACH * covered)) continue;
    covered = cells[index].theta;
    const logOdds = LOG_SHARE + logPart(cells[index]) - logPart(cells[own]);
    if (logOdds > MIN_LOG_ODDS) steeper.push({ index, logOdds });
  }
  return steeper;
}

/** The law of one claim: its cell's own tilt at odds of 1, and each steeper one at odds of at most 1. */
export class DefensiveMixture {
  private cells: readonly Cell[] = [];
  private readonly indices: number[] = [];
  private readonly odds: number[] = [];
  private count = 0;
  private total = 1;

  constructor(private readonly logClaimMgf: (cellIndex: number) => number) {}

  get work(): number {
    return WORK_PER_TILT * this.count;
  }

  /** Sets the odds for a claim that meets `surplus`. False where the cell's own tilt is all. */
  weigh(cells: readonly Cell[], { from, theta, steeper }: Cell, surplus: number): boolean {
    this.cells = cells;
    this.count = 0;
    this.total = 1;
    for (const { index, logOdds: atEdge } of steeper) {
      const logOdds = atEdge - (cells[index].theta - theta) * (surplus - from);
      if (!(logOdds > MIN_LOG_ODDS)) continue;
      this.indices[this.count] = index;
      this.odds[this.count] = Math.exp(Math.min(0, logOdds));
      this.total += this.odds[this.count++];
    }
    return this.count > 0;
  }

  /** The cell whose tilt the claim takes. Undefined for its own. */
  pick(random: Random): number | undefined {
    let left = this.total * random.uniform();
    for (let i = 0; i < this.count; i++) {
      left -= this.odds[i];
      if (left < 0) return this.indices[i];
    }
    return undefined;
  }

  /** The log of the mixture's density over that of the cell's own tilt, whose log likelihood ratio is `ownLogRatio`. */
  logRatio(size: number, ownLogRatio: number): number {
    let sum = 1;
    for (let i = 0; i < this.count; i++) {
      const index = this.indices[i];
      sum += this.odds[i] * Math.exp(this.cells[index].theta * size - this.logClaimMgf(index) - ownLogRatio);
    }
    return Math.log(sum / this.total);
  }
}
