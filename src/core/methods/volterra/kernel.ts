import type { Breakpoint } from '../../fem/breakpoints.js';
import type { Basis } from '../../fem/legendre.js';

/** A function k ≥ 0 on [0, ∞) that polynomials are integrated against, however it jumps or bends. */
export interface Kernel {
  readonly basis: Basis;
  /** The length over which it changes near 0. */
  readonly scale: number;
  /** Whether it has many jumps, which no polynomial follows. */
  readonly rough: boolean;
  /** The work of one value. */
  readonly cost: number;
  readonly breaks: readonly Breakpoint[];
  /**
   * Writes weights at the outer nodes of [start, start + width] that give the mean there of k times any polynomial of
   * up to their degree. Start and width are kept apart so that a tiny span far out keeps its size.
   */
  weights(start: number, width: number, out: Float64Array): void;
  /** Adds the means of Pₙ times k over [start, start + width], for up to as many n as there are outer nodes. */
  addMoments(start: number, width: number, moments: Float64Array): void;
  /** Whether on [from, to] it is as smooth as a polynomial on panels up to this wide. */
  isSmoothOn(from: number, to: number, width: number): boolean;
  /** The integral over [from, to]; `to` may be Infinity. */
  mass(from: number, to: number): number;
  /** At least the integral over any span of this width from `start` on. */
  massAtMost(start: number, width: number): number;
}
