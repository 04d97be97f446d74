import type { WorkBudget } from '../../context.js';
import { mirrored, momentsFromTail, type Panel, type Span, toCoefficients } from '../../fem/legendre.js';
import { Convolution } from '../volterra/convolution.js';
import type { TailKernel } from '../volterra/tail-kernel.js';
import type { Occupation } from './occupation.js';

/** The law of the ladder height: how far the surplus falls below its start, the first time that it does. */
export class Ladder {
  readonly #convolution: Convolution;
  readonly #depths: readonly Panel[];
  /** Where the occupation's last panel ends. */
  readonly reach: number;

  constructor(
    readonly claims: TailKernel,
    private readonly occupation: Occupation,
    work: WorkBudget,
  ) {
    this.#convolution = new Convolution(claims, work);
    this.#depths = occupation.panels.map(mirrored);
    this.reach = occupation.panels[occupation.panels.length - 1].right;
  }

  /** P(there is a ladder height, and it is above x). */
  tail(x: number): number {
    const { farDensity } = this.occupation;
    return this.#nearTail(x) + (farDensity === 0 ? 0 : farDensity * this.claims.mass(x + this.reach, Infinity));
  }

  /** The polynomial with the same moments as the law has on a span. */
  project(span: Span): Panel {
    const { points, farDensity } = this.occupation;
    const tailMoments = new Float64Array(this.claims.basis.order);
    for (const { at, mass } of points) this.#convolution.addFromPoint(-at, mass, span, tailMoments);
    for (const depth of this.#depths) this.#convolution.addFromPanel(depth, span, tailMoments);
    const { left, right } = span;
    const moments = momentsFromTail(this.#nearTail(left), this.#nearTail(right), tailMoments, right - left);
    this.#convolution.addFromPoint(-this.reach, farDensity, span, moments);
    return { left, right, coefficients: toCoefficients(moments) };
  }

  #nearTail(x: number): number {
    let sum = 0;
    for (const { at, mass } of this.occupation.points) sum += mass * this.claims.distribution.tail(x + at);
    for (const depth of this.#depths) sum += this.#convolution.valueAt(depth, x);
    return sum;
  }
}
