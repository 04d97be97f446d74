import type { Random } from '../../math/random.js';
import type { UnitClaims } from '../claims/unit-claims.js';

const MOST_BANDS = 30;

/**
 * A near miss is a claim that takes more than half of the surplus and does not ruin. Under a heavy tail it is about as
 * rare as ruin, and what follows it adds a little to the probability, which plain paths would never show. So a second
 * path forces one, with the surplus that is left spread evenly over the octaves.
 */
export class NearMiss {
  /** The likelihood ratio of the last claim drawn. */
  ratio = 1;

  constructor(
    private readonly claims: UnitClaims,
    private readonly loading: number,
    private readonly horizon: number,
  ) {}

  static isOne(size: number, surplus: number): boolean {
    return size > surplus / 2 && size <= surplus;
  }

  /** A claim from the largest 1 in `rarity`: forced with some chance, and else `natural`. */
  draw(natural: number, surplus: number, clock: number, rarity: number, random: Random): number {
    const chance = this.#forcingChance(surplus, clock, rarity);
    const bands = Math.min(MOST_BANDS, Math.max(1, Math.ceil(Math.log2(surplus))));
    const isForced = random.uniform() < chance;
    this.ratio = 1 / (1 - chance);
    if (!isForced && !NearMiss.isOne(natural, surplus)) return natural;
    const band = isForced
      ? Math.ceil(bands * random.uniform())
      : Math.max(1, Math.min(bands, Math.floor(-Math.log2(1 - natural / surplus))));
    const [from, to] = [surplus * (1 - 2 ** -band), band < bands ? surplus * (1 - 2 ** -(band + 1)) : surplus];
    const [high, low] = [from, to].map((size) => Math.min(1 / rarity, this.claims.exactTail(size)));
    const mass = rarity * (high - low);
    this.ratio = mass > 0 ? mass / ((1 - chance) * mass + chance / bands) : 0;
    return isForced ? Math.min(to, this.claims.exactSizeAt(low + (high - low) * random.uniform())) : natural;
  }

  /** Half of the share of all remaining ruin that falls on this claim. */
  #forcingChance(surplus: number, clock: number, rarity: number): number {
    if (!(surplus > 0)) return 0;
    const fading = (this.loading * Math.max(0.02, Math.min(100, this.claims.localIndex(surplus) - 1))) / surplus;
    const ending = this.horizon < Infinity ? 1 / Math.max(this.horizon - clock, 1 + Math.sqrt(this.horizon)) : 0;
    return Math.min(0.5, (rarity * Math.max(fading, ending)) / 2);
  }
}
