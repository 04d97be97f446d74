import type { Sensitivity } from '../../../schemas/assessment.js';
import type { DistributionSpec } from '../../../schemas/distribution.js';
import { sizePosterior } from '../fitting/posterior/claim-sizes.js';
import { withoutLargest } from '../fitting/posterior/irregular-amounts.js';
import { weightedQuantile } from '../fitting/posterior/tail-posterior.js';
import { bestDraw, type Draw } from './draws.js';
import type { Evidence } from './evidence.js';
import type { Comparison } from './figures.js';
import { about, exactly } from './words.js';

/** The splice that the other claims would have given. */
function spliceOfOthers({ sizes: { ties } }: Evidence, threshold: number | undefined): DistributionSpec | undefined {
  const others = ties.outliers.length > 0 ? { ...ties, outliers: ties.outliers.slice(1) } : withoutLargest(ties);
  const posterior = sizePosterior(others, threshold);
  return posterior?.splice(posterior.central);
}

/** @param capital That of `model`. */
export function sensitivitiesOf(
  evidence: Evidence,
  { capitalOf }: Comparison,
  capital: number,
  tailThreshold?: number,
): Sensitivity[] {
  const { claims, sizes, counts, chosen } = evidence;
  const { distribution } = chosen;
  const { splice, central, tails, ties } = sizes;
  const best = bestDraw(evidence);
  const under = (change: Partial<Draw>): number => capitalOf({ ...best, ...change });
  const withClaims = (spec: DistributionSpec): number => capitalOf(bestDraw(evidence, spec));
  const withTail = (level: number): number => withClaims(splice(weightedQuantile(tails, level)));
  // Where `model` is a single family, a change to the splice moves its capital in proportion.
  const ofSplice = withClaims(splice(central));
  const inProportion = (spec: DistributionSpec): number => withClaims(spec) * (ofSplice > 0 ? capital / ofSplice : 1);
  const limit = 2 * claims.sample.max;
  const others = spliceOfOthers(evidence, tailThreshold);
  const observedRate = claims.rate as number;
  const rows: ([name: string, description: string, capital: number] | false | undefined)[] = [
    ['higher-rate', 'Claims come 10% more often.', under({ rate: 1.1 * best.rate })],
    ['lower-rate', 'Claims come 10% less often.', under({ rate: 0.9 * best.rate })],
    ['larger-claims', 'Every claim is 10% larger.', withClaims({ type: 'scaled', distribution, factor: 1.1 })],
    ['smaller-claims', 'Every claim is 10% smaller.', withClaims({ type: 'scaled', distribution, factor: 0.9 })],
    ['heavier-tail', 'The tail is as heavy as the claims allow: 1 in 20 is heavier.', withTail(0.95)],
    ['lighter-tail', 'The tail is as light as the claims allow: 1 in 20 is lighter.', withTail(0.05)],
    others && [
      'without-largest-claim',
      `The tail is fitted without the largest claim, ${exactly(ties.outliers[0]?.amount ?? ties.regular.amounts.at(-1))}.`,
      inProportion(others),
    ],
    [
      'with-limit',
      `No claim costs more than ${about(limit)}, twice the largest so far.`,
      withClaims({ type: 'layer', distribution, limit }),
    ],
    (ties.pileUp || claims.covers.some((cover) => cover.limit < Infinity)) && [
      'without-limit',
      'No policy limit caps the large claims.',
      inProportion(splice(central, { isUncapped: true })),
    ],
    // Under a heavy tail the factor adds less than the noise of the simulation, which must not turn the sign.
    best.cv > 0 && [
      'poisson-counts',
      'The yearly counts vary no more than Poisson counts.',
      Math.min(capital, under({ cv: 0 })),
    ],
    counts.best.rate !== observedRate && [
      'observed-rate',
      `Claims come at the average rate of the whole period, ${about(observedRate)} a year.`,
      under({ rate: observedRate }),
    ],
  ];
  return rows.flatMap((row) => (row ? { name: row[0], description: row[1], capital: row[2] } : []));
}
