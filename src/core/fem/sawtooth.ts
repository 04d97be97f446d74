import type { Atoms } from '../distributions/distribution.js';
import { countAtMost } from '../math/numbers.js';
import type { Element } from './mesh.js';

/** An element's last coefficients show a period that spans at least this many modes. */
const MODES_PER_PERIOD = 3;
/** Claims far shorter than a period repeat a sawtooth. This keeps their series finite where the premium does not cover them. */
export const MAX_REPEATED = 0.99;

/**
 * What a run of evenly spaced atoms adds to a tail, beside its trend. If an element holds too many periods, it is all but
 * orthogonal to the polynomials of every degree, so neither a comparison nor the last coefficients show it.
 */
export interface Sawtooth {
  /** The mean mass of an atom. */
  readonly height: number;
  /** An eighth of the period. The integral of the sawtooth spans `height` times this. */
  readonly length: number;
}

/** Takes the atoms inside an element as if they were evenly spaced: uneven ones show in the coefficients. */
export class AtomRuns {
  #sums?: Float64Array;

  constructor(private readonly atoms: Atoms) {}

  hiddenIn({ from, to }: Element, modes: number): Sawtooth | undefined {
    const { values } = this.atoms;
    const [first, end] = [countAtMost(values, from), countAtMost(values, to)];
    if (end - first < 3) return undefined;
    const period = (values[end - 1] - values[first]) / (end - first - 1);
    if (MODES_PER_PERIOD * (to - from) <= modes * period) return undefined;
    return { height: this.massBetween(from, to) / (end - first), length: period / 8 };
  }

  massBetween(from: number, to: number): number {
    const { values, probabilities } = this.atoms;
    if (!this.#sums) {
      this.#sums = new Float64Array(values.length + 1);
      for (let i = values.length - 1; i >= 0; i--) this.#sums[i] = this.#sums[i + 1] + probabilities[i];
    }
    return this.#sums[countAtMost(values, from)] - this.#sums[countAtMost(values, to)];
  }
}
