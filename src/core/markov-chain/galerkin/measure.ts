// Moments of a law on an interval, from its density. `TailMoments` would give them by parts, with an error in
// proportion to the tail. That loses small premiums, where the tail is nearly 1, and rare ruin may turn on those.
import type { WorkBudget } from '../../context.js';
import type { Atoms, Distribution } from '../../distributions/distribution.js';
import { addLegendre, legendreSeries } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import { gaussLegendre } from '../../math/quadrature.js';
import { LIGHT_ATOM } from '../jumps.js';
import { type DensityPiece, densityPieces } from './density-pieces.js';
import { MOMENTS, weightsWithMoments } from './legendre.js';

/** Where work is counted. What is built once is used under several budgets. */
export type Meter = Pick<WorkBudget, 'spend'>;

/** Part of a law, known through its integrals of polynomials. */
export interface Measure {
  /**
   * Adds to `out` the integrals over (from, to] of the first `count` Legendre polynomials of that interval.
   * False if the interval has no mass.
   */
  addMoments(from: number, to: number, count: number, out: Float64Array): boolean;
}

/** A law cut into the atoms that are worth following one by one, and the rest. */
export interface SplitLaw {
  readonly law: Distribution;
  readonly largeAtoms: Atoms;
  /** The density and the small atoms; undefined if there are none. */
  readonly diffuse?: Measure;
  readonly whole: Measure;
  /** The same law with all its atoms counted as large, if it has small ones and not too many. */
  readonly atomByAtom?: SplitLaw;
}

/** Following so few atoms costs no more than spreading them over a mesh. */
const ALWAYS_LARGE = 256;
/** Among more, the jump at each is below the default tolerance. */
const MAX_FOLLOWED_ATOMS = 50_000;
/** The work of the Legendre polynomials at one point. */
const POINT_WORK = 85;

interface Target {
  from: number;
  to: number;
  count: number;
  out: Float64Array;
}

/** Rising items, whose runs are replaced by Gauss-like rules in a binary tree, so a query costs a logarithm. */
class RuleTree {
  readonly #rules = new Map<number, Float64Array>();

  constructor(
    private readonly starts: ArrayLike<number>,
    private readonly ends: ArrayLike<number>,
    private readonly addItem: (item: number, target: Target) => void,
    /** Runs up to this long are cheaper item by item. */
    private readonly shortRun: number,
    private readonly work: Meter,
  ) {}

  /** Adds the items from `first` up to but not including `last`, which lie wholly inside the target. */
  add(first: number, last: number, target: Target, node: number = 1, low: number = 0, high = this.starts.length): void {
    if (first >= high || last <= low) return;
    if (high - low <= this.shortRun) {
      const [begin, end] = [Math.max(first, low), Math.min(last, high)];
      for (let item = begin; item < end; item++) this.addItem(item, target);
    } else if (first <= low && high <= last) {
      const { nodes } = gaussLegendre(MOMENTS);
      const weights = this.#rule(node, low, high);
      const width = target.to - target.from;
      const offset = (this.starts[low] - target.from) / width;
      const share = (this.ends[high - 1] - this.starts[low]) / width;
      for (let i = 0; i < MOMENTS; i++) addLegendre(offset + share * nodes[i], weights[i], target.count, target.out, 0);
      this.work.spend(MOMENTS * POINT_WORK);
    } else this.#addHalves(first, last, target, node, low, high);
  }

  #addHalves(first: number, last: number, target: Target, node: number, low: number, high: number): void {
    const middle = (low + high) >>> 1;
    this.add(first, last, target, 2 * node, low, middle);
    this.add(first, last, target, 2 * node + 1, middle, high);
  }

  #rule(node: number, low: number, high: number): Float64Array {
    let weights = this.#rules.get(node);
    if (!weights) {
      const own = { from: this.starts[low], to: this.ends[high - 1], count: MOMENTS, out: new Float64Array(MOMENTS) };
      this.#addHalves(low, high, own, node, low, high);
      weights = weightsWithMoments(own.out, MOMENTS);
      this.#rules.set(node, weights);
      this.work.spend(2 * MOMENTS * POINT_WORK);
    }
    return weights;
  }
}

