import type { Distribution } from '../../distributions/distribution.js';
import { countAtMost } from '../../math/numbers.js';
import { CubicTable } from './cubic-table.js';

const known = new WeakMap<Distribution, UnitClaims>();

/**
 * Claims in units of their mean, with a tail and a quantile that cost the same whatever the distribution. Both are
 * interpolated to about six digits, with errors of alternating sign.
 */
export class UnitClaims {
  readonly max: number;
  private readonly logTails: CubicTable;
  private readonly upperSizes: CubicTable;
  private readonly lowerSizes: CubicTable;

  static of(law: Distribution): UnitClaims {
    const claims = known.get(law) ?? new UnitClaims(law);
    known.set(law, claims);
    return claims;
  }

  private constructor(readonly law: Distribution) {
    const { mean } = law;
    this.max = law.max / mean;
    const hasNoBreak = (a: number, b: number): boolean => {
      const [from, to] = [Math.min(a, b) * mean * (1 - 1e-12), Math.max(a, b) * mean * (1 + 1e-12)];
      return [law.atoms.values, law.kinks].every((breaks) => countAtMost(breaks, from) === countAtMost(breaks, to));
    };
    this.logTails = new CubicTable((x) => law.logTail(x * mean), {
      absoluteError: 4e-6,
      relativeError: 0,
      refines: true,
      mayBeSmooth: hasNoBreak,
    });
    const sizeOptions = {
      absoluteError: 1e-14,
      relativeError: 2e-6,
      refines: true,
      mayBeSmooth: (_from: number, _to: number, first: number, last: number): boolean =>
        first === last || hasNoBreak(first, last),
    };
    this.upperSizes = new CubicTable((q) => law.tailQuantile(q) / mean, sizeOptions);
    this.lowerSizes = new CubicTable((p) => law.quantile(p) / mean, sizeOptions);
  }

  logTail(x: number): number {
    return x >= this.max ? -Infinity : x < 0 ? 0 : this.logTails.at(x);
  }

  tail(x: number): number {
    return Math.exp(this.logTail(x));
  }

  /** The size that is exceeded with probability q. */
  sizeAt(q: number): number {
    return q < 0.5 ? this.upperSizes.at(q) : this.lowerSizes.at(1 - q);
  }

  exactTail(x: number): number {
    return this.law.tail(x * this.law.mean);
  }

  exactSizeAt(q: number): number {
    return this.law.tailQuantile(q) / this.law.mean;
  }

  stopLoss(x: number): number {
    return this.law.stopLoss(x * this.law.mean) / this.law.mean;
  }

  /** The power with which the tail falls just beyond x: Infinity where it ends. */
  localIndex(x: number): number {
    const index = (this.logTail(x) - this.logTail(1.25 * x)) / Math.log(1.25);
    return Number.isNaN(index) ? Infinity : index;
  }
}
