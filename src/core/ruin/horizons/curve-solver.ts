import type { WorkBudget } from '../../context.js';
import { DETERMINISTIC_TOLERANCE, SMALLEST_PROBABILITY } from '../../estimate.js';
import { MAX_SURPLUS } from '../../fem/mesh.js';
import { typicalClaim } from '../../fem/typical-size.js';
import { alongCharacteristics } from '../../methods/characteristics/solver.js';
import { hasKinks } from '../../methods/claim-scale.js';
import { CrossingSolver } from '../../methods/crossings/solver.js';
import { RuinBounds } from '../../methods/exact/horizon-bounds.js';
import { type Cell, isOpen, isSettled, keep, type SolvedCurve } from '../../methods/generator/cell.js';
import type { Goal } from '../../methods/generator/curve.js';
import { type Evolution, HorizonEvolution, type TimeAverage } from '../../methods/generator/evolution.js';
import { Ripple } from '../../methods/generator/lattice-oscillation.js';
import { polynomialModes } from '../../methods/generator/modes.js';
import { GalerkinSolver } from '../../methods/generator/solver.js';
import { type Problem, STEEP, SteepCells, TILTED } from '../../methods/generator/steep-cells.js';
import { SealSolver } from '../../methods/seal/solver.js';
import { hasConstantPremium, type RiskModel } from '../../model/risk-model.js';

export const GALERKIN = 'galerkin';
const CHARACTERISTICS = 'characteristics';
const CROSSINGS = 'level-crossings';
const SEAL = 'seal-lattice';
export const CLOSED_FORM = 'closed-form';
export const BOUND = 'bounds';

/** For claims that are not smooth, a method gets this much before the next is tried. */
const FIRST_TRY_WORK = 2.5e8;
/** The total of fewer claims than this keeps the grain of their atoms, which only a lattice shows. */
const FEW_CLAIMS = 40;
const FIRST_CLAIMS = 2;
const FEW_SIZES = 8;
const RARE = 1e-12;
/** Up to this many values cost less one by one than on a grid that they share. */
const SHORT_LIST = 30;

function firstTry(work: WorkBudget): WorkBudget {
  return work.share(Math.min(0.3, FIRST_TRY_WORK / work.remaining));
}

/** Ruin curves in time for Poisson arrivals: the one place where a deterministic method is chosen. */
export class CurveSolver implements Problem {
  readonly bounds: RuinBounds;
  readonly ripple: Ripple;
  readonly #seal: SealSolver | undefined;
  readonly #crossings: CrossingSolver | undefined;
  readonly #steep: SteepCells;
  #galerkin: { solver: GalerkinSolver; count: number; takesSteep: boolean } | undefined;

  /** @param surplus Rising and distinct. */
  constructor(
    readonly model: RiskModel,
    readonly surplus: readonly number[],
  ) {
    this.bounds = new RuinBounds(model);
    this.ripple = new Ripple(model, typicalClaim(model));
    this.#crossings = CrossingSolver.suits(model) ? new CrossingSolver(model, this.ripple) : undefined;
    this.#steep = new SteepCells(this);
    this.#seal = model.interestForce === 0 && hasConstantPremium(model) ? new SealSolver(model) : undefined;
  }

  /** Whether ψ has kinks or waves at this point. Many claims blur them. */
  #showsKinks(surplus: number, horizon: number): boolean {
    if (!hasKinks(this.model)) return false;
    if (this.#expectedClaims(horizon) < FEW_CLAIMS) return true;
    return this.ripple.lastsUntil(surplus, horizon);
  }

