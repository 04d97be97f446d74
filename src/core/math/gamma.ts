import gammaln from '@stdlib/math-base-special-gammaln';
import { LOG_SQRT_TWO_PI } from './normal.js';

export function logGamma(x: number): number {
  return gammaln(x);
}

/** log Γ(1 + x), accurate relative to its size for small x too. */
export function logFactorial(x: number): number {
  if (x > 0.01) return gammaln(1 + x);
  // The value is nearly proportional to x, which undoes the rounding of 1 + x.
  const rounded = Math.max(1 + x - 1, Number.EPSILON);
  return gammaln(1 + rounded) * (x / rounded);
}

/** log Γ(1 + x) less Stirling's formula, (x + 1/2) log x - x + log √(2π). */
export function stirlingError(x: number): number {
  if (x < 12) return logFactorial(x) - (x + 0.5) * Math.log(x) + x - LOG_SQRT_TWO_PI;
  const w = 1 / (x * x);
  return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w * (1 / 1188 - (w * 691) / 360360))))) / x;
}
