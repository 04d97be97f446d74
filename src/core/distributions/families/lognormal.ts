import { timesExp } from '../../math/logarithms.js';
import {
  LOG_SQRT_TWO_PI,
  millsDrop,
  millsRatio,
  normalCdf,
  normalLogTail,
  normalQuantile,
  normalTail,
} from '../../math/normal.js';
import { tableExp } from '../../math/table-exp.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';
import type { Sampler } from '../distribution.js';

export class Lognormal extends ContinuousLaw {
  readonly mean: number;

  constructor(
    private readonly meanlog: number,
    private readonly sdlog: number,
  ) {
    super({});
    this.mean = this.moment(1);
  }

  tail(x: number): number {
    return normalTail(this.score(x));
  }

  logTail(x: number): number {
    return normalLogTail(this.score(x));
  }

  override cdf(x: number): number {
    return normalCdf(this.score(x));
  }

  logDensity(x: number): number {
    if (x <= 0) return -Infinity;
    const log = Math.log(x);
    const z = (log - this.meanlog) / this.sdlog;
    return (-z * z) / 2 - LOG_SQRT_TWO_PI - Math.log(this.sdlog) - log;
  }

  limitedMean(x: number): number {
    if (x <= 0) return x;
    if (x === Infinity) return this.mean;
    const z = this.score(x);
    const below =
      z > this.sdlog
        ? this.mean * normalCdf(z - this.sdlog)
        : timesExp(x * millsRatio(this.sdlog - z), (-z * z) / 2 - LOG_SQRT_TWO_PI);
    return Math.min(x, below + (z < 30 ? x * normalTail(z) : timesExp(x, normalLogTail(z))));
  }

  stopLoss(x: number): number {
    if (x === Infinity) return 0;
    const z = this.score(x);
    if (z < this.sdlog - 1) return this.mean * normalTail(z - this.sdlog) - x * normalTail(z);
    return timesExp(x, (-z * z) / 2 - LOG_SQRT_TWO_PI) * millsDrop(0, z - this.sdlog, this.sdlog);
  }

  chart(): Chart {
    return {
      value: (z) => this.valueAtScore(z),
      coordinate: (x) => this.score(x),
      logDensity: (z) => (-z * z) / 2 - LOG_SQRT_TWO_PI,
      landmarks: [-1, 0, 1],
    };
  }

  override moment(order: number): number {
    return Math.exp(order * (this.meanlog + (order * this.sdlog * this.sdlog) / 2));
  }

  override momentAbove(order: number, x: number): number {
    const logShare = normalLogTail(this.score(x) - order * this.sdlog);
    return Math.exp(order * (this.meanlog + (order * this.sdlog * this.sdlog) / 2) + logShare);
  }

  override mode(): number {
    return this.valueAtScore(-this.sdlog);
  }

  protected override directSampler(): Sampler {
    const { meanlog, sdlog } = this;
    return (random) => tableExp(meanlog + sdlog * random.normal());
  }

  protected override inverse(p: number, q: number): number {
    return this.valueAtScore(p < q ? normalQuantile(p) : -normalQuantile(q));
  }

  private score(x: number): number {
    return x <= 0 ? -Infinity : (Math.log(x) - this.meanlog) / this.sdlog;
  }

  private valueAtScore(z: number): number {
    return Math.exp(this.meanlog + this.sdlog * z);
  }
}