  /** ψ(u, t) for each surplus at these horizons, which are rising, distinct and above 0. */
  solve(times: readonly number[], goal: Goal, work: WorkBudget): SolvedCurve[] {
    const { tolerance } = goal;
    const open = (): Cell[] => this.#openCells(curves, times, goal);
    const steps = new HorizonEvolution(times, tolerance > 1e-7 ? 3 : 5);
    const curves = this.#unsolved(steps);
    const { model } = this;
    const seal = this.#seal;
    if (seal) keep(SEAL, seal.exactly(open(), tolerance, work.share(0.5)));
    if (hasKinks(model)) {
      // Interest and premium steps blur the grain, so with them it shows only at a tight tolerance or in the first claims.
      const grainyClaims = seal || tolerance < DETERMINISTIC_TOLERANCE ? FEW_CLAIMS : FIRST_CLAIMS;
      const hasAtoms = goal.isPointwise === true && model.claims.atoms.values.some((value) => value > 0);
      const isGrainy = ({ horizon }: Cell): boolean => hasAtoms && this.#expectedClaims(horizon) < grainyClaims;
      const crossings = goal.isPointwise ? this.#crossings : undefined;
      // Crossings cost in proportion to the sizes, so with many Galerkin's method comes first, unless ruin is rare.
      const hasManySizes = model.claims.atoms.values.length > FEW_SIZES;
      const crossesEarly = (cell: Cell): boolean =>
        crossings !== undefined && !seal && (!hasManySizes || this.bounds.upper(cell.surplus, cell.horizon) < RARE);
      const grainy = hasAtoms ? open().filter(isGrainy) : [];
      const late = new Set(grainy.filter((cell) => !crossesEarly(cell)));
      this.#followKinks([...late], tolerance, undefined, work);
      this.#followKinks(
        grainy.filter((cell) => !late.has(cell)),
        tolerance,
        crossings,
        work,
      );
      this.#byGalerkin(curves, steps, this.#steep, goal, work, true);
      // The many terms of a sum are too dear on a fine grid, unless they need it.
      const isWorthGrid = (cell: Cell): boolean => goal.isPointwise || this.#showsKinks(cell.surplus, cell.horizon);
      this.#followKinks(
        open().filter((cell) => !isGrainy(cell) && isWorthGrid(cell)),
        tolerance,
        crossings,
        work,
      );
      if (crossings) keep(CROSSINGS, crossings.solve([...late].filter(isOpen), work.share(0.6)));
    }
    this.#byGalerkin(curves, steps, this.#steep, goal, work);
    return curves;
  }

  #expectedClaims(horizon: number): number {
    return this.model.arrivals.rate * horizon * this.model.claims.tail(0);
  }

  /** The methods that keep kinks sharp. A fine grid serves many cells at once, and is often quick for a few claims. */
  #followKinks(
    cells: readonly Cell[],
    tolerance: number,
    crossings: CrossingSolver | undefined,
    work: WorkBudget,
  ): void {
    const open = (): Cell[] => cells.filter(isOpen);
    const hasFewClaims = ({ horizon }: Cell): boolean => this.#expectedClaims(horizon) < FEW_CLAIMS;
    const onFineGrid = (some: readonly Cell[], budget: WorkBudget): void => {
      if (this.#seal) keep(SEAL, this.#seal.byRefinement(some, tolerance, budget));
      else keep(CHARACTERISTICS, alongCharacteristics(this.model, some.filter(hasFewClaims), budget));
    };
    const isShortList = cells.length <= SHORT_LIST;
    if (crossings && isShortList) {
      onFineGrid(cells.filter(hasFewClaims), firstTry(work));
      const isNearly = ({ curve, index, tolerance }: Cell): boolean =>
        curve.errors[index] < 10 * tolerance * curve.values[index];
      keep(
        CROSSINGS,
        crossings.solve(open(), work.share(open().some((cell) => hasFewClaims(cell) && isNearly(cell)) ? 0.5 : 0.85)),
      );
    }
    onFineGrid(open(), work.share(0.6));
    if (crossings && !isShortList) keep(CROSSINGS, crossings.solve(open(), work.share(0.5)));
  }

  /** The outputs of a transform or an average in time, which only Galerkin's method gives. */
  transform(evolution: TimeAverage, goal: Goal, work: WorkBudget): SolvedCurve[] {
    const curves = this.#unsolved(evolution);
    this.#byGalerkin(curves, evolution, new SteepCells(this, evolution), goal, work);
    return curves;
  }

  /** A first try spends little on the gentle cells, and leaves open what tilting does not settle. */
  #byGalerkin(
    curves: readonly SolvedCurve[],
    evolution: Evolution,
    tilted: SteepCells,
    goal: Goal,
    work: WorkBudget,
    isFirstTry: boolean = false,
  ): void {
    const open = (): Cell[] => this.#openCells(curves, evolution.times, goal);
    const cells = open();
    const steep = tilted.among(cells, goal, work);
    // Tilting is quick, so it goes first, except in a sum, where the larger values say how well it must do.
    if (goal.isPointwise && steep.length > 0) tilted.improve(steep, open, goal, work.share(isFirstTry ? 0.5 : 0.7));
    const gentleWork = isFirstTry ? firstTry(work) : work.share(steep.some(isOpen) ? 0.6 : 1);
    if (cells.length > steep.length) this.#improve(curves, evolution, goal, gentleWork, steep);
    if (steep.length === 0) return;
    if (!goal.isPointwise) tilted.improve(steep, open, goal, work.share(isFirstTry ? 0.5 : 0.8));
    if (!isFirstTry && open().length > 0) this.#improve(curves, evolution, goal, work, undefined);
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
        return [{ curve, row: i, index, surplus: this.surplus[i], horizon, tolerance, allowed: allowed[index] }];
      });
    });
  }

  /** @param steep Cells that get a value, but no finer mesh. Undefined once tilting has failed. */
  #improve(
    curves: readonly SolvedCurve[],
    evolution: Evolution,
    goal: Goal,
    work: WorkBudget,
    steep: readonly Cell[] | undefined,
  ): void {
    const isLeft = curves.map(({ methods }) =>
      methods.map((method) => method === BOUND || (method === TILTED && steep !== undefined)),
    );
    for (const { row, index } of steep ?? []) isLeft[row][index] = true;
    const count = isLeft.findLastIndex((row, i) => row.includes(false) && this.surplus[i] < MAX_SURPLUS / 4) + 1;
    if (count === 0) return;
    const takesSteep = steep === undefined;
    const isNew = this.#galerkin?.count !== count || this.#galerkin.takesSteep !== takesSteep;
    if (!this.#galerkin || isNew) {
      const surplus = this.surplus.slice(0, count);
      const isSteep = this.#isSteep(isLeft.slice(0, count), evolution.times);
      const terms = polynomialModes(this.model, goal.tolerance, {
        isSteep,
        hasFront: this.#hasFront(surplus[count - 1], evolution.times),
      });
      this.#galerkin = { solver: new GalerkinSolver(this.model, surplus, terms, this.ripple), count, takesSteep };
    }
    const before = curves.map((curve, i) => goal.allowed(i, curve.values));
    const isDone = (i: number, index: number): boolean =>
      isLeft[i][index] || isSettled(curves[i], index, before[i][index]);
    const allowed = (i: number, values: Float64Array): Float64Array =>
      goal.allowed(i, values).map((error, index) => (isDone(i, index) ? Infinity : error));
    this.#galerkin.solver.solve(evolution, { ...goal, allowed }, work).forEach(({ values, errors }, i) => {
      const curve = curves[i];
      errors.forEach((error, index) => {
        // A finer mesh has the last word over a coarser one, even if it finds more error.
        const isBetter =
          error < curve.errors[index] && Math.abs(values[index] - curve.values[index]) < curve.errors[index];
        const replaces =
          curve.methods[index] === GALERKIN ? error < (isNew ? curve.errors[index] : Infinity) : isBetter;
        if (!replaces || curve.methods[index] === BOUND) return;
        // Noise must not pass for the size of a steep value, on which the error allowed to others may depend.
        const noise = isLeft[i][index] && error > Math.abs(values[index]) ? values[index] : 0;
        curve.values[index] = values[index] - noise;
        [curve.errors[index], curve.methods[index]] = [error + Math.abs(noise), GALERKIN];
      });
    });
  }

  #isSteep(isLeft: readonly boolean[][], times: readonly number[]): boolean {
    // The earliest of many times are there for a quadrature or a quantile, which asks little of them.
    const from = times.length > 24 ? times.length >> 1 : 0;
    return isLeft.some((row, i) => {
      const earliest = row.indexOf(false, from);
      const isSampled = (isLeft.length - 1 - i) % Math.ceil(isLeft.length / 16) === 0;
      if (earliest < 0 || !isSampled || this.model.claims.tailClass === 'regularly-varying') return false;
      const [surplus, time] = [this.surplus[i], times[earliest]];
      return this.bounds.lower(surplus, time) < STEEP && this.bounds.upper(surplus, time) < STEEP;
    });
  }

  /** A negative loading sends a front through the surpluses, the steeper the more claims it has passed. */
  #hasFront(highest: number, times: readonly number[]): boolean {
    const { claims, arrivals, loading } = this.model;
    const frontClaims = Math.min(arrivals.rate * times[times.length - 1], highest / claims.mean);
    return loading < 0 && claims.mean < Infinity && frontClaims * loading ** 2 > 1000;
  }
}
