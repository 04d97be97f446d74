import type { Random } from '../../math/random.js';
import type { UnitClaims } from '../claims/unit-claims.js';
import type { Steering } from '../tilts/tilt.js';

/** Each takes an equal share of the forced claims, and the last covers all that is left below 1e-9 of the surplus. */
const MAX_BANDS = 30;

/**
 * A near miss is a claim that takes more than half of the lowest surplus. Under a heavy tail it is about as rare as
 * ruin, and what follows it adds a little to the probability, which plain paths would never show. So a second path
 * forces one: it picks a surplus, and spreads what is left of that evenly over the octaves.
 */
export class NearMiss {
  /** The likelihood ratio of the last claim drawn, and the work it took. */
  ratio = 1;
  work = 0;
  /** A tilt sees a claim's size up to its cap, and takes care of those. */
  private readonly least: number;
  /** While the loss lingers near its start, the chance of a near miss does not fade. */
  private readonly maxFading: number;

  /** `offsets` are the distinct surpluses less the lowest. */
  constructor(
    private readonly claims: UnitClaims,
    private readonly loading: number,
    private readonly horizon: number,
    private readonly offsets: readonly number[],
    /** The steering of the tilted paths beside it, if there are any. */
    steering?: Steering,
  ) {
    this.least = steering?.cells.cap ?? 0;
    this.maxFading = steering ? 1 / (1 + steering.length) : Infinity;
  }

  isOne(size: number, surplus: number): boolean {
    return size > this.least && size > surplus / 2;
  }

  /** A claim from the largest 1 in `rarity`: forced with some chance, and else `natural`. */
  draw(natural: number, surplus: number, clock: number, rarity: number, random: Random): number {
    const { claims, offsets } = this;
    const chance = this.#forcingChance(surplus, clock, rarity);
    const isForced = random.uniform() < chance;
    this.ratio = 1 / (1 - chance);
    this.work = 120;
    if (!isForced && !(chance > 0 && this.isOne(natural, surplus))) return natural;

    this.work += claims.law.cost * (2 * offsets.length + 20);
    const bands = Math.min(MAX_BANDS, Math.max(1, Math.ceil(Math.log2(surplus))));
    // Band b leaves 2⁻ᵇ to 2⁻ᵇ⁻¹ of the target, and the last one down to nothing.
    const tailsOf = (target: number, band: number): number[] =>
      [2 ** -band, band < bands ? 2 ** -(band + 1) : 0].map((left) =>
        Math.min(1 / rarity, claims.exactTail(Math.max(this.least, target * (1 - left)))),
      );
    let size = natural;
    if (isForced) {
      const target = surplus + offsets[Math.floor(offsets.length * random.uniform())];
      const [high, low] = tailsOf(target, Math.ceil(bands * random.uniform()));
      size = high > low ? claims.exactSizeAt(low + (high - low) * random.uniform()) : 0;
    }
    let forcedDensity = 0;
    for (const target of offsets.map((offset) => surplus + offset)) {
      if (!(this.isOne(size, target) && size <= target)) continue;
      const [high, low] = tailsOf(target, Math.max(1, Math.min(bands, Math.floor(-Math.log2(1 - size / target)))));
      forcedDensity += 1 / (offsets.length * bands * rarity * (high - low));
    }
    this.ratio = isForced && forcedDensity === 0 ? 0 : 1 / (1 - chance + chance * forcedDensity);
    return size;
  }

  /** Half of the share of all remaining ruin that falls on this claim. */
  #forcingChance(surplus: number, clock: number, rarity: number): number {
    if (!(surplus > 0 && surplus + this.offsets[this.offsets.length - 1] > this.least)) return 0;
    const fading = (this.loading * Math.max(0.02, Math.min(100, this.claims.localIndex(surplus) - 1))) / surplus;
    const ending = this.horizon < Infinity ? 1 / Math.max(this.horizon - clock, 1 + Math.sqrt(this.horizon)) : 0;
    return Math.min(0.5, (rarity * Math.max(Math.min(fading, this.maxFading), ending)) / 2);
  }
}
