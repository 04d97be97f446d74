import type { Distribution } from '../../distributions/distribution.js';
import { countAtMost } from '../../math/numbers.js';
import type { Random } from '../../math/random.js';
import { tableExp } from '../../math/table-exp.js';
import { CubicTable } from './cubic-table.js';
import type { Run } from './run.js';

/** With fewer, the table of sizes resolves each atom by itself. */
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
  /** See `signedChance`. */
  private readonly sizes: CubicTable;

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
    const atomAt = atomFinder(law);
    const sizeAt = (chance: number): number =>
      chance > 0 ? (atomAt(chance) ?? law.tailQuantile(chance)) : (atomAt(1 + chance) ?? law.quantile(-chance));
    this.sizes = new CubicTable((chance) => sizeAt(chance) / mean, {
      absoluteError: 1e-14,
      relativeError: 2e-6,
      refines: true,
      mayBeSmooth: (_from, _to, first, last) => first === last || hasNoBreak(first, last),
    });
    this.workToStart = 4e4 * law.cost;
    this.workPerClaim = workOfAtoms(law);
  }

  logTail(x: number): number {
    return x >= this.max ? -Infinity : x < 0 ? 0 : this.logTails.at(x);
  }

  tail(x: number): number {
    return x >= this.max ? 0 : x < 0 ? 1 : tableExp(this.logTails.at(x));
  }

  /** The size that is exceeded with probability q. */
  sizeAt(q: number): number {
    return q > 0 ? this.sizes.at(signedChance(q)) : this.max;
  }

  sizeAtSigned(chance: number): number {
    return this.sizes.at(chance);
  }

  /** Draws the sizes of a run, but no rough ones. */
  draw(run: Run, random: Random): void {
    const { sizes, length } = run;
    for (let i = 0; i < length; i++) sizes[i] = signedChance(random.uniform());
    this.toSizes(run);
  }

  /** Turns the signed chances in a run's `sizes` into sizes. */
  toSizes({ sizes, length }: Run): void {
    this.sizes.replaceEach(sizes, length);
  }

  /** Turns the first `length` sizes, none of them negative, into their tail probabilities. */
  toTails(values: Float64Array, length: number): void {
    this.logTails.replaceEach(values, length);
    for (let i = 0; i < length; i++) values[i] = values[i] > -Infinity ? tableExp(values[i]) : 0;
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

/**
 * The chance q of a larger claim, or minus that of a smaller one if that is less, so that both tails keep their digits.
 * A branch would often be mispredicted.
 */
export function signedChance(q: number): number {
  return q - +(q >= 0.5);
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
  if (values.length < MANY_ATOMS) return Math.min(20, values.length);
  const inAtoms = probabilities.reduce((sum, probability) => sum + probability, -probabilities[0]);
  const betweenAtoms = Math.max(0, law.tail(values[0]) - law.tail(values[values.length - 1]) - inAtoms);
  return Math.min(1, values.length / 8000) * (law.cost * (1 + 50 * betweenAtoms) + 12 * Math.log2(values.length)) + 20;
}
