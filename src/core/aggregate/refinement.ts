// Chooses the lattices for one range of amounts, and refines them until the row that set the range is answered.

import type { WorkBudget } from '../context.js';
import { commonSpan } from '../math/lattice.js';
import { countAtMost } from '../math/numbers.js';
import { type Curve, exactCurve, roundedCurve, SmoothCurve, widthOf } from './curves.js';
import { inversionWork } from './inversion.js';
import {
  type Discretisation,
  LatticeLaw,
  MARGIN_STEPS,
  periodFor,
  STOP_LOSS,
  TAIL,
  type Window,
} from './lattice-law.js';
import { Roughness } from './roughness.js';
import { BELOW_ORIGIN } from './tilt.js';
import { LOG_OMITTED, type Total } from './total.js';

export interface Goal {
  readonly reach: number;
  readonly tolerance: number;
  readonly withLines: boolean;
  /** Whether the tolerance is on an amount. Otherwise it is on the tail there. */
  readonly isQuantile: boolean;
  /** Takes what it can from a curve. Gives the amount at which it needs a better one, if any. */
  read(curve: Curve): number | undefined;
}

/** The first lattice is only compared with. The second meets 1e-6 for most claims with a density. */
const FIRST_CELLS = 260 - MARGIN_STEPS;
/** Just under powers of two. Rounding and aliasing together are then about 1e-10 and 1e-12 of the tail. */
const [SHORT_PADDING, LONG_PADDING] = [1.95, 3.9];
/** An exact lattice of up to this many cells takes some tens of milliseconds. Beside a density it takes ten times that. */
const CHEAP_CELLS = 1 << 16;
/** By this many cells, a finer lattice has stopped lowering the allowance for jumps. */
const MAX_CELLS_BESIDE_JUMPS = 4096;
/** The period times the sources and lines, for about 400 MB at most. */
const MAX_POINTS = 1 << 23;
const MAX_PERIOD = 1 << 22;
/** Beside atoms, densities need this many steps between two atoms for the lattices to see what happens there. */
const MIN_STEPS_PER_SPAN = 8;

/** Beyond about this density a rule has no error left to show, and it only varies. */
const MAX_DENSITY = 2.5;

function windowOf(total: Total, { reach, tolerance, withLines }: Goal): Window {
  const origin = total.lowerLimit(BELOW_ORIGIN);
  const capError = origin > 0 ? 1e-3 * tolerance : 0;
  const others = origin > 0 ? Math.min(reach, total.lowerLimit(capError)) : 0;

  const padding = tolerance < 1e-8 ? LONG_PADDING : SHORT_PADDING;
  return { origin, reach, cap: reach - others, capError, padding, withLines, logOmitted: LOG_OMITTED };
}

/** The span of the atoms that matter, or whether there are any if they have none. */
function spanOf({ book }: Total, cap: number): number | boolean {
  if (book.interestForce > 0) return false;
  // The lattice reaches a margin beyond the cap, which is less than the cap itself.
  const near = book.claims.flatMap(({ atoms: { values } }) =>
    Array.from(values.subarray(values[0] === 0 ? 1 : 0, countAtMost(values, 2 * cap))),
  );
  if (near.length > 0) return commonSpan(near) ?? true;
  return book.claims.every(({ continuousShare }) => continuousShare === 0) && cap;
}

export function refine(total: Total, goal: Goal, work: WorkBudget): void {
  new Refinement(total, goal, work).run();
}

class Refinement {
  #window: Window;

  readonly #span: number | undefined;
  readonly #hasJumps: boolean;
  readonly #isDiscrete: boolean;

