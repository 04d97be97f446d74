const MAX_DEGREE = 64;
// Pₙ = RISE[n] x Pₙ₋₁ - FALL[n] Pₙ₋₂, tabulated to keep divisions out of the inner loops.
const RISE = Float64Array.from({ length: MAX_DEGREE }, (_, n) => (2 * n - 1) / n);
const FALL = Float64Array.from({ length: MAX_DEGREE }, (_, n) => (n - 1) / n);

/** Adds `weight` times the first `count` Legendre polynomials of [0, 1], at `position`, to `out` from `offset` on. */
export function addLegendre(position: number, weight: number, count: number, out: Float64Array, offset: number): void {
  const x = 2 * position - 1;
  let previous = weight;
  let current = weight * x;
  out[offset] += previous;
  out[offset + 1] += current;
  for (let n = 2; n < count; n++) {
    const next = RISE[n] * x * current - FALL[n] * previous;
    out[offset + n] += next;
    previous = current;
    current = next;
  }
}

/** The Legendre series on [0, 1] with these coefficients, at `position`. */
export function legendreSeries(coefficients: Float64Array, position: number): number {
  const x = 2 * position - 1;
  let previous = 1;
  let current = x;
  let sum = coefficients[0] + coefficients[1] * x;
  for (let n = 2; n < coefficients.length; n++) {
    const next = RISE[n] * x * current - FALL[n] * previous;
    sum += coefficients[n] * next;
    previous = current;
    current = next;
  }
  return sum;
}
