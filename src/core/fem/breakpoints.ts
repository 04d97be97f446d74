import type { Distribution } from '../distributions/distribution.js';

/** A point where a function may not be smooth, and so a good place for a panel's edge. */
export interface Break {
  readonly at: number;
  /** From 0 to 1: how much it is likely to matter. */
  readonly strength: number;
}

const MOST_BREAKS = 200;
const MOST_SUMMED = 12;
const KINK_STRENGTH = 0.5;

export function strongest(breaks: readonly Break[], count: number): Break[] {
  const byPlace = new Map<number, Break>();
  for (const point of [...breaks].sort((a, b) => b.strength - a.strength || a.at - b.at)) {
    if (byPlace.size === count) break;
    // Sums that differ by rounding alone are the same place.
    const place = Number(point.at.toPrecision(13));
    if (point.at > 0 && !byPlace.has(place)) byPlace.set(place, point);
  }
  return [...byPlace.values()];
}

/** The kinks of a distribution, and the atoms that take the largest share of the tail at their place. */
export function breaksOf(distribution: Distribution): Break[] {
  const breaks = distribution.kinks.map((at) => ({ at, strength: KINK_STRENGTH }));
  const { values, probabilities } = distribution.atoms;
  let atomsFromHere = 0;
  for (let i = values.length - 1; i >= 0; i--) {
    atomsFromHere += probabilities[i];
    // The first test only spares a long list the second.
    if (probabilities[i] < 1e-3 * atomsFromHere) continue;
    const share = probabilities[i] / (probabilities[i] + distribution.tail(values[i]));
    breaks.push({ at: values[i], strength: Math.sqrt(share * probabilities[i]) });
  }
  return strongest(breaks, MOST_BREAKS);
}

/** Each convolution moves the breaks of one function by those of the other, and weakens them. */
export function shifted(breaks: readonly Break[], by: readonly Break[], sign: 1 | -1): Break[] {
  const shifts = strongest(by, MOST_SUMMED);
  return strongest(breaks, MOST_SUMMED).flatMap((point) =>
    shifts.map((shift) => ({ at: point.at + sign * shift.at, strength: 0.3 * point.strength * shift.strength })),
  );
}

/** The breaks with their sums of up to five terms. */
export function withSums(breaks: readonly Break[]): Break[] {
  const all = [...breaks];
  let sums = breaks;
  for (let terms = 2; terms <= 5; terms++) {
    sums = shifted(sums, breaks, 1);
    all.push(...sums);
  }
  return strongest(all, 2 * MOST_BREAKS);
}

/** The strongest break that lies inside the span, clear of its ends. */
export function strongestInside(breaks: readonly Break[], left: number, right: number): Break | undefined {
  const margin = 1e-12 * right;
  let best: Break | undefined;
  for (const point of breaks) {
    if (point.at > left + margin && point.at < right - margin && point.strength > (best?.strength ?? 0)) best = point;
  }
  return best;
}
