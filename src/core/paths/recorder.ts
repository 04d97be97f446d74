import { DEFAULT_MAX_POINTS, DEFAULT_PATH_COUNT, type PathOptions, type SamplePath } from '../../../schemas/paths.js';
import { ModelError } from '../model-error.js';

/** Keeps an answer to some tens of megabytes. */
const MAX_POINTS_IN_ALL = 500_000;

/** The number of paths and of points in each, refusing an answer too large to plot. */
export function pathSizes(request: PathOptions): { count: number; maxPoints: number } {
  const { count = DEFAULT_PATH_COUNT, maxPoints = DEFAULT_MAX_POINTS } = request;
  if (count * maxPoints > MAX_POINTS_IN_ALL) {
    throw new ModelError(
      '/count',
      `${count} paths of ${maxPoints} points are more than the ${MAX_POINTS_IN_ALL} points that an answer holds. ` +
        'Lower `count` or `maxPoints`.',
      'limit-exceeded',
    );
  }
  return { count, maxPoints };
}

interface Point {
  readonly index: number;
  readonly time: number;
  readonly surplus: number;
  readonly claims: number;
  readonly premium: number;
}

/** Points at the ends that are always kept: the start, and both sides of the last jump. */
const END_POINTS = 3;

/** JSON has no infinity, and a claim without a mean can be that large. */
const finite = (amount: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, amount));

/**
 * Collects a path of any length in constant memory. Past `maxPoints` it keeps the lowest and the highest surplus of
 * each run of points, doubling the runs as needed, so a plot keeps its outline and no near-ruin is hidden.
 */
export class PathRecorder {
  #points: Point[] = [];
  #ends: Point[] = [];
  #count = 0;
  #runLength = 1;

  constructor(private readonly maxPoints: number) {}

  /** `claims` and `premium` are totals so far. */
  add(time: number, surplus: number, claims: number, premium: number): void {
    const point = { index: this.#count++, time, surplus, claims, premium };
    this.#ends = point.index < END_POINTS ? [...this.#ends, point] : [this.#ends[0], this.#ends[2], point];
    this.#keep(this.#points, point);
    while (this.#points.length > this.maxPoints) this.#coarsen();
  }

  /** The path so far. A ruined one is ruined at its last point. */
  finish(ruined: boolean): SamplePath {
    const withEnds = (): Point[] => [...new Set([...this.#points, ...this.#ends])].sort((a, b) => a.index - b.index);
    while (withEnds().length > this.maxPoints) this.#coarsen();
    const points = withEnds();
    return {
      time: points.map(({ time }) => finite(time)),
      surplus: points.map(({ surplus }) => finite(surplus)),
      claims: points.map(({ claims }) => finite(claims)),
      premium: points.map(({ premium }) => finite(premium)),
      ruined,
      ruinTime: ruined ? finite(points[points.length - 1].time) : null,
      thinned: points.length < this.#count,
    };
  }

  #keep(points: Point[], point: Point): void {
    const rival = points[points.length - 2];
    if (!rival || Math.floor(rival.index / this.#runLength) !== Math.floor(point.index / this.#runLength)) {
      points.push(point);
      return;
    }
    const three = [...points.splice(-2), point];
    const middle = three.toSorted((a, b) => a.surplus - b.surplus)[1];
    points.push(...three.filter((candidate) => candidate !== middle));
  }

  #coarsen(): void {
    this.#runLength *= 2;
    const kept: Point[] = [];
    for (const point of this.#points) this.#keep(kept, point);
    this.#points = kept;
  }
}
