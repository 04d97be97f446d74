import { IncompleteGamma } from '../../math/incomplete-gamma.js';
import { timesExp } from '../../math/logarithms.js';
import type { Chart } from '../chart.js';
import { ContinuousLaw } from '../continuous.js';
import type { Sampler } from '../distribution.js';
import { exponentialLogMgf } from './exponential.js';
import { Gamma } from './gamma.js';

export class Loggamma extends ContinuousLaw {
  readonly mean: number;
  private readonly logarithm: Gamma;
  private readonly standard: IncompleteGamma;

  constructor(
    private readonly shape: number,
    private readonly rate: number,
  ) {
    super({ min: 1, tailIndex: rate });
    this.logarithm = new Gamma(shape, rate);
    this.standard = new IncompleteGamma(shape);
    this.mean = Math.exp(this.logarithm.logMgf(1));
  }

  tail(x: number): number {
    return x <= 1 ? 1 : this.logarithm.tail(Math.log(x));
  }

  logTail(x: number): number {
    return x <= 1 ? 0 : this.logarithm.logTail(Math.log(x));
  }

  override cdf(x: number): number {
    return x <= 1 ? 0 : this.logarithm.cdf(Math.log(x));
  }

  logDensity(x: number): number {
    if (x < 1) return -Infinity;
    const log = Math.log(x);
    return this.logarithm.logDensity(log) - log;
  }

  limitedMean(x: number): number {
    if (x <= 1) return x;
    if (x === Infinity) return this.mean;
    const { standard, rate } = this;
    const log = Math.log(x);
    const tilted = (rate - 1) * log;
    if (tilted > standard.split) return this.mean - this.stopLoss(x);
    const ratio = tilted < 0 ? this.lowerRatioAtMinus(-tilted) : standard.lowerRatio(tilted);
    return Math.min(x, timesExp(x, standard.logTerm(rate * log)) * ratio + timesExp(x, standard.logUpper(rate * log)));
  }

  stopLoss(x: number): number {
    if (x === Infinity) return 0;
    if (x <= 1 || this.mean === Infinity) return this.mean - x;
    const { standard, rate } = this;
    const log = Math.log(x);
    const tilted = (rate - 1) * log;
    if (tilted <= standard.split) return Math.max(0, this.mean * standard.upper(tilted) - x * this.tail(x));
    const ratio = Math.max(0, standard.upperRatio(tilted) - standard.upperRatio(rate * log));
    return timesExp(x, standard.logTerm(rate * log)) * ratio;
  }

  chart(): Chart {
    const chart = this.logarithm.chart();
    return { ...chart, value: (z) => Math.exp(chart.value(z)), coordinate: (x) => chart.coordinate(Math.log(x)) };
  }

  override momentAbove(order: number, x: number): number {
    const logShare = this.standard.logUpper((this.rate - order) * Math.log(x));
    return Math.exp(this.shape * exponentialLogMgf(this.rate, order) + logShare);
  }

  override mode(): number {
    return Math.exp(Math.max(0, this.shape - 1) / (this.rate + 1));
  }

  protected override directSampler(): Sampler {
    const draw = this.logarithm.sampler(0);
    return (random) => Math.exp(draw(random));
  }

  protected override inverse(p: number, q: number): number {
    return Math.exp(p < q ? this.logarithm.quantile(p) : this.logarithm.tailQuantile(q));
  }

  /** The series of `lowerRatio` alternates at -w. Kummer's transformation makes it a Poisson mean of positive terms. */
  private lowerRatioAtMinus(w: number): number {
    let sum = 0;
    for (let n = 0, chance = Math.exp(-w / 2); n < w || chance > 1e-17 * sum; n++, chance *= w / n) {
      sum += (chance * this.shape) / (this.shape + n);
    }
    return sum * Math.exp(-w / 2);
  }
}
