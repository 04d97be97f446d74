// The law of the total on one lattice, read in money.

import type { WorkBudget } from '../context.js';
import { nextPowerOfTwo } from '../math/fft.js';
import { latticePosition } from '../math/lattice.js';
import { logAbsExpm1 } from '../math/logarithms.js';
import type { Counts } from './counts.js';
import {
  chooseTilt,
  type Frame,
  inversionWork,
  type LatticeTotal,
  MAX_SMOOTH_TILT,
  Spectrum,
  type Tilt,
  type Tilted,
} from './inversion.js';
import type { Rounding } from './line-claims.js';
import { interpolate } from './stencil.js';
import type { Total } from './total.js';

/** What a law can be asked for. Line i's E[its claims; total above the amount] is FIRST_LINE + i. */
export const [TAIL, STOP_LOSS, FIRST_LINE] = [0, 1, 2];
/** The probability of a total below the origin. Negative tilts magnify it by up to 1e17. */
export const BELOW_ORIGIN = 1e-32;

/** The amounts that a law must cover. */
export interface Window {
  readonly origin: number;
  /** The largest amount that is asked for. */
  readonly reach: number;
  /** A claim above this takes the total beyond the reach, but for a probability of `capError`. */
  readonly cap: number;
  readonly capError: number;
  readonly tolerance: number;
  readonly withLines: boolean;
  /** The logarithm of the probability that a rule for the shared factor may leave out. */
  readonly logOmitted: number;
  /** Whether each value of the shared factor gets its own tilt. Two gamma factors make a tail that no one tilt suits. */
  readonly isSplit: boolean;
}

export interface Discretisation {
  readonly step: number;
  /** `aligned` is `matched`, but totals of nothing but atoms lie on the lattice and are kept apart. */
  readonly rounding: Rounding | 'aligned';
  /** Of the rule for the shared factor. */
  readonly density: number;
}

/** One term of a mixture. */
interface Term extends Tilt {
  readonly logWeight: number;
  readonly smooth?: Tilted;
  readonly steps?: Tilted;
}

/** A longer period lets the tilt come closer to the saddle point, which a tight tolerance needs against rounding. */
export function periodFor(cells: number, tolerance: number): number {
  return nextPowerOfTwo(Math.max(16, (tolerance < 1e-8 ? 3.9 : 1.95) * cells));
}

export class LatticeLaw {
  readonly step: number;
  readonly #frame: Frame;
  readonly #terms: Term[] = [];
  /** The mean of what the cap took off the claims, by quantity. */
  readonly #excess: number[];
  readonly #omitted: number;
  readonly #relativeError: number;

