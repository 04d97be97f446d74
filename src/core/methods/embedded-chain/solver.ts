import type { WorkBudget } from '../../context.js';
import { type Estimate, estimateWithin, SMALLEST_PROBABILITY, unknownProbability } from '../../estimate.js';
import type { Element } from '../../fem/jump-blocks.js';
import { BalanceBuilder } from './balance.js';
import { type Cut, findCut, meshError, SAFETY } from './errors.js';
import type { JumpGate } from './jump-gate.js';
import type { LatticeOscillation } from './lattice-oscillation.js';
import { Mesher } from './mesh.js';
import { askForFiner, type Needs } from './needs.js';
import { type Pass, solvePass } from './pass.js';
import type { Survey } from './survey.js';

const METHOD = 'dense-galerkin';
/** Keeps the matrices of one request below about 250 MB. */
const MOST_UNKNOWNS = { steadyWait: 2000, paidWait: 1000 };
const MOST_PASSES = 30;
/** Two solutions can agree by luck, so no error is put below this share of the tolerance. */
const FLOOR_SHARE = 0.4;
const LEAST_ERROR = 1e-11;
/** An error above this share of its value shows that the solver has not found the value's size at all. */
const MEANINGFUL_ERROR = 0.25;
const TRAP_TOLERANCE = 0.1;

/** Solves for ψ on a mesh that it refines until the tolerance is met. */
export class DenseSolver {
  readonly #mesher: Mesher;
  readonly #mostElements: number;

  constructor(
    private readonly survey: Survey,
    private readonly oscillation: LatticeOscillation,
    private readonly gate: JumpGate,
    private readonly terms: number,
    private readonly tolerance: number,
  ) {
    const { arrivals, premium } = survey.model;
    this.#mesher = new Mesher(survey, oscillation, terms);
    this.#mostElements = MOST_UNKNOWNS[premium.payments && !arrivals.isPoisson ? 'paidWait' : 'steadyWait'] / terms;
  }

