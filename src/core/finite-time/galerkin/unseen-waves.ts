import type { RiskModel } from '../../model/risk-model.js';
import { premiumRateAt, surplusWithoutClaims } from '../growth.js';
import type { Evolution } from './evolution.js';
import type { Element } from './mesh.js';
import type { Ripple } from './ripple.js';
import type { Solution } from './solution.js';

/** The error of a wave that the mesh or the time steps are too coarse to show, and what would show it. */
export interface UnseenWave {
  readonly error: number;
  /** Elements that start below `upTo` must be no wider than `width`. */
  readonly width: number;
  readonly upTo: number;
  readonly needsShorterSteps: boolean;
}

/** Enough for the checking solutions to follow a wave roughly, so that they show how well the best one does. */
const TERMS_PER_PERIOD = 6;
const PERIODS_PER_STEP = 1.5;

/** For each value of the solution, the wave that it misses, if any. */
export function unseenWaves(
  model: RiskModel,
  ripple: Ripple,
  { mesh, terms, claimSize }: { mesh: readonly Element[]; terms: number; claimSize: number },
  evolution: Evolution,
  surplus: readonly number[],
  { timeSlopes, surplusSlopes }: Solution,
): (UnseenWave | undefined)[] {
  if (!ripple.exists) return [];
  const { claims, arrivals, interestForce } = model;
  const claimRate = arrivals.rate * claims.tail(0);
  const steps = evolution.longestSteps();
  const moving = evolution.hasSteps ? evolution.times.map((time) => ripple.atHorizon(time)) : undefined;
  const lowestSpeed = Math.max(premiumRateAt(model, 0), (claimRate * claimSize) / 2);
  const firstTooWide = new Map<number, number>();
  return surplus.flatMap((u, i) =>
    evolution.times.map((time, output) => {
      const cell = i * evolution.times.length + output;
      const { period, size } = moving ? moving[output] : ripple.atSurplus(u);
      const width = (period * terms) / TERMS_PER_PERIOD;
      // Ruined paths seldom stray further above their start.
      const upTo = moving
        ? Math.min(surplusWithoutClaims(model, u, time), u + 3 * claimSize * Math.sqrt(1 + claimRate * time))
        : u;
      if (!firstTooWide.has(width))
        firstTooWide.set(width, mesh.find(({ from, to }) => to - from > width)?.from ?? Infinity);
      const speed = premiumRateAt(model, 0) + interestForce * u;
      const needsShorterSteps = steps[output] * speed > PERIODS_PER_STEP * period;
      if (!needsShorterSteps && (firstTooWide.get(width) ?? 0) > upTo) return undefined;
      const slope = moving ? timeSlopes[cell] / lowestSpeed : surplusSlopes[cell];
      return { error: size * slope, width, upTo, needsShorterSteps };
    }),
  );
}
