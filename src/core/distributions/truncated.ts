import { logAbsExpm1, timesExp } from '../math/logarithms.js';
import { sortedDistinct } from '../math/numbers.js';
import { integrate } from '../math/quadrature.js';
import { type Chart, logExpectation, tiltedMeanOf } from './chart.js';
import { ContinuousLaw, chartBetween } from './continuous.js';
import type { Sampler } from './distribution.js';

/** Below this, the base's values are near underflow and logarithms take over. */
const TINY = 1e-290;
/** A difference smaller than this share of its terms has lost too many digits, and is integrated instead. */
const CANCELLED = 2e-3;

/** P(low < X ≤ high) and its logarithm, which is finite also where the upper tail underflows. */
export function probabilityBetween(
  law: ContinuousLaw,
  low: number,
  high: number,
): { weight: number; logWeight: number } {
  const inUpperHalf = law.tail(low) < 0.5;
  const whole = inUpperHalf ? law.tail(low) : law.cdf(high);
  if (whole < TINY) {
    const logTail = inUpperHalf ? law.logTail(low) : -Infinity;
    const logWeight = logTail === -Infinity ? logTail : logTail + logAbsExpm1(law.logTail(high) - logTail);
    return { weight: Math.exp(logWeight), logWeight };
  }
  const difference = whole - (inUpperHalf ? law.tail(high) : law.cdf(low));
  const weight = difference > CANCELLED * whole ? difference : integrate((x) => law.density(x), [low, high], 1e-11);
  return { weight, logWeight: Math.log(weight) };
}

/**
 * A continuous law given that it lies between `min` and `max`, both within its support. Values are differences of the
 * base's closed forms, or integrals of the density where those cancel or underflow.
 */
export class Truncated extends ContinuousLaw {
  readonly mean: number;
  override readonly cost: number;
  private readonly mass: number;
  private readonly logMass: number;
  /** How far above its least value the base's density may first change course. */
  private readonly finestScale: number;
  private readonly atMin: EndValues;
  private readonly atMax: EndValues;

  constructor(
    readonly base: ContinuousLaw,
    min: number,
    max: number,
  ) {
    super({ min, max, tailIndex: base.tailIndex, mgfLimit: base.mgfLimit });
    ({ weight: this.mass, logWeight: this.logMass } = probabilityBetween(base, min, max));
    const chart = base.chart();
    this.finestScale = chart.value(chart.landmarks[0]) - base.min;
    this.atMin = endValues(base, min);
    this.atMax = endValues(base, max);
    this.mean = Math.min(max, min + this.stopLossWithin(min));
    const isIntegrated = this.mass < Math.max(TINY, 10 * CANCELLED * Math.min(this.atMin.tail, this.atMax.cdf));
    this.cost = base.cost * (isIntegrated || (this.mass < 10 * CANCELLED && this.atMax.tail > 0.5) ? 100 : 2);
  }

  tail(x: number): number {
    if (x <= this.min) return 1;
    if (x >= this.max) return 0;
    const { base, atMax } = this;
    const whole = atMax.tail < 0.5 ? base.tail(x) : atMax.cdf;
    if (whole < TINY) return Math.exp(this.remoteLogTail(x));
    const difference = whole - (atMax.tail < 0.5 ? atMax.tail : base.cdf(x));
    return Math.min(1, difference > CANCELLED * whole ? difference / this.mass : this.integral(0, x, this.max));
  }

  logTail(x: number): number {
    if (x >= this.max) return -Infinity;
    const tail = this.tail(x);
    if (tail > 0.5) return Math.log1p(-this.cdf(x));
    return tail > TINY ? Math.log(tail) : this.remoteLogTail(x);
  }

  override cdf(x: number): number {
    if (x <= this.min) return 0;
    if (x >= this.max) return 1;
    const { base, atMin } = this;
    if (atMin.tail < TINY) {
      return Math.min(1, Math.exp(logAbsExpm1(base.logTail(x) - atMin.logTail) + (atMin.logTail - this.logMass)));
    }
    const whole = atMin.cdf < 0.5 ? base.cdf(x) : atMin.tail;
    const difference = whole - (atMin.cdf < 0.5 ? atMin.cdf : base.tail(x));
    const isSound = difference > CANCELLED * whole && whole > TINY;
    return Math.min(1, isSound || atMin.cdf === 0 ? difference / this.mass : this.integral(0, this.min, x));
  }

  override density(x: number): number {
    if (x < this.min || x >= this.max) return 0;
    const density = this.base.density(x);
    return density > TINY && this.mass > TINY ? density / this.mass : Math.exp(this.logDensity(x));
  }

  logDensity(x: number): number {
    return x < this.min || x >= this.max ? -Infinity : this.base.logDensity(x) - this.logMass;
  }

  limitedMean(x: number): number {
    if (x <= this.min) return x;
    if (x >= this.max) return this.mean;
    const { base, atMin, min } = this;
    if (this.mass < TINY) return Math.min(x, this.mean - this.stopLoss(x));
    const fromAbove = atMin.stopLoss < atMin.limitedMean;
    const whole = fromAbove ? atMin.stopLoss : base.limitedMean(x);
    const layer = whole - (fromAbove ? base.stopLoss(x) : atMin.limitedMean);
    const value = min + (layer - (x - min) * this.atMax.tail) / this.mass;
    if (value * this.mass > CANCELLED * whole) return Math.min(x, value);
    return min + (x - min) * this.tail(x) + this.integral(1, min, x);
  }

  stopLoss(x: number): number {
    if (x <= this.min) return this.mean - x;
    return x >= this.max ? 0 : this.stopLossWithin(x);
  }

