/** Decimal amounts are not exact in binary, and a few operations on them lose a few more roundings. */
const ROUNDING = 4e-15;
/** With more steps than about 1/√ROUNDING, any two numbers would pass for multiples of one step. */
const MAX_STEPS = 1e7;

/** The position on a lattice, taken as whole where only rounding says otherwise. */
export function latticePosition(amount: number, span: number): number {
  const position = amount / span;
  return Math.abs(position - Math.round(position)) <= ROUNDING * position ? Math.round(position) : position;
}

/** The largest span of which every amount is a whole multiple, if the largest amount is at most `maxSteps` of them. */
export function commonSpan(amounts: ArrayLike<number>, maxSteps: number = MAX_STEPS): number | undefined {
  let largest = 0;
  for (let i = 0; i < amounts.length; i++) largest = Math.max(largest, amounts[i]);
  if (!(largest > 0 && largest < Infinity)) return undefined;
  let steps = 1;
  for (let i = 0; i < amounts.length; i++) {
    const limit = Math.min(maxSteps, MAX_STEPS) / steps;
    const factor = denominator((amounts[i] / largest) * steps, ROUNDING * steps, limit);
    // An amount far below the rounding of the largest would pass for 0.
    if (factor === undefined || (amounts[i] > 0 && amounts[i] * MAX_STEPS * 2 < largest)) return undefined;
    steps *= factor;
  }
  return largest / steps;
}

/** The least whole number that makes x whole, but for an error in x of `slack`; by continued fractions. */
function denominator(x: number, slack: number, limit: number): number | undefined {
  let [before, current, rest] = [0, 1, x % 1];
  while (current <= limit) {
    if (Math.abs(x * current - Math.round(x * current)) <= slack * current) return current;
    [before, current] = [current, Math.floor(1 / rest) * current + before];
    rest = (1 / rest) % 1;
  }
  return undefined;
}
