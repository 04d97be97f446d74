import { log1pMinusX, timesExp } from '../../math/logarithms.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';

/** Both types start at 1 and are defined by their stop loss, exp(-decay(y)) / a, where y = log x. */
abstract class Benktander extends ContinuousLaw {
  readonly mean: number;

  /** @param pace About how quickly the tail falls in y at first. */
  constructor(
    protected readonly a: number,
    protected readonly b: number,
    private readonly pace: number,
  ) {
    super({ min: 1 });
    this.mean = 1 + 1 / a;
  }

  protected abstract decay(y: number): number;
  protected abstract logTailOfLog(y: number): number;
  protected abstract logDensityOfLog(y: number): number;

  tail(x: number): number {
    return Math.exp(this.logTail(x));
  }

  logTail(x: number): number {
    return x <= 1 ? 0 : x === Infinity ? -Infinity : this.logTailOfLog(Math.log(x));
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
    const centre = -Math.log(this.pace);
    return {
      value: (z) => Math.exp(Math.exp(z)),
      coordinate: (x) => Math.log(Math.log(x)),
      logDensity: (z) => (z > 100 ? -Infinity : z + this.logDensityOfLog(Math.exp(z))),
      landmarks: [centre - 1, centre, centre + 1],
    };
  }
}

export class Benktander1 extends Benktander {
  /** The density at 1, which is 0 where b is as large as it may be. */
  private readonly firstDensity: number;

  constructor(a: number, b: number) {
    super(a, b, a + 1);
    this.firstDensity = Math.max(0, a + 1 - (2 * b) / a);
  }

  protected decay(y: number): number {
    return y * (this.a + this.b * y);
  }

  protected logTailOfLog(y: number): number {
    return log1pMinusX((2 * this.b * y) / this.a) - y * (this.firstDensity + this.b * y);
  }

  protected logDensityOfLog(y: number): number {
    const slope = 2 * this.b * y;
    return Math.log(this.firstDensity + (slope * (2 * this.a + 1 + slope)) / this.a) - this.decay(y) - y;
  }
}

/** For b below 1. At 1 it is an exponential that starts at 1. */
export class Benktander2 extends Benktander {
  constructor(a: number, b: number) {
    super(a, b, a + 1 - b);
  }

  override mode(): number {
    return 1;
  }

  protected decay(y: number): number {
    return (this.a * Math.expm1(this.b * y)) / this.b;
  }

  protected logTailOfLog(y: number): number {
    return (this.b - 1) * y - this.decay(y);
  }

  protected logDensityOfLog(y: number): number {
    const decay = this.decay(y);
    if (decay === Infinity) return -Infinity;
    return Math.log(1 - this.b + this.a + this.b * decay) + (this.b - 1) * y - decay;
  }
}