  chart(): Chart {
    const { min, max } = this;
    const chart = chartBetween(this.base, min, max);
    // The ends round in Z, which would show in the mass of a narrow range, so the chart is scaled by its own area.
    const isNarrow = (chart.to ?? Infinity) - (chart.from ?? -Infinity) < 0.1;
    const logArea = isNarrow ? logExpectation(chart, () => 0) : this.logMass;
    return {
      ...chart,
      value: (z) => Math.max(min, Math.min(max, chart.value(z))),
      logDensity: (z) => chart.logDensity(z) - logArea,
    };
  }

  override momentAbove(order: number, x: number): number {
    if (this.tailIndex === Infinity || this.mass < TINY) return super.momentAbove(order, x);
    return this.base.momentAbove(order, x) / this.mass;
  }

  override mode(): number | undefined {
    const mode = this.base.mode();
    return mode === undefined ? undefined : Math.max(this.min, Math.min(this.max, mode));
  }

  protected override directSampler(): Sampler {
    return this.mass > 0.7 ? this.keepingRange(this.base.sampler(0)) : super.directSampler();
  }

  protected override logMgfWithin(s: number): number {
    const kept = this.keptNearLimit(s);
    return kept ? this.base.logMgf(s) + Math.log(kept) - this.logMass : super.logMgfWithin(s);
  }

  protected override tiltedMeanWithin(s: number): number {
    const kept = this.keptNearLimit(s);
    if (!kept) return super.tiltedMeanWithin(s);
    const cut = kept < 1 ? (1 - kept) * tiltedMeanOf(chartBetween(this.base, 0, this.min), s) : 0;
    return (this.base.tiltedMean(s) - cut) / kept;
  }

  protected override tiltedSamplerWithin(s: number): Sampler {
    return this.keptNearLimit(s) ? this.keepingRange(this.base.tiltedSampler(s)) : super.tiltedSamplerWithin(s);
  }

  /**
   * Near `mgfLimit` the tilt all but cancels the decay of the tail, which quadrature bears badly. There the base's
   * closed forms are used, and this is the share of its tilted law above `min`. Undefined elsewhere.
   */
  private keptNearLimit(s: number): number | undefined {
    if (!(s > 0.99 * this.mgfLimit)) return undefined;
    const logCut = logExpectation(chartBetween(this.base, 0, this.min), (x) => s * x);
    const kept = -Math.expm1(logCut - this.base.logMgf(s));
    return kept > 0.01 ? kept : undefined;
  }

  private keepingRange(draw: Sampler): Sampler {
    const { min, max } = this;
    return (random) => {
      for (;;) {
        const x = draw(random);
        if (x >= min && x <= max) return x;
      }
    };
  }

  private remoteLogTail(x: number): number {
    const logTail = this.base.logTail(x);
    if (logTail === -Infinity) return logTail;
    return Math.min(0, logTail - this.logMass + logAbsExpm1(this.atMax.logTail - logTail));
  }

  private stopLossWithin(x: number): number {
    if (this.tailIndex <= 1) return Infinity;
    const { base, atMax } = this;
    const fromAbove = atMax.stopLoss < atMax.limitedMean;
    const whole = fromAbove ? base.stopLoss(x) : atMax.limitedMean;
    const layer = whole - (fromAbove ? atMax.stopLoss : base.limitedMean(x));
    const value = atMax.tail > 0 ? layer - (this.max - x) * atMax.tail : layer;
    if (value > CANCELLED * whole && value > TINY && this.mass > TINY) return value / this.mass;
    return this.tail(x) === 0 ? 0 : this.integral(1, x, this.max);
  }

  /** The integral of (y - from)^power times the density, from `from` to `to`. */
  private integral(power: 0 | 1, from: number, to: number): number {
    const f = (t: number): number => {
      const logDensity = this.logDensity(from + t);
      // A tiny t may round onto a pole of the density.
      return logDensity < Infinity ? timesExp(power === 0 ? 1 : t, logDensity) : 0;
    };
    const width = to - from;
    const { base } = this;
    // Over a long range the mass may pile up at either end, within a distance of probability over density.
    const fall = Math.exp(base.logTail(from) - base.logDensity(from));
    const nearStart = Math.max(Math.min(fall, Math.max(from - base.min, this.finestScale)), 1e-15 * from) || width;
    const nearEnd = Math.max(base.cdf(to) / base.density(to), 1e-15 * to);
    const edges = [0, ...graded(f, nearStart, width)];
    if (width < Infinity) edges.push(width, ...graded((t) => f(width - t), nearEnd, width).map((t) => width - t));
    const noise = 1e-15 * (Math.abs(this.logMass) + from / Math.min(nearStart, width));
    return integrate(f, sortedDistinct(edges), 1e-12 + noise);
  }
}

/** Distances that triple from `first`, up to `limit` or until `f` has died out. */
function graded(f: (distance: number) => number, first: number, limit: number): number[] {
  const distances: number[] = [];
  for (let distance = first, peak = 0; distance > 0 && distance < limit; distance *= 3) {
    distances.push(distance);
    const height = distance * f(distance);
    peak = Math.max(peak, height);
    if (height <= 1e-25 * peak) break;
  }
  return distances;
}

interface EndValues {
  readonly tail: number;
  readonly logTail: number;
  readonly cdf: number;
  readonly limitedMean: number;
  readonly stopLoss: number;
}

function endValues(law: ContinuousLaw, x: number): EndValues {
  return {
    tail: law.tail(x),
    logTail: law.logTail(x),
    cdf: law.cdf(x),
    limitedMean: law.limitedMean(x),
    stopLoss: law.stopLoss(x),
  };
}
