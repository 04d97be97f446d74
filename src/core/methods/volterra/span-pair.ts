import type { WorkBudget } from '../../context.js';
import { type Basis, clear, type Span, toCoefficients, weightsFromMoments } from '../../fem/legendre.js';
import { MEETING, Overlap, PARTING } from '../../fem/overlap.js';
import { addLegendreAll, timesLegendreSeries } from '../../math/legendre.js';
import { zeros } from '../../math/small-arrays.js';
import type { KernelMoments } from './kernel-moments.js';

/**
 * The convolution from a source span to a target span. As the distance between two points grows, the spans first meet,
 * then the narrower slides along the wider, then they part. In each phase the double integral is a single one over the
 * distance, of the kernel times a polynomial. So it is exact, whatever the kernel does and however the widths compare.
 */
export class SpanPair {
  readonly #meeting: Overlap;
  readonly #parting: Overlap;
  /** At the inner nodes of the slide. */
  readonly #slideWeights: Float64Array;
  // The narrower span's share of each.
  #ofSource = 1;
  #ofTarget = 1;
  // The rest is room to work in.
  readonly #kernelMoments: Float64Array;
  readonly #series: Float64Array;
  readonly #moments: Float64Array;
  readonly #places: Float64Array;
  readonly #masses: Float64Array;

  constructor(
    private readonly basis: Basis,
    private readonly means: KernelMoments,
    private readonly work: WorkBudget,
  ) {
    const { order } = basis;
    this.#meeting = new Overlap(order, MEETING);
    this.#parting = new Overlap(order, PARTING);
    this.#slideWeights = zeros(order);
    this.#kernelMoments = zeros(2 * order);
    this.#series = zeros(order);
    this.#moments = zeros(order);
    this.#places = zeros(order * order);
    this.#masses = zeros(order * order);
  }

  /** The matrix of `identity` times the identity, less the convolution from a span to itself, where it only parts. */
  ownMatrix(width: number, identity: number): Float64Array {
    const { order } = this.basis;
    const atStart = this.means.write(0, width, this.#kernelMoments);
    this.#parting.fill(this.#kernelMoments, -width);
    const matrix = zeros(order * order);
    matrix.set(this.#parting.matrix);
    for (let j = 0; j < order; j++) matrix[j * order + j] += (identity - width * atStart) / (2 * j + 1);
    return matrix;
  }

  /** Integrates the kernel for a target at or right of the source's right end. */
  moveTo(source: Span, target: Span): void {
    const sourceWidth = source.right - source.left;
    const targetWidth = target.right - target.left;
    const narrow = Math.min(sourceWidth, targetWidth);
    const wide = Math.max(sourceWidth, targetWidth);
    const gap = target.left - source.right;
    this.#ofSource = narrow / sourceWidth;
    this.#ofTarget = narrow / targetWidth;
    // A point mass at the start of the meeting sends nothing.
    this.means.write(gap, narrow, this.#kernelMoments);
    this.#meeting.fill(this.#kernelMoments, narrow * this.#ofSource);
    this.means.write(gap + wide, narrow, this.#kernelMoments);
    this.#parting.fill(this.#kernelMoments, narrow * this.#ofSource);
    if (wide === narrow) return;
    const weights = this.#slideWeights;
    this.means.write(gap + narrow, wide - narrow, this.#moments);
    weightsFromMoments(this.#moments, this.basis.inner, weights);
    for (let i = 0; i < weights.length; i++) weights[i] *= (wide - narrow) * this.#ofSource;
  }

  /** Adds the moments on the target of a density on the source. */
  add(coefficients: Float64Array, moments: Float64Array): void {
    this.#addOverlap(this.#meeting, coefficients, 1 - this.#ofSource, 0, moments);
    if (this.#ofSource !== this.#ofTarget) this.#addSlide(coefficients, moments);
    this.#addOverlap(this.#parting, coefficients, 0, 1 - this.#ofTarget, moments);
    this.work.spend(moments.length ** 2 * (2 * moments.length + 20));
  }

  /** The overlap lies between the parts of the two spans, as wide as the narrower, that start at these places. */
  #addOverlap(
    overlap: Overlap,
    coefficients: Float64Array,
    inSource: number,
    inTarget: number,
    moments: Float64Array,
  ): void {
    const { inner } = this.basis;
    const { nodes } = inner;
    let series = coefficients;
    if (this.#ofSource < 1) {
      this.#sample(coefficients, inSource, this.#masses);
      addLegendreAll(nodes, this.#masses, nodes.length, clear(this.#series));
      series = toCoefficients(this.#series);
    }
    overlap.times(series, this.#moments);
    if (this.#ofTarget === 1) {
      for (let j = 0; j < nodes.length; j++) moments[j] += this.#moments[j];
      return;
    }
    weightsFromMoments(this.#moments, inner, this.#series);
    for (let i = 0; i < nodes.length; i++) this.#places[i] = inTarget + this.#ofTarget * nodes[i];
    addLegendreAll(this.#places, this.#series, nodes.length, moments);
  }

  #addSlide(coefficients: Float64Array, moments: Float64Array): void {
    const { nodes } = this.basis.inner;
    const samples = this.#series;
    const places = this.#places;
    const masses = this.#masses;
    const ofTarget = this.#ofTarget;
    if (ofTarget === 1) {
      const sums = clear(this.#moments);
      for (let step = 0; step < nodes.length; step++) {
        this.#sample(coefficients, (1 - nodes[step]) * (1 - this.#ofSource), samples);
        for (let i = 0; i < nodes.length; i++) sums[i] += this.#slideWeights[step] * samples[i];
      }
      addLegendreAll(nodes, sums, nodes.length, moments);
      return;
    }
    this.#sample(coefficients, 0, samples);
    let count = 0;
    for (let step = 0; step < nodes.length; step++) {
      const start = nodes[step] * (1 - ofTarget);
      const weight = this.#slideWeights[step];
      for (let i = 0; i < nodes.length; i++, count++) {
        places[count] = start + ofTarget * nodes[i];
        masses[count] = weight * samples[i];
      }
    }
    addLegendreAll(places, masses, count, moments);
  }

  /** Writes the series times the inner rule's weights, on the narrower span's share of the source from `start` on. */
  #sample(coefficients: Float64Array, start: number, out: Float64Array): void {
    const { nodes, weights } = this.basis.inner;
    for (let i = 0; i < nodes.length; i++) {
      this.#places[i] = start + this.#ofSource * nodes[i];
      out[i] = weights[i];
    }
    timesLegendreSeries(coefficients, this.#places, nodes.length, out);
  }
}
