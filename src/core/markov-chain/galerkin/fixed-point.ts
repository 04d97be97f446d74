import { gmres } from '../../math/gmres.js';
import { factorCost, type Group, LumpedInverse } from './lumped-inverse.js';
import type { Period } from './period.js';

/** Factors are made at once if they cost no more than this and so many periods; else when iterating has cost as much. */
const CHEAP_FACTORS = 2e7;
const CHEAP_FACTORS_IN_PERIODS = 250;
/** Dense factors of so many take 200 MB. */
const MAX_FACTORED_UNKNOWNS = 5000;
/** Each step is made orthogonal to those before, which past this costs more than a period. */
const KRYLOV_STEPS = 80;
/** With a relative residual below this, a solution's sizes are good enough to scale by. */
const SIZES_KNOWN = 0.2;
/** Below this a residual that has stopped falling is rounding. */
const STAGNATION = 1e-12;

/** The size of the function on each element, at each of that element's coefficients. */
export function envelope(field: Float64Array, modes: number, least: number = 0): Float64Array {
  const sizes = new Float64Array(field.length);
  for (let start = 0; start < field.length; start += modes) {
    let size = least;
    for (let a = 0; a < modes; a++) size += Math.abs(field[start + a]);
    sizes.fill(size, start, start + modes);
  }
  return sizes;
}

/** Ever finer groupings of the states: by the class that the chain cannot leave, then one by one. */
function groupings({ model }: Period, unknown: readonly number[]): Group[][] {
  const lumped: Group[] = model.chain.classes.flatMap(({ states, stationary }) =>
    stationary && unknown.includes(states[0]) ? [{ states, shares: stationary }] : [],
  );
  const passing = unknown.filter((state) => lumped.every(({ states }) => !states.includes(state)));
  if (passing.length > 0) lumped.push({ states: passing, shares: passing.map(() => 1 / passing.length) });
  const single = unknown.map((state) => ({ states: [state], shares: [1] }));
  return lumped.length < single.length ? [lumped, single] : [single];
}

/**
 * The equations x = K x + b on the solved elements of the states from which ruin is not certain. They are solved by
 * GMRES on values scaled element by element, for relative accuracy, with the best inverse that is worth its cost.
 */
export class FixedPoint {
  #inverse?: LumpedInverse;
  /** Groupings that are better than the one in use. */
  readonly #better: Group[][];
  readonly #scratch: Float64Array[];
  #exact = false;

  constructor(
    private readonly period: Period,
    private readonly certain: readonly boolean[],
  ) {
    this.#scratch = period.emptyFields();
    const unknown = certain.flatMap((known, state) => (known ? [] : [state]));
    this.#better = groupings(period, unknown);
    this.#improveInverse(CHEAP_FACTORS + CHEAP_FACTORS_IN_PERIODS * period.cost);
  }

  /** Whether the equations are solved by elimination, so that only rounding is left. */
  get isDirect(): boolean {
    return this.#exact;
  }

