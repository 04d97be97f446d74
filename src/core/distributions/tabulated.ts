import { countAtMost, sortedDistinct } from '../math/numbers.js';
import type { Distribution } from './distribution.js';
import { Mixture } from './mixture.js';

/** On half an octave, the series of a tail with a singularity at 0 falls by 11 a term, so this reaches rounding. */
const TERMS = 16;
const CELLS_PER_OCTAVE = 2;
/** The last terms of a cell that is used, for each unit of 1 + |log tail| / 10. It is the parts' own rounding. */
const MAX_LAST_TERMS = 2e-14;
const LOOKUP_COST = 150;
/** A mixture that costs less gains too little, and one with more atoms has a cell for each. */
const MIN_COST = 1000;
const MAX_ATOMS = 200;

interface Cell {
  readonly middle: number;
  readonly half: number;
  /** Undefined where the series does not converge, as at the end of the support. */
  readonly coefficients?: Float64Array;
}

/** The same law. If it is a mixture of many parts, its tail is read from a table, at a cost that does not grow with them. */
export function withTailTable(law: Distribution): Distribution {
  const gains = law instanceof Mixture && law.cost >= MIN_COST && law.atoms.values.length <= MAX_ATOMS;
  return gains ? new Tabulated(law) : law;
}

/** The logarithm of the tail as Chebyshev series, each made when it is first needed. No cell spans an atom or a kink. */
class Tabulated extends Mixture {
  override readonly cost = LOOKUP_COST;
  private readonly breaks: readonly number[];
  private readonly cells = new Map<number, Cell>();

  constructor(private readonly exact: Mixture) {
    super(exact.parts);
    this.breaks = sortedDistinct([0, ...exact.kinks, ...exact.atoms.values]);
  }

  override tail(x: number): number {
    if (!(x > this.min && x < this.max)) return this.exact.tail(x);
    const [step, stretch] = [Math.floor(CELLS_PER_OCTAVE * Math.log2(x)), countAtMost(this.breaks, x)];
    // Both indices rise with x, so their sum tells the cells apart.
    const { middle, half, coefficients } = this.cells.get(step + stretch) ?? this.tabulate(step, stretch);
    if (!coefficients) return this.exact.tail(x);
    const s = (x - middle) / half;
    let [next, after] = [0, 0];
    for (let k = TERMS - 1; k > 0; k--) {
      const term = coefficients[k] + 2 * s * next - after;
      after = next;
      next = term;
    }
    return Math.min(1, Math.exp(coefficients[0] / 2 + s * next - after));
  }

  private tabulate(step: number, stretch: number): Cell {
    const from = Math.max(2 ** (step / CELLS_PER_OCTAVE), this.breaks[stretch - 1]);
    const to = Math.min(2 ** ((step + 1) / CELLS_PER_OCTAVE), this.breaks[stretch] ?? Infinity);
    const [middle, half] = [from / 2 + to / 2, (to - from) / 2];
    const angles = Array.from({ length: TERMS }, (_, i) => (Math.PI * (i + 0.5)) / TERMS);
    const logs = angles.map((angle) => Math.log(this.exact.tail(middle + half * Math.cos(angle))));
    const coefficients = Float64Array.from(
      angles,
      (_, k) => (2 / TERMS) * logs.reduce((sum, log, i) => sum + (log - logs[0]) * Math.cos(k * angles[i]), 0),
    );
    coefficients[0] += 2 * logs[0];
    const allowed = MAX_LAST_TERMS * (1 - logs[0] / 10);
    const atStart = coefficients.reduce((sum, term, k) => sum + (k % 2 ? -term : term), -coefficients[0] / 2);
    const atEnd = coefficients.reduce((sum, term) => sum + term, -coefficients[0] / 2);
    // A tail never rises, so a drop that the nodes miss shows at an end.
    const misfits = [
      Math.abs(coefficients[TERMS - 1]) + Math.abs(coefficients[TERMS - 2]),
      Math.abs(atStart - Math.log(this.exact.tail(from))) / 4,
      Math.abs(atEnd - Math.log(this.exact.tail(to * (1 - Number.EPSILON)))) / 4,
    ];
    const fits = half > 1e-9 * middle && allowed < Infinity && misfits.every((misfit) => misfit <= allowed);
    const cell = { middle, half, ...(fits && { coefficients }) };
    this.cells.set(step + stretch, cell);
    return cell;
  }
}
