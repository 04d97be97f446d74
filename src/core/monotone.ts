import { type Estimate, estimateBetween, isUnknown, relativeHalfWidth } from './estimate.js';

/** An interval wider than this shows that no method found the size of the probability. */
const UNRESOLVED = 0.25;

/**
 * Puts estimates in the order that their probabilities are known to have, in place. Each line lists rows from the
 * riskiest to the safest. Rounding or a change of method can leave tiny rises along one, which are taken out as far as
 * the intervals allow. A row that no method resolved takes limits from its neighbours; no other does, so that the error
 * of one interval never spreads. Simulated rows neither move nor move others.
 */
export function enforceOrder(estimates: Estimate[], lines: readonly (readonly number[])[]): void {
  for (const line of lines) {
    let riskier: Estimate | undefined;
    for (const row of line) {
      if (!isMovable(estimates[row])) continue;
      if (riskier) estimates[row] = below(estimates[row], riskier);
      riskier = estimates[row];
    }
    let safer: Estimate | undefined;
    for (let i = line.length - 1; i >= 0; i--) {
      if (!isMovable(estimates[line[i]])) continue;
      if (safer) estimates[line[i]] = above(estimates[line[i]], safer);
      safer = estimates[line[i]];
    }
  }
}

/** The lines of rows that share a key, each by rising `safety`. */
export function linesBy<Point>(
  points: readonly Point[],
  key: (point: Point) => string | number,
  safety: (point: Point) => number,
): number[][] {
  const lines = new Map<string | number, number[]>();
  points.forEach((point, row) => {
    if (!lines.get(key(point))?.push(row)) lines.set(key(point), [row]);
  });
  return [...lines.values()].map((line) => line.sort((a, b) => safety(points[a]) - safety(points[b]) || 0));
}

function isMovable({ interval, isDisputed }: Estimate): boolean {
  return interval.kind !== 'confidence' && !isDisputed;
}

function below(estimate: Estimate, riskier: Estimate): Estimate {
  const { lower, upper } = estimate.interval;
  const limit = riskier.interval.upper;
  const limited =
    limit < upper && limit >= lower && isUnresolved(estimate) ? cut(estimate, lower, limit, riskier) : estimate;
  const probability = Math.max(lower, riskier.probability);
  return probability < limited.probability ? { ...limited, probability } : limited;
}

function above(estimate: Estimate, safer: Estimate): Estimate {
  const { lower, upper } = estimate.interval;
  const limit = safer.interval.lower;
  const limited =
    limit > lower && limit <= upper && isUnresolved(estimate) ? cut(estimate, limit, upper, safer) : estimate;
  const probability = Math.min(upper, safer.probability);
  return probability > limited.probability ? { ...limited, probability } : limited;
}

function isUnresolved(estimate: Estimate): boolean {
  return !(relativeHalfWidth(estimate) <= UNRESOLVED);
}

function cut(estimate: Estimate, lower: number, upper: number, neighbour: Estimate): Estimate {
  const isProved = estimate.interval.kind !== 'estimate' && neighbour.interval.kind !== 'estimate';
  const { probability } = estimate;
  const value = probability > lower && probability < upper ? probability : (lower + upper) / 2;
  const method = isUnknown(estimate) ? 'bounds' : estimate.method;
  return estimateBetween(value, lower, upper, isProved ? 'bound' : 'estimate', method);
}
