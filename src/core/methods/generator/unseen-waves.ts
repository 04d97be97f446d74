import type { Element } from '../../fem/mesh.js';
import { countAtMost } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';
import { premiumRateAt, surplusWithoutClaims } from '../growth.js';
import type { Evolution } from './evolution.js';
import type { Ripple } from './lattice-oscillation.js';
import type { Solution } from './solution.js';

/** The error of a wave that the mesh or the time steps are too coarse to show, and what would show it. */
export interface UnseenWave {
  readonly error: number;
  /** Elements that start below `upTo` must be no wider than `width`. */
  readonly width: number;
  readonly upTo: number;
  readonly needsShorterSteps: boolean;
  /** False where that would take more elements or steps than any budget pays for. */
  readonly canBeSeen: boolean;
}

/** Enough for the checking solutions to follow a wave roughly, so that they show how well the best one does. */
const TERMS_PER_PERIOD = 6;
const PERIODS_PER_STEP = 1.5;
const MOST_WIDTHS = 400;
const MOST_PERIODS = 5000;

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
  const moves = !evolution.isAverage;
  const steps = evolution.longestSteps();
  const lowestSpeed = Math.max(premiumRateAt(model, 0), (claimRate * claimSize) / 2);
  const starts = mesh.map(({ from }) => from);
  const widest = mesh.map(({ from, to }) => to - from);
  for (let k = 1; k < mesh.length; k++) widest[k] = Math.max(widest[k], widest[k - 1]);
  return surplus.flatMap((u, i) =>
    evolution.times.map((time, output) => {
      const cell = i * evolution.times.length + output;
      const speed = premiumRateAt(model, 0) + interestForce * u;
      // Ruined paths seldom stray further above their start.
      const stray = moves ? 1.5 * claimSize * Math.sqrt(1 + claimRate * time) : 0;
      const upTo = Math.min(surplusWithoutClaims(model, u, time), u + stray);
      const unseenInSpace = (widest[countAtMost(starts, upTo) - 1] * TERMS_PER_PERIOD) / terms;
      const unseenInTime = (steps[output] * speed) / PERIODS_PER_STEP;
      const longest = Math.max(unseenInSpace, unseenInTime);
      const waves = moves ? ripple.atHorizon(u, time, longest) : ripple.atSurplus(u, longest);
      if (!waves) return undefined;
      const width = (0.99 * waves.period * terms) / TERMS_PER_PERIOD;
      return {
        error: waves.size * (moves ? timeSlopes[cell] / lowestSpeed : surplusSlopes[cell]),
        width,
        upTo,
        needsShorterSteps: unseenInTime >= waves.period,
        canBeSeen: upTo < MOST_WIDTHS * width && !(moves && speed * time > MOST_PERIODS * waves.period),
      };
    }),
  );
}
