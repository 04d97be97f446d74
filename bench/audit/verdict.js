/** A sound 95% interval is missed by this many half-widths once in some hundred thousand times. */
const GROSS = 2.4;
/** A reference is sharp enough for the rates of 95% intervals if it is this share of their width, or less. */
const [SHARP_BOUNDS, SHARP_SAMPLE] = [0.1, 0.5];
/** A deterministic interval may be far narrower than the default tolerance, which is all that users were promised. */
const DEFAULT_TOLERANCE = 1e-4;

const width = ({ lower, upper }) => upper - lower;

/**
 * Compares an interval with a reference's bounds. `side` is 'low' where the interval lies below the truth, which for a
 * probability is the unsafe side, and 'high' where above. `isFalse` marks a miss that chance does not explain.
 * `isSharp` says that the reference was narrow enough to show a miss of ordinary size, and `isSuspect` that the
 * interval lies so near the edge of the bounds that narrower ones might exclude it.
 */
export function verdict(interval, reference) {
  const gaps = { low: reference.lower - interval.upper, high: interval.lower - reference.upper };
  const side = Object.keys(gaps).find((each) => gaps[each] > 0);
  const middle = (interval.lower + interval.upper) / 2;
  if (interval.kind !== 'confidence') {
    const isSharp = width(reference) <= Math.max(width(interval), 2 * DEFAULT_TOLERANCE * middle, 1e-20);
    const offCentre = Math.abs((reference.lower + reference.upper) / 2 - middle) - width(interval) / 2;
    const isSuspect =
      reference.standardError === undefined && offCentre > Math.max(width(reference) / 4, 1e-9 * middle);
    return { isSampled: false, isSharp, isSuspect, side, isFalse: side !== undefined };
  }
  const half = width(interval) / 2;
  const isFalse = side !== undefined && gaps[side] > (GROSS - 1) * half;
  if (reference.standardError === undefined)
    return { isSampled: true, isSharp: width(reference) <= SHARP_BOUNDS * width(interval), side, isFalse };
  // Against another simulation, the difference has the two errors in quadrature.
  const noise = 1.96 * reference.standardError;
  const isOutside = Math.abs(reference.value - middle) > Math.hypot(half, noise);
  const direction = reference.value > middle ? 'low' : 'high';
  return {
    isSampled: true,
    isSharp: noise <= SHARP_SAMPLE * half,
    side: side ?? (isOutside ? direction : undefined),
    isFalse,
  };
}

/**
 * The same for a solved value, from the bounds on ruin at the `safe` and the `unsafe` end of its interval. The target
 * must lie between the two probabilities; 'low' is a safe end that is not safe.
 */
export function solvedVerdict(kind, target, safe, unsafe) {
  const widest = Math.max(width(safe), width(unsafe));
  const { side, ...rest } = verdict(
    { kind, lower: Math.min(safe.lower, unsafe.lower), upper: Math.max(safe.upper, unsafe.upper) },
    { lower: target, upper: target },
  );
  const share = kind === 'confidence' ? SHARP_BOUNDS : 1;
  const isSharp = widest <= Math.max(share * (unsafe.lower - safe.upper), 2 * DEFAULT_TOLERANCE * target);
  return { ...rest, isSharp, side: { low: 'high', high: 'low' }[side] };
}
