import type { WorkBudget } from '../../context.js';
import { merged, type Point, WORK_PER_POINT } from './points.js';
import { type Bounds, TIE } from './rounding.js';

/** More paths than this take much memory, and gain little: their number grows far faster than their length. */
const MAX_PATHS = 100_000;

/** A walk whose steps can be listed. */
export interface ListedSteps {
  /** Of the outcomes of one step. */
  readonly count: number;
  /** The largest amount in a step, which sets the rounding of a surplus. */
  readonly scale: number;
  /** Where one step takes a surplus, with the chances. */
  from(surplus: number): Point[];
}

/**
 * Narrows bounds on ψ(u) by ψ(u) = E ψ(surplus after n steps), with those steps taken exactly. That saves their rounding,
 * and settles the largest jumps: rounding alone never tells on which side of one a surplus lies that sits right on it.
 *
 * @param paths How many outcomes may be followed in all.
 */
export function afterFirstSteps(
  surplus: number,
  steps: ListedSteps,
  boundsAt: (surplus: number) => Bounds,
  { tolerance, paths }: { tolerance: number; paths: number },
  work: WorkBudget,
): Bounds {
  let { lower, upper } = boundsAt(surplus);
  let [alive, ruined, left] = [[{ at: surplus, mass: 1 }], 0, Math.min(paths, MAX_PATHS)];
  while (upper - lower > tolerance * (upper + lower) && alive.length > 0 && alive.length * steps.count <= left) {
    left -= alive.length * steps.count;
    work.spend(WORK_PER_POINT * alive.length * steps.count);
    const next: Point[] = [];
    for (const state of alive) {
      for (const { at, mass } of steps.from(state.at)) {
        if (at < -TIE * (surplus + steps.scale)) ruined += state.mass * mass;
        else next.push({ at: Math.max(0, at), mass: state.mass * mass });
      }
    }
    alive = merged(next);
    let [least, most] = [ruined, ruined];
    for (const { at, mass } of alive) {
      const later = boundsAt(at);
      least += mass * Math.max(0, later.lower);
      most += mass * Math.min(1, later.upper);
    }
    [lower, upper] = [Math.max(lower, least * (1 - TIE)), Math.min(upper, most * (1 + TIE))];
  }
  return { lower, upper };
}
