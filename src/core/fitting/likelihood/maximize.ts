import { minimizeInBracket } from '../../math/minimize.js';

export interface Peak {
  readonly at: number;
  readonly value: number;
  /** Set where nothing inside the range is higher than this end of it. */
  readonly edge?: 'low' | 'high';
}

type Curve = (x: number) => number;

/** Near a peak, a change this small moves the value by no more than its rounding. */
const TOLERANCE = 3e-8;

function pointOf(f: Curve, at: number): Peak {
  const value = f(at);
  return { at, value: value < Infinity ? value : -Infinity };
}

const negated = ({ at, value }: Peak): Peak => ({ at, value: -value });

/** From a point between two that are no higher. */
function climb(f: Curve, left: Peak, middle: Peak, right: Peak, tolerance: number): Peak {
  return negated(minimizeInBracket((x) => -f(x), negated(left), negated(middle), negated(right), tolerance));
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
export function maximizeFrom(f: Curve, start: number, stride: number, tolerance: number = TOLERANCE * stride): Peak {
  let [behind, best] = [pointOf(f, start), pointOf(f, start + stride)];
  if (behind.value > best.value) [behind, best] = [best, behind];
  for (let count = 0; count < 60; count++) {
    const ahead = pointOf(f, best.at + 2 * (best.at - behind.at));
    if (!(ahead.value > best.value)) return climb(f, behind, best, ahead, tolerance);
    [behind, best] = [best, ahead];
  }
  return best;
}
