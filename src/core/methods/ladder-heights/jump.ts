import type { WorkBudget } from '../../context.js';
import { PairCache } from '../../fem/jump-blocks.js';
import { alternating, momentsFromTail, toCoefficients } from '../../fem/legendre.js';
import type { Element } from '../../fem/mesh.js';
import { Convolver } from '../volterra/convolver.js';
import type { TailKernel } from '../volterra/kernel.js';

/** The same range on the other side of 0. */
export function mirrored({ from, to }: Element): Element {
  return { from: -to, to: -from };
}

/** The coefficients or moments of the mirror image. */
export function flipped(series: Float64Array): Float64Array {
  return series.map((value, n) => alternating(n) * value);
}

/** Moves mass by a random amount, up (a wait's premium) or down (a claim), between the elements of one mesh. */
export class Jump {
  /**
   * The blocks of (jump - identity), or undefined where they are 0. The identity is left out because on a wide element the
   * jump hardly differs from it, and the difference is what counts.
   */
  readonly blocks = new PairCache((target, source) => this.#block(this.#facing(target), this.#facing(source)));
  readonly #convolver: Convolver;

  constructor(
    private readonly kernel: TailKernel,
    private readonly modes: number,
    private readonly direction: 'up' | 'down',
    work: WorkBudget,
  ) {
    this.#convolver = new Convolver(kernel, modes, work);
  }

  /** The coefficients on an element of where a unit mass lands. It starts at an edge of the mesh. */
  fromPoint(at: number, element: Element): Float64Array {
    const { law } = this.kernel;
    const [start, target] = [this.direction === 'up' ? at : -at, this.#facing(element)];
    const moments = new Float64Array(this.modes);
    if (target.to <= start) return moments;
    this.#convolver.addFromPoint(start, 1, target, moments);
    const entering = target.from === start ? 1 : law.tail(target.from - start);
    const leaving = law.tail(target.to - start);
    return this.#coefficients(momentsFromTail(entering, leaving, moments, target.to - target.from));
  }

  /** The coefficients on an element of what lands from a unit density that covers everything behind a point. */
  fromBehind(at: number, element: Element): Float64Array {
    const moments = new Float64Array(this.modes);
    this.#convolver.addFromPoint(this.direction === 'up' ? at : -at, 1, this.#facing(element), moments);
    return this.#coefficients(moments);
  }

  #block(target: Element, source: Element): Float64Array | undefined {
    const { modes } = this;
    const own = source.from === target.from;
    if (!own && (target.from < source.to || this.kernel.massAtMost(target.from - source.to, 1) < 1e-200)) return;
    const block = this.#convolver.meanMatrix(target, source);
    const entering = own ? new Float64Array(modes) : this.#convolver.atPoint(source, target.from);
    const leaving = this.#convolver.atPoint(source, target.to);
    for (let n = 0; n < modes; n++) {
      const tailMeans = entering.map((_, j) => block[j * modes + n]);
      const column = this.#coefficients(momentsFromTail(entering[n], leaving[n], tailMeans, 1));
      const sign = this.direction === 'down' ? alternating(n) : 1;
      for (let j = 0; j < modes; j++) block[j * modes + n] = sign * column[j];
    }
    return block;
  }

  /** A jump down is a jump up in the mirror. */
  #facing(element: Element): Element {
    return this.direction === 'up' ? element : mirrored(element);
  }

  #coefficients(moments: Float64Array): Float64Array {
    return toCoefficients(this.direction === 'up' ? moments : flipped(moments));
  }
}
