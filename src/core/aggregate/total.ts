// The total of some lines' discounted claims up to a horizon: its sources, its moments, and cheap limits on its range.

import { minimize } from '../math/minimize.js';
import type { Line, RateFactor } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';
import { Counts, type Draw, type Source } from './counts.js';
import { factorRule } from './factor-rule.js';
import { type LineClaims, meanDiscount } from './line-claims.js';

export interface Book {
  readonly lines: readonly Line[];
  /** One for each line. They keep their tables between horizons. */
  readonly claims: readonly LineClaims[];
  readonly sharedFactor?: RateFactor;
  readonly interestForce: number;
}

/** With interest every period has a transform of its own, of about half a millisecond. */
const MAX_SOURCES = 4000;
/** A period that ends this close to the horizon, relatively, ends at it: 12 × (1 / 12) need not be 1. */
const TIME_ROUNDING = 1e-12;
/** What a rule for the shared factor leaves out unless the tail is far. */
export const LOG_OMITTED = -60;

interface Period {
  readonly from: number;
  readonly length: number;
  readonly repeats: number;
}

const isWhole = (ratio: number): boolean => Math.abs(ratio - Math.round(ratio)) <= TIME_ROUNDING * ratio;

function checkSourceCount(count: number): void {
  if (count <= MAX_SOURCES) return;
  throw new ModelError(
    '/horizon',
    `With interest, the lines may have ${MAX_SOURCES} periods of their factors in all up to a horizon, and these have ` +
      'more. Use a longer `period` or a shorter horizon.',
    'limit-exceeded',
  );
}

/** The periods of a factor within a stretch that starts with one. Without interest, whole periods are all alike. */
function periodsOf(from: number, length: number, period: number | undefined, hasInterest: boolean): Period[] {
  if (period === undefined || period >= length) return [{ from, length, repeats: 1 }];
  const isExact = isWhole(length / period);
  const whole = isExact ? Math.round(length / period) : Math.floor(length / period);
  const rest = isExact ? [] : [{ from: from + whole * period, length: length - whole * period, repeats: 1 }];
  if (!hasInterest) return [{ from, length: period, repeats: whole }, ...rest];
  checkSourceCount(whole);
  return [
    ...Array.from({ length: whole }, (_, k) => ({ from: from + k * period, length: period, repeats: 1 })),
    ...rest,
  ];
}

export class Total {
  readonly sources: Source[] = [];
  readonly expectedClaims: number;
  readonly #draws: Draw[] = [];
  readonly #counts: Counts;
  readonly #lowerLimits = new Map<number, number>();

  constructor(
    readonly book: Book,
    readonly horizon: number,
  ) {
    const { lines, interestForce } = book;
    const shared = this.#nestingFactor();
    for (const outer of periodsOf(0, horizon, shared?.period, interestForce > 0)) {
      const first = this.sources.length;
      lines.forEach(({ arrivals, factor }, line) => {
        for (const { from, length, repeats } of periodsOf(
          outer.from,
          outer.length,
          factor?.period,
          interestForce > 0,
        )) {
          const [discount, decay] = [Math.exp(-interestForce * from), interestForce * length];
          const variance = (factor?.cv ?? 0) ** 2;
          if (discount > 1e-200) {
            this.sources.push({ line, claims: arrivals.rate * length, variance, repeats, discount, decay });
          }
        }
      });
      checkSourceCount(this.sources.length);
      this.#draws.push({ first, end: this.sources.length, variance: (shared?.cv ?? 0) ** 2, repeats: outer.repeats });
    }
    this.expectedClaims = lines.reduce((sum, { arrivals }) => sum + arrivals.rate * horizon, 0);
    this.#counts = this.counts(1.2, LOG_OMITTED);
  }

  /** Whether the shared factor needs a rule. */
  get hasRule(): boolean {
    return this.#counts.draws.some(({ rule }) => rule);
  }

