import { minimize } from '../../math/minimize.js';
import type { Random } from '../../math/random.js';
import type { Cells } from '../claims/cells.js';
import type { Run } from '../claims/run.js';
import type { Account } from '../rules/account.js';

/** The start of a path, drawn in advance: claims in order of time, and then the time of one more, the anchor. */
export class Script {
  times = new Float64Array(256);
  cells = new Int32Array(256);
  length = 0;
  /** How many of the claims are from before time 0. */
  past = 0;
  anchorTime = 0;
  work = 0;

  clear(): void {
    this.length = this.past = this.work = 0;
  }

  add(time: number, cell: number): void {
    if (this.length === this.times.length) this.reserve(2 * this.length);
    this.times[this.length] = time;
    this.cells[this.length++] = cell;
  }

  reserve(size: number): void {
    if (size <= this.times.length) return;
    const { times, cells } = this;
    this.times = new Float64Array(size);
    this.cells = new Int32Array(size);
    this.times.set(times);
    this.cells.set(cells);
  }
}

/**
 * A way of drawing paths that come close to ruin at one of their claims, the anchor. Their law is the model's times
 * the sum of `density` over all claims of the path, since any of them could have been the anchor. Dividing by that sum
 * gives an unbiased weight, and a bounded one where the path is ruined.
 */
export interface Tilt {
  /** No anchor comes after this on the account's clock. */
  readonly lastAnchor: number;
  /** Fills the script, and returns a weight near 1 that makes the law exact. At 0 the script is not to be used. */
  draw(script: Script, random: Random): number;
  /** The sum of the terms of a run's claims. */
  density(run: Run): number;
}

/** The exponential tilt that suits a surplus and a horizon, and what it says of ruin. */
export interface Steering {
  readonly cells: Cells;
  /** Per mean claim. */
  readonly exponent: number;
  /** About how many claims a tilted path has up to its anchor, the past included. */
  readonly length: number;
  /** The logarithm of Chernoff's bound at this exponent, for the rough sizes. */
  logBound(surplus: number, horizon: number): number;
  /** The logarithm of the chance of ruin from here on, over the chance at the start, roughly. */
  logOutlook(account: Account): number;
  /** The tilt towards ruin from surpluses in this range. */
  tilt(lowest: number, highest: number): Tilt;
}

/** The exponent in a range, to 0.1%, at which a convex function is least. It may overflow towards the upper end. */
export function bestExponent(f: (exponent: number) => number, lowest: number, highest: number): number {
  return Math.exp(minimize((log) => f(Math.exp(log)), Math.log(lowest), Math.log(highest), 5e-4).at);
}
