import { SMALLEST_PROBABILITY } from '../../estimate.js';
import type { Sample } from '../search/samples.js';

/** How low the curve may go between two neighbouring samples. */
export interface Dip {
  readonly left: Sample;
  readonly right: Sample;
  /** The logarithm of the least probability. */
  readonly floor: number;
  /** The retention to try next. */
  readonly at: number;
}

/** A new sample keeps this share of the gap from either end, since close samples give noisy slopes. */
const MARGIN = 0.1;

export function logProbability({ estimate }: Sample): number {
  return Math.log(Math.max(estimate.probability, SMALLEST_PROBABILITY));
}

const place = ({ x }: Sample): number => Math.log(x);
const slope = (a: Sample, b: Sample): number => (logProbability(b) - logProbability(a)) / Math.log(b.x / a.x);

/**
 * The gaps that may hide a value below both their ends, lowest first. Near a minimum the curve is convex, on
 * logarithmic axes, so it stays above the lines that run into a gap through the two samples on either side.
 */
export function findDips(samples: readonly Sample[]): Dip[] {
  const finite = samples.filter(({ x, lower, upper }) => x < Infinity && (lower > 0 || upper < 1));
  const dips: Dip[] = [];
  for (let i = 0; i + 1 < finite.length; i++) {
    const dip = dipBetween(finite[i - 1], finite[i], finite[i + 1], finite[i + 2]);
    if (dip) dips.push(dip);
  }
  return dips.sort((a, b) => a.floor - b.floor);
}

function dipBetween(
  before: Sample | undefined,
  left: Sample,
  right: Sample,
  after: Sample | undefined,
): Dip | undefined {
  const width = Math.log(right.x / left.x);
  const [start, end] = [logProbability(left), logProbability(right)];
  const [falling, rising] = [before ? slope(before, left) : -Infinity, after ? slope(right, after) : Infinity];
  if (!(falling < 0 && rising > 0 && width > 1e-12) || !(before || after)) return undefined;
  const meeting = !before ? 0 : !after ? width : (start - end + rising * width) / (rising - falling);
  const offset = Math.min(width, Math.max(0, meeting));
  const lines = [before && start + falling * offset, after && end - rising * (width - offset)];
  // Where the lines do not meet within the gap, the curve is not convex there, and the lower one is the cautious one.
  const floor = Math.min(...lines.filter((line) => line !== undefined));
  if (!(floor < Math.min(start, end))) return undefined;
  const outer = start <= end ? before : after;
  const vertex = outer
    ? start <= end
      ? lowestPoint(outer, left, right)
      : lowestPoint(left, right, outer)
    : Number.NaN;
  const wanted = Number.isNaN(vertex) ? offset : Math.log(vertex / left.x);
  return {
    left,
    right,
    floor,
    at: left.x * Math.exp(Math.min((1 - MARGIN) * width, Math.max(MARGIN * width, wanted))),
  };
}

/** The retention at the bottom of the parabola through three rising samples; NaN if it opens downwards. */
export function lowestPoint(a: Sample, b: Sample, c: Sample): number {
  const bend = (slope(b, c) - slope(a, b)) / (place(c) - place(a));
  return bend > 0 ? Math.exp((place(a) + place(b)) / 2 - slope(a, b) / (2 * bend)) : Number.NaN;
}
