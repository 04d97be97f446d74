const STEPS = 256;
const LIMIT = 32;
const WHOLE = Float64Array.from({ length: 2 * LIMIT }, (_, n) => Math.exp(n - LIMIT));
const FRACTION = Float64Array.from({ length: STEPS }, (_, n) => Math.exp(n / STEPS));

/** exp(x) to a few roundings, for inner loops. Math.exp is a call out of compiled code, and takes several times as long. */
export function tableExp(x: number): number {
  if (!(x > 1 - LIMIT && x < LIMIT - 1)) return Math.exp(x);
  const index = (x * STEPS + (LIMIT * STEPS + 0.5)) | 0;
  const rest = x - (index - LIMIT * STEPS) * (1 / STEPS);
  const square = rest * rest;
  return WHOLE[index >> 8] * FRACTION[index & 255] * (1 + rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24)));
}
