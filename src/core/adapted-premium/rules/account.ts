import type { Random } from '../../math/random.js';
import type { Leap } from '../claims/leaps.js';
import type { Run } from '../claims/run.js';
import type { UnitClaims } from '../claims/unit-claims.js';

/**
 * One insurer's books under a premium rule, in mean claims. Its clock counts expected claims or periods. Beside the true
 * loss it keeps the one that the claims' rough sizes would give (see `Cells`).
 */
export interface Account {
  /** Claims less premium so far. */
  readonly loss: number;
  readonly roughLoss: number;
  readonly claimsPaid: number;
  /** Where the last claim stands on the rule's own scale of time. */
  readonly time: number;
  /** What the horizon is compared with. */
  readonly clock: number;
  /** The loss that today's claims experience leads to, as a guide to how long a path is worth following. */
  readonly outlook: number;
  /** The most claims that a leap from here may span. */
  readonly longestLeap: number;
  /** The work that one claim adds to the common cost. */
  readonly workPerClaim: number;

  reset(): void;
  /** The times of the claims before time 0 that the premium still depends on. */
  drawPast(random: Random, remember: (time: number) => void): void;
  /** Books a claim from before time 0. They come in order of time. */
  remember(time: number, size: number, roughSize: number): void;
  /** Draws the times of the next claims. */
  drawTimes(run: Run, random: Random): void;
  /**
   * Moves to each claim of a run, notes the state there, and pays it. Each rule has its own copy of this loop, so that
   * V8 sees one class in it: a shared one made whole simulations up to 18% slower.
   */
  settle(run: Run): void;
  /** Collects the premium up to a claim. */
  moveTo(time: number): void;
  pay(size: number, roughSize: number): void;
  /** Moves past the small claims of a leap, up to its large one. The rough loss is no longer kept. */
  leap(leap: Leap, claims: UnitClaims, random: Random): void;
}

/** The number of small claims before a large one. */
export function smallClaimsIn({ length }: Leap, random: Random): number {
  return Math.floor(random.exponential() / -Math.log1p(-1 / length));
}
