import type { Rule } from '../model.js';
import { sharesDue } from '../rules/weighted-history.js';

/** Claims from `starts[i]` on, for `lengths[i]` of time or periods, add about `weights[i]` times their size to a loss. */
export class Stretches {
  count = 0;
  readonly starts: Float64Array;
  readonly lengths: Float64Array;
  readonly weights: Float64Array;

  constructor(most: number) {
    this.starts = new Float64Array(most);
    this.lengths = new Float64Array(most);
    this.weights = new Float64Array(most);
  }

  add(start: number, length: number, weight: number): void {
    this.starts[this.count] = start;
    this.lengths[this.count] = length;
    this.weights[this.count++] = weight;
  }
}

/** A rule with a short memory, as the weight of each earlier claim in the loss just before a claim. */
export interface ShortMemory {
  readonly loading: number;
  /** Claims older than this are repaid in full. */
  readonly span: number;
  readonly isDiscrete: boolean;
  /** All that comes before a claim at `time`, in order of time. The next call overwrites it. */
  stretches(time: number): Stretches;
  /** The true weight of a claim at `when`. */
  weight(when: number, time: number): number;
}

export function shortMemory(rule: Exclude<Rule, { type: 'running-mean' }>): ShortMemory {
  return rule.type === 'moving-window'
    ? windowMemory(rule.loading, rule.window)
    : periodMemory(rule.loading, rule.weights);
}

function periodMemory(loading: number, weights: readonly number[]): ShortMemory {
  const span = weights.length;
  const shares = sharesDue(weights);
  const stretches = new Stretches(2 * span);
  const due = (age: number): number => (age < span ? (1 + loading) * shares[age] : 0);
  const weight = (when: number, time: number): number => due(time - when) - (when > 0 ? loading : due(Math.abs(when)));
  return {
    loading,
    span,
    isDiscrete: true,
    weight,
    stretches(time: number): Stretches {
      stretches.count = 0;
      for (let when = 1 - span; when <= 0; when++) stretches.add(when, 1, weight(when, time));
      if (time > span) stretches.add(1, time - span, -loading);
      for (let when = Math.max(1, time - span + 1); when < time; when++) stretches.add(when, 1, weight(when, time));
      return stretches;
    },
  };
}

/** Falling weights, closest together near 1, where the tilt of a large claim changes fastest. */
function weightLadder(lowest: number): number[] {
  const ladder = [1];
  for (let weight = 1; weight > lowest; ladder.push(weight)) {
    weight -= Math.min(Math.max(1e-3, 0.4 * (1 - weight)), Math.max(1 / 16, -weight / 8));
  }
  return ladder;
}

function windowMemory(loading: number, span: number): ShortMemory {
  const premium = 1 + loading;
  const ladder = Float64Array.from(weightLadder(-premium));
  const stretches = new Stretches(2 * ladder.length + 1);
  const due = (age: number): number => (age < span ? premium * (1 - age / span) : 0);
  /** A stretch over which the weight runs evenly from `first` to `last`, cut at the rungs of the ladder. */
  const ramp = (from: number, length: number, first: number, last: number): void => {
    if (Math.abs(last - first) < 1e-9) {
      stretches.add(from, length, first);
      return;
    }
    const pace = length / (last - first);
    for (let i = 1; i < ladder.length; i++) {
      const rung = last > first ? ladder.length - i : i;
      const low = Math.max(ladder[rung], Math.min(first, last));
      const high = Math.min(ladder[rung - 1], Math.max(first, last));
      if (high <= low) continue;
      const start = from + pace * ((last > first ? low : high) - first);
      stretches.add(start, Math.abs(pace) * (high - low), (ladder[rung] + ladder[rung - 1]) / 2);
    }
  };
  return {
    loading,
    span,
    isDiscrete: false,
    weight: (when, time) => due(time - when) - (when > 0 ? loading : due(-when)),
    stretches(time: number): Stretches {
      stretches.count = 0;
      const recent = Math.min(time, span);
      const repaid = (premium * recent) / span;
      ramp(-span, recent, 0, -repaid);
      if (time < span) stretches.add(time - span, span - time, -repaid);
      else stretches.add(0, time - span, -loading);
      ramp(time - recent, recent, 1 - repaid, 1);
      return stretches;
    },
  };
}
