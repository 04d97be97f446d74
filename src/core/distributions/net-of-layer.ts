import { Affine } from './affine.js';
import type { ContinuousLaw } from './continuous.js';
import { Discrete } from './discrete.js';
import type { Distribution, Sampler } from './distribution.js';
import { Mixture, type Part } from './mixture.js';
import { restrictContinuous } from './restrict.js';
import { mapLaw } from './structure.js';
import { probabilityBetween } from './truncated.js';

/** The law of X - min(max(X - retention, 0), limit): what an excess-of-loss layer leaves. The limit may be Infinity. */
export function netOfLayer(distribution: Distribution, retention: number, limit: number = Infinity): Distribution {
  if (limit === 0 || retention >= distribution.max) return distribution;
  return mapLaw(
    distribution,
    (x) => (x <= retention ? x : Math.max(retention, x - limit)),
    (law) => netOfContinuous(law, retention, limit),
  );
}

function netOfContinuous(gross: ContinuousLaw, retention: number, limit: number): Distribution {
  if (retention >= gross.max) return gross;
  const top = retention + limit;
  const below = restrictContinuous(gross, 0, retention);
  const above = restrictContinuous(gross, top, Infinity);
  const start = Math.max(retention, gross.min - limit);
  const parts = [
    below,
    { ...probabilityBetween(gross, retention, top), law: new Discrete([retention]) },
    above && { ...above, law: new Affine(above.law, 1, start) },
  ].filter((each) => each !== undefined && each.logWeight > -Infinity) as Part[];
  return parts.length === 1 ? parts[0].law : new NetOfLayer(parts, gross, retention, limit);
}

/** The claims below, in and above the layer. The inner loops are read straight from the gross law. */
class NetOfLayer extends Mixture {
  override readonly cost: number;
  private readonly aboveLayer: number;
  private readonly belowLayer: number;
  private readonly overRetention: number;

  constructor(
    parts: readonly Part[],
    private readonly gross: ContinuousLaw,
    private readonly retention: number,
    private readonly limit: number,
  ) {
    super(parts);
    this.cost = 2 * gross.cost;
    this.aboveLayer = gross.stopLoss(retention + limit);
    this.belowLayer = gross.limitedMean(retention);
    this.overRetention = gross.stopLoss(retention);
  }

  override tail(x: number): number {
    return x >= this.max ? 0 : this.gross.tail(this.toGross(x));
  }

  override logTail(x: number): number {
    return x >= this.max ? -Infinity : this.gross.logTail(this.toGross(x));
  }

  override cdf(x: number): number {
    return x >= this.max ? 1 : this.gross.cdf(this.toGross(x));
  }

  override density(x: number): number {
    return this.gross.density(this.toGross(x));
  }

  override limitedMean(x: number): number {
    return x <= this.retention ? this.gross.limitedMean(x) : super.limitedMean(x);
  }

  override stopLoss(x: number): number {
    if (x >= this.retention) return x >= this.max ? 0 : this.gross.stopLoss(x + this.limit);
    const fromAbove = this.overRetention < this.belowLayer;
    const whole = fromAbove ? this.gross.stopLoss(x) : this.belowLayer;
    const value = whole - (fromAbove ? this.overRetention : this.gross.limitedMean(x)) + this.aboveLayer;
    return value > 1e-3 * whole ? value : super.stopLoss(x);
  }

  override sampler(share?: number): Sampler {
    const { retention, limit } = this;
    const draw = this.gross.sampler(share);
    if (limit === Infinity) return (random) => Math.min(draw(random), retention);
    return (random) => {
      const x = draw(random);
      return x <= retention ? x : Math.max(retention, x - limit);
    };
  }

  private toGross(x: number): number {
    return x < this.retention ? x : x + this.limit;
  }
}
