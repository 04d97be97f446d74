import { timesExp } from '../../math/logarithms.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';

/** For b below 1. At 1 it is an exponential that starts at 1. */
export class Benktander2 extends ContinuousLaw {
  readonly mean: number;

  constructor(
    private readonly a: number,
    private readonly b: number,
  ) {
    super({ min: 1 });
    this.mean = 1 + 1 / a;
  }

  tail(x: number): number {
    return Math.exp(this.logTail(x));
  }

  logTail(x: number): number {
    if (x <= 1) return 0;
    const y = Math.log(x);
    return (this.b - 1) * y - this.decay(y);
  }

  logDensity(x: number): number {
    if (x < 1) return -Infinity;
    const y = Math.log(x);
    return this.logDensityOfLog(y) - y;
  }

  limitedMean(x: number): number {
    return x <= 1 ? x : 1 - Math.expm1(-this.decay(Math.log(x))) / this.a;
  }

  stopLoss(x: number): number {
    return x <= 1 ? this.mean - x : timesExp(1 / this.a, -this.decay(Math.log(x)));
  }

  /** Z = log log X. */
  chart(): Chart {
    const centre = -Math.log(this.a + 1 - this.b);
    return {
      value: (z) => Math.exp(Math.exp(z)),
      coordinate: (x) => Math.log(Math.log(x)),
      logDensity: (z) => z + this.logDensityOfLog(Math.exp(z)),
      landmarks: [centre - 1, centre, centre + 1],
    };
  }

  /** -log(a · stop loss) at x = exp(y). */
  private decay(y: number): number {
    return (this.a * Math.expm1(this.b * y)) / this.b;
  }

  private logDensityOfLog(y: number): number {
    const decay = this.decay(y);
    if (decay === Infinity) return -Infinity;
    return Math.log(1 - this.b + this.a + this.b * decay) + (this.b - 1) * y - decay;
  }
}
