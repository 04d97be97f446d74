import { logFactorial } from '../../math/gamma.js';
import { IncompleteGamma } from '../../math/incomplete-gamma.js';
import { logQuotient, timesExp } from '../../math/logarithms.js';
import { type Chart, hazardChart } from '../chart.js';
import { ContinuousLaw, cumulativeHazard } from '../continuous.js';
import type { Sampler } from '../distribution.js';

/** For a shape other than 1, which is the exponential. */
export class Weibull extends ContinuousLaw {
  readonly mean: number;
  private readonly gamma: IncompleteGamma;

  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super({ mgfLimit: shape > 1 ? Infinity : 0 });
    this.mean = this.moment(1);
    this.gamma = new IncompleteGamma(1 / shape);
  }

  tail(x: number): number {
    return Math.exp(-this.hazardUpTo(x));
  }

  logTail(x: number): number {
    return -this.hazardUpTo(x);
  }

  logDensity(x: number): number {
    if (x < 0 || x === Infinity) return -Infinity;
    const log = logQuotient(x, this.scale);
    return Math.log(this.shape / this.scale) + (this.shape - 1) * log - this.hazardUpTo(x);
  }

  limitedMean(x: number): number {
    const hazard = this.hazardUpTo(x);
    if (hazard > this.gamma.split) return this.mean - this.stopLoss(x);
    return x * Math.min(1, Math.exp(-hazard) * this.gamma.lowerRatio(hazard));
  }

  stopLoss(x: number): number {
    const hazard = this.hazardUpTo(x);
    if (hazard < 1e-20) return this.mean - x;
    if (hazard <= this.gamma.split) return this.mean * this.gamma.upper(hazard);
    return hazard === Infinity ? 0 : timesExp(x * this.gamma.upperRatio(hazard), -hazard);
  }

  chart(): Chart {
    return hazardChart(
      (hazard) => this.valueAtHazard(hazard),
      (x) => this.logTail(x),
    );
  }

  override moment(order: number): number {
    const root = timesExp(this.scale, logFactorial(order / this.shape) / order);
    return root ** order;
  }

  override mode(): number {
    return this.valueAtHazard(Math.max(0, 1 - 1 / this.shape));
  }

  protected override directSampler(): Sampler {
    return (random) => this.valueAtHazard(random.exponential());
  }

  protected override inverse(p: number, q: number): number {
    return this.valueAtHazard(cumulativeHazard(p, q));
  }

  private hazardUpTo(x: number): number {
    if (x <= 0) return 0;
    const ratio = x / this.scale;
    // A power keeps the last digits, which the exponential of the hazard magnifies in the far tail.
    return ratio > 1e-300 && ratio < 1e300 ? ratio ** this.shape : Math.exp(this.shape * logQuotient(x, this.scale));
  }

  private valueAtHazard(hazard: number): number {
    return timesExp(this.scale, Math.log(hazard) / this.shape);
  }
}
