import type { WorkBudget } from '../../context.js';
import type { RiskModel } from '../../model/risk-model.js';
import { hasKinks, typicalClaim } from '../claim-scale.js';
import { surplusWithoutClaims } from '../growth.js';
import { type Curve, type Goal, kinkFloor } from './curve.js';
import type { Evolution } from './evolution.js';
import { type Generator, GeneratorBuilder } from './generator.js';
import type { Ripple } from './lattice-oscillation.js';
import { type Element, HIGHEST_SURPLUS, Mesher } from './mesh.js';
import { findNeeds, type Pass, scoreElements } from './needs.js';
import { DROPPED_TERMS, evolve, locate } from './solution.js';
import { NO_TILT, type Tilt } from './tilts.js';
import { unseenWaves } from './unseen-waves.js';

/** Two degrees can agree by luck for smooth claims too, though far more closely. */
const SMOOTH_SHARE = 0.1;
/** The relative error of rounding, and of the tail's table. */
const ROUNDING = 4e-12;
/** An error is taken as this many times a difference between solutions. Near a kink they converge slowly. */
const SAFETY = { smooth: 3, kinked: 5 };
/** Before so many claims, their atoms leave kinks that travel through the elements, where more terms gain least. */
const GRAINY = { claims: 2, safety: 2.5 };
const MOST_PASSES = 40;
const MOST_ELEMENTS = 700;
/** Keeps the matrices of one request below about 150 MB. */
const MOST_ENTRIES = 7e6;
/** Past this multiple of the highest surplus that can be reached, the end of the mesh has no effect. */
const OUT_OF_REACH = 64;

/**
 * Solves for ψ on a mesh that it refines until the goal is met. A later call starts from the mesh of the one before.
 * Verified against closed forms, Seal's formula and simulation.
 */
export class GalerkinSolver {
  readonly #builder: GeneratorBuilder;
  readonly #mesher: Mesher;
  readonly #ripple: Ripple;
  readonly #claimSize: number;
  readonly #finest: number;
  readonly #hasKinks: boolean;
  #mesh: Element[] = [];

  /**
   * @param surplus Rising.
   * @param tilt With one, the curves and their goal are those of the tilted ψ.
   */
  constructor(
    private readonly model: RiskModel,
    private readonly surplus: readonly number[],
    private readonly terms: number,
    ripple: Ripple,
    private readonly tilt: Tilt = NO_TILT,
  ) {
    this.#claimSize = typicalClaim(model);
    // Surpluses that are lost in rounding beside the smallest doubles count as 0.
    this.#finest = Math.min(this.#claimSize, (surplus.find((u) => u > 1e-280) ?? Infinity) / 2);
    this.#builder = new GeneratorBuilder(model, terms, this.#finest, tilt);
    this.#hasKinks = hasKinks(model);
    this.#mesher = new Mesher(model);
    this.#ripple = ripple;
  }

  /** A curve for each surplus. Its errors are infinite if the budget does not pay for one pass. */
  solve(evolution: Evolution, wanted: Goal, work: WorkBudget): Curve[] {
    const outputs = evolution.times.length;
    const unknown = { values: new Float64Array(outputs), errors: new Float64Array(outputs).fill(Infinity) };
    let curves: Curve[] = this.surplus.map(() => unknown);
    const slack = Math.max(1, (4 * ROUNDING) / wanted.tolerance);
    const tolerance = slack * wanted.tolerance;
    let mesh = this.#startingMesh(evolution, tolerance);
    // An element's error reaches other surpluses only to second order, so at first it may be far above the tolerance.
    let [threshold, record, stalls] = [0.3 / Math.sqrt(tolerance), Infinity, 0];
    for (let count = 0; count < MOST_PASSES; count++) {
      const pass = this.#pass(evolution, mesh, work);
      if (!pass) break;
      this.#mesh = mesh;
      curves = this.#curves(pass, outputs, ROUNDING + kinkFloor(tolerance) * (this.#hasKinks ? 1 : SMOOTH_SHARE));
      const allowed = curves.map(({ values }, i) => wanted.allowed(i, values).map((error) => slack * error));
      const needs = findNeeds(pass, this.surplus, curves, allowed, tolerance);
      if (needs.worst <= 1) break;
      // Errors near rounding that refinement no longer lowers are rounding.
      [record, stalls] = needs.worst < record / 2 ? [needs.worst, 0] : [record, stalls + 1];
      if (stalls >= 3 && needs.worst * tolerance < 1e-8) break;
      for (const output of needs.shorterSteps) evolution.refine(output);
      const scores = scoreElements(
        pass,
        needs,
        evolution,
        this.tilt !== NO_TILT,
        tolerance,
        this.#claimSize,
        (u, time) => this.#reach(u, time),
      );
      const isCreeping = stalls > 0 && needs.worst * tolerance < 0.1;
      if (needs.blamesOthers)
        threshold = Math.min(isCreeping ? threshold / 3 : threshold, Math.max(...scores) / 8 || threshold);
      mesh = mesh.flatMap((element, k) => {
        const hidesWave = [...needs.widths].some(
          ([width, upTo]) => element.from <= upTo && element.to - element.from > width,
        );
        if (!(scores[k] > threshold || needs.own.has(k) || hidesWave)) return [element];
        return this.#mesher.split(element, scores[k] * tolerance > 0.3 && this.terms > 10 ? 3 : 2);
      });
      if (needs.longerMesh) mesh = this.#mesher.extended(mesh, 2 * this.#cutElements(evolution) + count);
    }
    return curves;
  }

