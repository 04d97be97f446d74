import { Counts, type Draw, logModulus, type Source } from './counts.js';

/** One value of something random that multiplies each line's rate for the whole horizon. */
export interface RateNode {
  readonly logWeight: number;
  /** By line. Over all nodes, the mean of each is 1. */
  readonly scales: readonly number[];
}

/** Counts that have the cumulant of `Counts` only given a node. */
export class MixedCounts extends Counts {
  readonly #scaled: Float64Array;
  readonly #weighted: Float64Array;

  constructor(
    sources: readonly Source[],
    draws: readonly Draw[],
    private readonly nodes: readonly RateNode[],
  ) {
    super(sources, draws);
    this.cost = (this.cost + 100) * nodes.length;
    this.#scaled = new Float64Array(2 * sources.length);
    this.#weighted = new Float64Array(2 * sources.length);
  }

  override evaluate(z: Float64Array, withGradient: boolean, floor: number = -Infinity): void {
    const [scaled, weighted, { sources, gradient }] = [this.#scaled, this.#weighted.fill(0), this];
    // The sum is kept over exp(top), and again less 1, which keeps the digits of a tiny cumulant.
    let [top, re, im, lessOneRe, lessOneIm] = [-Infinity, 0, 0, 0, 0];
    for (const { logWeight, scales } of this.nodes) {
      for (let i = 0; i < z.length; i++) scaled[i] = z[i] * scales[sources[i >> 1].line];
      super.evaluate(scaled, withGradient, floor - logWeight);
      const log = this.re + logWeight;
      if (!(log < Infinity)) return;
      const [sine, versine] = [Math.sin(this.im), 2 * Math.sin(this.im / 2) ** 2];
      const [weight, modulus] = [Math.exp(logWeight), Math.exp(log)];
      lessOneRe += (this.re < 1 ? weight * Math.expm1(this.re) : modulus - weight) - modulus * versine;
      lessOneIm += modulus * sine;
      if (log === -Infinity) continue;
      const [kept, share] = log > top ? [Math.exp(top - log), 1] : [1, Math.exp(log - top)];
      top = Math.max(top, log);
      re = kept * re + share * (1 - versine);
      im = kept * im + share * sine;
      for (let i = 0; withGradient && i < z.length; i += 2) {
        const scale = share * scales[sources[i >> 1].line];
        weighted[i] = kept * weighted[i] + scale * (gradient[i] * (1 - versine) - gradient[i + 1] * sine);
        weighted[i + 1] = kept * weighted[i + 1] + scale * (gradient[i] * sine + gradient[i + 1] * (1 - versine));
      }
    }
    const isNearZero = Math.abs(lessOneRe) + Math.abs(lessOneIm) < 0.1;
    const norm = re * re + im * im;
    this.re = isNearZero ? logModulus(-lessOneRe, lessOneIm) : top + 0.5 * Math.log(norm);
    this.im = isNearZero ? Math.atan2(lessOneIm, 1 + lessOneRe) : Math.atan2(im, re);
    for (let i = 0; withGradient && i < z.length; i += 2) {
      gradient[i] = (weighted[i] * re + weighted[i + 1] * im) / norm;
      gradient[i + 1] = (weighted[i + 1] * re - weighted[i] * im) / norm;
    }
  }
}
