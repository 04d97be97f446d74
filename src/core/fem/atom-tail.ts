import type { Atoms } from '../distributions/distribution.js';
import { countAtMost } from '../math/numbers.js';
import type { Rule } from '../math/quadrature.js';
import { addPoint, addStep, weightsFromMoments } from './legendre.js';

/** A merged run has up to 41 atoms, so merging fewer than this would save nothing. */
const LEAF_SIZE = 64;

/**
 * The part of a tail that atoms make: a staircase. Runs of atoms are merged into a few signed ones that no polynomial
 * of the rule's degree can tell from them, so that a range costs the logarithm of the atoms in it.
 */
export class AtomTail {
  readonly #above: Float64Array;
  readonly #merged = new Map<number, Atoms>();

  /** @param rule Has one node more than the moments that will be asked for. */
  constructor(
    private readonly atoms: Atoms,
    private readonly rule: Rule,
  ) {
    const { probabilities } = atoms;
    this.#above = new Float64Array(probabilities.length + 1);
    let lost = 0;
    for (let i = probabilities.length - 1; i >= 0; i--) {
      const term = probabilities[i] - lost;
      this.#above[i] = this.#above[i + 1] + term;
      lost = this.#above[i] - this.#above[i + 1] - term;
    }
  }

  at(x: number): number {
    return this.#above[countAtMost(this.atoms.values, x)];
  }

  /** Adds the means of Lₙ times the staircase over the range, and returns the number of atoms that it took. */
  addMoments(start: number, width: number, moments: Float64Array): number {
    const { values } = this.atoms;
    const first = countAtMost(values, start);
    const end = countAtMost(values, start + width);
    moments[0] += this.#above[end];
    let taken = 0;
    const add = (atoms: Atoms, from: number, to: number): void => {
      for (let i = from; i < to; i++) {
        addStep(moments, Math.min(1, (atoms.values[i] - start) / width), atoms.probabilities[i]);
      }
      taken += to - from;
    };
    const visit = (node: number, from: number, to: number): void => {
      if (to <= first || from >= end) return;
      if (to - from <= LEAF_SIZE) {
        add(this.atoms, Math.max(from, first), Math.min(to, end));
      } else if (from >= first && to <= end) {
        add(this.#merge(node, from, to), 0, this.rule.nodes.length);
      } else {
        visit(2 * node, from, (from + to) >>> 1);
        visit(2 * node + 1, (from + to) >>> 1, to);
      }
    };
    if (end > first) visit(1, 0, values.length);
    return taken;
  }

  #merge(node: number, from: number, to: number): Atoms {
    const { values, probabilities } = this.atoms;
    if (to - from <= LEAF_SIZE) {
      return { values: values.subarray(from, to), probabilities: probabilities.subarray(from, to) };
    }
    const known = this.#merged.get(node);
    if (known) return known;
    const width = values[to - 1] - values[from];
    const moments = new Float64Array(this.rule.nodes.length);
    const middle = (from + to) >>> 1;
    for (const half of [this.#merge(2 * node, from, middle), this.#merge(2 * node + 1, middle, to)]) {
      for (let i = 0; i < half.values.length; i++) {
        addPoint(moments, (half.values[i] - values[from]) / width, half.probabilities[i]);
      }
    }
    const merged = {
      values: this.rule.nodes.map((t) => values[from] + width * t),
      probabilities: new Float64Array(moments.length),
    };
    weightsFromMoments(moments, this.rule, merged.probabilities);
    this.#merged.set(node, merged);
    return merged;
  }
}
