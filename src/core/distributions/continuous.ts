import type { TailClass } from '../../../schemas/risk-model.js';
import { logAbsExpm1 } from '../math/logarithms.js';
import { type Chart, logExpectation, tiltedMeanOf } from './chart.js';
import { chartSampler } from './chart-sampler.js';
import type { Atoms, Distribution, PhaseTypeForm, Sampler } from './distribution.js';
import { invert } from './invert.js';
import { stripSampler } from './strips.js';

export const NO_ATOMS: Atoms = { values: new Float64Array(0), probabilities: new Float64Array(0) };

/** Bounds the number of tables that a mixture builds. */
const MIN_SHARE_FOR_STRIPS = 1 / 32;
/** Strips invert the tail now and then, which is too slow where that takes integrals. */
const MAX_COST_FOR_STRIPS = 1000;

export interface Traits {
  readonly min?: number;
  readonly max?: number;
  readonly tailIndex?: number;
  /** Left out, an unbounded tail is heavy. */
  readonly mgfLimit?: number;
}

export function classifyTail(max: number, mgfLimit: number, tailIndex: number): TailClass {
  if (max < Infinity) return 'bounded';
  if (mgfLimit > 0) return 'light';
  return tailIndex < Infinity ? 'regularly-varying' : 'subexponential';
}

/**
 * A law whose density is smooth between the ends of its support. A family gives the abstract members, and overrides
 * those others for which it has a closed form.
 */
export abstract class ContinuousLaw implements Distribution {
  readonly min: number;
  readonly max: number;
  readonly tailClass: TailClass;
  readonly tailIndex: number;
  readonly mgfLimit: number;
  readonly atoms: Atoms = NO_ATOMS;
  readonly kinks: readonly number[];
  readonly cost: number = 150;
  abstract readonly mean: number;

  constructor({ min = 0, max = Infinity, tailIndex = Infinity, mgfLimit = 0 }: Traits) {
    this.min = min;
    this.max = max;
    this.tailIndex = max < Infinity ? Infinity : tailIndex;
    this.mgfLimit = max < Infinity ? Infinity : mgfLimit;
    this.tailClass = classifyTail(max, mgfLimit, tailIndex);
    this.kinks = [min, max].filter((end) => end > 0 && end < Infinity);
  }

  abstract tail(x: number): number;
  abstract logTail(x: number): number;
  abstract logDensity(x: number): number;
  abstract limitedMean(x: number): number;
  abstract stopLoss(x: number): number;
  abstract chart(): Chart;

  /** The law given that X > x, where that has a closed form. */
  above(_x: number): ContinuousLaw | undefined {
    return undefined;
  }

  /** Where the density peaks, if it is known to rise up to there and to fall after. It may be an end of the support. */
  mode(): number | undefined {
    return undefined;
  }

  cdf(x: number): number {
    return Math.abs(Math.expm1(this.logTail(x)));
  }

  density(x: number): number {
    return Math.exp(this.logDensity(x));
  }

  quantile(p: number): number {
    return p <= 0 ? this.min : p >= 1 ? this.max : this.inverse(p, 1 - p);
  }

  tailQuantile(q: number): number {
    return q >= 1 ? this.min : q <= 0 ? this.max : this.inverse(1 - q, q);
  }

  moment(order: number): number {
    if (order === 1) return this.mean;
    return order >= this.tailIndex ? Infinity : this.momentAbove(order, this.min);
  }

  /** E(X^order; X > x) for an order below the tail index. Power tails need a closed form, as they reach past 1e308. */
  momentAbove(order: number, x: number): number {
    return this.momentBetween(order, x, this.max);
  }

  logMgf(s: number): number {
    if (s === 0) return 0;
    if (s > this.mgfLimit) return Infinity;
    if (!Number.isFinite(s)) return s;
    // Under extreme tilts huge terms cancel, and their rounding must not pass what the support allows.
    const log = this.logMgfWithin(s);
    return s < 0 ? Math.min(log, s * this.min) : Math.max(log, s * this.min);
  }

  tiltedMean(s: number): number {
    if (s === 0) return this.mean;
    if (s === -Infinity) return this.min;
    if (s > this.mgfLimit || s === Infinity) return this.max;
    return Math.max(this.min, Math.min(this.max, this.tiltedMeanWithin(s)));
  }

  phaseType(_maxPhases: number): PhaseTypeForm | undefined {
    return undefined;
  }

  sampler(share: number = 1): Sampler {
    const mode = share >= MIN_SHARE_FOR_STRIPS && this.cost <= MAX_COST_FOR_STRIPS ? this.mode() : undefined;
    return (mode === undefined ? undefined : stripSampler(this, mode)) ?? this.directSampler();
  }

  tiltedSampler(s: number): Sampler {
    return s === 0 ? this.sampler() : this.tiltedSamplerWithin(s);
  }

  /** Draws without strips. */
  protected directSampler(): Sampler {
    return chartSampler(this.chart(), 0);
  }

  /** The x with cdf p and tail q, both inside (0, 1). Only the smaller of the two has all its digits. */
  protected inverse(p: number, q: number): number {
    return invert(this, p, q, this.min, this.max);
  }

  protected momentBetween(order: number, low: number, high: number): number {
    if (!(low < high)) return 0;
    return Math.exp(logExpectation(chartBetween(this, low, high), (x) => order * Math.log(x)));
  }

  /** This and the next two see only a finite s other than 0, up to `mgfLimit`. */
  protected logMgfWithin(s: number): number {
    const chart = this.chart();
    // By Jensen's inequality the result is at least s times the mean. Near 0 it is found from E exp(sX) - 1.
    if (s * this.mean < 0.5) {
      const change = Math.sign(s) * Math.exp(logExpectation(chart, (x) => logAbsExpm1(s * x)));
      if (change > -0.5 && change < 1) return Math.log1p(change);
    }
    return logExpectation(chart, (x) => s * x);
  }

  protected tiltedMeanWithin(s: number): number {
    return tiltedMeanOf(this.chart(), s);
  }

  protected tiltedSamplerWithin(s: number): Sampler {
    return chartSampler(this.chart(), s);
  }
}

/** The law's chart, cut to the values from `low` to `high`. Its density is not rescaled. */
export function chartBetween(law: ContinuousLaw, low: number, high: number): Chart {
  const chart = law.chart();
  return {
    ...chart,
    from: low > law.min ? chart.coordinate(low) : chart.from,
    to: high < law.max ? chart.coordinate(high) : chart.to,
  };
}

/** -log q for a tail q = 1 - p, from whichever of the two is smaller. */
export function cumulativeHazard(p: number, q: number): number {
  return p < q ? -Math.log1p(-p) : -Math.log(q);
}

/** E(shift + Y)^order from the moments of Y, order 0 included. */
export function shiftedMoment(order: number, shift: number, moment: (order: number) => number): number {
  if (shift === 0) return moment(order);
  let sum = 0;
  for (let k = order, factor = 1; k >= 0; factor *= (shift * k) / (order - k + 1), k--) sum += factor * moment(k);
  return Number.isNaN(sum) ? Infinity : sum;
}
