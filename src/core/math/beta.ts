import { stirlingError } from './gamma.js';
import { LOG_SQRT_TWO_PI } from './normal.js';

/** log B(a, b), arranged so that nothing cancels when a or b is large. */
export function logBeta(a: number, b: number): number {
  const correction = stirlingError(a) + stirlingError(b) - stirlingError(a + b);
  const powers = a * Math.log1p(b / a) + b * Math.log1p(a / b);
  return LOG_SQRT_TWO_PI + Math.log(1 / a + 1 / b) / 2 - powers + correction;
}

/**
 * The integral of tᵃ⁻¹ (1 - t)ᵇ⁻¹ from 0 to x, over xᵃ yᵇ, where y = 1 - x is given so that it keeps its digits.
 * This is the continued fraction of DiDonato and Morris (1992). It is quick for x up to (a + 1) / (a + b + 2), and b may
 * be 0 or negative.
 */
export function incompleteBetaRatio(a: number, b: number, x: number, y: number): number {
  const offset = a * y - b * x + 1;
  let fraction = (a * offset) / (a + 1);
  let c = fraction;
  let d = 0;
  for (let m = 1; m < 100_000; m++) {
    const width = a + (2 * m - 1);
    const step = (m * (b - m) * x) / width;
    const numerator = ((a + (m - 1)) * (a + b + (m - 1)) * x * step) / width;
    const denominator = m + step + ((a + m) * (offset + m * (1 + y))) / (width + 2);
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    fraction *= c * d;
    if (!(Math.abs(c * d - 1) > 3e-16)) break;
  }
  return 1 / fraction;
}

/** The regularised incomplete beta function Iₓ(a, b). Give y = 1 - x where it is known better than by subtraction. */
export function incompleteBeta(a: number, b: number, x: number, y: number = 1 - x): number {
  if (x <= 0) return 0;
  if (y <= 0) return 1;
  const logPowers = x < y ? a * Math.log(x) + b * Math.log1p(-x) : a * Math.log1p(-y) + b * Math.log(y);
  const term = Math.exp(logPowers - logBeta(a, b));
  if (x * (b + 1) <= y * (a + 1)) return term * incompleteBetaRatio(a, b, x, y);
  return 1 - term * incompleteBetaRatio(b, a, y, x);
}
