// The yearly counts are Poisson, with the mean exposure · exp(level + noise). The noise is the year's own factor. The
// level is steady, follows a line, or also wanders as a random walk. Each choice of these, on a grid, is a
// state-space model, whose evidence and forecast come from a Kalman filter with a Laplace step for each count.

import type { ObservedArrivals } from '../../../../schemas/fit.js';
import { logSumExp } from '../../math/logarithms.js';
import { normalCdf } from '../../math/normal.js';
import type { YearlyCount } from '../arrivals.js';
import type { ObservedClaims } from '../read-claims.js';
import { weightedQuantile } from './tail-posterior.js';

/** One account of the counts, and what it expects of the year after the last. */
export interface CountForecast {
  readonly weight: number;
  readonly isSteady: boolean;
  /** The median of the expected claims a year, and the standard deviation of its logarithm. */
  readonly rate: number;
  readonly deviation: number;
  /** Of the year's factor on that rate. */
  readonly cv: number;
  /** The slope of the logarithm of the rate, per year. */
  readonly growth: number;
}

/** A first or last year with far fewer claims than the others lead one to expect. */
export interface ShortYear extends YearlyCount {
  readonly expected: number;
}

export interface CountPosterior {
  /** By rising `cv`. */
  readonly forecasts: readonly CountForecast[];
  readonly best: Omit<CountForecast, 'weight'>;
  /** The years that were used. */
  readonly years: readonly YearlyCount[];
  readonly shortFirstYear?: ShortYear;
  readonly shortLastYear?: ShortYear;
}

interface Hypothesis {
  readonly prior: number;
  /** Standard deviations of the noise, of the level's yearly step, and of the slope before any data. */
  readonly noise: number;
  readonly step: number;
  readonly slope: number;
}

/** Half of the prior is on Poisson counts. The rest is lognormal about 0.12, with nine tenths from 0.04 to 0.4. */
const NOISES = ((): [number, number][] => {
  const scores = Array.from({ length: 29 }, (_, i) => (i - 16) / 4);
  const total = scores.reduce((sum, z) => sum + Math.exp((-z * z) / 2), 0);
  return [
    [0, 0.5],
    ...scores.map((z): [number, number] => [0.12 * Math.exp(0.7 * z), Math.exp((-z * z) / 2) / total / 2]),
  ];
})();

/** A steady rate is the user's own claim, made by giving no `exposure` or a right one, so it takes evidence to drop it. */
const LEVELS = [
  { prior: 0.85, step: 0, slope: 0 },
  { prior: 0.08, step: 0, slope: 0.1 },
  { prior: 0.02, step: 0, slope: 0.3 },
  ...[0.04, 0.08, 0.16, 0.32].map((step) => ({ prior: 0.0125, step, slope: 0.05 })),
];

const HYPOTHESES: readonly Hypothesis[] = NOISES.flatMap(([noise, prior]) =>
  LEVELS.map((level) => ({ ...level, noise, prior: prior * level.prior })),
);

/** `model` follows a moving rate only where a steady one is less likely than this. The range allows for both anyway. */
const MAX_STEADY_DOUBT = 0.25;
/** A year is short if its count has less than this probability, and is below this share of what was expected. */
const SHORT_YEAR = { probability: 0.005, share: 0.8 };
const MIN_YEARS_TO_JUDGE = 3;
/** A few weeks of a calendar year show the season, and not the year. */
const MIN_PART_OF_YEAR = 0.25;
/** The prior of the level is vague: a factor of e² either way is one standard deviation. */
const LEVEL_VARIANCE = 4;

const sumOf = <T>(entries: readonly T[], term: (entry: T) => number): number =>
  entries.reduce((sum, entry) => sum + term(entry), 0);

const rateOf = (years: readonly YearlyCount[]): number =>
  sumOf(years, ({ count }) => count) / sumOf(years, ({ exposure }) => exposure);

/** The years may run backwards. `ahead` is the year to forecast. */
function filter({ prior, noise, step, slope }: Hypothesis, years: readonly YearlyCount[], ahead: number) {
  let [level, growth, logWeight] = [Math.log(rateOf(years)), 0, Math.log(prior)];
  let [levelVariance, covariance, growthVariance] = [LEVEL_VARIANCE, 0, slope ** 2];
  years.forEach(({ year, count, exposure }, i) => {
    const variance = levelVariance + noise ** 2;
    let mode = Math.max(level, Math.log((count + 0.5) / exposure));
    for (let change = 1; Math.abs(change) > 1e-9; mode += change) {
      const mean = exposure * Math.exp(mode);
      change = (count - mean - (mode - level) / variance) / (mean + 1 / variance);
    }
    const mean = exposure * Math.exp(mode);
    const [pull, gain] = [(mode - level) / variance, mean / (1 + mean * variance)];
    logWeight += count * mode - mean - (pull * pull * variance + Math.log1p(mean * variance)) / 2;
    level += levelVariance * pull;
    growth += covariance * pull;
    growthVariance -= gain * covariance ** 2;
    covariance -= gain * covariance * levelVariance;
    levelVariance -= gain * levelVariance ** 2;
    const gap = Math.abs((years[i + 1]?.year ?? ahead) - year);
    level += gap * growth;
    // The step into the year ahead is as unknown as its noise, and counts with that.
    levelVariance += gap * (2 * covariance + gap * growthVariance) + (gap - Number(i === years.length - 1)) * step ** 2;
    covariance += gap * growthVariance;
  });
  const yearVariance = noise ** 2 + step ** 2;
  return {
    logWeight,
    isSteady: slope === 0,
    // A steady rate has its plain estimate, without the filter's approximations.
    rate: slope === 0 ? rateOf(years) : Math.exp(level + yearVariance / 2),
    deviation: Math.sqrt(levelVariance),
    cv: Math.sqrt(Math.expm1(yearVariance)),
    growth,
  };
}

