/** log(1 + x) - x, without the cancellation near 0. */
export function log1pMinusX(x: number): number {
  if (!(Math.abs(x) < 0.5)) return x === Infinity ? -Infinity : Math.log1p(x) - x;
  // log(1 + x) = 2 artanh(r), whose first term combines with x exactly.
  const r = x / (2 + x);
  let sum = 0;
  for (let n = 3, power = r * r; power > 1e-17 * sum; n += 2, power *= r * r) sum += power / n;
  return r * (2 * sum - x);
}

/** log |exp(x) - 1|, for x of either sign and any size. */
export function logAbsExpm1(x: number): number {
  if (x > 1) return x + Math.log1p(-Math.exp(-x));
  return x < -1 ? Math.log1p(-Math.exp(x)) : Math.log(Math.abs(Math.expm1(x)));
}

/** log(1 + exp(x)). */
export function log1pExp(x: number): number {
  return x > 40 ? x : Math.log1p(Math.exp(x));
}

/** log(a / b), also where the quotient leaves the range of doubles. */
export function logQuotient(a: number, b: number): number {
  const quotient = a / b;
  if (quotient > 0.5 && quotient < 2) return Math.log1p((a - b) / b);
  return quotient > 1e-300 && quotient < 1e300 ? Math.log(quotient) : Math.log(a) - Math.log(b);
}

/** factor · exp(exponent) for a factor of 0 or more, also where the exponential alone leaves the range of doubles. */
export function timesExp(factor: number, exponent: number): number {
  if (Math.abs(exponent) < 700) return factor * Math.exp(exponent);
  return exponent === -Infinity || factor === 0 ? 0 : Math.exp(Math.log(factor) + exponent);
}

/** The logarithm of the sum of the exponentials. */
export function logSumExp(logs: readonly number[]): number {
  const top = logs.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!Number.isFinite(top)) return top;
  return top + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - top), 0));
}
