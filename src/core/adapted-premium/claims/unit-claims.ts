import type { Distribution } from '../../distributions/distribution.js';
import { countAtMost } from '../../math/numbers.js';
import { CubicTable } from './cubic-table.js';

const MANY_ATOMS = 100;

const known = new WeakMap<Distribution, UnitClaims>();

/**
 * Claims in units of their mean, with a tail and a quantile that cost the same whatever the distribution. Both are
 * interpolated to about six digits, with errors of alternating sign.
 */
export class UnitClaims {
  readonly max: number;
  /** The work of filling the tables, and what a claim costs more where atoms are too dense for them. */
  readonly workToStart: number;
  readonly workPerClaim: number;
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
    const atomAt = atomFinder(law);
    this.upperSizes = new CubicTable((q) => (atomAt(q) ?? law.tailQuantile(q)) / mean, sizeOptions);
    this.lowerSizes = new CubicTable((p) => (atomAt(1 - p) ?? law.quantile(p)) / mean, sizeOptions);
    this.workToStart = 4e4 * law.cost;
    this.workPerClaim = workOfAtoms(law);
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

/** Gives the atom, if any, that has a tail probability among its own. A mixture's quantile is much slower at that. */
function atomFinder(law: Distribution): (q: number) => number | undefined {
  const { values, probabilities } = law.atoms;
  let negatedTails: Float64Array | undefined;
  return (q) => {
    if (values.length < MANY_ATOMS || values.length * law.cost > 1e9) return undefined;
    negatedTails ??= values.map((value) => -law.tail(value));
    const atom = countAtMost(negatedTails, -q);
    return atom < values.length && q + negatedTails[atom] < probabilities[atom] ? values[atom] : undefined;
  };
}

function workOfAtoms(law: Distribution): number {
  const { values, probabilities } = law.atoms;
  if (values.length < MANY_ATOMS) return 0;
  const inAtoms = probabilities.reduce((sum, probability) => sum + probability, -probabilities[0]);
  const betweenAtoms = Math.max(0, law.tail(values[0]) - law.tail(values[values.length - 1]) - inAtoms);
  return Math.min(1, values.length / 8000) * (law.cost * (1 + 50 * betweenAtoms) + 12 * Math.log2(values.length)) + 20;
}
