import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import erfcx from '@stdlib/math-base-special-erfcx';
import { gaussLegendre } from './quadrature.js';

export const LOG_SQRT_TWO_PI = 0.9189385332046728;
const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / SQRT_TWO_PI;
}

export function normalTail(z: number): number {
  return erfc(z * Math.SQRT1_2) / 2;
}

export function normalCdf(z: number): number {
  return normalTail(-z);
}

export function normalLogTail(z: number): number {
  if (z < 0) return Math.log1p(-normalCdf(z));
  return Math.log(millsRatio(z)) - (z * z) / 2 - LOG_SQRT_TWO_PI;
}

/** The z with P(Z ≤ z) = p. By symmetry, its negative has the tail p. */
export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** The normal tail over the normal density. */
export function millsRatio(z: number): number {
  return (SQRT_TWO_PI / 2) * erfcx(z * Math.SQRT1_2);
}

/** ∫ tⁿ exp(-zt - t²/2) dt over t > 0 for n = 0, 1 or 2: Mills' ratio and, but for their sign, its derivatives. */
function millsMoment(order: number, z: number): number {
  const ratio = millsRatio(z);
  if (order === 0) return ratio;
  if (z < 3) return order === 1 ? 1 - z * ratio : ratio - z * (1 - z * ratio);
  // Those differences cancel for large z, where Laplace's continued fraction gives the quotients of the moments.
  let quotient = 0;
  for (let n = Math.ceil(12 + 500 / (z * z)); n >= 2; n--) quotient = n / (z + quotient);
  const first = ratio / (z + quotient);
  return order === 1 ? first : first * quotient;
}

const DROP_RULE = gaussLegendre(4);

/** How much Mills' ratio R (order 0), or 1 - z R (order 1), falls from z to z + width, however small the width. */
export function millsDrop(order: 0 | 1, z: number, width: number): number {
  if (width > 0.02 * Math.max(1, z)) return millsMoment(order, z) - millsMoment(order, z + width);
  let sum = 0;
  for (let i = 0; i < 4; i++) sum += DROP_RULE.weights[i] * millsMoment(order + 1, z + width * DROP_RULE.nodes[i]);
  return sum * width;
}
