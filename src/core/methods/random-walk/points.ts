import type { Atoms } from '../../distributions/distribution.js';

/** Sums of the same amounts in another order differ by less than this share, and are one place. */
export const SAME_PLACE = 1e-13;
/** The work of making one point and of sorting it in. */
export const WORK_PER_POINT = 300;

/** An atom of a measure on the line. */
export interface Point {
  at: number;
  mass: number;
}

export function pointsOf({ values, probabilities }: Atoms, scale: number = 1, weight: number = 1): Point[] {
  return Array.from(values, (value, i) => ({ at: scale * value, mass: weight * probabilities[i] }));
}

export function totalMass(points: readonly Point[]): number {
  return points.reduce((sum, { mass }) => sum + mass, 0);
}

export function largestMass(points: readonly Point[]): number {
  return points.reduce((most, { mass }) => Math.max(most, mass), 0);
}

/** Rising, with one point for each place. */
export function merged(points: readonly Point[]): Point[] {
  const distinct: Point[] = [];
  for (const { at, mass } of points.toSorted((a, b) => a.at - b.at)) {
    const before = distinct.at(-1);
    if (before && at - before.at <= SAME_PLACE * Math.abs(at)) before.mass += mass;
    else distinct.push({ at, mass });
  }
  return distinct;
}
