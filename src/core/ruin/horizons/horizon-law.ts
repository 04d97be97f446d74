import type { Distribution } from '../../distributions/distribution.js';
import { momentsFromTail, toCoefficients } from '../../fem/legendre.js';
import { TailMoments } from '../../fem/tail-moments.js';
import type { HorizonPanels } from '../../methods/generator/average-evolution.js';
import { STEP_MOMENTS } from '../../methods/generator/step-moments.js';

/** Each panel is a time step with its own factorisations. Past so many, interpolating ψ costs less. */
const MAX_PANELS = 100;
/** Of a panel's end to its start: a polynomial in time follows a power law over about this range. */
const WIDEST_RATIO = 4;

/** Integrals against a horizon's law. */
export class HorizonLaw {
  readonly #tail: TailMoments;

  /** @param finest A time; detail below a rounding error of it is ignored. */
  constructor(
    private readonly horizon: Distribution,
    finest: number,
  ) {
    this.#tail = new TailMoments(horizon, STEP_MOMENTS, finest);
  }

  /** The first Legendre moments, at most `STEP_MOMENTS`, of the law between two times. */
  moments(from: number, to: number, count: number): Float64Array {
    const [atStart, atEnd] = [this.horizon.tail(from), this.horizon.tail(to)];
    const ofTail = new Float64Array(count);
    if (atStart === atEnd) return ofTail;
    this.#tail.moments(from, to - from, ofTail);
    return momentsFromTail(atStart, atEnd, ofTail, 1);
  }

  /**
   * Undefined if there would be too many.
   *
   * @param smoothUntil Before this time ψ is nearly a polynomial, so that the density need not be.
   */
  panels(last: number, smoothUntil: number, tolerance: number): HorizonPanels | undefined {
    const { horizon } = this;
    const density = (from: number, to: number): Float64Array => toCoefficients(this.moments(from, to, STEP_MOMENTS));
    const fits = (from: number, to: number): boolean => {
      if (to <= smoothUntil || horizon.cdf(to) <= tolerance / 100) return true;
      const coefficients = density(from, to);
      const misfit = Math.abs(coefficients[STEP_MOMENTS - 1]) + Math.abs(coefficients[STEP_MOMENTS - 2]);
      // The error is that of the density's polynomial times that of ψ's.
      return misfit <= 0.3 * Math.sqrt(tolerance) * coefficients[0] + 1e-11 * horizon.tail(from);
    };
    const edges = [0];
    const ends = [...horizon.kinks.filter((kink) => kink < last), last].reverse();
    while (ends.length > 0) {
      if (edges.length + ends.length > MAX_PANELS) return undefined;
      const [from, to] = [edges[edges.length - 1], ends[ends.length - 1]];
      if (fits(from, to)) edges.push(ends.pop() ?? to);
      else if (from === 0) ends.push(to / WIDEST_RATIO);
      else ends.push(to > 2 * from ? Math.sqrt(from) * Math.sqrt(to) : (from + to) / 2);
    }
    return { edges, beyond: horizon.tail(last), density };
  }
}
