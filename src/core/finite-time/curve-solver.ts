import type { WorkBudget } from '../context.js';
import { DETERMINISTIC_TOLERANCE, SMALLEST_PROBABILITY } from '../estimate.js';
import { hasConstantPremium, type RiskModel } from '../model/risk-model.js';
import { RuinBounds } from './bounds.js';
import { alongCharacteristics } from './characteristics/solver.js';
import { hasKinks, typicalClaim } from './claim-scale.js';
import type { Curve, Goal } from './curve.js';
import { type Evolution, HorizonEvolution } from './galerkin/evolution.js';
import { HIGHEST_SURPLUS } from './galerkin/mesh.js';
import { GalerkinSolver } from './galerkin/solver.js';
import type { Found, Query } from './query.js';
import { Ripple } from './ripple.js';
import { SealSolver } from './seal/solver.js';

export const GALERKIN = 'galerkin';
const CHARACTERISTICS = 'characteristics';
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

/** Claims that are not smooth get this much of Galerkin's method before a fine grid is tried. */
const FIRST_TRY_WORK = 2.5e8;
/** The total of fewer claims than this keeps the grain of their atoms, which only a lattice shows. */
const FEW_CLAIMS = 40;
const FIRST_CLAIMS = 2;
/** A curve that falls below this is steep. */
const STEEP = 1e-25;

/** Ruin curves in time for Poisson arrivals: the one place where a deterministic method is chosen. */
export class CurveSolver {
  readonly bounds: RuinBounds;
  readonly ripple: Ripple;
  readonly #seal: SealSolver | undefined;
  #galerkin: { solver: GalerkinSolver; count: number } | undefined;

  /** @param surplus Rising and distinct. */
  constructor(
    readonly model: RiskModel,
    readonly surplus: readonly number[],
  ) {
    this.bounds = new RuinBounds(model);
    this.ripple = new Ripple(model, typicalClaim(model));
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
    const { model } = this;
    const seal = this.#seal;
    if (seal) keep(SEAL, seal.exactly(open(), tolerance, work.share(0.5)));
    if (hasKinks(model)) {
      const expectedClaims = ({ horizon }: Cell): number => model.arrivals.rate * horizon * model.claims.tail(0);
      const hasFewClaims = (cell: Cell): boolean => expectedClaims(cell) < FEW_CLAIMS;
      const onFineGrid = (cells: readonly Cell[]): void => {
        if (seal) keep(SEAL, seal.byRefinement(cells, tolerance, work.share(0.6)));
        else keep(CHARACTERISTICS, alongCharacteristics(model, cells.filter(hasFewClaims), work.share(0.6)));
      };
      // Interest and premium steps blur the grain, so with them it shows only at a tight tolerance or in the first claims.
      const grainyClaims = seal || tolerance < DETERMINISTIC_TOLERANCE ? FEW_CLAIMS : FIRST_CLAIMS;
      const hasAtoms = goal.isPointwise === true && model.claims.atoms.values.some((value) => value > 0);
      const isGrainy = (cell: Cell): boolean => hasAtoms && expectedClaims(cell) < grainyClaims;
      if (hasAtoms) onFineGrid(open().filter(isGrainy));
      galerkin(Math.min(0.3, FIRST_TRY_WORK / work.remaining));
      onFineGrid(open().filter((cell) => !isGrainy(cell)));
    }
    galerkin(1);
    return curves;
  }

  /** The outputs of a transform or an average in time, which only Galerkin's method gives. */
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
    const count =
      curves.findLastIndex(({ methods }, i) => methods.at(-1) !== BOUND && this.surplus[i] < HIGHEST_SURPLUS / 4) + 1;
    if (count === 0) return;
    if (this.#galerkin?.count !== count) {
      const surplus = this.surplus.slice(0, count);
      const terms = this.#terms(curves.slice(0, count), evolution.times, goal.tolerance);
      this.#galerkin = { solver: new GalerkinSolver(this.model, surplus, terms, this.ripple), count };
    }
    const before = curves.map((curve, i) => goal.allowed(i, curve.values));
    const allowed = (i: number, values: Float64Array): Float64Array =>
      goal.allowed(i, values).map((error, index) => (isSettled(curves[i], index, before[i][index]) ? Infinity : error));
    this.#galerkin.solver.solve(evolution, { ...goal, allowed }, work).forEach(({ values, errors }, i) => {
      const curve = curves[i];
      errors.forEach((error, index) => {
        // A finer mesh has the last word over a coarser one, even if it finds more error.
        const isBetter =
          error < curve.errors[index] && Math.abs(values[index] - curve.values[index]) < curve.errors[index];
        const replaces = curve.methods[index] === GALERKIN ? error < Infinity : isBetter;
        if (!replaces || curve.methods[index] === BOUND) return;
        [curve.values[index], curve.errors[index], curve.methods[index]] = [values[index], error, GALERKIN];
      });
    });
  }

  /** Terms of the polynomials. A high degree pays for a steep or very accurate curve, and less between many kinks. */
  #terms(curves: readonly SolvedCurve[], times: readonly number[], tolerance: number): number {
    const { claims, premium, arrivals, loading } = this.model;
    if (premium.steps.length > 100) return 7;
    // The earliest of many times are there for a quadrature or a quantile, which asks little of them.
    const from = times.length > 24 ? times.length >> 1 : 0;
    const isSteep = curves.some(({ methods }, i) => {
      const earliest = methods.indexOf(GALERKIN, from);
      const isSampled = (curves.length - 1 - i) % Math.ceil(curves.length / 16) === 0;
      if (earliest < 0 || !isSampled || claims.tailClass === 'regularly-varying') return false;
      const [surplus, time] = [this.surplus[i], times[earliest]];
      return this.bounds.lower(surplus, time) < STEEP && this.bounds.upper(surplus, time) < STEEP;
    });
    // A negative loading sends a front through the surpluses, the steeper the more claims it has passed.
    const frontClaims = Math.min(
      arrivals.rate * times[times.length - 1],
      this.surplus[curves.length - 1] / claims.mean,
    );
    const hasFront = loading < 0 && claims.mean < Infinity && frontClaims * loading ** 2 > 1000;
    if (claims.atoms.values.length > 8) return isSteep || hasFront ? 12 : 8;
    if ((isSteep && claims.atoms.values.length === 0) || hasFront) return 18;
    return tolerance > 2e-6 ? 10 : tolerance > 1e-9 ? 12 : 14;
  }
}

export function isSettled({ values, errors }: Curve, index: number, allowed: number): boolean {
  return (
    (errors[index] <= allowed && errors[index] < Infinity) ||
    Math.abs(values[index]) + errors[index] < SMALLEST_PROBABILITY
  );
}

function keep(method: string, found: ReadonlyMap<Cell, Found>): void {
  for (const [{ curve, index }, { value, error }] of found) {
    if (error < curve.errors[index])
      [curve.values[index], curve.errors[index], curve.methods[index]] = [value, error, method];
  }
}
