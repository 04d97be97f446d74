import type { WorkBudget } from '../../context.js';
import { type Estimate, estimateBetween, relativeHalfWidth } from '../../estimate.js';
import { latticePosition } from '../../math/lattice.js';
import type { Point } from './points.js';

/** The bound on ψ that is wanted. Losses are rounded down for the lower and up for the upper, since ψ rises with each. */
export type Side = 'lower' | 'upper';
export const SIDES: readonly Side[] = ['lower', 'upper'];
export type Bounds = Record<Side, number>;

/** A surplus is 0, and so no ruin, within this share of the amounts that made it: thousands of roundings of a decimal. */
export const TIE = 1e-12;
/** A coarser span than this many times the finest hardly ever fits the amounts better. */
const SPAN_RANGE = 8;
/** The gap between the bounds is forecast from a coarser lattice, so the next is made this much finer than it seems to need. */
const FORECAST_MARGIN = 1.3;
/** A forecast from further away is too poor to spend much on. */
const MAX_REFINEMENT = 16;
/** A row that cannot meet its tolerance is still taken to a tenth of what simulation would give. */
const FALLBACK_HALF_WIDTH = 1e-3;

/** Surpluses share a lattice if the lengths that they need are within this factor. */
const SHARED_RANGE = 4;
/** Bounds this close differ only by floating-point rounding and by where the lattice ends. */
const EXACT_GAP = 1e-8;

/** A loss in whole spans. A gain is a negative loss. */
export function roundLoss(loss: number, span: number, side: Side): number {
  const position = Math.sign(loss) * latticePosition(Math.abs(loss), span);
  return side === 'upper' ? Math.ceil(position) : Math.floor(position);
}

/** What a span is chosen to fit. */
export interface Amounts {
  /** Losses, each with its mean count in one step of the walk. */
  readonly losses: readonly Point[];
  /** The mean count of the amounts that are no atoms, which rounding moves by half a span whatever that is. */
  readonly spread: number;
  /** Amounts above 0. Only their whole parts are tried as spans. */
  readonly anchors: readonly number[];
}

/**
 * The span of at least `finest` on which rounding moves one step least, among so many trials. A few amounts always lie
 * far nearer to some lattice than its span (Dirichlet), and each side may have a lattice of its own.
 */
export function bestSpan({ losses, spread, anchors }: Amounts, side: Side, finest: number, trials: number): number {
  const movedBy = (span: number): number => {
    let sum = (spread * span) / 2;
    for (const { at, mass } of losses) sum += mass * Math.abs(roundLoss(at, span, side) * span - at);
    return sum;
  };
  let [best, least] = [finest, movedBy(finest)];
  for (const anchor of anchors) {
    const most = Math.floor(anchor / finest);
    for (let parts = most; parts > Math.max(most / SPAN_RANGE, most - 1 - trials / anchors.length); parts--) {
      const moved = movedBy(anchor / parts);
      if (moved < least) [best, least] = [anchor / parts, moved];
    }
  }
  return best;
}

/** The size of the likeliest amount that is not 0, if there is one. */
export function likeliest(points: readonly Point[]): number[] {
  const point = points.reduce((best, each) => (each.at !== 0 && each.mass > best.mass ? each : best), {
    at: 0,
    mass: 0,
  });
  return point.at === 0 ? [] : [Math.abs(point.at)];
}

/** @param isUnrounded Whether every amount lay on the lattice. */
export function estimateFrom({ lower, upper }: Bounds, method: string, isUnrounded: boolean = false): Estimate {
  const kind = isUnrounded && upper - lower <= EXACT_GAP * upper ? 'exact' : 'bound';
  return estimateBetween((Math.max(0, lower) + Math.min(1, upper)) / 2, lower, upper, kind, method);
}

/**
 * The size of the next lattice, or undefined if none is worth its work. The gap falls as the size to the power `order`.
 *
 * @param affordable The largest size that the work pays for.
 * @param spare The share of that which rows may take that cannot meet the tolerance anyway.
 */
export function nextSize(
  size: number,
  estimates: readonly Estimate[],
  { tolerance, affordable, spare, order = 1 }: { tolerance: number; affordable: number; spare: number; order?: number },
): number | undefined {
  let next = 0;
  for (const estimate of estimates) {
    const width = relativeHalfWidth(estimate);
    if (width <= tolerance) continue;
    const sizeFor = (wanted: number): number => size * (width / wanted) ** (1 / order);
    const fallback = Math.min(sizeFor(Math.max(tolerance, FALLBACK_HALF_WIDTH)), spare * affordable);
    if (sizeFor(tolerance) <= affordable) next = Math.max(next, FORECAST_MARGIN * sizeFor(tolerance), 2 * size);
    else if (fallback > FORECAST_MARGIN * size) next = Math.max(next, fallback, 2 * size);
  }
  next = Math.min(next, MAX_REFINEMENT * size, affordable);
  return next > FORECAST_MARGIN * size ? next : undefined;
}

/** Solves rising surpluses in groups, nearest first, so that a far one does not coarsen the lattice of the others. */
export function nearestFirst(
  surplus: readonly number[],
  lengthFor: (surplus: number) => number,
  solve: (group: readonly number[], work: WorkBudget) => Estimate[],
  work: WorkBudget,
): Estimate[] {
  const estimates: Estimate[] = [];
  while (estimates.length < surplus.length) {
    const rest = surplus.slice(estimates.length);
    const longest = SHARED_RANGE * lengthFor(rest[0]);
    const group = rest.filter((u) => !(lengthFor(u) > longest));
    for (const estimate of solve(group, work.share(group.length === rest.length ? 1 : 0.5))) estimates.push(estimate);
  }
  return estimates;
}
