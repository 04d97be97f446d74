import type { Chart } from './chart.js';
import { ContinuousLaw, shiftedMoment } from './continuous.js';
import type { PhaseTypeForm, Sampler } from './distribution.js';

/** A continuous law stretched by `factor` and moved so that it starts at `min`. */
export class Affine extends ContinuousLaw {
  readonly mean: number;
  override readonly cost: number;
  private readonly shift: number;

  constructor(
    private readonly base: ContinuousLaw,
    private readonly factor: number,
    min: number,
  ) {
    const shift = min - factor * base.min;
    super({ min, max: shift + factor * base.max, tailIndex: base.tailIndex, mgfLimit: base.mgfLimit / factor });
    this.shift = shift;
    this.cost = base.cost;
    this.mean = this.fromBase(base.mean);
  }

  tail(x: number): number {
    return this.base.tail(this.toBase(x));
  }

  logTail(x: number): number {
    return this.base.logTail(this.toBase(x));
  }

  override cdf(x: number): number {
    return this.base.cdf(this.toBase(x));
  }

  override density(x: number): number {
    return x < this.min ? 0 : this.base.density(this.toBase(x)) / this.factor;
  }

  logDensity(x: number): number {
    return x < this.min ? -Infinity : this.base.logDensity(this.toBase(x)) - Math.log(this.factor);
  }

  limitedMean(x: number): number {
    return x <= this.min ? x : Math.min(x, this.fromBase(this.base.limitedMean(this.toBase(x))));
  }

  stopLoss(x: number): number {
    return x <= this.min ? this.mean - x : this.factor * this.base.stopLoss(this.toBase(x));
  }

  chart(): Chart {
    const chart = this.base.chart();
    return {
      ...chart,
      value: (z) => this.fromBase(chart.value(z)),
      coordinate: (x) => chart.coordinate(this.toBase(x)),
    };
  }

  override above(x: number): ContinuousLaw | undefined {
    const base = this.base.above(this.toBase(x));
    return base && new Affine(base, this.factor, x);
  }

  override momentAbove(order: number, x: number): number {
    // The binomial sum alternates under a move to the left, so it is used only well beyond the size of the move.
    const start = Math.min(this.max, Math.max(x, -4 * order * this.shift));
    const from = this.toBase(start);
    const beyond = (k: number): number =>
      k === 0 ? this.base.tail(from) : this.factor ** k * this.base.momentAbove(k, from);
    return this.momentBetween(order, x, start) + shiftedMoment(order, this.shift, beyond);
  }

  override phaseType(maxPhases: number): PhaseTypeForm | undefined {
    const form = this.shift === 0 ? this.base.phaseType(maxPhases) : undefined;
    return form && { initial: form.initial, rates: form.rates.map((row) => row.map((rate) => rate / this.factor)) };
  }

  override mode(): number | undefined {
    const mode = this.base.mode();
    return mode === undefined ? undefined : this.fromBase(mode);
  }

  protected override directSampler(): Sampler {
    return this.mapped(this.base.sampler(0));
  }

  protected override inverse(p: number, q: number): number {
    return this.fromBase(p < q ? this.base.quantile(p) : this.base.tailQuantile(q));
  }

  protected override logMgfWithin(s: number): number {
    if (!Number.isFinite(s * this.shift)) return s * (s < 0 ? this.min : this.max);
    return s * this.shift + this.base.logMgf(this.baseTilt(s));
  }

  protected override tiltedMeanWithin(s: number): number {
    return this.fromBase(this.base.tiltedMean(this.baseTilt(s)));
  }

  protected override tiltedSamplerWithin(s: number): Sampler {
    return this.mapped(this.base.tiltedSampler(this.baseTilt(s)));
  }

  // These three keep the ends of the support and the limit of the tilt in step with the base's, whatever the rounding.
  private toBase(x: number): number {
    return x >= this.max ? this.base.max : this.base.min + Math.max(0, x - this.min) / this.factor;
  }

  private fromBase(x: number): number {
    return Math.max(this.min, this.shift + this.factor * x);
  }

  private baseTilt(s: number): number {
    return s === this.mgfLimit ? this.base.mgfLimit : Math.min(s * this.factor, this.base.mgfLimit);
  }

  private mapped(draw: Sampler): Sampler {
    return (random) => this.fromBase(draw(random));
  }
}
