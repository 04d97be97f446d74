export interface Peak {
  readonly at: number;
  readonly value: number;
  /** Set where nothing inside the range is higher than this end of it. */
  readonly edge?: 'low' | 'high';
}

type Curve = (x: number) => number;

const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** Near a peak, a change this small moves the value by no more than its rounding. */
const TOLERANCE = 3e-8;

function pointOf(f: Curve, at: number): Peak {
  const value = f(at);
  return { at, value: value < Infinity ? value : -Infinity };
}

/** Brent's method, from a point between two that are no higher: parabolic steps, or golden sections where they fail. */
function climb(f: Curve, left: Peak, middle: Peak, right: Peak, tolerance: number): Peak {
  let [low, high] = [Math.min(left.at, right.at), Math.max(left.at, right.at)];
  let best = middle;
  let [second, third] = left.value > right.value ? [left, right] : [right, left];
  let [step, stepBefore] = [high - low, high - low];
  for (let count = 0; count < 100 && Math.max(best.at - low, high - best.at) > 2 * tolerance; count++) {
    const r = (best.at - second.at) * (best.value - third.value);
    const q = (best.at - third.at) * (best.value - second.value);
    const toVertex = ((best.at - second.at) * r - (best.at - third.at) * q) / (2 * (q - r));
    const wideSide = high - best.at > best.at - low ? high - best.at : low - best.at;
    const vertex = best.at + toVertex;
    if (Math.abs(toVertex) < Math.abs(stepBefore) / 2 && vertex > low && vertex < high) {
      stepBefore = step;
      const cramped = Math.min(vertex - low, high - vertex) < 2 * tolerance || Math.abs(toVertex) < tolerance;
      step = cramped ? Math.sign(wideSide) * tolerance : toVertex;
    } else {
      stepBefore = wideSide;
      step = Math.sign(wideSide) * Math.max(GOLDEN * Math.abs(wideSide), tolerance);
    }
    const next = pointOf(f, best.at + step);
    const passed = next.value > best.value ? best : next;
    if (next.value > best.value) [best, second, third] = [next, best, second];
    else if (next.value >= second.value || second.at === best.at) [second, third] = [next, second];
    else if (next.value >= third.value || third.at === best.at) third = next;
    if (passed.at < best.at) low = passed.at;
    else high = passed.at;
  }
  return best;
}

/** The highest point of a range, which may have several peaks: a scan at `points` places, then a climb. */
export function maximizeOver(f: Curve, from: number, to: number, points: number): Peak {
  const spacing = (to - from) / (points - 1);
  const scan = Array.from({ length: points }, (_, i) => pointOf(f, i === points - 1 ? to : from + i * spacing));
  const top = scan.reduce((best, point, i) => (point.value > scan[best].value ? i : best), 0);
  const [left, right] = [scan[Math.max(top - 1, 0)], scan[Math.min(top + 1, points - 1)]];
  const peak = climb(f, left, scan[top], right, TOLERANCE * Math.min(1, spacing));
  // On a plateau that reaches an end, rounding alone picks the highest point.
  const level = peak.value - 1e-11 * (1 + Math.abs(peak.value));
  if (scan[0].value >= level) return { ...scan[0], edge: 'low' };
  return scan[points - 1].value >= level ? { ...scan[points - 1], edge: 'high' } : peak;
}

/** The peak of a curve that has only one, searched with growing strides from `start`. */
export function maximizeFrom(f: Curve, start: number, stride: number): Peak {
  let [behind, best] = [pointOf(f, start), pointOf(f, start + stride)];
  if (behind.value > best.value) [behind, best] = [best, behind];
  for (let count = 0; count < 60; count++) {
    const ahead = pointOf(f, best.at + 2 * (best.at - behind.at));
    if (!(ahead.value > best.value)) return climb(f, behind, best, ahead, TOLERANCE * stride);
    [behind, best] = [best, ahead];
  }
  return best;
}
