import type { Atoms } from '../distributions/distribution.js';
import { countAtMost } from '../math/numbers.js';
import { gaussLegendre } from '../math/quadrature.js';
import { addLegendre, gaussProjection } from './legendre.js';

const LEAF_SIZE = 32;

/**
 * The part of a tail that is due to atoms: a step function, integrated exactly against polynomials.
 *
 * No polynomial of the degree in use can tell a run of atoms from a few signed weights at Gauss nodes. A binary tree
 * of such stand-ins makes an integral cost the logarithm of the number of atoms.
 */
export class AtomTail {
  /** Multiplications done so far, roughly. */
  work = 0;
  readonly #from: Float64Array;
  readonly #standIns = new Map<number, Atoms>();
  readonly #sums: Float64Array;

  constructor(
    private readonly atoms: Atoms,
    private readonly mostMoments: number,
  ) {
    const { probabilities } = atoms;
    this.#from = new Float64Array(probabilities.length + 1);
    for (let i = probabilities.length - 1; i >= 0; i--) this.#from[i] = this.#from[i + 1] + probabilities[i];
    this.#sums = new Float64Array(mostMoments);
  }

  above(x: number): number {
    return this.#from[countAtMost(this.atoms.values, x)];
  }

  /** Adds ∫₀¹ Lₘ(s) above(start + width · s) ds to `out[m]` for every m below `count`. */
  addMoments(start: number, width: number, out: Float64Array, count: number): void {
    const { values } = this.atoms;
    const first = countAtMost(values, start);
    const end = countAtMost(values, start + width);
    out[0] += this.#from[end];
    if (first === end) return;
    const sums = this.#sums.fill(0);
    // ∫₀ˢ Lₘ = -2s(1 - s) Pₘ'(2s - 1) / (m (m + 1)), which does not cancel for a claim far smaller than the width.
    const add = (atoms: Atoms, from: number, to: number): void => {
      this.work += (to - from) * count;
      for (let i = from; i < to; i++) {
        const s = Math.min(1, (atoms.values[i] - start) / width);
        const x = 2 * s - 1;
        sums[0] += atoms.probabilities[i] * s;
        let before = 0;
        let slope = atoms.probabilities[i] * s * (1 - s);
        for (let m = 1; m < count; m++) {
          sums[m] += slope;
          const next = 2 * x * slope - before + (x * slope - before) * (1 / m);
          before = slope;
          slope = next;
        }
      }
    };
    const visit = (node: number, low: number, high: number): void => {
      if (high <= first || low >= end) return;
      if (high - low <= LEAF_SIZE) add(this.atoms, Math.max(low, first), Math.min(high, end));
      else if (first <= low && high <= end) add(this.#standIn(node, low, high), 0, this.mostMoments + 1);
      else {
        visit(2 * node, low, (low + high) >>> 1);
        visit(2 * node + 1, (low + high) >>> 1, high);
      }
    };
    visit(1, 0, values.length);
    out[0] += sums[0];
    for (let m = 1; m < count; m++) out[m] -= (2 * sums[m]) / (m * (m + 1));
  }

  #standIn(node: number, low: number, high: number): Atoms {
    const { values, probabilities } = this.atoms;
    if (high - low <= LEAF_SIZE) {
      return { values: values.subarray(low, high), probabilities: probabilities.subarray(low, high) };
    }
    const known = this.#standIns.get(node);
    if (known) return known;
    const size = this.mostMoments + 1;
    const [start, width, middle] = [values[low], values[high - 1] - values[low], (low + high) >>> 1];
    const moments = new Float64Array(size);
    for (const half of [this.#standIn(2 * node, low, middle), this.#standIn(2 * node + 1, middle, high)]) {
      for (let i = 0; i < half.values.length; i++) {
        addLegendre((half.values[i] - start) / width, half.probabilities[i], moments, size);
      }
    }
    const projection = gaussProjection(size);
    const standIn = {
      values: gaussLegendre(size).nodes.map((s) => start + width * s),
      probabilities: new Float64Array(size),
    };
    for (let i = 0; i < size; i++) {
      for (let m = 0; m < size; m++) standIn.probabilities[i] += projection[i * size + m] * moments[m];
    }
    this.work += 5 * size * size;
    this.#standIns.set(node, standIn);
    return standIn;
  }
}