  /** The counts, with a rule of this density for the shared factor where it needs one. */
  counts(density: number, logOmitted: number): Counts {
    if (this.#counts && !this.hasRule) return this.#counts;
    const draws = this.#draws.map((draw) => {
      const sources = this.sources.slice(draw.first, draw.end);
      if (draw.variance === 0 || sources.every(({ variance }) => variance === 0)) return draw;
      const sum = (f: (source: Source) => number): number => sources.reduce((s, each) => s + each.repeats * f(each), 0);
      const ownVariance = (size: (source: Source) => number): number =>
        sum((each) => each.variance * size(each) ** 2) / sum(size) ** 2;
      // A line's factor blurs the total only if the line matters both by number and by amount.
      const amount = ({ claims, line }: Source): number => claims * this.book.claims[line].law.mean;
      const variance = Math.min(
        ownVariance((each) => each.claims),
        ownVariance(amount) || Infinity,
      );
      const given = { claims: sum((each) => each.claims), variance };
      return { ...draw, rule: factorRule(1 / draw.variance, given, density, logOmitted) };
    });
    return new Counts(this.sources, draws);
  }

  /** The sum over all periods of each source's expected claims times `f`, by line. */
  byLine(f: (source: Source) => number): number[] {
    const sums = this.book.lines.map(() => 0);
    for (const { first, end, repeats } of this.#draws) {
      for (const source of this.sources.slice(first, end)) {
        sums[source.line] += repeats * source.repeats * source.claims * f(source);
      }
    }
    return sums;
  }

  get lineMeans(): number[] {
    return this.byLine(({ line, discount, decay }) => this.book.claims[line].law.mean * discount * meanDiscount(decay));
  }

  get mean(): number {
    return this.lineMeans.reduce((sum, mean) => sum + mean, 0);
  }

  get standardDeviation(): number {
    const moments = this.book.claims.map(({ law }) => [law.mean, law.moment(2)]);
    return moments.some(([, second]) => second === Infinity) ? Infinity : Math.sqrt(this.#moments(moments).variance);
  }

  /** P(S > 0). */
  get probabilityOfClaim(): number {
    return -Math.expm1(this.#counts.real(({ claims, line }) => -claims * this.book.claims[line].law.tail(0)));
  }

  /** About the amount that is passed with this probability: the largest claim, on top of the others. */
  guessQuantile(probability: number): number {
    const { lines, claims } = this.book;
    const largest = lines.reduce((most, { arrivals }, line) => {
      const { law } = claims[line];
      return Math.max(most, law.tailQuantile(Math.min(law.tail(0) / 2, probability / (arrivals.rate * this.horizon))));
    }, 1e-300);
    const limit = Math.min(largest, 1e300);
    const { mean, variance } = this.#moments(claims.map((each) => each.limitedMoments(limit)));
    return limit * (mean + Math.max(1, 1.3 * Math.sqrt(-2 * Math.log(probability) * variance)));
  }

  /**
   * An amount that the total is below with at most this probability, by Chernoff's bound with
   * exp(-x) ≤ 1 - x + x² / 2 for claims limited to x = 1. It is 0 unless there are many claims.
   */
  lowerLimit(probability: number): number {
    const known = this.#lowerLimits.get(probability);
    if (known !== undefined) return known;
    const logProbability = Math.log(probability);
    const negated = (logLimit: number): number => {
      const moments = this.book.claims.map((each) => each.limitedMoments(Math.exp(logLimit)));
      const cumulant = this.#counts.real(({ line, claims, discount, decay }) => {
        const [first, second] = moments[line];
        return claims * discount * ((second / 2) * discount * meanDiscount(2 * decay) - first * meanDiscount(decay));
      });
      return (cumulant - logProbability) * Math.exp(logLimit - top);
    };
    const isPossible = Math.log1p(-this.probabilityOfClaim) < Math.max(2 * logProbability, -30);
    const top = isPossible ? Math.log(this.guessQuantile(0.5)) : 0;
    const range = Math.log(this.expectedClaims) + 3;
    const limit = isPossible ? Math.max(0, -minimize(negated, top - range, top, 0.2).value * Math.exp(top)) : 0;
    this.#lowerLimits.set(probability, limit);
    return limit;
  }

  /** From the first two moments of each line's claim. */
  #moments(moments: readonly (readonly number[])[]): { mean: number; variance: number } {
    let [mean, variance] = [0, 0];
    for (const draw of this.#draws) {
      let [drawMean, scatter] = [0, 0];
      for (const source of this.sources.slice(draw.first, draw.end)) {
        const { line, claims, discount, decay, repeats } = source;
        const sourceMean = claims * moments[line][0] * discount * meanDiscount(decay);
        drawMean += repeats * sourceMean;
        scatter += repeats * claims * moments[line][1] * discount ** 2 * meanDiscount(2 * decay);
        scatter += repeats * (1 + draw.variance) * source.variance * sourceMean ** 2;
      }
      mean += draw.repeats * drawMean;
      variance += draw.repeats * (scatter + draw.variance * drawMean ** 2);
    }
    return { mean, variance };
  }

  /** The shared factor, such that each period of a line's own lies within one of its periods. */
  #nestingFactor(): RateFactor | undefined {
    const { sharedFactor, lines, interestForce } = this.book;
    const period = sharedFactor?.period;
    if (!sharedFactor || period === undefined || period >= this.horizon * (1 - TIME_ROUNDING)) {
      return sharedFactor && { cv: sharedFactor.cv };
    }
    const own = lines.flatMap(({ factor }) => (factor ? [Math.min(factor.period ?? Infinity, this.horizon)] : []));
    if (own.every((each) => isWhole(period / each))) return sharedFactor;
    // The mean of equally weighted gamma factors is a gamma factor.
    const isAlike = own.every((each) => each === own[0]) && isWhole(own[0] / period) && isWhole(this.horizon / own[0]);
    if (isAlike && interestForce === 0) return { cv: sharedFactor.cv / Math.sqrt(own[0] / period), period: own[0] };
    throw new ModelError(
      '/portfolio/sharedFactor/period',
      `A line's own factor outlasts the shared factor's \`period\`, which makes the total an integral over every draw. Give the lines' factors a \`period\` that divides it.`,
      'unsupported-method',
    );
  }
}