function forecastsOf(years: readonly YearlyCount[], ahead: number): CountForecast[] {
  const hypotheses = HYPOTHESES.filter(({ slope }) => slope === 0 || years.length >= MIN_YEARS_TO_JUDGE);
  const filtered = hypotheses.map((hypothesis) => filter(hypothesis, years, ahead));
  const total = logSumExp(filtered.map(({ logWeight }) => logWeight));
  return filtered
    .map(({ logWeight, ...forecast }) => ({ ...forecast, weight: Math.exp(logWeight - total) }))
    .sort((a, b) => a.cv - b.cv);
}

/** The last of the years, if it is short. Counts are compared by their roots, whose variance is nearly constant. */
function shortYear(years: readonly YearlyCount[]): ShortYear | undefined {
  const [others, last] = [years.slice(0, -1), years[years.length - 1]];
  if (others.length < MIN_YEARS_TO_JUDGE || rateOf(others) === 0) return undefined;
  const forecasts = forecastsOf(others, last.year);
  const probability = sumOf(forecasts, ({ weight, rate, deviation, cv }) => {
    const mean = rate * last.exposure;
    const spread = Math.sqrt(1 + mean * (deviation ** 2 + cv ** 2));
    return weight * normalCdf((2 * (Math.sqrt(last.count + 0.75) - Math.sqrt(mean))) / spread);
  });
  const expected = last.exposure * sumOf(forecasts, ({ weight, rate }) => weight * rate);
  const isShort = probability < SHORT_YEAR.probability && last.count < SHORT_YEAR.share * expected;
  return isShort ? { ...last, expected } : undefined;
}

function bestOf(forecasts: readonly CountForecast[]): CountPosterior['best'] {
  const isSteady = sumOf(forecasts, (each) => (each.isSteady ? each.weight : 0)) > MAX_STEADY_DOUBT;
  const kept = forecasts.filter((each) => each.isSteady === isSteady);
  const mean = (term: (forecast: CountForecast) => number): number =>
    sumOf(kept, (each) => each.weight * term(each)) / sumOf(kept, ({ weight }) => weight);
  const rate = isSteady ? kept[0].rate : Math.exp(mean((each) => Math.log(each.rate)));
  return {
    isSteady,
    rate,
    deviation: Math.sqrt(mean((each) => each.deviation ** 2 + Math.log(each.rate / rate) ** 2)),
    cv: Number(weightedQuantile(kept, 0.5).cv.toPrecision(2)),
    growth: mean(({ growth }) => growth),
  };
}

/** Without counts by year, the factor keeps its prior, and only averages out over the years observed. */
function undatedForecasts(count: number, rate: number, years: number): CountForecast[] {
  return NOISES.map(([noise, weight]) => ({
    weight,
    isSteady: true,
    rate,
    deviation: Math.sqrt(1 / count + noise ** 2 / Math.max(1, years)),
    cv: Math.sqrt(Math.expm1(noise ** 2)),
    growth: 0,
  }));
}

/** Undefined without a period of observation. */
export function countPosterior({ rate, arrivals, yearlyCounts, sample }: ObservedClaims): CountPosterior | undefined {
  if (rate === null || !arrivals) return undefined;
  const whole = yearlyCounts.filter(
    ({ exposure }, i) => exposure > 0 && (arrivals.byYear?.[i].days ?? 0) >= MIN_PART_OF_YEAR * 365,
  );
  if (whole.length < 2 || rateOf(whole) === 0) {
    const forecasts = undatedForecasts(sample.count, rate, arrivals.years);
    return { forecasts, best: { ...bestOf(forecasts), cv: 0 }, years: [] };
  }
  const shortLastYear = shortYear(whole);
  const reported = shortLastYear ? whole.slice(0, -1) : whole;
  const shortFirstYear = shortYear(reported.toReversed());
  const years = shortFirstYear ? reported.slice(1) : reported;
  // Undated claims, scraps of years and `observedYears` move the rate, and not its course.
  const factor = rate / rateOf(shortFirstYear || shortLastYear ? yearlyCounts : whole);
  const forecasts = forecastsOf(years, whole[whole.length - 1].year + 1).map((each) => ({
    ...each,
    rate: factor * each.rate,
  }));
  const best = bestOf(forecasts);
  const isPlain = best.isSteady && years.length === whole.length;
  return { forecasts, best: isPlain ? { ...best, rate } : best, years, shortFirstYear, shortLastYear };
}

/** The `arrivals` of an answer. */
export function observedArrivals({ arrivals }: ObservedClaims, { years, best }: CountPosterior): ObservedArrivals {
  return { ...(arrivals as ObservedArrivals), ...(years.length > 0 && { cv: best.cv }) };
}
