import { incompleteBeta, incompleteBetaRatio, logBeta } from '../../math/beta.js';
import { log1pExp, logQuotient, timesExp } from '../../math/logarithms.js';
import { type Chart, hazardChart } from '../chart.js';
import { ContinuousLaw, cumulativeHazard } from '../continuous.js';
import type { Sampler } from '../distribution.js';

/**
 * With t = (x / scale)^inner, u = t / (1 + t) and v = 1 - u, the integral of the tail up to x is scale / inner times the
 * incomplete beta integral of u^(a - 1) v^(b - 1), where a = 1 / inner and b = outer - a. The mean is finite for b > 0.
 */
export class Burr extends ContinuousLaw {
  readonly mean: number;
  private readonly a: number;
  private readonly b: number;
  /** For b below 1, `limitedMean` goes on by a series in v from this point. */
  private readonly seriesStart: { readonly v: number; readonly logV: number; readonly limitedMean: number };

  constructor(
    private readonly outer: number,
    private readonly inner: number,
    private readonly scale: number,
  ) {
    super({ tailIndex: outer * inner });
    this.a = 1 / inner;
    this.b = (this.tailIndex - 1) / inner;
    this.mean = this.b > 0 ? timesExp(scale * this.a, logBeta(this.a, this.b)) : Infinity;
    const v = Math.min(0.25, inner);
    const logT = Math.log(1 / v - 1);
    const limitedMean = this.b < 1 ? this.integralBelow(timesExp(scale, logT / inner), logT) : 0;
    this.seriesStart = { v, logV: Math.log(v), limitedMean };
  }

  tail(x: number): number {
    return Math.exp(-this.outer * log1pExp(this.logT(x)));
  }

  logTail(x: number): number {
    return -this.outer * log1pExp(this.logT(x));
  }

  logDensity(x: number): number {
    if (x < 0 || x === Infinity) return -Infinity;
    if (x === 0) return this.inner === 1 ? Math.log(this.outer / this.scale) : (1 - this.inner) * Infinity;
    const logT = this.logT(x);
    return logQuotient(this.tailIndex, x) - log1pExp(-logT) - this.outer * log1pExp(logT);
  }

  limitedMean(x: number): number {
    if (x <= 0) return x;
    if (x === Infinity) return this.mean;
    const logT = this.logT(x);
    if (this.b >= 1 && this.isFar(logT)) return this.mean - this.integralAbove(x, logT);
    const logV = -log1pExp(logT);
    return Math.min(x, this.b < 1 && logV < this.seriesStart.logV ? this.bySeries(logV) : this.integralBelow(x, logT));
  }

  stopLoss(x: number): number {
    if (x === Infinity) return 0;
    if (this.mean === Infinity) return Infinity;
    const logT = this.logT(x);
    return this.isFar(logT) ? this.integralAbove(x, logT) : this.mean - this.limitedMean(x);
  }

  chart(): Chart {
    return hazardChart(
      (hazard) => this.valueAtHazard(hazard),
      (x) => this.logTail(x),
    );
  }

  override momentAbove(order: number, x: number): number {
    const logT = this.logT(x);
    const [a, b] = [1 + order / this.inner, (this.tailIndex - order) / this.inner];
    const [u, v] = [1 / (1 + Math.exp(-logT)), 1 / (1 + Math.exp(logT))];
    if (u * (b + 1) > v * (a + 1)) {
      return timesExp(this.outer * u * incompleteBetaRatio(b, a, v, u), order * Math.log(x) + this.logTail(x));
    }
    return timesExp(this.outer * incompleteBeta(b, a, v, u), order * Math.log(this.scale) + logBeta(a, b));
  }

  override mode(): number {
    return this.scale * (Math.max(0, this.inner - 1) / (this.tailIndex + 1)) ** this.a;
  }

  protected override directSampler(): Sampler {
    return (random) => this.valueAtHazard(random.exponential());
  }

  protected override inverse(p: number, q: number): number {
    return this.valueAtHazard(cumulativeHazard(p, q));
  }

  private logT(x: number): number {
    return x <= 0 ? -Infinity : this.inner * logQuotient(x, this.scale);
  }

  private valueAtHazard(hazard: number): number {
    const log = hazard / this.outer;
    return timesExp(this.scale, (log < 700 ? Math.log(Math.expm1(log)) : log) * this.a);
  }

  /** Whether the continued fraction from above is the quicker one. */
  private isFar(logT: number): boolean {
    return Math.exp(logT) * (this.b + 1) > this.a + 1;
  }

  private integralBelow(x: number, logT: number): number {
    const t = Math.exp(logT);
    const ratio = incompleteBetaRatio(this.a, this.b, t / (1 + t), 1 / (1 + t));
    return timesExp(x * (this.a * ratio), -this.outer * Math.log1p(t));
  }

  private integralAbove(x: number, logT: number): number {
    const inverseT = Math.exp(-logT);
    const ratio = incompleteBetaRatio(this.b, this.a, inverseT / (1 + inverseT), 1 / (1 + inverseT));
    return timesExp(x, -this.outer * log1pExp(logT)) * (this.a * ratio);
  }

  /** Expands (1 - v)^(a - 1) and integrates term by term. Unlike mean less stop loss, it holds for b near and below 0. */
  private bySeries(logV: number): number {
    const { a, b, seriesStart: start } = this;
    const span = start.logV - logV;
    const v = Math.exp(logV);
    // Every power is taken relative to the largest, which belongs to the first term.
    const logUnit = b * (b < 0 ? logV : start.logV);
    let atStart = Math.exp(b * start.logV - logUnit);
    let atEnd = Math.exp(b * logV - logUnit);
    let sum = 0;
    for (let n = 0; n < 200; n++) {
      const power = b + n;
      const growth = power * span;
      const term =
        Math.abs(growth) > 1 ? (atStart - atEnd) / power : atEnd * (growth === 0 ? span : Math.expm1(growth) / power);
      sum += term;
      if (Math.abs(term) <= 1e-17 * sum) break;
      const binomial = (n + 1 - a) / (n + 1);
      atStart *= binomial * start.v;
      atEnd *= binomial * v;
    }
    return start.limitedMean + timesExp(this.scale * a * sum, logUnit);
  }
}
