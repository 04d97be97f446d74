import { addLegendre, timesLegendreSeries } from '../math/legendre.js';
import { gaussLegendre, type Rule } from '../math/quadrature.js';

// Throughout, Lₙ(t) is the Legendre polynomial moved to [0, 1]: Lₙ(0) = (-1)ⁿ and Lₙ(1) = 1.

/** 1 / n up to the highest degree in use, which keeps divisions out of the inner loops. */
const RECIPROCAL = Float64Array.from({ length: 66 }, (_, n) => 1 / n);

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

/** Adds weight × the integral of Lₙ over [0, t] to each `moments[n]`, keeping its relative accuracy for a tiny t. */
export function addStep(moments: Float64Array, t: number, weight: number): void {
  const x = 2 * t - 1;
  moments[0] += weight * t;
  // The integral is -2 t (1 - t) Lₙ'(x) / (n (n + 1)), and the derivatives have a recurrence of their own.
  let before = 0;
  let slope = -2 * t * (1 - t) * weight;
  for (let n = 1; n < moments.length; n++) {
    moments[n] += slope * RECIPROCAL[n] * RECIPROCAL[n + 1];
    const next = ((2 * n + 1) * x * slope - (n + 1) * before) * RECIPROCAL[n];
    before = slope;
    slope = next;
  }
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

/**
 * The moments of a measure on a range, by parts from its tail: the tail's values at the two ends and its moments.
 * What leaves one range enters the next, so no mass is ever lost.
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
