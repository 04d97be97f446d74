const MAX_DEGREE = 64;
// Pₙ = RISE[n] x Pₙ₋₁ - FALL[n] Pₙ₋₂, tabulated to keep divisions out of the inner loops.
const RISE = Float64Array.from({ length: MAX_DEGREE }, (_, n) => (2 * n - 1) / n);
const FALL = Float64Array.from({ length: MAX_DEGREE }, (_, n) => (n - 1) / n);
// Pₙ = SCALE[n] Qₙ with Qₙ = 2x Qₙ₋₁ - DROP[n] Qₙ₋₂, which saves a product for each point that shares the scaling.
const DROP = RISE.map((_, n) => (4 * (n - 1) ** 2) / (4 * (n - 1) ** 2 - 1));
const SCALE = new Float64Array(MAX_DEGREE).fill(1);
for (let n = 1; n < MAX_DEGREE; n++) SCALE[n] = (SCALE[n - 1] * (2 * n - 1)) / (2 * n);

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

/** `addLegendre` for the first `count` positions. Four go at a time, which is twice as fast. */
export function addLegendreAll(positions: Float64Array, weights: Float64Array, count: number, out: Float64Array): void {
  let i = 0;
  for (; i + 3 < count; i += 4) {
    const x0 = 4 * positions[i] - 2;
    const x1 = 4 * positions[i + 1] - 2;
    const x2 = 4 * positions[i + 2] - 2;
    const x3 = 4 * positions[i + 3] - 2;
    let previous0 = weights[i];
    let previous1 = weights[i + 1];
    let previous2 = weights[i + 2];
    let previous3 = weights[i + 3];
    let current0 = previous0 * x0;
    let current1 = previous1 * x1;
    let current2 = previous2 * x2;
    let current3 = previous3 * x3;
    out[0] += previous0 + previous1 + (previous2 + previous3);
    out[1] += 0.5 * (current0 + current1 + (current2 + current3));
    for (let n = 2; n < out.length; n++) {
      const drop = DROP[n];
      const next0 = x0 * current0 - drop * previous0;
      const next1 = x1 * current1 - drop * previous1;
      const next2 = x2 * current2 - drop * previous2;
      const next3 = x3 * current3 - drop * previous3;
      out[n] += SCALE[n] * (next0 + next1 + (next2 + next3));
      previous0 = current0;
      previous1 = current1;
      previous2 = current2;
      previous3 = current3;
      current0 = next0;
      current1 = next1;
      current2 = next2;
      current3 = next3;
    }
  }
  for (; i < count; i++) addLegendre(positions[i], weights[i], out.length, out, 0);
}

/** Multiplies each of the first `count` weights by the series at its position, four at a time by Clenshaw's rule. */
export function timesLegendreSeries(
  coefficients: Float64Array,
  positions: Float64Array,
  count: number,
  weights: Float64Array,
): void {
  let i = 0;
  for (; i + 3 < count; i += 4) {
    const x0 = 4 * positions[i] - 2;
    const x1 = 4 * positions[i + 1] - 2;
    const x2 = 4 * positions[i + 2] - 2;
    const x3 = 4 * positions[i + 3] - 2;
    let previous0 = 0;
    let previous1 = 0;
    let previous2 = 0;
    let previous3 = 0;
    let current0 = 0;
    let current1 = 0;
    let current2 = 0;
    let current3 = 0;
    for (let n = coefficients.length - 1; n >= 0; n--) {
      const term = SCALE[n] * coefficients[n];
      const drop = DROP[n + 2];
      const next0 = x0 * current0 + (term - drop * previous0);
      const next1 = x1 * current1 + (term - drop * previous1);
      const next2 = x2 * current2 + (term - drop * previous2);
      const next3 = x3 * current3 + (term - drop * previous3);
      previous0 = current0;
      previous1 = current1;
      previous2 = current2;
      previous3 = current3;
      current0 = next0;
      current1 = next1;
      current2 = next2;
      current3 = next3;
    }
    weights[i] *= current0;
    weights[i + 1] *= current1;
    weights[i + 2] *= current2;
    weights[i + 3] *= current3;
  }
  for (; i < count; i++) weights[i] *= legendreSeries(coefficients, positions[i]);
}