  /** An estimate for each of the lowest of the rising surpluses that are within reach. */
  solve(surplus: readonly number[], finest: number, work: WorkBudget): Estimate[] {
    let { mesh, reached } = this.#firstMesh(surplus, work);
    const estimates = reached.map(() => unknownProbability());
    const builder = new BalanceBuilder(this.survey.model, this.terms, finest, this.tolerance, work);
    for (let count = 0; count < MOST_PASSES && reached.length > 0; count++) {
      const before = work.remaining;
      const pass = solvePass(builder, mesh, this.terms, work);
      if (!pass) break;
      const cut = findCut(this.survey, pass);
      const needs: Needs = { excess: new Float64Array(mesh.length), wanted: new Map(), cutExcess: 0 };
      const isSound = this.#resolvesTraps(pass, needs);
      reached.forEach((u, i) => {
        // A finer mesh has the last word over a coarser one, unless it finds nothing.
        const estimate = this.#assess(pass, cut, u, needs);
        if (estimate && isSound) estimates[i] = estimate;
      });
      work.spend(reached.length * mesh.length * (150 + 5 * this.terms));
      let next = mesh.flatMap((element, k) =>
        needs.excess[k] > 0
          ? this.#mesher.split(element, pass.coefficients(k), needs.excess[k], needs.wanted.get(k))
          : [element],
      );
      if (needs.cutExcess > 1) next = this.#mesher.extended(next, cut.topFor(needs.cutExcess));
      const forecast = (before - work.remaining) * (next.length / mesh.length) ** 2.5;
      if (next.length === mesh.length || next.length > this.#mostElements || 0.8 * forecast > work.remaining) break;
      mesh = next;
    }
    return estimates;
  }

  #firstMesh(surplus: readonly number[], work: WorkBudget): { mesh: Element[]; reached: readonly number[] } {
    const { survey, oscillation, tolerance } = this;
    const isWavy = (u: number): boolean => oscillation.amplitude(u) > 0.1 * tolerance;
    let affordable = Math.floor(0.9 * this.#mostElements);
    while (this.#passWork(affordable) > work.remaining) affordable--;
    for (let reached = surplus; reached.length > 0; ) {
      const highest = reached[reached.length - 1];
      const lastWavy = reached.findLast(isWavy) ?? -1;
      let resolved = Math.max(highest, survey.settledFrom) + survey.claimSize;
      const deepEnough = survey.eFolds(resolved) - Math.log(tolerance) + 4;
      for (let step = resolved / 64, count = 0; count < 17 && survey.eFolds(resolved) < deepEnough; count++) {
        resolved += step;
        step *= 1.5;
      }
      const mesh = this.#mesher.first(resolved, (u) => u <= lastWavy && isWavy(u), affordable);
      if (mesh) return { mesh: this.#mesher.extended(mesh, 4 * mesh[mesh.length - 1].to), reached };
      reached = reached.filter((u) => u < 0.8 * highest);
    }
    return { mesh: [], reached: [] };
  }

  /** About the work of a first pass. Bounded claims or waits make it less. */
  #passWork(elements: number): number {
    const { arrivals, premium } = this.survey.model;
    const perCube = !premium.payments || arrivals.isPoisson ? 0.25 : premium.steps[0].rate < 0 ? 30 : 8;
    return this.terms ** 3 * elements ** 2 * (perCube * elements + 16);
  }

  /**
   * Where the premium drops, the surplus may be held for ages between rare ruin and rarer escape. There the least leak
   * makes ψ look tiny in every solution, and its error with it. So ψ must be known there relative to its own size.
   */
  #resolvesTraps(pass: Pass, needs: Needs): boolean {
    const { steps } = this.survey.model.premium;
    const unresolved = steps.filter(({ from, rate }, i) => {
      if (!(rate < steps[i - 1]?.rate)) return false;
      const reading = pass.at(from);
      const [allowed, byMesh] = [TRAP_TOLERANCE * Math.abs(reading.value), meshError(reading.blame)];
      if (byMesh > Math.max(allowed, reading.rounding)) askForFiner(needs, from, reading, allowed, byMesh);
      return !(byMesh + reading.rounding < 2 * allowed && reading.value > 0);
    });
    return unresolved.length === 0;
  }

  /** The estimate at one surplus, if there is any. What it lacks is added to `needs`. */
  #assess(pass: Pass, cut: Cut, surplus: number, needs: Needs): Estimate | undefined {
    const { oscillation, tolerance } = this;
    const { value, home, blame, rounding } = pass.at(surplus);
    const size = Math.max(Math.abs(value), SMALLEST_PROBABILITY / 10 / tolerance);
    const { from, to } = pass.space.mesh[home];
    const waves = to - from > 1.01 * this.#mesher.waveWidth ? oscillation.amplitude(surplus) * size : 0;
    const top = pass.space.mesh[pass.space.mesh.length - 1].to;
    const jumps = this.gate(surplus, { from, to }, (u) => (u < top ? pass.at(u).value : 0));
    blame[home] += (jumps.onElement - jumps.atSurplus) / SAFETY;
    const incurable = rounding + waves + jumps.atSurplus;
    const byMesh = meshError(blame);
    const allowed = Math.max(tolerance * size - incurable, incurable / 3);
    // Only a path that escapes ruin can reach the top.
    const byCut = Math.min(1, cut.error) * Math.min(1, Math.abs(1 - value) + byMesh + incurable);
    if (byMesh + byCut > allowed) {
      // Where the mesh leaves a value unknown, it leaves the cut's error unknown too.
      const excess = byMesh < size ? byCut / (0.2 * allowed) : 0;
      needs.cutExcess = Math.max(needs.cutExcess, excess * Math.max(1, cut.error));
      askForFiner(needs, surplus, { home, blame }, allowed, byMesh < size ? Math.max(byMesh, byCut) : byMesh);
    }
    const error = Math.max(incurable + byMesh + byCut, (FLOOR_SHARE * tolerance + LEAST_ERROR) * Math.abs(value));
    const isMeaningful = error < MEANINGFUL_ERROR * value || Math.abs(value) + error < SMALLEST_PROBABILITY;
    return isMeaningful && value - error <= 1 ? estimateWithin(value, error, 'estimate', METHOD) : undefined;
  }
}
