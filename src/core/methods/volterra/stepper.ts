import { ALWAYS_AN_EDGE, type Breakpoint, strongestInside } from '../../fem/breakpoints.js';
import type { Element } from '../../fem/mesh.js';

/** The step-size controller's factors (Hairer, Nørsett and Wanner 1993): aim below the tolerance, and change gently. */
const [SAFETY, MAX_GROWTH, MAX_SHRINKING] = [0.85, 3, 5];
/** A rejected element is cut at a breakpoint only if that is strong enough to be the cause. */
const MIN_STRENGTH = 1e-7;

/** Chooses elements from 0 upwards, as wide as their error allows. */
export class Stepper {
  /** Where the accepted elements end. */
  end = 0;
  #cut = Infinity;
  #lastFitting = Infinity;

  /** @param finest An element this narrow is accepted whatever its error, which ends the grading towards a singularity. */
  constructor(
    private width: number,
    private readonly finest: number,
    private readonly modes: number,
    private readonly breakpoints: readonly Breakpoint[],
  ) {}

  /** The next element to try, ending at `limit` at the latest. */
  propose(limit: number): Element {
    const from = this.end;
    const reach = from + Math.max(this.width, 1e-14 * from);
    // A little stretch saves a sliver before the limit.
    let to = Math.min(this.#cut, limit - from < 1.1 * (reach - from) ? limit : reach);
    for (;;) {
      const point = strongestInside(this.breakpoints, from, to);
      if (!point || point.strength < ALWAYS_AN_EDGE) return { from, to };
      to = point.at;
    }
  }

  /** Moves past the element if its error, relative to what is allowed, is at most 1. Otherwise prepares a smaller one. */
  accepts({ from, to }: Element, error: number): boolean {
    const width = to - from;
    const fitting = width * SAFETY * error ** (-1 / this.modes) || 0;
    if (error <= 1 || width <= 1e-13 * from + this.finest) {
      // Along a power tail the fitting width keeps growing, so its trend is followed.
      const trend = Math.min(2, Math.max(1, fitting / this.#lastFitting || 1));
      this.#lastFitting = fitting;
      const next = Math.min(MAX_GROWTH * width, Math.max(fitting * trend, 0.8 * width));
      // An element that was cut short says little about how wide the next may be.
      this.width = width < 0.9 * this.width ? Math.max(next, this.width / 2) : next;
      this.end = to;
      this.#cut = Infinity;
      return true;
    }
    this.#lastFitting = Infinity;
    const point = strongestInside(this.breakpoints, from, to);
    if (point && point.strength > MIN_STRENGTH) {
      this.#cut = point.at;
    } else {
      this.width = Math.min(0.7 * width, Math.max(fitting, width / MAX_SHRINKING));
      this.#cut = Infinity;
    }
    return false;
  }

  /** Starts again with narrow elements, as after a jump in the equation. */
  narrowTo(width: number): void {
    this.width = Math.min(this.width, width);
  }
}
