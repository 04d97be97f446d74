import { logAbsExpm1 } from '../../math/logarithms.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw, shiftedMoment } from '../continuous.js';
import type { Sampler } from '../distribution.js';

export class Uniform extends ContinuousLaw {
  readonly mean: number;
  override readonly cost = 50;
  private readonly width: number;

  constructor(min: number, max: number) {
    super({ min, max });
    this.width = max - min;
    this.mean = min + this.width / 2;
  }

  tail(x: number): number {
    return Math.max(0, Math.min(1, (this.max - x) / this.width));
  }

  logTail(x: number): number {
    return x < this.mean ? Math.log1p(-this.cdf(x)) : Math.log(this.tail(x));
  }

  override cdf(x: number): number {
    return Math.max(0, Math.min(1, (x - this.min) / this.width));
  }

  override density(x: number): number {
    return x < this.min || x >= this.max ? 0 : 1 / this.width;
  }

  logDensity(x: number): number {
    return Math.log(this.density(x));
  }

  limitedMean(x: number): number {
    if (x >= this.max) return this.mean;
    return x <= this.min ? x : x - ((x - this.min) * this.cdf(x)) / 2;
  }

  stopLoss(x: number): number {
    if (x >= this.max) return 0;
    return x <= this.min ? this.mean - x : ((this.max - x) * this.tail(x)) / 2;
  }

  /** Z is the logarithm of the cdf. */
  chart(): Chart {
    return {
      value: (z) => Math.min(this.max, this.min + this.width * Math.exp(z)),
      coordinate: (x) => Math.log(this.cdf(x)),
      logDensity: (z) => z,
      landmarks: [-2, -1, 0],
      to: 0,
    };
  }

  override moment(order: number): number {
    return shiftedMoment(order, this.min, (k) => this.width ** k / (k + 1));
  }

  protected override directSampler(): Sampler {
    const { min, width } = this;
    return (random) => min + width * random.uniform();
  }

  protected override inverse(p: number, q: number): number {
    return p < q ? this.min + p * this.width : this.max - q * this.width;
  }

  protected override logMgfWithin(s: number): number {
    const t = s * this.width;
    if (Math.abs(t) < 1) return s * this.min + Math.log1p(t * powerSeries(t, (n) => 1 / ((n + 1) * (n + 2))));
    const logWidth = Math.log(Math.abs(s)) + Math.log(this.width);
    return s * (s > 0 ? this.max : this.min) + logAbsExpm1(-Math.abs(t)) - logWidth;
  }

  protected override tiltedMeanWithin(s: number): number {
    const t = s * this.width;
    if (Math.abs(t) < 1) {
      return this.min + (this.width * powerSeries(t, (n) => 1 / (n + 2))) / powerSeries(t, (n) => 1 / (n + 1));
    }
    return this.min - (this.width / Math.expm1(-t) + 1 / s);
  }

  protected override tiltedSamplerWithin(s: number): Sampler {
    const end = s > 0 ? this.max : this.min;
    const reach = Math.expm1(-Math.abs(s) * this.width);
    if (reach > -1e-17) return this.sampler();
    return (random) => end + Math.log1p(reach * random.uniform()) / s;
  }
}

/** Σ coefficient(n) tⁿ / n! for |t| < 1. */
function powerSeries(t: number, coefficient: (n: number) => number): number {
  let sum = 0;
  for (let n = 0, term = 1; n < 20; n++, term *= t / n) sum += term * coefficient(n);
  return sum;
}
