import { SMALLEST_PROBABILITY } from '../../estimate.js';
import type { Curve } from './curve.js';
import type { Evolution } from './evolution.js';
import type { Element } from './mesh.js';
import { locate, type Solution } from './solution.js';
import type { UnseenWave } from './unseen-waves.js';

/** The best solution on one mesh, and its errors by their cause. */
export interface Pass {
  readonly mesh: readonly Element[];
  readonly best: Solution;
  readonly spaceErrors: Float64Array;
  readonly timeErrors: Float64Array;
  /** From ending the mesh. */
  readonly cutErrors: Float64Array;
  readonly waves: readonly (UnseenWave | undefined)[];
}

/** What the values that miss their goal ask for. */
export interface Needs {
  /** For each output, the smallest value and the highest surplus that need a finer mesh. */
  readonly smallest: Float64Array;
  readonly highest: Float64Array;
  /** The elements that are too coarse for a surplus in them. */
  readonly own: Set<number>;
  /** Whether some error is more than its own element explains. */
  blamesOthers: boolean;
  readonly shorterSteps: Set<number>;
  /** For a width, the surplus up to which no element may be wider. */
  readonly widths: Map<number, number>;
  longerMesh: boolean;
  /** The largest error over its allowance. */
  worst: number;
}

export function findNeeds(
  pass: Pass,
  surplus: readonly number[],
  curves: readonly Curve[],
  allowed: readonly Float64Array[],
  tolerance: number,
): Needs {
  const outputs = allowed[0].length;
  const homes = locate(pass.mesh, surplus);
  const needs: Needs = {
    smallest: new Float64Array(outputs).fill(Infinity),
    highest: new Float64Array(outputs),
    own: new Set(),
    blamesOthers: false,
    shorterSteps: new Set(),
    widths: new Map(),
    longerMesh: false,
    worst: 0,
  };
  curves.forEach(({ values, errors }, i) => {
    for (let output = 0, cell = i * outputs; output < outputs; output++, cell++) {
      const allowance = Math.max(allowed[i][output], tolerance * SMALLEST_PROBABILITY);
      if (!(errors[output] > allowance) || Math.abs(values[output]) + errors[output] < SMALLEST_PROBABILITY) continue;
      const wave = pass.waves[cell];
      if (wave && !wave.canBeSeen && wave.error > Math.max(allowance, 0.8 * errors[output])) continue;
      needs.worst = Math.max(needs.worst, errors[output] / allowance);
      const matters = Math.max(allowance, errors[output] / 2) / 5;
      if (pass.timeErrors[cell] > matters) needs.shorterSteps.add(output);
      if (pass.cutErrors[cell] > matters) needs.longerMesh = true;
      if (wave?.canBeSeen && wave.error > matters) {
        if (wave.needsShorterSteps) needs.shorterSteps.add(output);
        needs.widths.set(wave.width, Math.max(wave.upTo, needs.widths.get(wave.width) ?? 0));
      }
      if (pass.spaceErrors[cell] <= Math.max(allowance / 5, errors[output] / 30)) continue;
      needs.smallest[output] = Math.min(needs.smallest[output], allowance / tolerance);
      needs.highest[output] = surplus[i];
      const own = pass.best.remainders[cell];
      if (own > Math.max(allowance, pass.spaceErrors[cell] / 8) / 12) needs.own.add(homes[i]);
      if (own < pass.spaceErrors[cell] / 8) needs.blamesOthers = true;
    }
  });
  return needs;
}

/**
 * For each element, roughly the error that it causes over the error allowed.
 *
 * @param reach The highest surplus that can be reached from a surplus in a time.
 */
export function scoreElements(
  { mesh, best }: Pass,
  needs: Needs,
  evolution: Evolution,
  isTilted: boolean,
  tolerance: number,
  claimSize: number,
  reach: (surplus: number, time: number) => number,
): Float64Array {
  const scores = new Float64Array(mesh.length);
  const reaches = evolution.times.map((time, i) => (needs.smallest[i] < Infinity ? reach(needs.highest[i], time) : 0));
  for (let i = reaches.length - 2; i >= 0; i--) reaches[i] = Math.max(reaches[i], reaches[i + 1]);
  // A tilted ψ keeps its size on the way to an output.
  const least = needs.smallest.reduce((a, b) => Math.min(a, b));
  const smallestAt = isTilted ? (): number => least : evolution.smallestAt(needs.smallest);
  for (const { stop, remainders, levels } of best.resolutions) {
    const smallest = smallestAt(stop);
    mesh.forEach(({ from, to }, k) => {
      // A path lands in an element narrower than a claim that much less often, and beyond its reach never.
      const weight = Math.min(1, (to - from) / claimSize, (reaches[stop.output] / from) ** 3);
      const score = (weight * remainders[k]) / (tolerance * Math.max(levels[k], smallest));
      if (score > scores[k]) scores[k] = score;
    });
  }
  return scores;
}
