import { addLegendre, timesLegendreSeries } from '../math/legendre.js';
import { gaussLegendre, type Rule } from '../math/quadrature.js';
import { zeros } from '../math/small-arrays.js';

// Throughout, Lₙ(t) is the Legendre polynomial moved to [0, 1]: Lₙ(0) = (-1)ⁿ and Lₙ(1) = 1.

/** Lₙ(0). */
export function alternating(n: number): number {
  return 1 - 2 * (n & 1);
}

/** Sets a short series to 0, for which `fill` is slow. */
export function clear(series: Float64Array): Float64Array {
  for (let n = 0; n < series.length; n++) series[n] = 0;
  return series;
}

/** Adds weight × Lₙ(t) to each `moments[n]`. */
export function addPoint(moments: Float64Array, t: number, weight: number): void {
  addLegendre(t, weight, moments.length, moments, 0);
}

/** Adds weight × (Lₙ(t) - Lₙ(0)) to each `moments[n]`, keeping its relative accuracy for a tiny t. */
export function addChange(moments: Float64Array, t: number, weight: number): void {
  // Both are for the mirror image, which is 1 at 0: the change, and its step from one degree to the next.
  let change = 0;
  let step = 0;
  for (let n = 1; n < moments.length; n++) {
    step = ((n - 1) * step - (4 * n - 2) * t * (weight + change)) / n;
    change += step;
    moments[n] += n % 2 ? -change : change;
  }
}

/** Adds weight × the integral of Lₙ over [0, t] to each `moments[n]`, keeping its relative accuracy for a tiny t. */
export function addStep(moments: Float64Array, t: number, weight: number): void {
  const x = 2 * t - 1;
  moments[0] += weight * t;
  // The integral is -2 t (1 - t) Lₙ'(x) / (n (n + 1)), and the derivatives have a recurrence of their own.
  let before = 0;
  let slope = -2 * t * (1 - t) * weight;
  for (let n = 1; n < moments.length; n++) {
    moments[n] += slope / (n * (n + 1));
    const next = ((2 * n + 1) * x * slope - (n + 1) * before) / n;
    before = slope;
    slope = next;
  }
}

/** The series of the integral over [t, 1], one degree higher. */
export function integralToEnd(coefficients: Float64Array): Float64Array {
  const integral = zeros(coefficients.length + 1);
  for (let n = 0; n < coefficients.length; n++) {
    const part = coefficients[n] / (4 * n + 2);
    integral[n + 1] -= part;
    integral[Math.max(n - 1, 0)] += part;
  }
  return integral;
}

/** How far the integral of a series may be off for the terms that it lacks, judged by its last two. */
export function roughness(coefficients: Float64Array): number {
  const order = coefficients.length;
  return (Math.abs(coefficients[order - 1]) + Math.abs(coefficients[order - 2])) / order;
}

/** The same for a function without breaks, whose coefficients keep falling as its last four do. */
export function roughnessIfSmooth(coefficients: Float64Array): number {
  const order = coefficients.length;
  const last = roughness(coefficients);
  const before = (Math.abs(coefficients[order - 3]) + Math.abs(coefficients[order - 4])) / order;
  return last < before / 4 ? last * Math.max(0.05, (4 * last) / before) : last;
}

/** Turns the moments ∫ f Lₙ into the coefficients of f, in place. */
export function toCoefficients(moments: Float64Array): Float64Array {
  for (let n = 0; n < moments.length; n++) moments[n] *= 2 * n + 1;
  return moments;
}

const projections = new Map<number, Float64Array>();

/** Row i holds wᵢ (2n + 1) Lₙ(tᵢ) for the Gauss rule of this size: it takes values at the nodes to coefficients. */
export function gaussProjection(size: number): Float64Array {
  const known = projections.get(size);
  if (known) return known;
  const { nodes, weights } = gaussLegendre(size);
  const table = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = table.subarray(i * size, (i + 1) * size);
    addPoint(row, nodes[i], weights[i]);
    toCoefficients(row);
  }
  projections.set(size, table);
  return table;
}

/** Writes weights at the rule's nodes that integrate polynomials as the measure with these moments does. */
export function weightsFromMoments(moments: Float64Array, rule: Rule, weights: Float64Array): void {
  for (let i = 0; i < weights.length; i++) weights[i] = rule.weights[i];
  timesLegendreSeries(toCoefficients(moments), rule.nodes, weights.length, weights);
}

/** Polynomials with `order` coefficients, and the rules that integrate their products and convolutions exactly. */
export interface Basis {
  readonly order: number;
  readonly inner: Rule;
  readonly outer: Rule;
}

export function basisOf(order: number): Basis {
  return { order, inner: gaussLegendre(order), outer: gaussLegendre(2 * order) };
}

export interface Span {
  readonly left: number;
  readonly right: number;
}

/** A density on a span: Σ coefficients[n] Lₙ over the width, so that the first coefficient is its mass. */
export interface Panel extends Span {
  readonly coefficients: Float64Array;
}

/**
 * The moments of a measure on a span, by parts from its tail: the tail's values at the two ends and its moments.
 * What leaves one span enters the next, so no mass is ever lost.
 */
export function momentsFromTail(
  atLeft: number,
  atRight: number,
  tailMoments: Float64Array,
  width: number,
): Float64Array {
  const moments = new Float64Array(tailMoments.length);
  // The derivative of Lⱼ is made of every second polynomial below it.
  const sums = [0, 0];
  for (let j = 0; j < moments.length; j++) {
    if (j > 0) sums[j % 2] += ((4 * j - 2) * tailMoments[j - 1]) / width;
    moments[j] = (j % 2 ? -atLeft : atLeft) - atRight + sums[j % 2];
  }
  return moments;
}

export function mirroredSpan({ left, right }: Span): Span {
  return { left: -right, right: -left };
}

/** The coefficients or moments of the mirror image. */
export function flipped(series: Float64Array): Float64Array {
  return series.map((value, n) => (n % 2 ? -value : value));
}

/** The same density on the other side of 0. */
export function mirrored(panel: Panel): Panel {
  return { ...mirroredSpan(panel), coefficients: flipped(panel.coefficients) };
}
