import type { WorkBudget } from '../../context.js';
import { type Breakpoint, strongestInside } from '../../fem/breakpoints.js';
import { clear } from '../../fem/legendre.js';
import { Piecewise } from '../../fem/piecewise.js';
import { legendreSeries } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import { type Density, integralToEnd, seriesError } from '../volterra/density.js';
import type { VolterraKernel } from '../volterra/kernel.js';
import { Stepper } from '../volterra/stepper.js';
import type { Ladder } from './ladder.js';

export interface Tabulation {
  readonly end: number;
  readonly tolerance: number;
  readonly finest: number;
  readonly breakpoints: readonly Breakpoint[];
  /** The adjustment coefficient, or Infinity where there is none. Ladder heights far rarer than ruin need no care. */
  readonly decay: number;
}

/** The ladder heights' density, tabulated as polynomials that keep its moments. */
export class LadderKernel implements VolterraKernel {
  readonly scale: number;
  readonly hasJumps: boolean;
  readonly cost = 80;
  readonly breakpoints: readonly Breakpoint[];
  readonly #table: Piecewise;
  #work = 0;
  readonly #elements: Density[] = [];
  readonly #integrals: Float64Array[] = [];
  readonly #tails: number[];

  /** Stops early if the work runs out, and is then of no use. */
  constructor(
    private readonly ladder: Ladder,
    { end, tolerance, finest, breakpoints, decay }: Tabulation,
    work: WorkBudget,
  ) {
    ({ scale: this.scale, hasJumps: this.hasJumps } = ladder.claims);
    this.breakpoints = breakpoints;
    this.#table = new Piecewise(ladder.modes, false);
    this.#tails = [ladder.tail(0)];
    const stepper = new Stepper(this.scale / 2, finest, ladder.modes, breakpoints);
    let fastestDecay = decay;
    while (stepper.end < end && ladder.claims.massAtMost(stepper.end, 1) > 0 && !work.exhausted) {
      const element = ladder.project(stepper.propose(end));
      const tail = ladder.tail(element.to);
      const size = Math.max(tail, 0.1 * this.#tails[0] * Math.exp(-fastestDecay * element.to), 1e-307);
      const noise = 1e-14 * ladder.modes * Math.abs(this.#tails[this.#tails.length - 1]);
      const allowed = tolerance * Math.max(size, 0.01 * element.coefficients[0]) + noise;
      if (!stepper.accepts(element, seriesError(element.coefficients) / allowed)) continue;
      this.#elements.push(element);
      this.#integrals.push(integralToEnd(element.coefficients));
      this.#tails.push(tail);
      // Ruin is at least as likely as a run of ladder heights that all exceed this edge.
      if (tail > 0) fastestDecay = Math.min(fastestDecay, -Math.log(Math.min(tail, 0.5)) / element.to);
      this.#table.append(
        element.to,
        element.coefficients.map((value) => value / (element.to - element.from)),
      );
    }
  }

  moments(start: number, width: number, out: Float64Array): void {
    this.#work += this.cost + this.#table.addMoments(start, width, clear(out));
  }

  takeWork(): number {
    const work = this.#work;
    this.#work = 0;
    return work;
  }

  /** The pieces of the table do not quite meet, so it counts as smooth only where little mass is left to amplify that. */
  isSmoothOn(from: number, to: number, width: number): boolean {
    const isFar = this.massAtMost(from) < 0.01 * (1 - this.#tails[0]) && to <= this.#table.end;
    if (!isFar || strongestInside(this.breakpoints, from, to)) return false;
    return this.ladder.claims.isSmoothOn(from, to + this.ladder.reach, width);
  }

  mass(from: number, to: number): number {
    return this.#tail(from) - (to === Infinity ? 0 : this.#tail(to));
  }

  massAtMost(start: number): number {
    return Math.abs(this.#tails[this.#pieceOf(start)]);
  }

  /** How far the tabulated tail may be off at a point. */
  errorAt(x: number): number {
    const element = this.#elements[Math.min(this.#pieceOf(x), this.#elements.length - 1)];
    return x > 0 && x <= this.#table.end ? seriesError(element.coefficients) : 0;
  }

  #pieceOf(x: number): number {
    return countAtMost(this.#table.edges, x) - 1;
  }

  #tail(x: number): number {
    const piece = this.#pieceOf(x);
    if (x === this.#table.edges[piece]) return this.#tails[piece];
    if (piece === this.#elements.length) return this.ladder.tail(x);
    const { from, to } = this.#elements[piece];
    return this.#tails[piece + 1] + legendreSeries(this.#integrals[piece], (x - from) / (to - from));
  }
}
