import { logQuotient, timesExp } from '../../math/logarithms.js';
import { LOG_SQRT_TWO_PI, millsDrop, millsRatio, normalCdf, normalDensity } from '../../math/normal.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';
import type { Sampler } from '../distribution.js';

/**
 * With r = √(shape / x) and z = r (x / mean - 1), the tail is φ(z) (R(z) - R(z + 2r)), where R is Mills' ratio. This
 * form has none of the overflow of the textbook factor exp(2 shape / mean).
 */
export class InverseGaussian extends ContinuousLaw {
  constructor(
    readonly mean: number,
    private readonly shape: number,
  ) {
    super({ mgfLimit: shape / mean / mean / 2 });
  }

  tail(x: number): number {
    const z = this.score(x);
    if (z < -1) return 1 - this.cdf(x);
    return z === Infinity ? 0 : normalDensity(z) * millsDrop(0, z, 2 * this.root(x));
  }

  logTail(x: number): number {
    const z = this.score(x);
    if (z < -0.7) return Math.log1p(-this.cdf(x));
    return z === Infinity ? -Infinity : Math.log(millsDrop(0, z, 2 * this.root(x))) - (z * z) / 2 - LOG_SQRT_TWO_PI;
  }

  override cdf(x: number): number {
    const z = this.score(x);
    if (!Number.isFinite(z)) return z < 0 ? 0 : 1;
    return Math.min(1, normalCdf(z) + normalDensity(z) * millsRatio(z + 2 * this.root(x)));
  }

  logDensity(x: number): number {
    const z = this.score(x);
    if (!Number.isFinite(z)) return -Infinity;
    return logQuotient(this.root(x), x) - (z * z) / 2 - LOG_SQRT_TWO_PI;
  }

  limitedMean(x: number): number {
    const z = this.score(x);
    if (z < -10) return x;
    if (z > 1) return this.mean - this.stopLoss(x);
    const below = this.mean * normalDensity(z) * millsDrop(0, -z, (2 * this.root(x) * x) / this.mean);
    return Math.min(x, below + x * this.tail(x));
  }

  stopLoss(x: number): number {
    const z = this.score(x);
    if (z < -10) return this.mean - x;
    if (z > 100) return 0;
    const root = this.root(x);
    if (z < 0) {
      return (this.mean - x) * normalCdf(-z) + (this.mean + x) * normalDensity(z) * millsRatio(z + 2 * root);
    }
    return timesExp((this.mean / root) * millsDrop(1, z, 2 * root), (-z * z) / 2 - LOG_SQRT_TWO_PI);
  }

  /** Z = log(X / mean). */
  chart(): Chart {
    const { mean } = this;
    const ratio = this.shape / mean;
    const logNorm = Math.log(ratio) / 2 - LOG_SQRT_TWO_PI;
    const width = 1 / Math.sqrt(Math.max(1, ratio));
    // Under a small shape Z reaches from log(ratio) to -log(ratio), with a cliff at either end.
    const steps = Math.max(1, Math.ceil(-Math.log(ratio)));
    return {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => logQuotient(x, mean),
      logDensity: (z) => logNorm - z / 2 - 2 * ratio * Math.sinh(z / 2) ** 2,
      landmarks: Array.from({ length: 2 * steps + 1 }, (_, i) => (i - steps) * width),
    };
  }

  override moment(order: number): number {
    const spread = this.mean / this.shape;
    let [previous, current] = [1, 1];
    for (let k = 2; k <= order; k++) [previous, current] = [current, (2 * k - 3) * spread * current + previous];
    return timesExp(current, order * Math.log(this.mean));
  }

  override mode(): number {
    const skew = (1.5 * this.mean) / this.shape;
    return this.mean / (Math.hypot(1, skew) + skew);
  }

  protected override directSampler(): Sampler {
    return this.tiltedSamplerWithin(0);
  }

  protected override logMgfWithin(s: number): number {
    return (2 * this.mean * s) / (1 + this.shrinkage(s));
  }

  protected override tiltedMeanWithin(s: number): number {
    return this.mean / this.shrinkage(s);
  }

  /** Michael, Schucany and Haas (1976). At `mgfLimit` the tilted mean is infinite and the law is Lévy's. */
  protected override tiltedSamplerWithin(s: number): Sampler {
    const { shape } = this;
    const mean = this.tiltedMeanWithin(s);
    if (mean === Infinity) return (random) => shape / random.normal() ** 2;
    return (random) => {
      const z = random.normal();
      const w = (mean * z * z) / (2 * shape);
      const factor = 1 + w + Math.sqrt(w * (w + 2));
      return random.uniform() * (1 + factor) < factor ? mean / factor : mean * factor;
    };
  }

  private shrinkage(s: number): number {
    return Math.sqrt(this.mgfLimit - s) / Math.sqrt(this.mgfLimit);
  }

  private root(x: number): number {
    return Math.sqrt(this.shape) / Math.sqrt(x);
  }

  private score(x: number): number {
    if (x <= 0) return -Infinity;
    return x === Infinity ? x : (this.root(x) * (x - this.mean)) / this.mean;
  }
}
