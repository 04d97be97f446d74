import type { WorkBudget } from '../../context.js';
import { withSums } from '../../fem/breakpoints.js';
import { toCoefficients } from '../../fem/legendre.js';
import type { Element } from '../../fem/mesh.js';
import { MAX_REPEATED } from '../../fem/sawtooth.js';
import { legendreSeries } from '../../math/legendre.js';
import { solveInPlace } from '../../math/linear-system.js';
import { countAtMost } from '../../math/numbers.js';
import { zeros } from '../../math/small-arrays.js';
import { Convolver } from './convolver.js';
import { type Density, integralToEnd, seriesError, smoothSeriesError } from './density.js';
import type { Accuracy, VolterraEquation } from './equation.js';
import { History } from './history.js';
import { Stepper } from './stepper.js';

export interface SolvedDensity extends Density {
  /** p in the middle. */
  readonly income: number;
  /** The coefficients less those of the term k / p of a kernel with jumps, which is known exactly. */
  readonly smooth: Float64Array;
}

/** The relative error of a coefficient, from a few dozen roundings. */
const ROUNDING = 1e-15;
/** An element may always fall so far that its end has this error, 9 e-folds. More elements would add as much rounding. */
const MIN_END_ERROR = 1e-11;
/** In the kernel's scale. An exponential tail has all but 1e-7 of its mass within this. */
const CORE = 16;
/** Far below overflow, so that the shares of the mass keep all their range down to underflow. */
const RESCALE_ABOVE = 1e4;
/** A share of the whole mass too small to be computed accurately. */
export const UNDERFLOW = 1e-309;

/** Solves a Volterra equation from 0 upwards by Galerkin's method, with a polynomial on each element. */
export class March {
  readonly elements: SolvedDensity[] = [];
  readonly convolver: Convolver;
  /** The mass at 0, and all mass so far. They are rescaled together so that a growing solution cannot overflow. */
  atom = 1;
  total = 1;
  /** Index of the premium step at the end of the last element. */
  step = 0;
  readonly #stepper: Stepper;
  readonly #history: History;

  /** @param wanted The points, rising, at which the solution will be read. */
  constructor(
    readonly equation: VolterraEquation,
    private readonly wanted: readonly number[],
    private readonly accuracy: Accuracy,
    private readonly work: WorkBudget,
  ) {
    const { kernel, firstWidth, finest } = equation;
    this.convolver = new Convolver(kernel, accuracy.modes, work, CORE * kernel.scale);
    this.#history = new History(this.elements, this.convolver, Math.max(1e-17, 1e-8 * accuracy.tolerance));
    this.#stepper = new Stepper(firstWidth, finest, accuracy.modes, withSums(kernel.breakpoints));
  }

  get end(): number {
    return this.#stepper.end;
  }

  /** How far the integral over a part of an element may be off. */
  localError(element: SolvedDensity): number {
    const { kernel } = this.equation;
    const { smooth, income } = element;
    if (kernel.breakpoints.length === 0 && !kernel.hasJumps) return smoothSeriesError(smooth);
    const sawtooth = kernel.runs?.hiddenIn(element, smooth.length);
    if (!sawtooth) return seriesError(smooth);
    // The sawtooth in k / p is known exactly. Claims far shorter than its period repeat it, and that part is not.
    const repeated = Math.min(kernel.mass(0, sawtooth.length) / income, MAX_REPEATED);
    return seriesError(smooth) + (this.atom * sawtooth.height * sawtooth.length * repeated) / (1 - repeated) / income;
  }

  /** Adds one element that ends by `limit`. Says false if the work ran out first. */
  advance(limit: number): boolean {
    const { steps, kernel } = this.equation;
    const nextStep = steps[this.step + 1]?.from ?? Infinity;
    while (!this.work.exhausted) {
      const next = this.#stepper.propose(Math.min(limit, nextStep));
      const { element, amplification } = this.#solve(next);
      if (!this.#stepper.accepts(next, this.#error(element, amplification))) continue;
      this.elements.push(element);
      this.total += element.coefficients[0];
      if (this.total > RESCALE_ABOVE) this.#rescale();
      if (next.to === nextStep) {
        this.step++;
        this.#stepper.narrowTo(Math.min(kernel.scale, steps[this.step].rate + this.equation.slope * nextStep));
      }
      return Number.isFinite(this.total);
    }
    return false;
  }

  #solve(element: Element): { element: SolvedDensity; amplification: number } {
    const { kernel, steps, slope } = this.equation;
    const { modes } = this.accuracy;
    const width = element.to - element.from;
    const income = steps[this.step].rate + slope * (element.from + width / 2);

    const direct = zeros(modes);
    this.convolver.addFromPoint(0, this.atom, element, direct);
    const coefficients = zeros(modes);
    coefficients.set(direct);
    this.#history.addTo(element, this.total, coefficients);
    const inflow = coefficients[0];

    const matrix = this.convolver.diagonalMatrix(element, income);
    // The slope of p reaches the neighbouring modes.
    for (let j = 1; j < modes; j++) {
      const coupling = (slope * width * j) / (2 * (2 * j - 1) * (2 * j + 1));
      matrix[j * modes + j - 1] += coupling;
      matrix[(j - 1) * modes + j] += coupling;
    }
    solveInPlace(matrix, coefficients);
    this.work.spend(3000 + modes ** 3 + kernel.cost * (this.elements.length + 8));

    const smooth = toCoefficients(direct);
    for (let n = 0; n < modes; n++) smooth[n] = coefficients[n] - (kernel.hasJumps ? smooth[n] / income : 0);
    const amplification = Math.abs((income * coefficients[0]) / inflow) || 1;
    return { element: { from: element.from, to: element.to, coefficients, income, smooth }, amplification };
  }

  /** The element's error over what is allowed, relative to the mass that lies beyond it. */
  #error(element: SolvedDensity, amplification: number): number {
    const { from, to, coefficients, income } = element;
    const { kernel, slope } = this.equation;
    const underflow = UNDERFLOW * this.total;
    if (coefficients[0] < -underflow) return Infinity;
    const reach = Math.max(to, kernel.scale);
    const laterIncome = income + slope * (to - from + reach);
    const margin = Math.max(laterIncome - kernel.mass(0, reach), 0.02 * laterIncome);
    const byOneClaim = (this.total * kernel.mass(to, to + reach)) / margin;
    const beyond = Math.max(byOneClaim, legendreSeries(integralToEnd(coefficients), 0.75));
    // Rounding grows where p and the kernel's mass nearly cancel, and no narrower element would mend that.
    const noise = ROUNDING * coefficients.length * amplification * coefficients[0];
    // An element's whole mass is far more accurate than its shape, and is all that counts unless it is read inside.
    const isRead = this.wanted[countAtMost(this.wanted, from)] < to;
    const asked = this.accuracy.tolerance;
    const tolerance = isRead ? asked : Math.max(asked, 0.3 * asked ** (2 / 3));
    // Later elements start from the far end, where a steep fall leaves the coefficients' rounding most of the value.
    const atEnd = ROUNDING * (coefficients[0] / (beyond + underflow)) ** (4 / 3);
    return Math.max(
      this.localError(element) / (tolerance * beyond + noise + underflow),
      atEnd / Math.max(asked, MIN_END_ERROR) || 0,
    );
  }

  #rescale(): void {
    const factor = 1 / this.total;
    for (const { coefficients, smooth } of this.elements) {
      for (let n = 0; n < smooth.length; n++) {
        coefficients[n] *= factor;
        smooth[n] *= factor;
      }
    }
    this.atom *= factor;
    this.total = 1;
    this.#history.forget();
  }
}
