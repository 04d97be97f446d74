import type { WorkBudget } from '../../context.js';
import { type Breakpoint, strongestInside } from '../../fem/breakpoints.js';
import { type Basis, integralToEnd, type Panel, roughness, weightsFromMoments } from '../../fem/legendre.js';
import { legendreSeries } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import { Cells } from '../volterra/cells.js';
import type { Kernel } from '../volterra/kernel.js';
import { Stepper } from '../volterra/stepper.js';
import type { Ladder } from './ladder.js';

export interface Tabulation {
  readonly end: number;
  readonly tolerance: number;
  readonly finest: number;
  readonly breaks: readonly Breakpoint[];
  /** The adjustment coefficient, or Infinity where there is none. Ladder heights far rarer than ruin need no care. */
  readonly decay: number;
}

/** The ladder heights' density, tabulated as polynomials that keep its moments. */
export class LadderKernel implements Kernel {
  readonly basis: Basis;
  readonly scale: number;
  readonly rough: boolean;
  readonly cost = 80;
  readonly breaks: readonly Breakpoint[];
  readonly #cells: Cells;
  readonly #panels: Panel[] = [];
  readonly #integrals: Float64Array[] = [];
  readonly #tails: number[];

  /** Stops early if the work runs out, and is then of no use. */
  constructor(
    private readonly ladder: Ladder,
    { end, tolerance, finest, breaks, decay }: Tabulation,
    work: WorkBudget,
  ) {
    ({ basis: this.basis, scale: this.scale, rough: this.rough } = ladder.claims);
    this.breaks = breaks;
    this.#cells = new Cells((x, cell) => this.#density(x, cell), this.cost, this.basis.outer, false, work);
    this.#tails = [ladder.tail(0)];
    const stepper = new Stepper(this.scale / 2, finest, this.basis.order, breaks);
    let fastestDecay = decay;
    while (stepper.left < end && ladder.claims.massAtMost(stepper.left, 1) > 0 && !work.exhausted) {
      const panel = ladder.project(stepper.propose(end));
      const tail = ladder.tail(panel.right);
      const size = Math.max(tail, 0.1 * this.#tails[0] * Math.exp(-fastestDecay * panel.right), 1e-307);
      const noise = 1e-14 * this.basis.order * Math.abs(this.#tails[this.#tails.length - 1]);
      const allowed = tolerance * Math.max(size, 0.01 * panel.coefficients[0]) + noise;
      if (!stepper.accepts(panel, roughness(panel.coefficients) / allowed)) continue;
      this.#panels.push(panel);
      this.#integrals.push(integralToEnd(panel.coefficients));
      this.#tails.push(tail);
      // Ruin is at least as likely as a run of ladder heights that all exceed this edge.
      if (tail > 0) fastestDecay = Math.min(fastestDecay, -Math.log(Math.min(tail, 0.5)) / panel.right);
      this.#cells.edges.push(panel.right);
    }
  }

  weights(start: number, width: number, out: Float64Array): void {
    if (this.#cells.weightsInOneCell(start, width, out)) return;
    const moments = new Float64Array(out.length);
    this.#cells.addMoments(start, width, moments);
    weightsFromMoments(moments, this.basis.outer, out);
  }

  addMoments(start: number, width: number, moments: Float64Array): void {
    this.#cells.addMoments(start, width, moments);
  }

  /** The pieces of the table do not quite meet, so it counts as smooth only where little mass is left to amplify that. */
  isSmoothOn(from: number, to: number, width: number): boolean {
    const isFar = this.massAtMost(from) < 0.01 * (1 - this.#tails[0]) && to <= this.#cells.end;
    if (!isFar || strongestInside(this.breaks, from, to)) return false;
    return this.ladder.claims.isSmoothOn(from, to + this.ladder.reach, width);
  }

  mass(from: number, to: number): number {
    return this.#tail(from) - (to === Infinity ? 0 : this.#tail(to));
  }

  massAtMost(start: number): number {
    return Math.abs(this.#tails[this.#cellOf(start)]);
  }

  /** How far the tabulated tail may be off at a point. */
  errorAt(x: number): number {
    const panel = this.#panels[Math.min(this.#cellOf(x), this.#panels.length - 1)];
    return x > 0 && x <= this.#cells.end ? roughness(panel.coefficients) : 0;
  }

  #cellOf(x: number): number {
    return countAtMost(this.#cells.edges, x) - 1;
  }

  #density(x: number, cell: number): number {
    const { left, right, coefficients } = this.#panels[cell];
    return legendreSeries(coefficients, (x - left) / (right - left)) / (right - left);
  }

  #tail(x: number): number {
    const cell = this.#cellOf(x);
    if (x === this.#cells.edges[cell]) return this.#tails[cell];
    if (cell === this.#panels.length) return this.ladder.tail(x);
    const { left, right } = this.#panels[cell];
    return this.#tails[cell + 1] + legendreSeries(this.#integrals[cell], (x - left) / (right - left));
  }
}
