import type { Estimate } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { ModelError } from '../model-error.js';

/** A row's coordinates. For ever is a horizon of Infinity. */
export interface Point {
  readonly surplus: number;
  readonly horizon: number;
}

/** Rows share paths, but each is planned and scored. */
const MAX_SIMULATED_ROWS = 2000;

/** The rows of a request, in its order. */
export function pointsOf(surplus: readonly number[], horizon: readonly number[] = [Infinity]): Point[] {
  return surplus.flatMap((start) => horizon.map((end) => ({ surplus: start, horizon: end })));
}

/** What a row repeats of its point. */
export function coordinatesOf({ surplus, horizon }: Point): { surplus: number; horizon?: number } {
  return horizon < Infinity ? { surplus, horizon } : { surplus };
}

/**
 * Estimates for the rows of a request. `solve` gets each point that is not `known` once, in rising order, so a repeated
 * row repeats its answer and the order of the lists does not matter.
 */
export function overDistinctPoints(
  surplus: readonly number[],
  horizon: readonly number[] | undefined,
  known: (point: Point) => Estimate | undefined,
  solve: (points: Point[]) => Estimate[],
): Estimate[] {
  const [starts, ends] = [sortedDistinct(surplus), sortedDistinct(horizon ?? [Infinity])];
  const points = pointsOf(starts, ends);
  const settled = points.map(known);
  const open = points.filter((_, index) => !settled[index]);
  const solved = (open.length > 0 ? solve(open) : []).values();
  const estimates = settled.map((estimate) => estimate ?? (solved.next().value as Estimate));
  const [row, column] = [starts, ends].map((values) => new Map(values.map((value, index) => [value, index])));
  return pointsOf(surplus, horizon).map(
    (point) => estimates[(row.get(point.surplus) as number) * ends.length + (column.get(point.horizon) as number)],
  );
}

export function checkSimulatedRows(rows: number): void {
  if (rows <= MAX_SIMULATED_ROWS) return;
  throw new ModelError(
    '/surplus',
    `The request has ${rows} different rows to simulate, and the limit is ${MAX_SIMULATED_ROWS}. Split the request.`,
    'limit-exceeded',
  );
}