  constructor(total: Total, window: Window, { step, rounding, density }: Discretisation, work: WorkBudget) {
    const { claims } = total.book;
    const { tolerance } = window;
    const origin = Math.floor(window.origin / step);
    const target = Math.floor(window.reach / step) + 1 - origin;
    const cap = Math.floor(window.cap / step) + 1;
    const size = periodFor(Math.max(target, cap), tolerance);
    this.step = step;
    this.#frame = { origin, target, size, lines: window.withLines ? claims.length : 0 };
    const tailsBy = (how: Rounding): Float64Array[] =>
      total.sources.map(({ line, discount, decay }) => claims[line].tails({ step: step / discount, cap }, decay, how));
    const tails = tailsBy(rounding === 'aligned' ? 'matched' : rounding);
    const atomic = rounding === 'aligned' && {
      tails: tailsBy('nearest'),
      defects: total.sources.map(({ line }) => claims[line].continuousShare),
    };
    const isSmooth = rounding === 'matched' || rounding === 'aligned';
    const counts = total.counts(density, window.logOmitted);
    const mixture = (window.isSplit ? splitByFactor(counts) : [{ logWeight: 0, counts }]).map((term) => {
      const whole: LatticeTotal = { counts: term.counts, tails };
      // Chernoff's bound, which sets the scale, may be a thousand times the tail.
      const tilt = chooseTilt(whole, this.#frame, isSmooth ? MAX_SMOOTH_TILT : 200, 1e-5 * tolerance, work);
      return { ...term, whole, tilt };
    });
    const largest = mixture.reduce((most, { logWeight, tilt }) => Math.max(most, logWeight + tilt.logBound), -Infinity);
    for (const { logWeight, whole, tilt } of mixture) {
      const isNegligible = logWeight + tilt.logBound < largest + Math.log(1e-7 * tolerance);
      if (isNegligible || (work.exhausted && window.isSplit)) {
        this.#terms.push({ ...tilt, logWeight });
        continue;
      }
      const spectrum = new Spectrum(whole, this.#frame, tilt.tilt);
      const jumps = atomic && new Spectrum({ ...whole, ...atomic }, this.#frame, tilt.tilt, spectrum.logScale);
      if (jumps) spectrum.subtract(jumps);
      const smooth = isSmooth ? spectrum.invert(true) : undefined;
      const steps = isSmooth ? (jumps || undefined)?.invert(false) : spectrum.invert(false);
      this.#terms.push({ ...tilt, logWeight, smooth, steps });
      work.spend(inversionWork(whole.counts, this.#frame) * (jumps ? 2 : 1));
    }
    const excess = total.byLine(
      ({ line, discount, decay }) => discount * claims[line].excess((cap * step) / discount, decay),
    );
    this.#excess = [0, excess.reduce((sum, each) => sum + each, 0), ...excess];
    this.#omitted = total.hasRule
      ? Math.exp(window.logOmitted) * counts.draws.reduce((n, { repeats }) => n + repeats, 0)
      : 0;
    this.#relativeError = 1e-14 + (this.#excess[STOP_LOSS] > 0 ? window.capError : 0);
  }

  value(quantity: number, amount: number): number {
    const position = Math.max(0, latticePosition(amount, this.step) - this.#frame.origin);
    const node = Math.floor(position);
    let sum = 0;
    for (const { smooth, steps, tilt, logWeight } of this.#terms) {
      if (smooth) {
        sum += interpolate(smooth.values[quantity], position) * Math.exp(logWeight + smooth.logScale - tilt * position);
      }
      if (steps) {
        const within = quantity === STOP_LOSS ? (position - node) * steps.values[TAIL][node] : 0;
        sum += (steps.values[quantity][node] - within) * Math.exp(logWeight + steps.logScale - tilt * node);
      }
    }
    return quantity === TAIL ? sum : sum * this.step + this.#excess[quantity];
  }

  /** A limit on every error of the tail or the stop-loss but the discretisation's: rounding, aliasing and truncation. */
  error(quantity: number, amount: number): number {
    const { origin, size } = this.#frame;
    const position = Math.max(0, Math.floor(latticePosition(amount, this.step) - origin));
    let sum = this.#omitted * (quantity === TAIL ? 1 : 100 * (origin + size));
    for (const { smooth, steps, tilt, steeper, logAtSteeper, logWeight } of this.#terms) {
      const length = quantity === TAIL ? 1 : 1 + 1 / steeper;
      const beyond = (at: number): number => logWeight + logAtSteeper - logAbsExpm1(steeper * at);
      if (!smooth && !steps) {
        sum += length * Math.exp(quantity === TAIL ? Math.min(logWeight, beyond(position)) : beyond(position));
        continue;
      }
      for (const part of [smooth, steps]) {
        if (part) sum += part.noise[quantity] * Math.exp(logWeight + part.logScale - tilt * position);
      }
      sum += (length * Math.exp(beyond(position + size) + tilt * size)) / -Math.expm1((tilt - steeper) * size);
      if (origin > 0) sum += BELOW_ORIGIN * Math.exp(-tilt * size) * (quantity === TAIL ? 1 : origin);
    }
    return sum * (quantity === TAIL ? 1 : this.step) + this.#relativeError * Math.abs(this.value(quantity, amount));
  }
}

function splitByFactor(counts: Counts): { logWeight: number; counts: Counts }[] {
  const { values, logWeights } = counts.draws[0].rule ?? { values: [1], logWeights: [0] };
  return Array.from(values, (factor, n) => ({ logWeight: logWeights[n], counts: counts.given(factor) })).filter(
    (_, n) => values[n] > 0,
  );
}