  #reach(surplus: number, time: number): number {
    return Math.max(this.#claimSize, surplusWithoutClaims(this.model, surplus, time));
  }

  /** So many elements come off the top to see what the end of the mesh does: enough to double its effect. */
  #cutElements({ tailShift }: Evolution): number {
    return Math.max(1, Math.min(30, Math.ceil(0.5 / (this.model.claims.tailIndex - tailShift))));
  }

  #startingMesh(evolution: Evolution, tolerance: number): Element[] {
    const { claims, premium } = this.model;
    const highest = this.surplus[this.surplus.length - 1];
    const reach = this.#reach(highest, evolution.times[evolution.times.length - 1]);
    const lastStep = premium.steps[premium.steps.length - 1].from;
    const farClaim = claims.tailQuantile(Math.max(1e-300, 0.01 * tolerance * claims.tail(highest)));
    const farEnough = Math.max(highest, lastStep, farClaim, 16 * this.#claimSize);
    const top = Math.min(HIGHEST_SURPLUS, 4 * farEnough, 4 * reach);
    const edges = new Set(this.#mesh.map(({ from }) => from));
    const hasSteps = premium.steps.every(({ from }) => from > reach || edges.has(from));
    // Without premium at 0, ψ falls from there as a power of the surplus.
    const finest = premium.steps[0].rate > 0 ? this.#claimSize : this.#finest;
    let mesh = hasSteps ? this.#mesh : this.#mesher.first(finest, top);
    const wantedTop = Math.min(top * 4 ** this.#cutElements(evolution), OUT_OF_REACH * reach);
    const missing = Math.ceil(Math.log(wantedTop / mesh[mesh.length - 1].to) / Math.log(4));
    if (missing > 0) mesh = this.#mesher.extended(mesh, missing);
    return mesh;
  }

  #pass(evolution: Evolution, mesh: readonly Element[], work: WorkBudget): Pass | undefined {
    const { terms, surplus } = this;
    const blocks = this.#builder.blocksToMake(mesh);
    if (mesh.length > MOST_ELEMENTS || blocks.count * terms ** 2 > MOST_ENTRIES || blocks.work > work.remaining) {
      return undefined;
    }
    const full = this.#builder.build(mesh, terms, work);
    const lower = full && this.#builder.build(mesh, terms - DROPPED_TERMS, work);
    if (!full || !lower) return undefined;

    const highest = surplus[surplus.length - 1];
    const reach = this.#reach(highest, evolution.times[evolution.times.length - 1]);
    const top = mesh[mesh.length - 1].to;
    const cutAt = Math.max(highest, top / 3.99 ** this.#cutElements(evolution));
    const kept = Math.min(mesh.length, locate(mesh, [cutAt])[0] + (cutAt === highest ? 1 : 0));
    const shorter = { ...lower, rows: lower.rows.slice(0, kept), source: lower.source.subarray(0, kept * lower.terms) };
    const runs: ([Generator, rough: boolean] | undefined)[] = [
      [full, false],
      [lower, false],
      evolution.hasSteps ? [lower, true] : undefined,
      top < OUT_OF_REACH * reach ? [shorter, true] : undefined,
    ];
    const readings = surplus.length * (1000 + evolution.times.length * (100 + 6 * terms));
    const cost = runs.reduce((sum, run) => sum + (run ? evolution.work(...run) + readings : 0), 0);
    if (!(cost <= work.remaining)) return undefined;
    work.spend(cost);
    const safety = this.#hasKinks ? SAFETY.kinked : SAFETY.smooth;
    const best = evolve(evolution, full, false, mesh, surplus, this.tilt);
    let before = best.values;
    const [spaceErrors, timeErrors, cutErrors] = runs.slice(1).map((run): Float64Array => {
      const values = run ? evolve(evolution, ...run, mesh, surplus, this.tilt).values : before;
      const errors = values.map((value, cell) => safety * Math.abs(value - before[cell]));
      before = values;
      return errors;
    });
    // Two solutions cross somewhere, and there only the element's own last terms show the error.
    for (let cell = 0; cell < spaceErrors.length; cell++) spaceErrors[cell] += SAFETY.smooth * best.lastTerms[cell];
    const { claims, arrivals } = this.model;
    const isGrainy = evolution.times.map(
      (time) =>
        !evolution.isAverage &&
        claims.atoms.values.some((value) => value > 0) &&
        arrivals.rate * time * claims.tail(0) < GRAINY.claims,
    );
    for (let cell = 0; cell < spaceErrors.length; cell++)
      if (isGrainy[cell % isGrainy.length]) spaceErrors[cell] *= GRAINY.safety;
    const waves = unseenWaves(
      this.model,
      this.#ripple,
      { mesh, terms, claimSize: this.#claimSize },
      evolution,
      surplus,
      best,
    );
    return { mesh, best, spaceErrors, timeErrors, cutErrors, waves };
  }

  #curves({ best, spaceErrors, timeErrors, cutErrors, waves }: Pass, outputs: number, floor: number): Curve[] {
    const errors = best.values.map((value, cell) => {
      const error = spaceErrors[cell] + timeErrors[cell] + cutErrors[cell] + (waves[cell]?.error ?? 0);
      return Number.isNaN(error) ? Infinity : Math.max(error, floor * Math.abs(value));
    });
    return this.surplus.map((_, i) => ({
      values: best.values.subarray(i * outputs, (i + 1) * outputs),
      errors: errors.subarray(i * outputs, (i + 1) * outputs),
    }));
  }
}
