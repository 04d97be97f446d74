import type { WorkBudget } from '../../context.js';
import { legendreSeries } from '../../math/legendre.js';
import { gaussLegendre } from '../../math/quadrature.js';
import type { Kernel } from './kernel.js';
import { addPoint, type Panel, type Span } from './legendre.js';

const overlapTables = new Map<number, Float64Array>();

/** For each outer node x, the matrix of ∫ Pⱼ(y + x) Pₙ(y) dy over y in [0, 1 - x]. */
function overlapTable({ order, inner, outer }: Kernel['basis']): Float64Array {
  let table = overlapTables.get(order);
  if (table) return table;
  table = new Float64Array(outer.nodes.length * order * order);
  const atTarget = new Float64Array(order);
  for (const [node, x] of outer.nodes.entries()) {
    for (let i = 0; i < order; i++) {
      const y = (1 - x) * inner.nodes[i];
      addPoint(atTarget.fill(0), y + x, (1 - x) * inner.weights[i]);
      for (let j = 0; j < order; j++) {
        const row = (node * order + j) * order;
        addPoint(table.subarray(row, row + order), y, atTarget[j]);
      }
    }
  }
  overlapTables.set(order, table);
  return table;
}

/**
 * Convolves densities on panels with a kernel, and gives the result's moments on a target span. The double integral
 * is a single one over the distance x between the two points, of the kernel times a piecewise polynomial in x. So the
 * kernel's weights make it exact, whatever the kernel does and however the two widths compare.
 */
export class Convolution {
  readonly #weights: Float64Array;
  // Quadrature points of the double integral: place in the source, place in the target, weight.
  readonly #inSource: Float64Array;
  readonly #inTarget: Float64Array;
  readonly #pointWeights: Float64Array;

  /**
   * @param core On panels far wider than this, the kernel up to here is integrated apart. Weights that reach its mass
   * from distant nodes lose three digits, which a tiny loading would magnify.
   */
  constructor(
    readonly kernel: Kernel,
    private readonly work: WorkBudget,
    private readonly core: number = Infinity,
  ) {
    const { order } = kernel.basis;
    this.#weights = new Float64Array(2 * order);
    this.#inSource = new Float64Array(8 * order * order);
    this.#inTarget = new Float64Array(8 * order * order);
    this.#pointWeights = new Float64Array(8 * order * order);
  }

