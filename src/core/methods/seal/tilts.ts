/** A surplus in spans and a horizon in expected claims. */
export interface LatticePoint {
  readonly surplus: number;
  readonly horizon: number;
}

export interface TiltGroup {
  readonly tilt: number;
  /** E exp(tilt · X) - 1. */
  readonly growth: number;
  /** Indices of its points. */
  readonly members: number[];
}

/** Fine enough that the nearest tilt loses under one digit of a probability of 1e-300. */
const TILTS_PER_OCTAVE = 64;
/** Per span. The exponential of twice this still fits a double. */
const STEEPEST_TILT = 300;

/** The logarithm of the Lundberg bound on ruin by the horizon, which is also the scale of the rounding errors. */
export function logBound({ surplus, horizon }: LatticePoint, speed: number, tilt: number, growth: number): number {
  return -tilt * surplus + horizon * Math.max(0, growth - tilt * speed);
}

/**
 * Splits the points into groups that can share a tilt: one whose bound is within exp(`slack`) of each member's best.
 * Also gives the work that this took.
 */
export function groupByTilt(
  tails: Float64Array,
  speed: number,
  points: readonly LatticePoint[],
  slack: number,
): { groups: TiltGroup[]; work: number } {
  const support = tails.findLastIndex((tail) => tail > 0) + 1;
  const tiltAt = (index: number): number => (index === 0 ? 0 : 2 ** (index / TILTS_PER_OCTAVE) / tails.length);
  const growths = new Map<number, number>();
  const growthAt = (index: number): number => {
    let growth = growths.get(index);
    if (growth === undefined) {
      const factor = Math.exp(tiltAt(index));
      let sum = 0;
      for (let j = support - 1; j >= 0; j--) sum = sum * factor + Math.max(0, tails[j]);
      growth = Math.expm1(tiltAt(index)) * sum;
      growths.set(index, growth);
    }
    return growth;
  };
  const boundAt = (point: LatticePoint, index: number): number => {
    const growth = growthAt(index);
    return growth < 1e250 ? logBound(point, speed, tiltAt(index), growth) : Infinity;
  };
  const best = points.map((point) => {
    let [low, high] = [0, Math.ceil(TILTS_PER_OCTAVE * Math.log2(STEEPEST_TILT * tails.length))];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (boundAt(point, middle + 1) < boundAt(point, middle)) low = middle + 1;
      else high = middle;
    }
    return { index: low, allowed: boundAt(point, low) + slack };
  });
  const suits = (member: number, index: number): boolean => boundAt(points[member], index) <= best[member].allowed;
  const groups: TiltGroup[] = [];
  let left = points.map((_, member) => member).sort((a, b) => best[a].index - best[b].index);
  while (left.length > 0) {
    // Of the others' best tilts, the steepest that the mildest point left can bear.
    const mildest = left[0];
    const index = best[left.findLast((member) => suits(mildest, best[member].index)) ?? mildest].index;
    const isMember = (member: number): boolean => member === mildest || suits(member, index);
    groups.push({ tilt: tiltAt(index), growth: growthAt(index), members: left.filter(isMember) });
    left = left.filter((member) => !isMember(member));
  }
  return { groups, work: 3 * support * growths.size + points.length * (2000 + 200 * groups.length) };
}
