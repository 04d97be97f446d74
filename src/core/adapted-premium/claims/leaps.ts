import { applyRule, gaussLegendre } from '../../math/quadrature.js';
import type { UnitClaims } from './unit-claims.js';

/** The claims split into small ones, taken together, and the largest 1 in `length`, taken one by one. */
export interface Leap {
  readonly length: number;
  /** The size that divides them. */
  readonly threshold: number;
  /** Of one small claim. */
  readonly mean: number;
  readonly variance: number;
}

/** A leap spans 2^order claims. One over fewer than 16 would cost more than drawing them. */
const MIN_ORDER = 4;
/** Leaves room below the largest double. */
const MAX_ORDER = 960;

export function minSurplusToLeap(claims: UnitClaims, fineness: number): number {
  return claims.sizeAt(2 ** -MIN_ORDER) / fineness;
}

/**
 * Under a power tail, ruin may come after 1e20 claims. Far from ruin, a path therefore leaps from one large claim to
 * the next, and the small claims between them are a normal sum with the right mean and variance (as in Asmussen and
 * Rosiński 2001). They are at most `fineness` times the distance over which the tail changes, so the error is of the
 * third order in it at each leap.
 */
export class Leaps {
  readonly minSurplus: number;
  readonly #leaps: Leap[] = [];
  /** The safe leap from each half octave of surplus, as an index into `#leaps`, and the last one looked up. */
  readonly #orders = new Map<number, number>();
  #rung = 0;
  #order = 0;
  /** E(U²; U small) for the last of `#leaps`. */
  #squares = 0;

  constructor(
    private readonly claims: UnitClaims,
    private readonly loading: number,
    private readonly fineness: number,
  ) {
    this.minSurplus = minSurplusToLeap(claims, fineness);
  }

  /** The longest safe leap from this surplus that spans at most `maxClaims` claims on average. */
  from(surplus: number, maxClaims: number): Leap | undefined {
    if (!(surplus >= this.#rung && surplus < Math.SQRT2 * this.#rung)) {
      this.#rung = 2 ** (Math.floor(2 * Math.log2(surplus)) / 2);
      this.#order = this.#orders.get(this.#rung) ?? this.#safeOrder(this.#rung);
      this.#orders.set(this.#rung, this.#order);
    }
    if (this.#order < MIN_ORDER) return undefined;
    const order = this.#leaps[this.#order].length <= maxClaims ? this.#order : Math.floor(Math.log2(maxClaims));
    return order >= MIN_ORDER ? this.#leaps[order] : undefined;
  }

  #safeOrder(surplus: number): number {
    const scale = surplus / Math.max(1, this.claims.localIndex(surplus), this.claims.localIndex(1.25 * surplus));
    for (let order = MIN_ORDER; order <= MAX_ORDER; order++) {
      const { length, threshold, mean, variance } = this.#leap(order);
      const spread = Math.sqrt(length) * Math.sqrt(variance + mean * mean);
      const isSafe =
        Math.max(threshold, spread / 2) < this.fineness * scale && length * Math.abs(this.loading) < 0.1 * scale;
      if (!isSafe) return order - 1;
    }
    return MAX_ORDER;
  }

  #leap(order: number): Leap {
    const { claims } = this;
    for (let next = this.#leaps.length; next <= order; next++) {
      const large = 2 ** -next;
      const threshold = claims.exactSizeAt(large);
      if (next > 0) this.#squares += this.#squaresBetween(large, 2 * large);
      // The mean is exact, since its error would add up over all the claims.
      const mean = next > 0 ? (1 - large * threshold - claims.stopLoss(threshold)) / (1 - large) : 0;
      const variance = next > 0 ? Math.max(0, this.#squares / (1 - large) - mean * mean) : 0;
      this.#leaps.push({ length: 2 ** next, threshold, mean, variance });
    }
    return this.#leaps[order];
  }

  #squaresBetween(from: number, to: number): number {
    const panels = this.claims.law.atoms.values.length > 0 || to === 1 ? 64 : 2;
    const square = (q: number): number => this.claims.sizeAt(q) ** 2;
    const width = (to - from) / panels;
    let sum = 0;
    for (let i = 0; i < panels; i++)
      sum += applyRule(gaussLegendre(4), square, from + i * width, from + (i + 1) * width);
    return sum;
  }
}
