// Minima of a function of one variable, by Brent's method (Brent 1973, chapter 5): parabolic steps, or golden sections
// where they fail. It is our own since our functions overflow at one end of their range, and are dear to evaluate, so
// the values that found a bracket are used again.

export interface Point {
  readonly at: number;
  readonly value: number;
}

type Objective = (x: number) => number;

const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** Golden sections alone shrink a bracket 1e20 times in this many steps. */
const MAX_STEPS = 100;

/** NaN and -Infinity are failures to evaluate, and lose to every number. */
export function evaluate(f: Objective, at: number): Point {
  const value = f(at);
  return { at, value: value > -Infinity ? value : Infinity };
}

/** The lowest point of a range with one minimum, to within twice `tolerance`. `f` may overflow towards `high`. */
export function minimize(f: Objective, low: number, high: number, tolerance: number): Point {
  const [left, middle, right] = [low, low + GOLDEN * (high - low), high].map((at) => evaluate(f, at));
  if (left.value <= middle.value) return minimizeInBracket(f, left, left, middle, tolerance);
  if (right.value < middle.value) return minimizeInBracket(f, middle, right, right, tolerance);
  return minimizeInBracket(f, left, middle, right, tolerance);
}

/** The same from a point between two that are no lower. It may be one of them. */
export function minimizeInBracket(f: Objective, left: Point, middle: Point, right: Point, tolerance: number): Point {
  let [low, high] = [Math.min(left.at, right.at), Math.max(left.at, right.at)];
  let best = middle;
  let [second, third] = left.value < right.value ? [left, right] : [right, left];
  let [step, stepBefore] = [high - low, high - low];
  for (let count = 0; count < MAX_STEPS && Math.max(best.at - low, high - best.at) > 2 * tolerance; count++) {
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
    const next = evaluate(f, best.at + step);
    const passed = next.value < best.value ? best : next;
    if (next.value < best.value) [best, second, third] = [next, best, second];
    else if (next.value <= second.value || second.at === best.at) [second, third] = [next, second];
    else if (next.value <= third.value || third.at === best.at) third = next;
    if (passed.at < best.at) low = passed.at;
    else high = passed.at;
  }
  return best;
}