  constructor(
    private readonly total: Total,
    private readonly goal: Goal,
    private readonly work: WorkBudget,
  ) {
    this.#window = windowOf(total, goal);

    const span = spanOf(total, this.#window.cap);
    this.#span = typeof span === 'number' ? span : undefined;
    this.#hasJumps = span !== false;
    this.#isDiscrete = total.book.claims.every(({ continuousShare }) => continuousShare === 0);
  }

  run(): void {
    for (const window of this.#windows()) {
      this.#window = window;
      if (this.#solve() !== 'rounding') return;
    }
  }

  /** The plain window, then dearer ones for a tail that is lost in its rounding. */
  *#windows(): Generator<Window> {
    const { total, goal } = this;
    yield this.#window;
    const plain = { ...this.#window, padding: LONG_PADDING };
    // First as little of a factor is left out as tails of 1e-100 allow, then all but nothing.
    for (const logOmitted of total.hasRule ? [-280, -700] : [LOG_OMITTED]) {
      const byClaim: Window[] = goal.withLines ? [] : [{ ...plain, logOmitted, split: 'by-largest-claim' }];
      const whole = { origin: 0, cap: goal.reach, capError: 0 };
      const byFactor: Window[] = total.hasOneRule ? [{ ...plain, ...whole, logOmitted, split: 'by-factor' }] : [];
      const isHeavy = total.book.claims.some(({ law }) => law.mgfLimit === 0);
      if (!total.hasRule || isHeavy) yield { ...plain, logOmitted };
      yield* isHeavy ? [...byClaim, ...byFactor] : [...byFactor, ...byClaim];
    }
  }

  /** Says what stopped it short of the goal, if anything. */
  #solve(): 'rounding' | 'work' | undefined {
    const length = this.goal.reach - this.#window.origin;
    const alignedStep = this.#span && this.#span / (this.#isDiscrete ? 1 : MIN_STEPS_PER_SPAN);
    const isCheap =
      alignedStep &&
      length / alignedStep <= CHEAP_CELLS / (this.#isDiscrete ? 1 : 8) &&
      this.#window.split !== 'by-largest-claim';
    if (isCheap) return this.#aligned(alignedStep, length);
    for (const curve of this.#smoothCurves(length / FIRST_CELLS, length, 'matched')) {
      const amount = this.goal.read(curve);
      if (amount === undefined) return undefined;
      const [fine] = curve.laws;
      const seen = curve.discretisationError(TAIL, amount) + fine.error(TAIL, amount);
      const jumpsMatter = this.#hasJumps && widthOf(curve.bracket(TAIL, amount)) > 4 * seen;
      if (alignedStep && (jumpsMatter || fine.step < 4 * alignedStep) && this.#affords(length / alignedStep, 2)) {
        return this.#aligned(alignedStep, length);
      }
      if (jumpsMatter && length / fine.step > MAX_CELLS_BESIDE_JUMPS) {
        const stopLoss = curve.bracket(STOP_LOSS, amount);
        const isLast = !this.#affords(length / fine.step, 64);
        if (isLast || !(widthOf(stopLoss) > this.goal.tolerance * stopLoss.value)) return this.#rounded(curve);
      } else if (!jumpsMatter && this.#isLostInRounding(curve, amount)) return 'rounding';
    }
    return 'work';
  }

  #aligned(step: number, length: number): 'rounding' | 'work' | undefined {
    if (this.#isDiscrete) {
      for (let density = 1.5; ; density *= 1.5) {
        const law = this.#law({ step, rounding: 'nearest', density });
        const check = this.total.hasRule
          ? this.#law({ step, rounding: 'nearest', density: density / 1.25 })
          : undefined;
        const amount = this.goal.read(exactCurve(law, this.#range, check));
        if (amount === undefined) return undefined;
        const ruleError = check ? Math.abs(check.value(TAIL, amount) - law.value(TAIL, amount)) : 0;
        if (!(ruleError > law.error(TAIL, amount))) return 'rounding';
        if (!this.#affords(length / step, 4 * density)) return 'work';
      }
    }
    const halvings = Math.max(0, Math.ceil(Math.log2((FIRST_CELLS * step) / length)));
    for (const curve of this.#smoothCurves(step / 2 ** halvings, length, 'aligned')) {
      const amount = this.goal.read(curve);
      if (amount === undefined) return undefined;
      if (this.#isLostInRounding(curve, amount)) return 'rounding';
    }
    return 'work';
  }

  /** The bounds close in with the first power of the step, so their width says how far to go. */
  #rounded(smooth: Curve): 'work' | undefined {
    const { reach, tolerance } = this.goal;
    const window = { ...this.#window, origin: 0, cap: reach, capError: 0 };
    for (let cells = 64 * FIRST_CELLS; this.#affords(cells, 2); ) {
      const [down, up] = (['down', 'up'] as const).map((rounding) =>
        this.#law({ step: reach / cells, rounding, density: 2 }, window),
      );
      const curve = roundedCurve(down, up, smooth);
      const amount = this.goal.read(curve);
      if (amount === undefined) return undefined;
      const tail = curve.bracket(TAIL, amount);
      let most = 1;
      while (this.#affords(2 * most * cells, 2)) most *= 2;
      // Between sparse atoms the bounds meet all at once, but then the smoothed curve is far off.
      if (widthOf(tail) > 4 * most * widthOf(smooth.bracket(TAIL, amount))) break;
      const excess = this.goal.isQuantile ? 0 : widthOf(tail) / (2 * tolerance * tail.value);
      cells *= Math.max(2, Math.min(most, 2 ** Math.min(6, Math.max(1, Math.ceil(Math.log2(excess || 1))))));
    }
    return 'work';
  }

  *#smoothCurves(firstStep: number, length: number, rounding: 'matched' | 'aligned'): Generator<SmoothCurve> {
    const { total, goal, work } = this;
    let [step, density] = [firstStep, 1];
    if (!this.#affords(length / step, 3)) return;
    let coarse = this.#law({ step, rounding, density });
    do {
      // The rule for a shared factor is refined too, so that the difference shows its error.
      [step, density] = [step / 2, Math.min(density * 1.25, MAX_DENSITY + 0.1 * density)];
      const fine = this.#law({ step, rounding, density });
      const roughness = new Roughness(total, step, goal.reach, rounding === 'aligned', work);
      const [before, tail] = [fine.value(TAIL, goal.reach - 8 * step), fine.value(TAIL, goal.reach)];
      const tailLength = Math.min(length, (8 * step * Math.abs(tail)) / Math.abs(before - tail) || length);
      yield new SmoothCurve(fine, coarse, {
        ...this.#range,
        roughness,
        smoothsJumps: this.#hasJumps && rounding === 'matched',
        tolerance: goal.tolerance,
        resolution: 0.4 * goal.tolerance * (goal.isQuantile ? goal.reach / 2 : tailLength),
      });
      coarse = fine;
    } while (this.#affords((2 * length) / step, (total.hasRule ? density : 1) * (rounding === 'aligned' ? 2 : 1)));
  }

  /** Whether a finer lattice would not help. One of fewer cells than this may be holding the tilt back. */
  #isLostInRounding(curve: SmoothCurve, amount: number): boolean {
    const [fine, coarse] = curve.laws;
    return [TAIL, STOP_LOSS].some((quantity) => {
      const [error, before] = [fine.error(quantity, amount), coarse.error(quantity, amount)];
      const isStuck = !(error < before / 2) && !(curve.discretisationError(quantity, amount) > 10 * before);
      const value = fine.value(quantity, amount);
      return isStuck && value < Infinity && !(error < 0.3 * this.goal.tolerance * value);
    });
  }

  get #range(): Pick<Curve, 'from' | 'to'> {
    return { from: this.#window.origin, to: this.goal.reach };
  }

  #law(discretisation: Discretisation, window: Window = this.#window): LatticeLaw {
    return new LatticeLaw(this.total, window, discretisation, this.work);
  }

  #affords(cells: number, laws: number): boolean {
    const { total, goal } = this;
    const [size, lines] = [periodFor(cells + MARGIN_STEPS, this.#window), goal.withLines ? total.book.lines.length : 0];
    const arrays = total.sources.length * (lines > 0 ? 2 : 1) + 3 * lines;
    const cost = inversionWork(total.counts(), { size, lines });
    return size <= MAX_PERIOD && size * arrays <= 4 * MAX_POINTS && laws * cost <= this.work.remaining;
  }
}
