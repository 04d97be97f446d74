/**
 * The root of `f` between two points where its signs differ, by Chandrupatla's method: inverse quadratic steps
 * where they are safe, bisection otherwise. `f` may be infinite at either end.
 */
export function findRoot(
  f: (x: number) => number,
  low: number,
  high: number,
  relativeTolerance: number = 2e-16,
): number {
  let [a, fa, b, fb] = [low, f(low), high, f(high)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  let fraction = 0.5;
  // Enough for bisection alone to cross the whole range of doubles.
  for (let step = 0; step < 2200; step++) {
    const x = a + fraction * (b - a);
    const fx = f(x);
    let [c, fc] = [a, fa];
    if (fx > 0 !== fa > 0) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const least = (relativeTolerance * Math.abs(best) + Number.MIN_VALUE) / Math.abs(b - a);
    if (fx === 0 || !(least < 0.5)) return best;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    fraction =
      phi * phi < xi && (1 - phi) ** 2 < 1 - xi
        ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
        : 0.5;
    fraction = Math.min(1 - least, Math.max(least, fraction));
  }
  return a;
}

/**
 * The point in (0, limit] where `f` turns from negative to positive, searched outwards from `guess`.
 * Undefined if it never does. `f` may be infinite at `limit`.
 */
export function findPositiveRoot(
  f: (x: number) => number,
  guess: number,
  limit: number = Infinity,
): number | undefined {
  let low = Math.min(guess, limit / 2);
  let high = low;
  while (!(f(low) < 0)) {
    high = low;
    low /= 4;
    if (!(low > 1e-305)) return undefined;
  }
  while (high === low) {
    if (high >= Math.min(limit, 1e305)) return undefined;
    high = Math.min(4 * high, limit);
    if (f(high) < 0) low = high;
  }
  return findRoot(f, low, high);
}
