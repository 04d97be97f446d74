import type { WorkBudget } from '../../context.js';
import { Convolution } from '../../fem/convolution.js';
import type { Element } from '../../fem/mesh.js';
import { zeros } from '../../math/small-arrays.js';
import { type Density, integralToEnd } from './density.js';
import type { VolterraKernel } from './kernel.js';
import { KernelLessPointMass } from './point-mass.js';

/** Convolves masses and densities with a kernel. The results are moments: ∫ Lₐ(u) (g ∗ k)(u) du over a target. */
export class Convolver {
  readonly #lessPointMass: KernelLessPointMass;
  readonly #convolution: Convolution;
  readonly #matrix: Float64Array;
  readonly #means: Float64Array;

  /** @param core The distance within which most of the kernel's mass lies. Wider elements treat that part apart. */
  constructor(
    readonly kernel: VolterraKernel,
    readonly modes: number,
    private readonly work: WorkBudget,
    core: number = Infinity,
  ) {
    this.#lessPointMass = new KernelLessPointMass(kernel, core, work);
    this.#convolution = new Convolution(this.#lessPointMass, modes);
    this.#matrix = zeros(modes * modes);
    this.#means = zeros(modes);
  }

  /** Adds the moments of a mass at or below the target. */
  addFromPoint(at: number, mass: number, { from, to }: Element, moments: Float64Array): void {
    this.kernel.moments(from - at, to - from, this.#means);
    for (let a = 0; a < this.modes; a++) moments[a] += mass * (to - from) * this.#means[a];
    this.work.spend(this.kernel.takeWork());
  }

  /** Adds the moments of a density that ends at or below the target. */
  addFromDensity(source: Density, target: Element, moments: Float64Array): void {
    const { modes } = this;
    const { coefficients } = source;
    // The point mass at 0 sends nothing from one element to another.
    const matrix = this.meanMatrix(target, source, this.#matrix);
    for (let a = 0; a < modes; a++) {
      let sum = 0;
      for (let b = 0; b < modes; b++) sum += matrix[a * modes + b] * coefficients[b];
      moments[a] += (target.to - target.from) * sum;
    }
  }

  /** Takes a density's coefficients to the moments on the target over its width, without the point mass. */
  meanMatrix(target: Element, source: Element, out: Float64Array = zeros(this.modes ** 2)): Float64Array {
    this.#convolution.matrix(target, source, out);
    this.work.spend(this.#convolution.matrixWork + this.kernel.takeWork());
    return out;
  }

  /** The matrix that takes the coefficients of g on an element to the moments there of `factor` × g - g ∗ k. */
  diagonalMatrix(element: Element, factor: number): Float64Array {
    const { modes } = this;
    const matrix = this.meanMatrix(element, element);
    for (let i = 0; i < matrix.length; i++) matrix[i] *= element.from - element.to;
    for (let a = 0; a < modes; a++) matrix[a * (modes + 1)] += (factor - this.#lessPointMass.pointMass) / (2 * a + 1);
    return matrix;
  }

  /** The means of L_b(y) k(at - y) over a source, for a point at or above it. */
  atPoint({ from, to }: Element, at: number): Float64Array {
    const means = zeros(this.modes);
    this.kernel.moments(at - to, to - from, means);
    for (let b = 1; b < means.length; b += 2) means[b] = -means[b];
    this.work.spend(this.kernel.takeWork());
    return means;
  }

  /** ∫ G(y) k(at - y) dy over the source, with G(y) its mass past y, for a point at or above it. */
  ofMassPast({ from, to, coefficients }: Density, at: number): number {
    const massPast = integralToEnd(coefficients);
    const means = zeros(massPast.length);
    // G ends at 0, so a point mass there adds nothing.
    this.#lessPointMass.moments(at - to, to - from, means);
    this.work.spend(this.kernel.takeWork());
    let sum = 0;
    for (let n = 0; n < means.length; n++) sum += (n % 2 ? -means[n] : means[n]) * massPast[n];
    return (to - from) * sum;
  }
}
