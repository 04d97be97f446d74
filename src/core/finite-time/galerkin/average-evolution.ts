import type { Evolution, Stop } from './evolution.js';
import type { Generator } from './generator.js';
import { PADE_6_8, PADE_10_12, PadeStepper } from './pade-steps.js';
import { Resolvent } from './resolvent.js';

/** Rising times from 0, equally spaced in runs, and their weights. */
export interface TimeRule {
  readonly times: readonly number[];
  readonly weights: Float64Array;
  readonly runs: number;
}

/**
 * The average of ψ(·, t) over a horizon with a density. Kinks that travel average out, so this needs a far coarser
 * mesh than its terms would. The rough run takes other times, so that its difference shows the rule's error too.
 */
export class AverageEvolution implements Evolution {
  readonly hasSteps = true;
  readonly isAverage = true;
  readonly tailShift = 0;
  readonly times: readonly number[];
  #level = 0;
  #rules: { best: TimeRule; rough: TimeRule };

  /** @param rule Finer at each level. No two levels share their times. */
  constructor(
    private readonly rule: (level: number) => TimeRule,
    /** The average where ruin comes with the first claim, which arrives at this rate. */
    readonly atFirstClaim: (rate: number) => number,
  ) {
    this.#rules = { best: rule(1), rough: rule(0) };
    this.times = this.#rules.best.times.slice(-1);
  }

  work(generator: Generator, rough: boolean): number {
    const { times, runs } = rough ? this.#rules.rough : this.#rules.best;
    const stages = (rough ? PADE_6_8 : PADE_10_12).length;
    return stages * (times.length * Resolvent.solveWork(generator) + runs * Resolvent.shiftWork(generator));
  }

  run(generator: Generator, rough: boolean, observe: (state: Float64Array, stop: Stop) => void): void {
    const { times, weights } = rough ? this.#rules.rough : this.#rules.best;
    const stepper = new PadeStepper(generator, rough ? PADE_6_8 : PADE_10_12);
    const average = new Float64Array(generator.source.length);
    for (let node = 1; node < times.length; node++) {
      stepper.advance(times[node] - times[node - 1]);
      for (let i = 0; i < average.length; i++) average[i] += weights[node] * stepper.state[i];
    }
    observe(average, { time: this.times[0], output: 0, isOutput: true });
  }

  longestSteps(): number[] {
    return [0];
  }

  refine(): void {
    this.#level++;
    this.#rules = { best: this.rule(this.#level + 1), rough: this.#rules.best };
  }

  smallestAt(smallest: Float64Array): () => number {
    return () => smallest[0];
  }
}
