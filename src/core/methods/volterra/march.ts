import type { WorkBudget } from '../../context.js';
import { withSums } from '../../fem/breakpoints.js';
import {
  integralToEnd,
  type Panel,
  roughness,
  roughnessIfSmooth,
  type Span,
  toCoefficients,
} from '../../fem/legendre.js';
import { legendreSeries } from '../../math/legendre.js';
import { solveInPlace } from '../../math/linear-system.js';
import { countAtMost } from '../../math/numbers.js';
import { zeros } from '../../math/small-arrays.js';
import { Convolution } from './convolution.js';
import type { LossEquation } from './equation.js';
import { History } from './history.js';
import { Stepper } from './stepper.js';

export interface SolvedPanel extends Panel {
  /** p in the middle. */
  readonly income: number;
  /** The coefficients less those of a rough kernel's own term k / p, which is known exactly. */
  readonly smooth: Float64Array;
}

const RESCALE_ABOVE = 1e4;
/** A share of the whole mass too small to be computed accurately. */
export const UNDERFLOW = 1e-309;

/** Solves a loss equation from left to right by Galerkin's method, with a polynomial on each panel. */
export class March {
  readonly panels: SolvedPanel[] = [];
  readonly convolution: Convolution;
  /** The mass at 0, and all mass so far. They are rescaled together so that a growing solution cannot overflow. */
  atom = 1;
  total = 1;
  /** Index of the premium step at the end of the last panel. */
  step = 0;
  readonly #stepper: Stepper;
  readonly #history: History;

  /** @param wanted The points, rising, at which the solution will be read. */
  constructor(
    readonly equation: LossEquation,
    private readonly wanted: readonly number[],
    private readonly tolerance: number,
    private readonly work: WorkBudget,
  ) {
    const { kernel, firstWidth, finest } = equation;
    this.convolution = new Convolution(kernel, work, 16 * kernel.scale);
    this.#history = new History(this.panels, this.convolution, Math.max(1e-17, 1e-8 * tolerance));
    this.#stepper = new Stepper(firstWidth, finest, kernel.basis.order, withSums(kernel.breaks));
  }

  get end(): number {
    return this.#stepper.left;
  }

  /** How far the integral over a part of a panel may be off. */
  ownError(smooth: Float64Array): number {
    return this.equation.kernel.breaks.length > 0 || this.equation.kernel.rough
      ? roughness(smooth)
      : roughnessIfSmooth(smooth);
  }

  /** Adds one panel that ends by `limit`. Says false if the work ran out first. */
  advance(limit: number): boolean {
    const { steps, kernel } = this.equation;
    const nextStep = steps[this.step + 1]?.from ?? Infinity;
    while (!this.work.exhausted) {
      const span = this.#stepper.propose(Math.min(limit, nextStep));
      const { panel, amplification } = this.#solve(span);
      if (!this.#stepper.accepts(span, this.#error(panel, amplification))) continue;
      this.panels.push(panel);
      this.total += panel.coefficients[0];
      if (this.total > RESCALE_ABOVE) this.#rescale();
      if (span.right === nextStep) {
        this.step++;
        this.#stepper.narrowTo(Math.min(kernel.scale, steps[this.step].rate + this.equation.slope * nextStep));
      }
      return Number.isFinite(this.total);
    }
    return false;
  }

  #solve(span: Span): { panel: SolvedPanel; amplification: number } {
    const { kernel, steps, slope } = this.equation;
    const { order } = kernel.basis;
    const width = span.right - span.left;
    const income = steps[this.step].rate + slope * (span.left + width / 2);

    const direct = zeros(order);
    this.convolution.addFromPoint(0, this.atom, span, direct);
    const coefficients = zeros(order);
    coefficients.set(direct);
    this.#history.addTo(span, this.total, coefficients);
    const inflow = coefficients[0];

    const matrix = this.convolution.identityLessOwn(income, span);
    for (let j = 1; j < order; j++) {
      const tilt = (slope * width * j) / (2 * (2 * j - 1) * (2 * j + 1));
      matrix[j * order + j - 1] += tilt;
      matrix[(j - 1) * order + j] += tilt;
    }
    solveInPlace(matrix, coefficients);
    this.work.spend(3000 + order ** 3 + kernel.cost * (this.panels.length + 8));

    const smooth = toCoefficients(direct);
    for (let n = 0; n < order; n++) smooth[n] = coefficients[n] - (kernel.rough ? smooth[n] / income : 0);
    const amplification = Math.abs((income * coefficients[0]) / inflow) || 1;
    return { panel: { left: span.left, right: span.right, coefficients, income, smooth }, amplification };
  }

  /** The panel's error over what is allowed, relative to the mass that lies beyond it. */
  #error({ left, right, coefficients, smooth, income }: SolvedPanel, amplification: number): number {
    const { kernel, slope } = this.equation;
    const underflow = UNDERFLOW * this.total;
    if (coefficients[0] < -underflow) return Infinity;
    const reach = Math.max(right, kernel.scale);
    const laterIncome = income + slope * (right - left + reach);
    const margin = Math.max(laterIncome - kernel.mass(0, reach), 0.02 * laterIncome);
    const byOneClaim = (this.total * kernel.mass(right, right + reach)) / margin;
    const beyond = Math.max(byOneClaim, legendreSeries(integralToEnd(coefficients), 0.75));
    // Rounding grows where p and the kernel's mass nearly cancel, and no narrower panel would mend that.
    const noise = 1e-15 * coefficients.length * amplification * coefficients[0];
    // A panel's whole mass is far more accurate than its shape, and is all that counts unless it is read inside.
    const isRead = this.wanted[countAtMost(this.wanted, left)] < right;
    const tolerance = isRead ? this.tolerance : Math.max(this.tolerance, 0.3 * this.tolerance ** (2 / 3));
    return this.ownError(smooth) / (tolerance * beyond + noise + underflow);
  }

  #rescale(): void {
    const factor = 1 / this.total;
    for (const { coefficients, smooth } of this.panels) {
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
