import type { DistributionSpec } from '../../../../schemas/distribution.js';
import type { Fit } from '../../../../schemas/fit.js';
import { createDistribution } from '../../distributions/create.js';
import type { Distribution } from '../../distributions/distribution.js';
import { UNIT_DEPENDENT_FAMILIES } from '../likelihood/families.js';
import type { ObservedClaims } from '../read-claims.js';
import { type SortedClaims, sortOutTies, withoutLargest } from './irregular-amounts.js';
import { createSplicer, type Splicer } from './splice.js';
import { REMOTENESS, type TailPosterior, tailPosterior, weightedQuantile } from './tail-posterior.js';

/** What the claims say of their sizes. */
export interface SizePosterior extends TailPosterior {
  readonly ties: SortedClaims;
  readonly splice: Splicer;
}

/** Why a single family cannot stand for the claims. */
export type Objection =
  'unit' | 'boundary' | 'bounded' | 'ties' | 'outlier' | 'poor-fit' | 'outdone' | 'light-tail' | 'heavy-tail' | 'mean';

export interface SizeChoice {
  readonly distribution: DistributionSpec;
  /** Set where `distribution` is a single family's, and not the central splice. */
  readonly fit?: Fit;
  /** One for each fit; undefined where there is none. */
  readonly objections: readonly (Objection | undefined)[];
}

/** With fewer, the range would be the prior's. */
export const MIN_CLAIMS = 10;
/** The 1% point of √n times the Kolmogorov-Smirnov distance. Estimating parameters only makes it harder to pass. */
const KOLMOGOROV_LIMIT = 1.63;
/** A family that trails another by more than this in AIC has little support. */
const MAX_AIC_GAP = 4;
/** A family's remote claim must lie between these levels of the posterior. In trials, a narrower band did no better. */
const CENTRAL_LEVELS = [0.15, 0.85];
/** A family's mean may differ from the splice's by this many standard errors, as the premium is loaded on it. */
const MAX_MEAN_GAP = 1;
/** A claim is an outlier if the tails of the other claims give one so large less than this chance. */
const OUTLIER_CHANCE = 0.001;
/** That takes another fit, which is spared where the tails that were fitted with the claim give it more than this. */
const SUSPECT_CHANCE = 0.1;
/** More of them are a tail of their own, which the highest threshold finds. */
const MAX_OUTLIERS = 5;

export function departsFromClaims({ kolmogorovSmirnov }: Fit, count: number): boolean {
  return kolmogorovSmirnov > Math.max(0.01, KOLMOGOROV_LIMIT / Math.sqrt(count));
}

/** The posterior probability that another history as long as this one has a claim above `amount`. */
function chanceOfExceeding({ tails }: TailPosterior, amount: number): number {
  return tails.reduce((sum, { weight, law, candidate: { threshold, count } }) => {
    const expected = count * Math.exp(-law.cumulativeHazard(Math.log(amount / threshold)));
    return sum - weight * Math.expm1(-expected);
  }, 0);
}

/** Undefined for too few different amounts. */
export function sizePosterior(ties: SortedClaims, threshold?: number): SizePosterior | undefined {
  const posterior = tailPosterior(ties.regular, threshold);
  if (!posterior) return undefined;
  const { amounts, limits } = ties.regular;
  const largest = { amount: amounts[amounts.length - 1], limit: limits[limits.length - 1] };
  // A claim that has happened must stay possible, and a tail that is bent towards it still all but rules it out.
  const isSuspect =
    ties.outliers.length < MAX_OUTLIERS && chanceOfExceeding(posterior, largest.amount) < SUSPECT_CHANCE;
  const ofOthers =
    isSuspect && sizePosterior({ ...withoutLargest(ties), outliers: [...ties.outliers, largest] }, threshold);
  if (ofOthers && chanceOfExceeding(ofOthers, largest.amount) < OUTLIER_CHANCE) return ofOthers;
  return { ...posterior, ties, splice: createSplicer(ties) };
}

/** Undefined for too few claims, or too few different amounts. */
export const sizePosteriorOf = (claims: ObservedClaims, threshold?: number): SizePosterior | undefined =>
  claims.sample.count < MIN_CLAIMS ? undefined : sizePosterior(sortOutTies(claims), threshold);

/** The fit with the lowest AIC that serves as well as the central splice, or else that splice. `fits` rise in AIC. */
export function chooseSizes(
  { sample, amounts }: ObservedClaims,
  posterior: SizePosterior,
  fits: readonly Fit[],
): SizeChoice {
  const { central, tails, ties, splice } = posterior;
  const distribution = splice(central);
  const spliced = createDistribution(distribution, '');
  const remoteClaim = (law: Distribution): number => law.tailQuantile(1 / (REMOTENESS * sample.count));
  const [lightest, heaviest] = CENTRAL_LEVELS.map((level) =>
    remoteClaim(createDistribution(splice(weightedQuantile(tails, level)), '')),
  );
  const meanError = Math.sqrt(amounts.reduce((sum, x) => sum + (x - sample.mean) ** 2, 0)) / sample.count;
  const isFreeOfUnit = ({ family }: Fit): boolean => !(family in UNIT_DEPENDENT_FAMILIES);
  const leastAic = Math.min(...fits.filter(isFreeOfUnit).map(({ aic }) => aic));
  const objectionTo = (fit: Fit): Objection | undefined => {
    if (!isFreeOfUnit(fit)) return 'unit';
    if (fit.atBoundary) return 'boundary';
    if (fit.warnings.some(({ code }) => code === 'bounded-claims')) return 'bounded';
    if (ties.pileUp || ties.tariffs.length > 0) return 'ties';
    if (ties.outliers.length > 0) return 'outlier';
    if (departsFromClaims(fit, sample.count)) return 'poor-fit';
    if (fit.aic > leastAic + MAX_AIC_GAP) return 'outdone';
    const remote = remoteClaim(createDistribution(fit.distribution, ''));
    if (remote < lightest * (1 - 1e-9)) return 'light-tail';
    if (remote > heaviest * (1 + 1e-9)) return 'heavy-tail';
    return Math.abs((fit.mean ?? Infinity) - spliced.mean) <= MAX_MEAN_GAP * meanError ? undefined : 'mean';
  };
  const objections = fits.map(objectionTo);
  const fit = fits.find((_, i) => objections[i] === undefined);
  return { distribution: fit?.distribution ?? distribution, fit, objections };
}
