import type { WorkBudget } from '../../context.js';
import { clear, integralToEnd, type Panel, type Span } from '../../fem/legendre.js';
import { addLegendreAll } from '../../math/legendre.js';
import { dot } from '../../math/matrix.js';
import { zeros } from '../../math/small-arrays.js';
import type { Kernel } from './kernel.js';
import { KernelMoments } from './kernel-moments.js';
import { SpanPair } from './span-pair.js';

/** Convolves densities on panels with a kernel, and gives the result's moments on a target span. */
export class Convolution {
  readonly #pair: SpanPair;
  readonly #means: KernelMoments;
  readonly #weights: Float64Array;

  /** @param core The distance within which most of the kernel's mass lies. Wider panels treat that part apart. */
  constructor(
    readonly kernel: Kernel,
    work: WorkBudget,
    core: number = Infinity,
  ) {
    this.#means = new KernelMoments(kernel, work, core);
    this.#pair = new SpanPair(kernel.basis, this.#means, work);
    this.#weights = zeros(2 * kernel.basis.order);
  }

  /** Adds ∫ Pⱼ(u) k(u - at) du over the target, times `mass`, for a point at or left of it. */
  addFromPoint(at: number, mass: number, target: Span, moments: Float64Array): void {
    const width = target.right - target.left;
    const { nodes } = this.kernel.basis.outer;
    this.kernel.weights(target.left - at, width, this.#weights);
    for (let i = 0; i < nodes.length; i++) this.#weights[i] *= mass * width;
    addLegendreAll(nodes, this.#weights, nodes.length, moments);
  }

  /** The means of Pₙ(y) k(at - y) over the source, for a point at or right of it. */
  atPoint(source: Span, at: number, count: number): Float64Array {
    const means = zeros(count);
    const { nodes } = this.kernel.basis.outer;
    this.kernel.weights(at - source.right, source.right - source.left, this.#weights);
    addLegendreAll(nodes, this.#weights, nodes.length, means);
    for (let n = 1; n < count; n += 2) means[n] = -means[n];
    return means;
  }

  /** The convolution's value at a point at or right of the source. */
  valueAt(source: Panel, at: number): number {
    return dot(this.atPoint(source, at, source.coefficients.length), source.coefficients);
  }

  /** ∫ G(y) k(at - y) dy over the source, with G(y) its mass past y, for a point at or right of it. */
  ofMassPast({ left, right, coefficients }: Panel, at: number): number {
    const massPast = integralToEnd(coefficients);
    const means = zeros(massPast.length);
    // G ends at 0, so a point mass there adds nothing.
    this.#means.write(at - right, right - left, means);
    let sum = 0;
    for (let n = 0; n < means.length; n++) sum += (n % 2 ? -means[n] : means[n]) * massPast[n];
    return (right - left) * sum;
  }

  /** Adds the moments on a target at or right of the source's right end. */
  addFromPanel(source: Panel, target: Span, moments: Float64Array): void {
    this.#pair.moveTo(source, target);
    this.#pair.add(source.coefficients, moments);
  }

  /** The matrix of `identity` times the identity, less the convolution from a span to itself. */
  identityLessOwn(identity: number, { left, right }: Span): Float64Array {
    return this.#pair.ownMatrix(right - left, identity);
  }

  /** The matrix from a source's coefficients to the moments on a target that is right of it or the same span. */
  matrix(source: Span, target: Span): Float64Array {
    const { order } = this.kernel.basis;
    if (source.left === target.left) return this.identityLessOwn(0, source).map((entry) => -entry);
    const matrix = zeros(order * order);
    this.#pair.moveTo(source, target);
    const [unit, column] = [zeros(order), zeros(order)];
    for (let n = 0; n < order; n++) {
      clear(unit)[n] = 1;
      this.#pair.add(unit, clear(column));
      for (let j = 0; j < order; j++) matrix[j * order + n] = column[j];
    }
    return matrix;
  }
}
