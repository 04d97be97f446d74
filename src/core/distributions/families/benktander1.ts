import { log1pMinusX, timesExp } from '../../math/logarithms.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';

export class Benktander1 extends ContinuousLaw {
  readonly mean: number;
  /** The density at 1, which is 0 where b is as large as it may be. */
  private readonly firstDensity: number;

  constructor(
    private readonly a: number,
    private readonly b: number,
  ) {
    super({ min: 1 });
    this.mean = 1 + 1 / a;
    this.firstDensity = Math.max(0, a + 1 - (2 * b) / a);
  }

  tail(x: number): number {
    return Math.exp(this.logTail(x));
  }

  logTail(x: number): number {
    if (x <= 1) return 0;
    if (x === Infinity) return -Infinity;
    const y = Math.log(x);
    return log1pMinusX((2 * this.b * y) / this.a) - y * (this.firstDensity + this.b * y);
  }

  logDensity(x: number): number {
    if (x < 1 || x === Infinity) return -Infinity;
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
    const centre = -Math.log(this.a + 1);
    return {
      value: (z) => Math.exp(Math.exp(z)),
      coordinate: (x) => Math.log(Math.log(x)),
      logDensity: (z) => (z > 100 ? -Infinity : z + this.logDensityOfLog(Math.exp(z))),
      landmarks: [centre - 1, centre, centre + 1],
    };
  }

  /** -log(a · stop loss) at x = exp(y). */
  private decay(y: number): number {
    return y * (this.a + this.b * y);
  }

  private logDensityOfLog(y: number): number {
    const slope = 2 * this.b * y;
    return Math.log(this.firstDensity + (slope * (2 * this.a + 1 + slope)) / this.a) - this.decay(y) - y;
  }
}
