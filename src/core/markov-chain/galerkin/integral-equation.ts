import { gmres } from '../../math/gmres.js';
import { addBlame, type Blame, remainders } from './blame.js';
import { type Exit, emptyReadings, inject, read } from './exits.js';
import { factorCost, type Group, LumpedInverse } from './lumped-inverse.js';
import type { Period } from './period.js';
import { ROUNDING_PER_PERIOD, type Solution } from './solution.js';

/** Factors up to this cost are made for every state at once; past it, an iteration is tried first. */
const CHEAP_FACTORS = 5e7;
const MOST_DIRECT_UNKNOWNS = 5000;
const KRYLOV_STEPS = 60;
const RESTARTS = 8;

/** Each class that the chain cannot leave, and all the other states together. */
function lumpedGroups({ model }: Period, unknown: readonly number[]): Group[] {
  const groups: Group[] = model.chain.classes.flatMap(({ states, stationary }) =>
    stationary && unknown.includes(states[0]) ? [{ states, shares: stationary }] : [],
  );
  const passing = unknown.filter((state) => groups.every(({ states }) => !states.includes(state)));
  return passing.length > 0 ? [...groups, { states: passing, shares: passing.map(() => 1 / passing.length) }] : groups;
}

/** The size of the function on each panel, at each of that panel's coefficients. */
function envelope(field: Float64Array, modes: number): Float64Array {
  const sizes = new Float64Array(field.length);
  for (let start = 0; start < field.length; start += modes) {
    let size = 0;
    for (let a = 0; a < modes; a++) size += Math.abs(field[start + a]);
    sizes.fill(size, start, start + modes);
  }
  return sizes;
}

/** The equations x = K x + b on the solved panels of the states from which ruin is not certain. */
class FixedPoint {
  #inverse: LumpedInverse;
  #exact: boolean;
  readonly #scratch: Float64Array[];
  readonly #unknown: number[];

  constructor(
    private readonly period: Period,
    private readonly certain: readonly boolean[],
  ) {
    this.#scratch = period.emptyFields();
    this.#unknown = certain.flatMap((known, state) => (known ? [] : [state]));
    const lumped = lumpedGroups(period, this.#unknown);
    this.#exact = lumped.length === this.#unknown.length || factorCost(period, this.#unknown.length) < CHEAP_FACTORS;
    this.#inverse = this.#exact ? this.#exactInverse() : new LumpedInverse(period, lumped);
  }

  #exactInverse(): LumpedInverse {
    return new LumpedInverse(
      this.period,
      this.#unknown.map((state) => ({ states: [state], shares: [1] })),
    );
  }

  get inverse(): LumpedInverse {
    return this.#inverse;
  }

  /** Clears what is not an unknown. */
  restrict(field: Float64Array): Float64Array {
    const { size, anchor, modes } = this.period;
    for (const [state, known] of this.certain.entries()) {
      field.fill(0, state * size + (known ? 0 : anchor + modes), (state + 1) * size);
    }
    return field;
  }

  /** The fields of a period that ends in `x`; `withRuin` adds the claims that ruin and the states that must. */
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

  /** Solves x - K x = `right` until, on every panel, the residual is at most `goal` times the size of x or of `unit`. */
  solve(right: Float64Array, goal: number, unit?: Float64Array): { x: Float64Array; converged: boolean } {
    const { modes, work } = this.period;
    const x = right.slice();
    this.#inverse.apply(x);
    let previous = Infinity;
    for (let restart = 0; restart < RESTARTS; restart++) {
      const residual = this.excess(x, false).map((value, i) => right[i] - value);
      const sizes = envelope(unit ?? x, modes).map((size) => size + 1e-303);
      const scaled = residual.map((value, i) => value / sizes[i]);
      const worst = scaled.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      if (worst <= goal || (worst < 1e-12 && worst > previous / 4) || (this.#exact && restart > 0)) {
        return { x, converged: this.#exact ? Number.isFinite(worst) : true };
      }
      if (work.exhausted) break;
      previous = worst;
      const unscale = (vector: Float64Array): Float64Array => {
        const change = vector.map((value, i) => value * sizes[i]);
        this.#inverse.apply(change);
        return change;
      };
      const multiply = (vector: Float64Array): Float64Array => {
        work.spend(2 * KRYLOV_STEPS * vector.length);
        return this.excess(unscale(vector), false).map((value, i) => value / sizes[i]);
      };
      const change = unscale(
        this.#exact ? scaled : gmres(multiply, scaled, Math.max(1e-8, (0.3 * goal) / worst), KRYLOV_STEPS),
      );
      for (let i = 0; i < x.length; i++) x[i] += change[i];
      if (!this.#exact && restart === 3 && this.#canAffordExact()) {
        [this.#exact, this.#inverse] = [true, this.#exactInverse()];
        return this.solve(right, goal, unit);
      }
    }
    return { x, converged: false };
  }

  #canAffordExact(): boolean {
    const { solvedPanels, modes, work } = this.period;
    const states = this.#unknown.length;
    return (
      states * solvedPanels * modes <= MOST_DIRECT_UNKNOWNS && factorCost(this.period, states) < work.remaining / 3
    );
  }
}

/** Hien's integral equation (2.5). Its residual is kept near `goal`, relative to the solution. */
export function solveIntegralEquation(
  period: Period,
  certain: readonly boolean[],
  exits: readonly Exit[],
  starts: number,
  goal: number,
): Solution {
  const equations = new FixedPoint(period, certain);
  const ruinAtOnce = equations.excess(period.emptyFields()[0], true).map((value) => -value);
  const { x } = equations.solve(ruinAtOnce, goal);
  const fields = equations.fieldsOf(x, true).map((field) => field.slice());
  const readings = emptyReadings(starts);
  read(period, exits, fields, readings);

  return {
    readings: [readings],
    fields,
    // The residual and the rounding of one period, summed over all the periods until ruin by the same equations.
    residue(): Float64Array[] {
      const [sizes, residual] = [envelope(x, period.modes), envelope(equations.excess(x, true), period.modes)];
      const source = sizes.map((size, i) => (i % period.modes === 0 ? residual[i] + ROUNDING_PER_PERIOD * size : 0));
      const spread = equations.solve(source, 0.05, source);
      const errors = emptyReadings(starts);
      read(period, exits, equations.fieldsOf(spread.x, false), errors);
      return [errors.values.map((error) => (spread.converged ? 2 * Math.abs(error) : Infinity))];
    },
    blame([weights]): Blame {
      const blame = { panels: new Float64Array(period.mesh.panels.length), range: 0 };
      const firstPeriod = period.emptyFields();
      inject(period, exits, weights, firstPeriod);
      period.carryForward(firstPeriod);
      const visits = equations.restrict(firstPeriod[0]);
      equations.inverse.apply(visits, true);
      const allPeriods = period.emptyFields();
      period.mix(visits, allPeriods[3], true);
      inject(period, exits, weights, allPeriods);
      addBlame(period, allPeriods, remainders(period, fields), blame);
      return blame;
    },
  };
}
