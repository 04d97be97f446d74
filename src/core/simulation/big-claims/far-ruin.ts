import type { Distribution } from '../../distributions/distribution.js';
import { type ClaimLaw, limitedIncome, type Process } from '../risk/process.js';

/** E min(X, level)² / level, roughly. */
export function limitedSpread(law: Pick<ClaimLaw, 'tail'>, level: number): number {
  let sum = 0;
  for (let share = 0.85; share * share > 1e-3 * sum && share > 1e-150; share /= Math.SQRT2) {
    sum += Math.LN2 * share * share * law.tail(share * level);
  }
  return level * sum;
}

/** What the upper bound needs to know of surpluses up to some level. Plain data. */
export interface FarTerms {
  /** The gain per claim, leaving out income that comes in lumps above the level. */
  readonly gain: number;
  /** A cautious mean of the deepest fall ever, leaving out falls beyond the level: Kingman's bound, cut off. */
  readonly fall: number;
}

/**
 * Brackets the chance of ruin ever from a large surplus, just after a claim, where there is no interest and the last
 * premium step exceeds the claims. The lower end is a proved bound under a constant premium. The upper end is the
 * same first-order term with at least twice its second-order correction, plus a term for ruin by small claims.
 */
export class FarRuin {
  private readonly speed: number;
  private readonly lastStep: number;
  private readonly income: number;
  /** The mean gain from one claim to the next. */
  readonly gain: number;

  constructor(
    private readonly process: Process,
    private readonly claims: Pick<Distribution, 'mean' | 'stopLoss' | 'tail'>,
  ) {
    const { flow, payments, waiting } = process;
    this.speed = flow.rates[flow.rates.length - 1];
    this.lastStep = flow.levels[flow.levels.length - 1];
    const rate = this.speed + (payments ? payments.rate * payments.size.mean : 0);
    this.income = rate === 0 ? 0 : rate * waiting.mean;
    this.gain = this.income - claims.mean;
  }

  termsAt(level: number): FarTerms {
    const { process, claims, speed } = this;
    const { payments, waiting } = process;
    const gain = limitedIncome(process, speed, level) - claims.mean;
    if (!(gain > 0)) return { gain: 0, fall: Infinity };
    const total = speed + (payments ? payments.rate * payments.size.limitedMean(level) : 0);
    const spread =
      limitedSpread(claims, level) +
      total * limitedSpread(waiting, level / total) +
      (payments ? payments.rate * waiting.limitedMean(level / total) * limitedSpread(payments.size, level) : 0);
    return { gain, fall: (level * (spread / 2 + claims.stopLoss(level))) / gain };
  }

  lower(surplus: number): number {
    const excess = this.claims.stopLoss(surplus + this.income);
    return excess > 0 && surplus >= this.lastStep ? excess / (this.gain + excess) : 0;
  }

  upper(surplus: number, { gain, fall }: FarTerms): number {
    const room = surplus - this.lastStep;
    if (!(room > 4 * fall)) return 1;
    return Math.min(1, this.claims.stopLoss(room - 4 * fall) / gain + Math.exp(-room / (2 * fall)));
  }

  /** The bracket for ruin within `duration`, which may be Infinity. */
  within(surplus: number, duration: number, terms: FarTerms): [lower: number, upper: number] {
    const [lower, upper] = [this.lower(surplus), this.upper(surplus, terms)];
    const later = surplus + (this.gain * duration) / this.process.waiting.mean;
    if (later === Infinity) return [lower, upper];
    if (!(later >= surplus) || upper === 1) return [0, upper];
    return [Math.max(0, lower - this.upper(later, terms)), upper - this.lower(later)];
  }
}