  #improveInverse(worth: number): void {
    const { period } = this;
    const best = this.#better.findLastIndex(
      ({ length }) =>
        length * period.solvedElements * period.modes <= MAX_FACTORED_UNKNOWNS &&
        factorCost(period, length) <= Math.min(worth, period.work.remaining / 2),
    );
    if (best < 0) return;
    this.#inverse = new LumpedInverse(period, this.#better[best]);
    this.#better.splice(0, best + 1);
    this.#exact = this.#better.length === 0;
  }

  /** Clears what is not an unknown. */
  restrict(field: Float64Array): Float64Array {
    const { size, anchor, modes } = this.period;
    for (const [state, known] of this.certain.entries()) {
      field.fill(0, state * size + (known ? 0 : anchor + modes), (state + 1) * size);
    }
    return field;
  }

  /** The fields of a period that ends in `x`, until the next call. `withRuin` adds the claims and states that ruin. */
  fieldsOf(x: Float64Array, withRuin: boolean): Float64Array[] {
    const { size, modes } = this.period;
    const fields = this.#scratch;
    fields[0].set(x);
    for (const [state, known] of this.certain.entries()) {
      if (known && withRuin) for (let i = 0; i < size; i += modes) fields[0][state * size + i] = 1;
    }
    this.period.throughStages(fields, withRuin);
    return fields;
  }

  /** x - K x, less b if `withRuin`. */
  excess(x: Float64Array, withRuin: boolean): Float64Array {
    const result = new Float64Array(x.length);
    this.period.mix(this.fieldsOf(x, withRuin)[3], result);
    for (let i = 0; i < x.length; i++) result[i] = x[i] - result[i];
    return this.restrict(result);
  }

  #transposedExcess(x: Float64Array): Float64Array {
    const moments = this.#scratch;
    for (const field of moments) field.fill(0);
    this.period.mix(x, moments[3], true);
    this.period.carryForward(moments);
    return this.restrict(x.map((value, i) => value - moments[0][i]));
  }

  /** One cycle of GMRES for the equations or their transpose, where the solution is about as large as `sizes`. */
  #cycle(right: Float64Array, sizes: Float64Array, reduction: number, transposed: boolean): Float64Array {
    const { work, cost } = this.period;
    const units = transposed ? sizes.map((size) => 1 / size) : sizes;
    const precondition = (scaled: Float64Array): Float64Array => {
      const x = new Float64Array(scaled.length);
      for (let i = 0; i < x.length; i++) x[i] = scaled[i] * units[i];
      this.#inverse?.apply(x, sizes, transposed);
      return x;
    };
    let steps = 0;
    const multiply = (scaled: Float64Array): Float64Array => {
      work.spend((20 + 3 * steps++) * scaled.length);
      const x = precondition(scaled);
      const product = transposed ? this.#transposedExcess(x) : this.excess(x, false);
      for (let i = 0; i < x.length; i++) product[i] /= units[i];
      return product;
    };
    const most = Math.min(KRYLOV_STEPS, Math.max(3, work.remaining / (4 * cost)));
    return precondition(
      gmres(
        multiply,
        right.map((value, i) => value / units[i]),
        reduction,
        most,
      ),
    );
  }

  #eliminate(right: Float64Array, transposed: boolean): Float64Array {
    const x = right.slice();
    this.#inverse?.apply(x, new Float64Array(x.length).fill(1), transposed);
    return x;
  }

  /** Roughly how many periods add their errors to the entry `at` of a solution with these sizes. */
  periodsAdded(sizes: Float64Array, at: number): number {
    const sums = this.restrict(sizes.map((size, i) => (i % this.period.modes === 0 ? size : 0)));
    this.#inverse?.apply(sums, sizes);
    return Math.max(
      ...this.certain.map(
        (_, state) => Math.abs(sums[state * this.period.size + at]) / sizes[state * this.period.size + at],
      ),
    );
  }

  /** Improves `x` until on every element the residual of x - K x = `right` is at most `goal` times the sizes in `measure`. */
  solve(
    right: Float64Array,
    x: Float64Array,
    goal: number,
    measure: Float64Array | ((x: Float64Array) => Float64Array),
  ): boolean {
    const sizesAreFinal = measure instanceof Float64Array;
    const { work } = this.period;
    const available = work.remaining;
    let [beforeCycle, plainSteps] = [Infinity, 0];
    while (!this.#exact) {
      const [residual, sizes] = [this.excess(x, false), sizesAreFinal ? measure : measure(x)];
      let worst = 0;
      for (let i = 0; i < x.length; i++) {
        residual[i] = right[i] - residual[i];
        worst = Math.max(worst, Math.abs(residual[i]) / sizes[i]);
      }
      work.spend(30 * x.length);
      const stalled = worst > beforeCycle / 4;
      if (worst <= goal || (stalled && worst < STAGNATION)) return true;
      if (work.remaining <= available / 2 || !(worst < Infinity || residual.every(Number.isFinite))) return false;
      // Plain periods find the sizes that GMRES needs, and carry on where it stalls on a long drift.
      if (stalled) plainSteps = 2 * KRYLOV_STEPS;
      const plain = plainSteps-- > 0 || (worst > SIZES_KNOWN && !sizesAreFinal);
      const change = plain ? residual : this.#cycle(residual, sizes, Math.max(1e-9, (0.3 * goal) / worst), false);
      for (let i = 0; i < x.length; i++) x[i] += change[i];
      beforeCycle = plain ? Infinity : worst;
      if (!plain || plainSteps % KRYLOV_STEPS === 0) this.#improveInverse(1.5 * (available - work.remaining));
    }
    x.set(this.#eliminate(right, false));
    return x.every(Number.isFinite);
  }

  /** Roughly, the x with x - Kᵀ x = `right`. `sizes` are those of the solution that it is to be multiplied by. */
  solveTransposed(right: Float64Array, sizes: Float64Array): Float64Array {
    if (this.#exact) return this.#eliminate(right, true);
    const x = new Float64Array(right.length);
    const norm = (vector: Float64Array): number =>
      vector.reduce((sum, value, i) => sum + Math.abs(value) * sizes[i], 0);
    for (let cycle = 0, residual = right; cycle < 3 && norm(residual) > 0.1 * norm(right); cycle++) {
      const change = this.#cycle(residual, sizes, 0.01, true);
      for (let i = 0; i < x.length; i++) x[i] += change[i];
      residual = this.#transposedExcess(x).map((value, i) => right[i] - value);
    }
    return x;
  }
}
