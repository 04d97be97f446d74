import { type Estimate, estimateBetween } from '../estimate.js';
import type { Point } from './model.js';

/** Walks each line of points from the riskiest on, and lets no probability or upper end rise along it. */
function cap(estimates: Estimate[], lines: Iterable<number[]>): void {
  for (const line of lines) {
    let [probability, upper] = [1, 1];
    for (const row of line) {
      const { interval, method } = estimates[row];
      // Only an interval from refinement is moved, and never below its own lower end.
      if (interval.kind === 'estimate' && upper >= interval.lower) {
        const value = Math.min(estimates[row].probability, Math.max(probability, interval.lower));
        estimates[row] = estimateBetween(value, interval.lower, Math.min(upper, interval.upper), 'estimate', method);
      }
      upper = Math.min(upper, estimates[row].interval.upper);
      probability = estimates[row].probability;
    }
  }
}

function linesOf(
  points: readonly Point[],
  key: (point: Point) => string,
  safety: (point: Point) => number,
): Iterable<number[]> {
  const lines = new Map<string, number[]>();
  points.forEach((point, row) => {
    const name = key(point);
    if (!lines.get(name)?.push(row)) lines.set(name, [row]);
  });
  return [...lines.values()].map((line) => line.sort((a, b) => safety(points[a]) - safety(points[b]) || 0));
}

/** The estimates, with no more ruin at a larger surplus or a shorter horizon where their errors suggested that. */
export function monotone(estimates: readonly Estimate[], points: readonly Point[]): Estimate[] {
  const result = [...estimates];
  cap(
    result,
    linesOf(
      points,
      ({ periods, initialState }) => `${periods} ${initialState}`,
      ({ surplus }) => surplus,
    ),
  );
  cap(
    result,
    linesOf(
      points,
      ({ surplus, initialState }) => `${surplus} ${initialState}`,
      ({ periods }) => -periods,
    ),
  );
  return result;
}
