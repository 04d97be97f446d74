import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { Distribution } from '../distributions/distribution.js';
import { countAtMost, sortedDistinct } from '../math/numbers.js';
import { type Points, pointsFrom, tally, weightedSum } from './likelihood/sample.js';
import { isConstant } from './rising-order.js';

/** A reporting threshold (0 for none), a policy limit (Infinity for none), and the share of claims under both. */
export interface Cover {
  readonly threshold: number;
  readonly limit: number;
  readonly share: number;
}

/** Each threshold and each limit adds components to the mixture, which the solvers pay for. */
const MAX_CLASSES = 20;

/** The values in classes of neighbours, of about equal weight where there are too many. "None" stays apart. */
function classesOf(amounts: Float64Array): Points[] {
  const points = tally(isConstant(amounts) ? [amounts[0]] : amounts);
  const { values, weights, count } = points;
  const least = values.length > MAX_CLASSES ? count / MAX_CLASSES : 0;
  const classes: Points[] = [];
  let [start, claims] = [0, 0];
  values.forEach((value, i) => {
    claims += weights[i];
    if (claims < least && value > 0 && values[i + 1] < Infinity) return;
    classes.push(pointsFrom(points, start, i + 1));
    [start, claims] = [i + 1, 0];
  });
  return classes;
}

const lowest = ({ values }: Points): number => values[0];

/** The covers of the claims. Merged limits take their highest, which is cautious, and merged thresholds their mean. */
export function coversOf(thresholds: Float64Array, limits: Float64Array): Cover[] {
  const [rows, columns] = [classesOf(thresholds), classesOf(limits)];
  const [rowStarts, columnStarts] = [rows.map(lowest), columns.map(lowest)];
  const counts = rows.map(() => new Float64Array(columns.length));
  for (let i = 0; i < limits.length; i++) {
    counts[countAtMost(rowStarts, thresholds[i]) - 1][countAtMost(columnStarts, limits[i]) - 1]++;
  }
  return rows.flatMap((row, i) => {
    const threshold = row.values.length === 1 ? lowest(row) : weightedSum(row, (x) => x) / row.count;
    return columns.flatMap(({ values }, j) => {
      const limit = values[values.length - 1];
      return counts[i][j] > 0
        ? { threshold: Math.min(threshold, limit), limit, share: counts[i][j] / limits.length }
        : [];
    });
  });
}

/** A loss without atoms, given that it reaches the threshold of its cover, and capped at the cover's limit. */
export function recordedClaim(spec: DistributionSpec, loss: Distribution, covers: readonly Cover[]): DistributionSpec {
  const between = (min: number, max: number): DistributionSpec => {
    const ends = { ...(min > loss.min && { min }), ...(max < loss.max && { max }) };
    return Object.keys(ends).length === 0 ? spec : { type: 'truncated', distribution: spec, ...ends };
  };
  /** The probability that a claim has one of these covers, and that its loss reaches `x`. */
  const reaching = (x: number, some: readonly Cover[]): number =>
    some.reduce((sum, { threshold, share }) => sum + share * Math.exp(loss.logTail(x) - loss.logTail(threshold)), 0);
  const ends = sortedDistinct(covers.flatMap(({ threshold, limit }) => [threshold, limit]));
  const components = ends.slice(1).flatMap((to, i): { weight: number; distribution: DistributionSpec }[] => {
    const from = ends[i];
    const open = covers.filter(({ threshold, limit }) => threshold <= from && limit >= to);
    const capped = covers.filter(({ limit }) => limit === to);
    return [
      {
        weight: -reaching(from, open) * Math.expm1(loss.logTail(to) - loss.logTail(from)),
        distribution: between(from, to),
      },
      { weight: reaching(to, capped), distribution: { type: 'constant', value: to } },
    ];
  });
  const present = components.filter(({ weight }) => weight > 1e-300);
  if (present.length === 1) return present[0].distribution;
  const total = present.reduce((sum, { weight }) => sum + weight, 0);
  return { type: 'mixture', components: present.map((part) => ({ ...part, weight: part.weight / total })) };
}