function atomMeasure({ values, probabilities }: Atoms, work: Meter): Measure {
  const addAtom = (atom: number, { from, to, count, out }: Target): void => {
    addLegendre((values[atom] - from) / (to - from), probabilities[atom], count, out, 0);
    work.spend(POINT_WORK);
  };
  const tree = new RuleTree(values, values, addAtom, 3 * MOMENTS, work);
  return {
    addMoments(from, to, count, out) {
      const [first, last] = [countAtMost(values, from), countAtMost(values, to)];
      if (first < last) tree.add(first, last, { from, to, count, out });
      return first < last;
    },
  };
}

function densityMeasure(pieces: readonly DensityPiece[], work: Meter): Measure {
  const { nodes, weights } = gaussLegendre(MOMENTS);
  const addPiece = (index: number, { from, to, count, out }: Target): void => {
    const piece = pieces[index];
    const start = Math.max(from, piece.from);
    const length = Math.min(to, piece.to) - start;
    const [pieceWidth, width] = [piece.to - piece.from, to - from];
    for (let i = 0; i < MOMENTS; i++) {
      const density = legendreSeries(piece.series, (start - piece.from + length * nodes[i]) / pieceWidth);
      addLegendre(
        (start - from + length * nodes[i]) / width,
        weights[i] * density * (length / pieceWidth),
        count,
        out,
        0,
      );
    }
    work.spend(2 * MOMENTS * POINT_WORK);
  };
  const [starts, ends] = [pieces.map(({ from }) => from), pieces.map(({ to }) => to)];
  const tree = new RuleTree(starts, ends, addPiece, 1, work);
  return {
    addMoments(from, to, count, out) {
      const first = countAtMost(ends, from);
      let last = countAtMost(starts, to) - 1;
      if (starts[last] === to) last--;
      if (first > last || !(to > from)) return false;
      const target = { from, to, count, out };
      addPiece(first, target);
      if (last > first + 1) tree.add(first + 1, last, target);
      if (last > first) addPiece(last, target);
      return true;
    },
  };
}

function sumOf(measures: readonly (Measure | undefined)[]): Measure | undefined {
  const parts = measures.filter((measure) => measure !== undefined);
  if (parts.length <= 1) return parts[0];
  return {
    addMoments: (from, to, count, out) => parts.filter((part) => part.addMoments(from, to, count, out)).length > 0,
  };
}

/** The law up to `reach`. */
export function splitLaw(law: Distribution, reach: number, work: Meter): SplitLaw {
  const { values, probabilities } = law.atoms;
  const isLarge = (atom: number): boolean => values.length <= ALWAYS_LARGE || probabilities[atom] >= LIGHT_ATOM;
  const [largeAtoms, smallAtoms] = [true, false].map((large) => ({
    values: values.filter((_, atom) => isLarge(atom) === large),
    probabilities: probabilities.filter((_, atom) => isLarge(atom) === large),
  }));
  const pieces = densityPieces(law, reach);
  work.spend((5000 + 50 * law.cost) * pieces.length + 100 * values.length);
  // The pieces' errors must not add up to a gain or loss of mass, which every period would repeat.
  const mass = pieces.reduce((sum, { series }) => sum + series[0], 0);
  const due = values.reduce((rest, value, atom) => rest - (value <= reach ? probabilities[atom] : 0), law.cdf(reach));
  if (Math.abs(due - mass) < 1e-9 * mass) {
    for (const { series } of pieces) for (let n = 0; n < MOMENTS; n++) series[n] *= due / mass;
  }
  const density = pieces.length > 0 ? densityMeasure(pieces, work) : undefined;
  const [large, small] = [largeAtoms, smallAtoms].map((atoms) =>
    atoms.values.length > 0 ? atomMeasure(atoms, work) : undefined,
  );
  const whole = sumOf([density, small, large]) as Measure;
  const followable = small && values.length <= MAX_FOLLOWED_ATOMS;
  const atomByAtom = followable ? { law, largeAtoms: law.atoms, diffuse: density, whole } : undefined;
  return { law, largeAtoms, diffuse: sumOf([density, small]), whole, atomByAtom };
}
