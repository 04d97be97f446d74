import { logQuotient, timesExp } from '../../math/logarithms.js';
import { tableExp } from '../../math/table-exp.js';
import { type Chart, hazardChart } from '../chart.js';
import { ContinuousLaw, cumulativeHazard, shiftedMoment } from '../continuous.js';
import type { Sampler } from '../distribution.js';

/**
 * Tail (1 + (x - min) / scale)^-power: `lomax`, `pareto1` and `generalized-pareto`. With the power and the scale both
 * negative, the same formulas give the bounded generalized Pareto, which ends at min - scale.
 */
export class Pareto extends ContinuousLaw {
  readonly mean: number;
  override readonly cost = 50;
  private readonly meanExcess: number;

  constructor(
    private readonly power: number,
    private readonly scale: number,
    min: number,
    max: number = scale < 0 ? min - scale : Infinity,
  ) {
    super({ min, max, tailIndex: power });
    this.meanExcess = this.tailIndex > 1 ? scale / (power - 1) : Infinity;
    this.mean = min + this.meanExcess;
  }

  tail(x: number): number {
    return tableExp(-this.power * this.logBase(x));
  }

  logTail(x: number): number {
    return -this.power * this.logBase(x);
  }

  override density(x: number): number {
    if (x < this.min || x >= this.max) return 0;
    return timesExp(this.power / this.scale, -(this.power + 1) * this.logBase(x));
  }

  logDensity(x: number): number {
    if (x < this.min || x >= this.max) return -Infinity;
    return Math.log(this.power / this.scale) - (this.power + 1) * this.logBase(x);
  }

  limitedMean(x: number): number {
    if (x >= this.max) return this.mean;
    const log = this.logBase(x);
    if (Math.abs(log) < 1e-200) return x;
    if (this.power === 1) return this.min + this.scale * log;
    const rise = 1 - this.power;
    if (rise * log > 700) return timesExp(this.scale / rise, rise * log);
    return this.min + this.scale * (Math.expm1(rise * log) / rise);
  }

  stopLoss(x: number): number {
    if (x >= this.max) return 0;
    if (x <= this.min || this.mean === Infinity) return this.mean - x;
    return timesExp(this.meanExcess, (1 - this.power) * this.logBase(x));
  }

  chart(): Chart {
    return hazardChart(
      (hazard) => this.valueAtHazard(hazard),
      (x) => this.logTail(x),
    );
  }

  override above(x: number): ContinuousLaw {
    const scale = this.scale > 0 ? this.scale + (x - this.min) : x - this.max;
    return new Pareto(this.power, scale, x, this.max);
  }

  override momentAbove(order: number, x: number): number {
    if (x >= this.max) return 0;
    const scale = this.scale + (x - this.min);
    const moment = (k: number): number => (k === 0 ? 1 : ((k * scale) / (this.power - k)) * moment(k - 1));
    return timesExp(shiftedMoment(order, x, moment), this.logTail(x));
  }

  override mode(): number {
    return this.power > -1 && this.power < 0 ? this.max : this.min;
  }

  protected override directSampler(): Sampler {
    const { min, scale, power } = this;
    // exp is quicker than expm1, and as good while the scale is not far above typical values.
    if (power < 0 || power > 100) return (random) => this.valueAtHazard(random.exponential());
    const reciprocal = 1 / power;
    return (random) => min + scale * (tableExp(reciprocal * random.exponential()) - 1);
  }

  protected override inverse(p: number, q: number): number {
    return this.valueAtHazard(cumulativeHazard(p, q));
  }

  /** log(1 + (x - min) / scale), held at its end values outside the support. */
  private logBase(x: number): number {
    if (x <= this.min) return 0;
    const ratio = (x - this.min) / this.scale;
    if (ratio < -0.5 || x >= this.max) {
      return this.scale > 0 ? Infinity : Math.log(Math.max(0, this.max - x) / -this.scale);
    }
    return ratio < 1 ? Math.log1p(ratio) : ratio < 1e300 ? Math.log(1 + ratio) : logQuotient(x - this.min, this.scale);
  }

  private valueAtHazard(hazard: number): number {
    const log = hazard / this.power;
    return Math.min(this.max, this.min + (log > 700 ? timesExp(this.scale, log) : this.scale * Math.expm1(log)));
  }
}
