import { type Breakpoint, strongestInside } from '../../fem/breakpoints.js';
import type { Span } from '../../fem/legendre.js';

const ALWAYS_AN_EDGE = 0.2;
const MOST_GROWTH = 3;

/** Chooses panels from left to right, as wide as their error allows. */
export class Stepper {
  left = 0;
  #cut = Infinity;
  #lastFitting = Infinity;

  /** @param finest A panel this narrow is accepted whatever its error, which ends the grading towards a singularity. */
  constructor(
    private width: number,
    private readonly finest: number,
    private readonly order: number,
    private readonly breaks: readonly Breakpoint[],
  ) {}

  /** The next panel to try, ending at `limit` at the latest. */
  propose(limit: number): Span {
    const { left } = this;
    const reach = left + Math.max(this.width, 1e-14 * left);
    // A little stretch saves a sliver before the limit.
    let right = Math.min(this.#cut, limit - left < 1.1 * (reach - left) ? limit : reach);
    for (;;) {
      const point = strongestInside(this.breaks, left, right);
      if (!point || point.strength < ALWAYS_AN_EDGE) return { left, right };
      right = point.at;
    }
  }

  /** Moves past the panel if its error, relative to what is allowed, is at most 1. Otherwise prepares a smaller one. */
  accepts({ left, right }: Span, error: number): boolean {
    const width = right - left;
    const fitting = width * 0.85 * error ** (-1 / this.order) || 0;
    if (error <= 1 || width <= 1e-13 * left + this.finest) {
      // Along a power tail the fitting width keeps growing, so its trend is followed.
      const trend = Math.min(2, Math.max(1, fitting / this.#lastFitting || 1));
      this.#lastFitting = fitting;
      const next = Math.min(MOST_GROWTH * width, Math.max(fitting * trend, 0.8 * width));
      // A panel that was cut short says little about how wide the next may be.
      this.width = width < 0.9 * this.width ? Math.max(next, this.width / 2) : next;
      this.left = right;
      this.#cut = Infinity;
      return true;
    }
    this.#lastFitting = Infinity;
    const point = strongestInside(this.breaks, left, right);
    if (point && point.strength > 1e-7) {
      this.#cut = point.at;
    } else {
      this.width = Math.min(0.7 * width, Math.max(fitting, 0.2 * width));
      this.#cut = Infinity;
    }
    return false;
  }

  /** Starts again with narrow panels, as after a jump in the equation. */
  narrowTo(width: number): void {
    this.width = Math.min(this.width, width);
  }
}
