import type { WorkBudget } from '../context.js';
import { SMALLEST_PROBABILITY } from '../estimate.js';
import { hasConstantPremium, type RiskModel } from '../model/risk-model.js';
import { RuinBounds } from './bounds.js';
import type { Curve, Goal } from './curve.js';
import { type Evolution, HorizonEvolution } from './galerkin/evolution.js';
import { GalerkinSolver } from './galerkin/solver.js';
import { type Found, type Query, SealSolver } from './seal/solver.js';

export const GALERKIN = 'galerkin';
const SEAL = 'seal-lattice';
export const CLOSED_FORM = 'closed-form';
export const BOUND = 'bounds';

export interface SolvedCurve extends Curve {
  readonly methods: string[];
}

interface Cell extends Query {
  readonly curve: SolvedCurve;
  readonly index: number;
}

/** Where Seal's formula is there to take over, claims that are not smooth get this much of Galerkin's method first. */
const FIRST_TRY_WORK = 2.5e8;

/** Ruin curves in time for Poisson arrivals: the one place where a deterministic method is chosen. */
export class CurveSolver {
  readonly bounds: RuinBounds;
  readonly #seal: SealSolver | undefined;
  #galerkin: { solver: GalerkinSolver; count: number } | undefined;

  /** @param surplus Rising and distinct. */
  constructor(
    readonly model: RiskModel,
    readonly surplus: readonly number[],
  ) {
    this.bounds = new RuinBounds(model);
    this.#seal = model.interestForce === 0 && hasConstantPremium(model) ? new SealSolver(model) : undefined;
  }

  /** ψ(u, t) for each surplus at these horizons, which are rising, distinct and above 0. */
  solve(times: readonly number[], goal: Goal, work: WorkBudget): SolvedCurve[] {
    const { tolerance } = goal;
    const open = (): Cell[] => this.#openCells(curves, times, goal);
    const steps = new HorizonEvolution(times, tolerance > 1e-7 ? 3 : 5);
    const curves = this.#unsolved(steps);
    const galerkin = (share: number): void => {
      if (open().length > 0) this.#improve(curves, steps, goal, work.share(Math.min(1, share)));
    };
    const seal = this.#seal;
    if (!seal) {
      galerkin(1);
      return curves;
    }
    const { atoms, kinks } = this.model.claims;
    keep(seal.exactly(open(), tolerance, work.share(0.5)));
    galerkin(atoms.values.length + kinks.length > 0 ? Math.min(0.3, FIRST_TRY_WORK / work.remaining) : 0.8);
    keep(seal.byRefinement(open(), tolerance, work.share(0.5)));
    galerkin(1);
    return curves;
  }

  /** The outputs of a transform in time, which only Galerkin's method gives. */
  transform(evolution: Evolution, goal: Goal, work: WorkBudget): SolvedCurve[] {
    const curves = this.#unsolved(evolution);
    if (curves.some(({ methods }) => methods.includes(GALERKIN))) this.#improve(curves, evolution, goal, work);
    return curves;
  }

  /** Nothing is known yet, except where the probability underflows or the surplus stays at 0. */
  #unsolved(evolution: Evolution): SolvedCurve[] {
    const { times } = evolution;
    const { arrivals, claims, premium } = this.model;
    // The first horizon that does not underflow only rises with the surplus.
    let first = 0;
    return this.surplus.map((surplus) => {
      if (surplus === 0 && premium.steps[0].rate === 0) {
        const values = Float64Array.from(times, (_, i) => evolution.atFirstClaim(arrivals.rate * claims.tail(0), i));
        return { values, errors: values.map((value) => 1e-14 * value), methods: times.map(() => CLOSED_FORM) };
      }
      while (first < times.length && this.bounds.underflows(surplus, times[first])) first++;
      return {
        values: new Float64Array(times.length),
        errors: new Float64Array(times.length).fill(Infinity).fill(SMALLEST_PROBABILITY / 2, 0, first),
        methods: new Array(times.length).fill(GALERKIN).fill(BOUND, 0, first),
      };
    });
  }

  #openCells(curves: readonly SolvedCurve[], times: readonly number[], goal: Goal): Cell[] {
    return curves.flatMap((curve, i) => {
      const allowed = goal.allowed(i, curve.values);
      return times.flatMap((horizon, index) => {
        if (isSettled(curve, index, allowed[index])) return [];
        const tolerance = allowed[index] / Math.abs(curve.values[index]) || goal.tolerance;
        return [{ curve, index, surplus: this.surplus[i], horizon, tolerance }];
      });
    });
  }

  #improve(curves: readonly SolvedCurve[], evolution: Evolution, goal: Goal, work: WorkBudget): void {
    const count = curves.findLastIndex(({ methods }) => methods.at(-1) !== BOUND) + 1;
    if (this.#galerkin?.count !== count) {
      const surplus = this.surplus.slice(0, count);
      const terms = this.#terms(curves.slice(0, count), evolution.times, goal.tolerance);
      this.#galerkin = { solver: new GalerkinSolver(this.model, surplus, terms), count };
    }
    const before = curves.map((curve, i) => goal.allowed(i, curve.values));
    const allowed = (i: number, values: Float64Array): Float64Array =>
      goal.allowed(i, values).map((error, index) => (isSettled(curves[i], index, before[i][index]) ? Infinity : error));
    this.#galerkin.solver.solve(evolution, { ...goal, allowed }, work).forEach(({ values, errors }, i) => {
      const curve = curves[i];
      errors.forEach((error, index) => {
        // A finer mesh has the last word over a coarser one, even if it finds more error.
        const replaces = curve.methods[index] === GALERKIN ? error < Infinity : error < curve.errors[index];
        if (!replaces || curve.methods[index] === BOUND) return;
        [curve.values[index], curve.errors[index], curve.methods[index]] = [values[index], error, GALERKIN];
      });
    });
  }

  /** Terms of the polynomials. A high degree pays for a steep or very accurate curve, and not between many atoms. */
  #terms(curves: readonly SolvedCurve[], times: readonly number[], tolerance: number): number {
    const { atoms, tailClass } = this.model.claims;
    if (atoms.values.length > 8) return 8;
    const earliest = curves[curves.length - 1].methods.indexOf(GALERKIN);
    const mayBeSteep = tailClass !== 'regularly-varying' && atoms.values.length === 0 && earliest >= 0;
    if (mayBeSteep && this.bounds.upper(this.surplus[curves.length - 1], times[earliest]) < 1e-20) return 18;
    return tolerance > 2e-6 ? 10 : tolerance > 1e-9 ? 12 : 14;
  }
}

function isSettled({ values, errors }: Curve, index: number, allowed: number): boolean {
  return errors[index] <= allowed || Math.abs(values[index]) + errors[index] < SMALLEST_PROBABILITY;
}

function keep(found: ReadonlyMap<Cell, Found>): void {
  for (const [{ curve, index }, { value, error }] of found) {
    if (error < curve.errors[index])
      [curve.values[index], curve.errors[index], curve.methods[index]] = [value, error, SEAL];
  }
}
