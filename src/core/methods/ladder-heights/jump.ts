import type { WorkBudget } from '../../context.js';
import { flipped, mirroredSpan, momentsFromTail, type Span, toCoefficients } from '../../fem/legendre.js';
import { Convolution } from '../volterra/convolution.js';
import type { TailKernel } from '../volterra/tail-kernel.js';

/** Moves mass by a random amount, up (a wait's premium) or down (a claim), between the panels of one mesh. */
export class Jump {
  readonly #convolution: Convolution;
  readonly #known = new Map<string, Float64Array | undefined>();

  constructor(
    private readonly kernel: TailKernel,
    private readonly direction: 'up' | 'down',
    work: WorkBudget,
  ) {
    this.#convolution = new Convolution(kernel, work);
  }

  /** The coefficients on a span of where a unit mass lands. It starts at an edge of the mesh. */
  fromPoint(at: number, span: Span): Float64Array {
    const { distribution, basis } = this.kernel;
    const [start, target] = [this.direction === 'up' ? at : -at, this.#facing(span)];
    const moments = new Float64Array(basis.order);
    if (target.right <= start) return moments;
    this.#convolution.addFromPoint(start, 1, target, moments);
    const entering = target.left === start ? 1 : distribution.tail(target.left - start);
    const leaving = distribution.tail(target.right - start);
    return this.#coefficients(momentsFromTail(entering, leaving, moments, target.right - target.left));
  }

  /** The coefficients on a span of what lands from a unit density that covers everything behind a point. */
  fromBehind(at: number, span: Span): Float64Array {
    const moments = new Float64Array(this.kernel.basis.order);
    this.#convolution.addFromPoint(this.direction === 'up' ? at : -at, 1, this.#facing(span), moments);
    return this.#coefficients(moments);
  }

  /**
   * The block of (jump - identity) from one span's coefficients to another's, or undefined where it is 0. The identity
   * is left out because on a wide panel the jump hardly differs from it, and the difference is what counts.
   */
  change(from: Span, to: Span): Float64Array | undefined {
    const key = `${from.left} ${from.right} ${to.left} ${to.right}`;
    if (!this.#known.has(key)) this.#known.set(key, this.#change(this.#facing(from), this.#facing(to)));
    return this.#known.get(key);
  }

  #change(source: Span, target: Span): Float64Array | undefined {
    const { order } = this.kernel.basis;
    const own = source.left === target.left;
    if (!own && (target.left < source.right || this.kernel.massAtMost(target.left - source.right, 1) < 1e-200)) return;
    const block = this.#convolution.matrix(source, target);
    const entering = own ? new Float64Array(order) : this.#passing(source, target.left);
    const leaving = this.#passing(source, target.right);
    for (let n = 0; n < order; n++) {
      const tailMoments = Float64Array.from({ length: order }, (_, j) => block[j * order + n]);
      const column = this.#coefficients(
        momentsFromTail(entering[n], leaving[n], tailMoments, target.right - target.left),
      );
      const sign = this.direction === 'down' && n % 2 ? -1 : 1;
      for (let j = 0; j < order; j++) block[j * order + n] = sign * column[j];
    }
    return block;
  }

  #passing(source: Span, point: number): Float64Array {
    return this.#convolution.atPoint(source, point, this.kernel.basis.order);
  }

  /** A jump down is a jump up in the mirror. */
  #facing(span: Span): Span {
    return this.direction === 'up' ? span : mirroredSpan(span);
  }

  #coefficients(moments: Float64Array): Float64Array {
    return toCoefficients(this.direction === 'up' ? moments : flipped(moments));
  }
}
