import { sortedDistinct } from '../math/numbers.js';
import { Affine } from './affine.js';
import type { ContinuousLaw } from './continuous.js';
import { Discrete } from './discrete.js';
import type { Distribution, Sampler } from './distribution.js';
import { Mixture, mixtureOf, type Part } from './mixture.js';
import type { PiecewiseLinear } from './piecewise-linear.js';
import { restrictContinuous } from './restrict.js';
import { byStructure } from './structure.js';
import { tailIntegral } from './tail-integral.js';
import { probabilityBetween } from './truncated.js';

/** A difference below this share of its terms has lost too many digits, so the parts are asked instead. */
const CANCELLED = 1e-3;

/** The law of f(X), which must not be negative. Atoms move one by one, so each stays exactly at its jump. */
export function transformed(law: Distribution, f: PiecewiseLinear): Distribution {
  const [{ offset, slope }] = f.segments;
  if (offset === 0 && slope === 1 && !(f.froms[1] < law.max)) return law;
  if (law instanceof Transformed) return transformed(law.base, law.f.followedBy(f));
  return byStructure<Distribution>(law, {
    continuous: (base) => transformedContinuous(base, f),
    discrete: ({ atoms }) =>
      new Discrete(
        atoms.values.map((x) => f.at(x)),
        atoms.probabilities,
      ),
    mixture: ({ parts }) => mixtureOf(parts.map((each) => ({ ...each, law: transformed(each.law, f) }))),
  });
}

/** E f(X) - f(0), without building the law. */
export function meanRise(law: Distribution, { segments, froms }: PiecewiseLinear): number {
  return segments.reduce((sum, { from, slope }, i) => {
    const to = froms[i + 1] ?? Infinity;
    if (slope === 0) return sum;
    return sum + slope * (from === 0 && to === Infinity ? law.mean : tailIntegral(law, from, to));
  }, 0);
}

/** A segment of f, cut to the support of X. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly slope: number;
}

function transformedContinuous(base: ContinuousLaw, f: PiecewiseLinear): Distribution {
  const pieces = f.segments
    .map(({ from, slope }, i): Piece => {
      const low = Math.max(from, base.min);
      return { from: low, to: Math.min(f.froms[i + 1] ?? Infinity, base.max), start: f.at(low), slope };
    })
    .filter(({ from, to }) => from < to);
  const parts = pieces.flatMap(({ from, to, start, slope }): Part[] => {
    if (slope === 0) return [{ ...probabilityBetween(base, from, to), law: new Discrete([start]) }];
    const kept = restrictContinuous(base, from, to);
    if (!kept) return [];
    return [slope === 1 && start === from ? kept : { ...kept, law: new Affine(kept.law, slope, start) }];
  });
  const possible = parts.filter(({ logWeight }) => logWeight > -Infinity);
  return possible.length === 1 ? possible[0].law : new Transformed(possible, base, f, pieces);
}

/** One part for each segment of f. The inner loops are read straight from the base, so they cost the same for any f. */
class Transformed extends Mixture {
  override readonly max: number;
  override readonly kinks: readonly number[];
  override readonly cost: number;
  /** For each piece, E min(f(X), y) at its start and E max(f(X) - y, 0) at its end, and the base's at both ends. */
  private readonly ends: readonly PieceEnds[];

  constructor(
    parts: readonly Part[],
    readonly base: ContinuousLaw,
    readonly f: PiecewiseLinear,
    private readonly pieces: readonly Piece[],
  ) {
    super(parts);
    this.cost = 2 * base.cost;
    // The parts round their ends apart, which would leave two breakpoints a rounding away from each other.
    this.max = parts.length === pieces.length ? f.at(base.max) : Math.max(...parts.map(({ law }) => law.max));
    this.kinks = sortedDistinct([...pieces.map(({ start }) => start), this.max]).filter(
      (y) => y > 0 && y < Infinity && !this.atoms.values.includes(y),
    );
    const rises = pieces.map(({ from, to, slope }) => slope && slope * tailIntegral(base, from, to));
    const total = (list: readonly number[]): number => list.reduce((sum, rise) => sum + rise, 0);
    this.ends = pieces.map(({ from, to }, i) => ({
      below: pieces[0].start + total(rises.slice(0, i)),
      above: total(rises.slice(i + 1)),
      atFrom: { limitedMean: base.limitedMean(from), stopLoss: base.stopLoss(from) },
      atTo: { limitedMean: base.limitedMean(to), stopLoss: to < Infinity ? base.stopLoss(to) : 0 },
    }));
  }

  override tail(y: number): number {
    return y < this.min ? 1 : y >= this.max ? 0 : this.base.tail(this.toBase(y, this.pieceAt(y)));
  }

  override logTail(y: number): number {
    return y < this.min ? 0 : y >= this.max ? -Infinity : this.base.logTail(this.toBase(y, this.pieceAt(y)));
  }

  override cdf(y: number): number {
    return y < this.min ? 0 : y >= this.max ? 1 : this.base.cdf(this.toBase(y, this.pieceAt(y)));
  }

  override density(y: number): number {
    if (y < this.min || y >= this.max) return 0;
    const i = this.pieceAt(y);
    return this.base.density(this.toBase(y, i)) / this.pieces[i].slope;
  }

  override limitedMean(y: number): number {
    if (y <= this.min || y >= this.max) return y <= this.min ? y : this.mean;
    const i = this.pieceAt(y);
    const [x, { slope }, { below, atFrom }] = [this.toBase(y, i), this.pieces[i], this.ends[i]];
    const fromAbove = atFrom.stopLoss < atFrom.limitedMean;
    const whole = fromAbove ? atFrom.stopLoss : this.base.limitedMean(x);
    const value = below + slope * (whole - (fromAbove ? this.base.stopLoss(x) : atFrom.limitedMean));
    return value > CANCELLED * slope * whole ? Math.min(y, value) : super.limitedMean(y);
  }

  override stopLoss(y: number): number {
    if (y >= this.max) return 0;
    if (y < this.min || this.mean === Infinity) return this.mean - y;
    const i = this.pieceAt(y);
    const [x, { slope, to }, { above, atTo }] = [this.toBase(y, i), this.pieces[i], this.ends[i]];
    if (to === Infinity) return slope * this.base.stopLoss(x);
    const fromAbove = atTo.stopLoss < atTo.limitedMean;
    const whole = fromAbove ? this.base.stopLoss(x) : atTo.limitedMean;
    const value = above + slope * (whole - (fromAbove ? atTo.stopLoss : this.base.limitedMean(x)));
    return value > CANCELLED * slope * whole ? value : super.stopLoss(y);
  }

  override sampler(share?: number): Sampler {
    const { f, max } = this;
    const draw = this.base.sampler(share);
    const [{ offset, slope }, second] = f.segments;
    const firstEnd = second.from;
    return (random) => {
      const x = draw(random);
      return Math.min(max, x < firstEnd ? offset + slope * x : f.at(x));
    };
  }

  /** The last piece that starts at or below y. It is not flat, since y is below the largest value. */
  private pieceAt(y: number): number {
    let i = 0;
    while (i + 1 < this.pieces.length && this.pieces[i + 1].start <= y) i++;
    return i;
  }

  private toBase(y: number, piece: number): number {
    const { from, start, slope } = this.pieces[piece];
    return from === start && slope === 1 ? y : from + (y - start) / slope;
  }
}

interface PieceEnds {
  readonly below: number;
  readonly above: number;
  readonly atFrom: { readonly limitedMean: number; readonly stopLoss: number };
  readonly atTo: { readonly limitedMean: number; readonly stopLoss: number };
}
