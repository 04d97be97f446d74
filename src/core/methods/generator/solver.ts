import type { WorkBudget } from '../../context.js';
import { hasKinks } from '../../distributions/distribution.js';
import { solveAdaptively } from '../../fem/adaptive.js';
import { errorFromDifference, totalError } from '../../fem/error-budget.js';
import { JumpBlocks } from '../../fem/jump-blocks.js';
import type { Mesh } from '../../fem/mesh.js';
import { assemble, HessenbergOperator, type Term } from '../../fem/operator.js';
import { DROPPED_MODES, Space } from '../../fem/space.js';
import type { RiskModel } from '../../model/risk-model.js';
import type { Curve, Goal } from './curve.js';
import { type Equation, type Generator, ruinEquation } from './equation.js';
import type { Evolution } from './evolution.js';
import { type OutputReading, Refiner } from './marking.js';
import { Mesher } from './mesher.js';
import { evolve, type Solution } from './solution.js';
import { NO_TILT, type Tilt } from './tilts.js';
import { FineStructure } from './unresolved.js';
import type { WarmStart } from './warm-start.js';

// For Poisson arrivals, ψ(u, t) solves the backward equation (Asmussen and Albrecher 2010)
//
//   ∂ψ/∂t = (c(u) + δu) ∂ψ/∂u + λ (E ψ(u - X, t) - ψ(u, t)),   with ψ = 1 for u < 0 and ψ(u, 0) = 0 otherwise.
//
// This is the method of lines: discontinuous Galerkin in the surplus, and an `Evolution` in time. Verified against closed
// forms, Seal's formula and simulation.

/** The relative error of the tail's table, 3e-13, with room for the sums over it. */
const ROUNDING = 4e-12;
/** These keep the matrices of one request below about 150 MB. */
const [MAX_ELEMENTS, MAX_ENTRIES] = [700, 7e6];

/** The best solution on one mesh, and the values of those that check it. Each has one more thing worse than the one before. */
interface CheckedSolution {
  readonly best: Solution;
  readonly withFewerModes: Float64Array;
  readonly withRougherSteps: Float64Array;
  readonly withShorterMesh: Float64Array;
}

/** Solves for ψ on a mesh that it refines until the goal is met. A later call starts from the mesh of the one before. */
export class GalerkinSolver {
  readonly #mesher: Mesher;
  readonly #claims: JumpBlocks;
  readonly #terms: readonly Term[];
  readonly #fineStructure: FineStructure;
  #mesh: Mesh;

  /**
   * @param surplus Rising.
   * @param tilt With one, the curves and their goal are those of the tilted ψ.
   * @param warmStart Only without a tilt, on which the blocks depend.
   */
  constructor(
    private readonly model: RiskModel,
    private readonly surplus: readonly number[],
    private readonly modes: number,
    private readonly tilt: Tilt = NO_TILT,
    equation: Equation = ruinEquation,
    private readonly warmStart?: WarmStart,
  ) {
    this.#mesher = new Mesher(model, surplus);
    const { finest } = this.#mesher;
    this.#mesh = warmStart?.mesh(model, modes, finest) ?? [];
    this.#claims =
      warmStart?.blocks(model, modes, finest) ?? new JumpBlocks(model.claims, modes, finest, tilt.exponent);
    this.#fineStructure = new FineStructure(model, tilt !== NO_TILT);
    this.#terms = equation(model, this.#claims, tilt);
  }

