import { IncompleteGamma } from '../../math/incomplete-gamma.js';
import { log1pMinusX, logQuotient } from '../../math/logarithms.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';
import type { PhaseTypeForm, Sampler } from '../distribution.js';
import { exponentialLogMgf } from './exponential.js';

/** `gamma` and `erlang`. */
export class Gamma extends ContinuousLaw {
  readonly mean: number;
  private readonly standard: IncompleteGamma;
  private readonly sizeBiased: IncompleteGamma;

  constructor(
    private readonly shape: number,
    private readonly rate: number,
  ) {
    super({ mgfLimit: rate });
    this.mean = shape / rate;
    this.standard = new IncompleteGamma(shape);
    this.sizeBiased = new IncompleteGamma(shape + 1);
  }

  tail(x: number): number {
    return x <= 0 ? 1 : this.standard.upper(this.rate * x);
  }

  logTail(x: number): number {
    return x <= 0 ? 0 : this.standard.logUpper(this.rate * x);
  }

  override cdf(x: number): number {
    return x <= 0 ? 0 : this.standard.lower(this.rate * x);
  }

  logDensity(x: number): number {
    if (x < 0) return -Infinity;
    if (x === 0) return this.shape === 1 ? Math.log(this.rate) : (1 - this.shape) * Infinity;
    return this.standard.logTerm(this.rate * x) + logQuotient(this.shape, x);
  }

  limitedMean(x: number): number {
    if (x <= 0) return x;
    const y = this.rate * x;
    if (y > this.standard.split) return this.mean - this.stopLoss(x);
    return Math.min(x, this.mean * this.sizeBiased.lower(y) + x * this.standard.upper(y));
  }

  stopLoss(x: number): number {
    return x <= 0 ? this.mean - x : this.standard.upperIntegral(this.rate * x) / this.rate;
  }

  /** Z = log(X / mean). */
  chart(): Chart {
    const { shape, mean } = this;
    const logPeak = this.standard.logTerm(shape) + Math.log(shape);
    const width = 1 / Math.sqrt(Math.max(1, shape));
    // Under a small shape Z is nearly flat up to a cliff at X = 1 / rate.
    const centre = Math.max(0, -Math.log(shape));
    return {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => logQuotient(x, mean),
      logDensity: (z) => logPeak + shape * (Math.abs(z) < 0.3 ? log1pMinusX(Math.expm1(z)) : z - Math.expm1(z)),
      landmarks: [centre - width, centre, centre + width],
    };
  }

  override moment(order: number): number {
    let product = 1;
    for (let k = 0; k < order; k++) product *= (this.shape + k) / this.rate;
    return product;
  }

  override momentAbove(order: number, x: number): number {
    const share = new IncompleteGamma(this.shape + order).upper(this.rate * x);
    return share && share * this.moment(order);
  }

  override phaseType(maxPhases: number): PhaseTypeForm | undefined {
    const { shape, rate } = this;
    if (!Number.isInteger(shape) || shape > maxPhases) return undefined;
    const initial = Array.from({ length: shape }, (_, i) => (i === 0 ? 1 : 0));
    return { initial, rates: initial.map((_, i) => initial.map((_, j) => (j === i ? -rate : j === i + 1 ? rate : 0))) };
  }

  override mode(): number {
    return Math.max(0, this.shape - 1) / this.rate;
  }

  protected override directSampler(): Sampler {
    return this.tiltedSamplerWithin(0);
  }

  protected override logMgfWithin(s: number): number {
    return this.shape * exponentialLogMgf(this.rate, s);
  }

  protected override tiltedMeanWithin(s: number): number {
    return this.shape / (this.rate - s);
  }

  protected override tiltedSamplerWithin(s: number): Sampler {
    return gammaSampler(this.shape, 1 / (this.rate - s));
  }
}

/** Marsaglia and Tsang (2000). A shape below 1 is drawn with the shape raised by 1, times a power of a uniform. */
function gammaSampler(shape: number, scale: number): Sampler {
  if (shape === 2) return (random) => scale * (random.exponential() + random.exponential());
  const isSmall = shape < 1;
  const d = (isSmall ? shape + 1 : shape) - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  return (random) => {
    for (;;) {
      const z = random.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const u = random.uniform();
      if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + d * (1 - cube + Math.log(cube))) {
        return isSmall ? scale * d * cube * Math.exp(-random.exponential() / shape) : scale * d * cube;
      }
    }
  };
}
