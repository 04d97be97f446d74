import type { Warning } from '../../../schemas/answer.js';
import type { Dispersion } from '../../../schemas/fit.js';
import { IncompleteGamma } from '../math/incomplete-gamma.js';

/** Fewer expected claims than this in a period, and Pearson's statistic is no longer chi-squared. */
const MIN_EXPECTED = 3;

interface ExposedCount {
  readonly count: number;
  readonly exposure: number;
}

/** Pearson's test of counts in proportion to their exposure. */
export function testDispersion(period: Dispersion['period'], counts: readonly ExposedCount[]): Dispersion | undefined {
  const rateOf = (some: readonly ExposedCount[]): number =>
    some.reduce((sum, { count }) => sum + count, 0) / some.reduce((sum, { exposure }) => sum + exposure, 0);
  const overall = rateOf(counts);
  const tested = counts.filter(({ exposure }) => overall * exposure >= MIN_EXPECTED);
  const rate = rateOf(tested);
  if (tested.length < 2 || rate === 0) return undefined;
  const statistic = tested.reduce(
    (sum, { count, exposure }) => sum + (count - rate * exposure) ** 2 / (rate * exposure),
    0,
  );
  const freedom = tested.length - 1;
  const chiSquared = new IncompleteGamma(freedom / 2);
  const oneSided = statistic > 0 ? Math.min(chiSquared.lower(statistic / 2), chiSquared.upper(statistic / 2)) : 0;
  // Two or three counts that happen to agree give a statistic near 0, which proves nothing.
  const pValue = statistic < freedom && freedom < 5 ? 1 : Math.min(1, 2 * oneSided);
  return { period, index: statistic / freedom, pValue };
}

/** Far from Poisson is both significant and large: among a million claims, any small departure is significant. */
export function dispersionWarnings(dispersion: Dispersion | undefined): Warning[] {
  if (!dispersion || dispersion.pValue >= 1e-3 || Math.abs(Math.log(dispersion.index)) < Math.log(1.5)) return [];
  const { period, index } = dispersion;
  const meaning =
    index > 1
      ? 'Growth, seasons or clusters of claims do that, and `model` then understates the risk. Give the `exposure` by year, fit a steady period with `observedFrom`, or raise the rate.'
      : 'Claims that come at regular times do that; consider `renewal` arrivals.';
  const message = `The variance of the claim counts by ${period} is ${index.toPrecision(3)} times that of Poisson arrivals. ${meaning}`;
  return [{ code: 'not-poisson', message }];
}