  /** A curve for each surplus. Its errors are infinite if the budget does not pay for one solution. */
  solve(evolution: Evolution, wanted: Goal, work: WorkBudget): Curve[] {
    // A goal within rounding is loosened to what can be told from it.
    const slack = Math.max(1, (4 * ROUNDING) / wanted.tolerance);
    const tolerance = slack * wanted.tolerance;
    const goal: Goal = { tolerance, allowed: (i, values) => wanted.allowed(i, values).map((error) => slack * error) };
    const refiner = new Refiner(this.#mesher, evolution, tolerance, this.tilt !== NO_TILT);
    const readings = solveAdaptively<Mesh, CheckedSolution, OutputReading>(
      {
        tolerance,
        solve: (mesh) => this.#solveOn(mesh, evolution, work),
        estimate: (solution) => this.#estimate(solution, evolution, goal),
        refine: ({ best }, open, progress) => refiner.refine(best, open, progress),
      },
      this.#mesher.first(evolution, tolerance, this.#mesh),
      work,
    );
    const outputs = evolution.times.length;
    const values = new Float64Array(this.surplus.length * outputs);
    const errors = values.map(() => Infinity);
    readings?.forEach((reading, cell) => {
      values[cell] = reading.value;
      errors[cell] = totalError(reading, tolerance);
    });
    return this.surplus.map((_, i) => ({
      values: values.subarray(i * outputs, (i + 1) * outputs),
      errors: errors.subarray(i * outputs, (i + 1) * outputs),
    }));
  }

  #solveOn(mesh: Mesh, evolution: Evolution, work: WorkBudget): CheckedSolution | undefined {
    const { modes, surplus } = this;
    const blocks = this.#claims.forecast(mesh);
    if (mesh.length > MAX_ELEMENTS || blocks.count * modes ** 2 > MAX_ENTRIES || blocks.work > work.remaining) {
      return undefined;
    }
    const [space, lowerSpace] = [new Space(mesh, modes), new Space(mesh, modes - DROPPED_MODES)];
    const full = this.#generator(space, work);
    const lower = full && this.#generator(lowerSpace, work);
    if (!full || !lower) return undefined;

    const kept = this.#mesher.shorterCount(mesh, evolution);
    const shorter = kept && {
      ...lower,
      rows: lower.rows.slice(0, kept),
      source: lower.source.subarray(0, kept * lower.blockSize),
    };
    const readingWork = surplus.length * (1000 + evolution.times.length * (100 + 6 * modes));
    const workOf = (generator: Generator, rough: boolean): number => evolution.work(generator, rough) + readingWork;
    const ofChecks = (evolution.hasSteps ? workOf(lower, true) : 0) + (shorter ? workOf(shorter, true) : 0);
    const cost = workOf(full, false) + workOf(lower, false) + ofChecks;
    if (!(cost <= work.remaining)) return undefined;
    work.spend(cost);
    this.#mesh = mesh;
    this.warmStart?.keepMesh(this.model, { modes, finest: this.#mesher.finest, mesh });

    const check = (generator: Generator, rough: boolean): Float64Array =>
      evolve(evolution, generator, rough, lowerSpace, surplus, this.tilt).values;
    const withFewerModes = check(lower, false);
    const withRougherSteps = evolution.hasSteps ? check(lower, true) : withFewerModes;
    const withShorterMesh = shorter ? check(shorter, true) : withRougherSteps;
    const best = evolve(evolution, full, false, space, surplus, this.tilt);
    return { best, withFewerModes, withRougherSteps, withShorterMesh };
  }

  #generator(space: Space, work: WorkBudget): Generator | undefined {
    const sum = assemble(new HessenbergOperator(space), this.#terms, work);
    return sum && { blockSize: space.modes, rows: sum.rows, source: sum.source, sourceDecay: this.tilt.growth };
  }

  #estimate(solution: CheckedSolution, evolution: Evolution, goal: Goal): OutputReading[] {
    const { model, modes } = this;
    const { best, withFewerModes, withRougherSteps, withShorterMesh } = solution;
    const { times } = evolution;
    const travelling = this.#fineStructure.travelling(best, evolution, this.surplus);
    const isKinked = hasKinks(model.claims);
    const readings: OutputReading[] = [];
    this.surplus.forEach((surplus, i) => {
      const element = best.space.locate(surplus);
      const standing = this.#fineStructure.standing(surplus, best.space.mesh[element], modes);
      const allowed = goal.allowed(i, best.values.subarray(i * times.length, (i + 1) * times.length));
      for (let output = 0, cell = i * times.length; output < times.length; output++, cell++) {
        const value = best.values[cell];
        const unresolved = travelling[cell];
        let discretisation = errorFromDifference(value - withFewerModes[cell], isKinked);
        // Two solutions cross somewhere, and there only the element's own last modes show the error.
        discretisation += errorFromDifference(best.lastModes[cell]) + standing;
        const errors = {
          discretisation,
          timeStepping: errorFromDifference(withFewerModes[cell] - withRougherSteps[cell], isKinked),
          truncation: errorFromDifference(withRougherSteps[cell] - withShorterMesh[cell], isKinked),
          rounding: ROUNDING * Math.abs(value),
          oscillation: unresolved?.error ?? 0,
          canResolveOscillation: unresolved?.canResolve,
        };
        const remainder = Math.max(best.remainders[cell], standing);
        readings.push({ value, errors, allowed: allowed[output], surplus, output, element, remainder, unresolved });
      }
    });
    return readings;
  }
}
