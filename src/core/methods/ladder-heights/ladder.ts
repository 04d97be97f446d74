import type { WorkBudget } from '../../context.js';
import { momentsFromTail, toCoefficients } from '../../fem/legendre.js';
import type { Element } from '../../fem/mesh.js';
import { dot } from '../../math/matrix.js';
import { Convolver } from '../volterra/convolver.js';
import type { Density } from '../volterra/density.js';
import type { TailKernel } from '../volterra/kernel.js';
import { flipped, mirrored } from './jump.js';
import type { Occupation } from './occupation.js';

/** The law of the ladder height: how far the surplus falls below its start, the first time that it does. */
export class Ladder {
  readonly #convolver: Convolver;
  readonly #depths: readonly Density[];
  /** Where the occupation's last element ends. */
  readonly reach: number;

  constructor(
    readonly claims: TailKernel,
    readonly modes: number,
    private readonly occupation: Occupation,
    work: WorkBudget,
  ) {
    this.#convolver = new Convolver(claims, modes, work);
    this.#depths = occupation.elements.map((density) => ({
      ...mirrored(density),
      coefficients: flipped(density.coefficients),
    }));
    this.reach = occupation.elements[occupation.elements.length - 1].to;
  }

  /** P(there is a ladder height, and it is above x). */
  tail(x: number): number {
    const { farDensity } = this.occupation;
    return this.#nearTail(x) + (farDensity === 0 ? 0 : farDensity * this.claims.mass(x + this.reach, Infinity));
  }

  /** The polynomial with the same moments as the law has on an element. */
  project(element: Element): Density {
    const { points, farDensity } = this.occupation;
    const tailMoments = new Float64Array(this.modes);
    for (const { at, mass } of points) this.#convolver.addFromPoint(-at, mass, element, tailMoments);
    for (const depth of this.#depths) this.#convolver.addFromDensity(depth, element, tailMoments);
    const { from, to } = element;
    const moments = momentsFromTail(this.#nearTail(from), this.#nearTail(to), tailMoments, to - from);
    this.#convolver.addFromPoint(-this.reach, farDensity, element, moments);
    return { from, to, coefficients: toCoefficients(moments) };
  }

  #nearTail(x: number): number {
    let sum = 0;
    for (const { at, mass } of this.occupation.points) sum += mass * this.claims.law.tail(x + at);
    for (const depth of this.#depths) sum += dot(this.#convolver.atPoint(depth, x), depth.coefficients);
    return sum;
  }
}
