import type { Element } from '../../fem/mesh.js';
import { zeros } from '../../math/small-arrays.js';

/** A density on an element: Σ coefficients[n] Lₙ over the width, so that the first coefficient is its mass. */
export interface Density extends Element {
  readonly coefficients: Float64Array;
}

/** Coefficients that fall fast are trusted to go on falling, but by no more than this. */
const MIN_DECAY = 0.05;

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

/** How far the integral of a series may be off for the modes that it lacks, judged by its last two. */
export function seriesError(coefficients: Float64Array): number {
  const modes = coefficients.length;
  return (Math.abs(coefficients[modes - 1]) + Math.abs(coefficients[modes - 2])) / modes;
}

/** The same for a smooth function, whose coefficients keep falling about as its last four do. */
export function smoothSeriesError(coefficients: Float64Array): number {
  const modes = coefficients.length;
  const last = seriesError(coefficients);
  const before = (Math.abs(coefficients[modes - 3]) + Math.abs(coefficients[modes - 4])) / modes;
  return last < before / 4 ? last * Math.max(MIN_DECAY, (4 * last) / before) : last;
}