  /** Adds ∫ Pⱼ(u) k(u - at) du over the target, times `mass`, for a point at or left of it. */
  addFromPoint(at: number, mass: number, target: Span, moments: Float64Array): void {
    const width = target.right - target.left;
    const { nodes } = this.kernel.basis.outer;
    this.kernel.weights(target.left - at, width, this.#weights);
    for (let i = 0; i < nodes.length; i++) addPoint(moments, nodes[i], mass * width * this.#weights[i]);
  }

  /** The means of Pₙ(y) k(at - y) over the source, for a point at or right of it. */
  atPoint(source: Span, at: number, count: number): Float64Array {
    const means = new Float64Array(count);
    const { nodes } = this.kernel.basis.outer;
    this.kernel.weights(at - source.right, source.right - source.left, this.#weights);
    for (let i = 0; i < nodes.length; i++) addPoint(means, 1 - nodes[i], this.#weights[i]);
    return means;
  }

  /** The convolution's value at a point at or right of the source. */
  valueAt(source: Panel, at: number): number {
    const { coefficients } = source;
    return this.atPoint(source, at, coefficients.length).reduce((sum, mean, n) => sum + mean * coefficients[n], 0);
  }

  /** Adds the moments on a target at or right of the source's right end. */
  addFromPanel(source: Panel, target: Span, moments: Float64Array): void {
    const [sourceWidth, targetWidth] = [source.right - source.left, target.right - target.left];
    const gap = target.left - source.right;
    const smooth = this.kernel.smoothOn(gap, gap + sourceWidth + targetWidth, Math.max(sourceWidth, targetWidth));
    if (smooth) {
      this.#addBySampling(smooth, source, target, moments);
      return;
    }
    const count = this.#findPoints(source, target);
    const [inSource, inTarget, weights] = [this.#inSource, this.#inTarget, this.#pointWeights];
    for (let i = 0; i < count; i++)
      addPoint(moments, inTarget[i], weights[i] * legendreSeries(source.coefficients, inSource[i]));
    this.work.spend(count * 7 * moments.length);
  }

  /** Where the kernel is smooth, one Gauss rule on each panel does at a fraction of the cost. */
  #addBySampling(kernel: (x: number) => number, source: Panel, target: Span, moments: Float64Array): void {
    const { nodes, weights } = gaussLegendre(this.kernel.basis.order + 3);
    const [sourceWidth, targetWidth] = [source.right - source.left, target.right - target.left];
    const masses = this.#pointWeights;
    for (let i = 0; i < nodes.length; i++) masses[i] = weights[i] * legendreSeries(source.coefficients, nodes[i]);
    for (let j = 0; j < nodes.length; j++) {
      const distance = target.left - source.right + targetWidth * nodes[j];
      let sum = 0;
      for (let i = 0; i < nodes.length; i++) sum += masses[i] * kernel(distance + sourceWidth * (1 - nodes[i]));
      addPoint(moments, nodes[j], sum * weights[j] * targetWidth);
    }
    this.work.spend(this.kernel.cost * nodes.length ** 2);
  }

  /** The matrix from a source's coefficients to the moments on a target that is right of it or the same span. */
  matrix(source: Span, target: Span): Float64Array {
    const { order } = this.kernel.basis;
    const width = source.right - source.left;
    if (source.left === target.left && !this.#isStiff(width)) return this.#ownMatrix(width);
    const matrix = new Float64Array(order * order);
    const [ofSource, ofTarget] = [new Float64Array(order), new Float64Array(order)];
    const count = this.#findPoints(source, target);
    for (let i = 0; i < count; i++) {
      addPoint(ofSource.fill(0), this.#inSource[i], 1);
      addPoint(ofTarget.fill(0), this.#inTarget[i], this.#pointWeights[i]);
      for (let j = 0; j < order; j++)
        for (let n = 0; n < order; n++) matrix[j * order + n] += ofTarget[j] * ofSource[n];
    }
    this.work.spend(count * order * (2 * order + 10));
    return matrix;
  }

  #ownMatrix(width: number): Float64Array {
    const table = overlapTable(this.kernel.basis);
    const matrix = new Float64Array(this.kernel.basis.order ** 2);
    this.kernel.weights(0, width, this.#weights);
    for (let node = 0; node < this.#weights.length; node++) {
      const weight = width * this.#weights[node];
      for (let i = 0; i < matrix.length; i++) matrix[i] += weight * table[node * matrix.length + i];
    }
    this.work.spend(2 * table.length);
    return matrix;
  }

  /** As the distance grows the two spans first overlap more, then the narrower slides along the wider, then they part. */
  #findPoints(source: Span, target: Span): number {
    const [sourceWidth, targetWidth] = [source.right - source.left, target.right - target.left];
    const [narrow, wide] = [Math.min(sourceWidth, targetWidth), Math.max(sourceWidth, targetWidth)];
    const [ofSource, ofTarget] = [narrow / sourceWidth, narrow / targetWidth];
    const gap = target.left - source.right;
    let count = 0;
    // A span overlaps itself only as it parts.
    for (let phase = gap < 0 ? 2 : 0; phase < 3; phase++) {
      const start = gap + (phase === 0 ? 0 : phase === 1 ? narrow : wide);
      const length = phase === 1 ? wide - narrow : narrow;
      if (length === 0) continue;
      const split = start === 0 && this.#isStiff(length) ? this.core / length : 0;
      if (split > 0) count = this.#addPoints(count, phase, start, length, 0, split, ofSource, ofTarget);
      count = this.#addPoints(count, phase, start, length, split, 1, ofSource, ofTarget);
    }
    return count;
  }

  /** Adds the points for the part [from, to] of a phase. `ofSource` and `ofTarget` are the narrower span's shares. */
  #addPoints(
    first: number,
    phase: number,
    start: number,
    length: number,
    from: number,
    to: number,
    ofSource: number,
    ofTarget: number,
  ): number {
    const { inner, outer } = this.kernel.basis;
    this.kernel.weights(start + from * length, (to - from) * length, this.#weights);
    let count = first;
    for (let node = 0; node < outer.nodes.length; node++) {
      if (this.#weights[node] === 0) continue;
      const x = from + (to - from) * outer.nodes[node];
      const overlap = phase === 0 ? x : phase === 1 ? 1 : 1 - x;
      const sourceStart = phase === 0 ? 1 - x * ofSource : phase === 1 ? (1 - x) * (1 - ofSource) : 0;
      const targetStart = phase === 0 ? 0 : phase === 1 ? x * (1 - ofTarget) : 1 - overlap * ofTarget;
      const weight = (to - from) * length * this.#weights[node] * overlap * ofSource;
      for (let i = 0; i < inner.nodes.length; i++, count++) {
        this.#inSource[count] = sourceStart + overlap * ofSource * inner.nodes[i];
        this.#inTarget[count] = targetStart + overlap * ofTarget * inner.nodes[i];
        this.#pointWeights[count] = weight * inner.weights[i];
      }
    }
    return count;
  }

  #isStiff(width: number): boolean {
    return width > 4 * this.core;
  }
}
