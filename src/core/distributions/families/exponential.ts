import { logQuotient, timesExp } from '../../math/logarithms.js';
import { Affine } from '../affine.js';
import { type Chart, hazardChart } from '../chart.js';
import { ContinuousLaw, cumulativeHazard, shiftedMoment } from '../continuous.js';
import type { PhaseTypeForm, Sampler } from '../distribution.js';

export class Exponential extends ContinuousLaw {
  readonly mean: number;
  override readonly cost = 50;

  constructor(private readonly rate: number) {
    super({ mgfLimit: rate });
    this.mean = 1 / rate;
  }

  tail(x: number): number {
    return x <= 0 ? 1 : Math.exp(-this.rate * x);
  }

  logTail(x: number): number {
    return x <= 0 ? 0 : -this.rate * x;
  }

  override density(x: number): number {
    return x < 0 ? 0 : timesExp(this.rate, -this.rate * x);
  }

  logDensity(x: number): number {
    return x < 0 ? -Infinity : Math.log(this.rate) - this.rate * x;
  }

  limitedMean(x: number): number {
    return this.rate * x < 1e-17 ? x : -Math.expm1(-this.rate * x) * this.mean;
  }

  stopLoss(x: number): number {
    return x <= 0 ? this.mean - x : timesExp(this.mean, -this.rate * x);
  }

  chart(): Chart {
    return hazardChart(
      (hazard) => hazard * this.mean,
      (x) => this.logTail(x),
    );
  }

  override above(x: number): ContinuousLaw {
    return x === 0 ? this : new Affine(this, 1, x);
  }

  override momentAbove(order: number, x: number): number {
    const moment = (k: number): number => (k === 0 ? 1 : k * this.mean * moment(k - 1));
    return timesExp(shiftedMoment(order, x, moment), this.logTail(x));
  }

  override phaseType(maxPhases: number): PhaseTypeForm | undefined {
    return maxPhases >= 1 ? { initial: [1], rates: [[-this.rate]] } : undefined;
  }

  override mode(): number {
    return 0;
  }

  protected override directSampler(): Sampler {
    return this.tiltedSamplerWithin(0);
  }

  protected override inverse(p: number, q: number): number {
    return cumulativeHazard(p, q) * this.mean;
  }

  protected override logMgfWithin(s: number): number {
    return exponentialLogMgf(this.rate, s);
  }

  protected override tiltedMeanWithin(s: number): number {
    return 1 / (this.rate - s);
  }

  protected override tiltedSamplerWithin(s: number): Sampler {
    const mean = 1 / (this.rate - s);
    return (random) => mean * random.exponential();
  }
}

export function exponentialLogMgf(rate: number, s: number): number {
  return Math.abs(s) < rate / 2 ? -Math.log1p(-s / rate) : -logQuotient(rate - s, rate);
}
