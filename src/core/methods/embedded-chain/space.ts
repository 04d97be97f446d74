import type { Element } from '../../fem/jump-blocks.js';

/**
 * Piecewise polynomials on a mesh from 0, by their Legendre coefficients. An operator on them is a dense matrix, row by
 * row. Every move is kept less the identity, since on a wide element the two hardly differ and the difference counts.
 */
export class Space {
  readonly size: number;

  constructor(
    readonly mesh: readonly Element[],
    readonly terms: number,
  ) {
    this.size = mesh.length * terms;
  }

  zero(): Float64Array {
    return new Float64Array(this.size * this.size);
  }

  /** The index of what term b on element j adds to term a on element k. */
  at(k: number, a: number, j: number, b: number): number {
    return (k * this.terms + a) * this.size + j * this.terms + b;
  }

  /** Copies as much of a block, whose rows have `stride` entries, as there are terms. */
  place(operator: Float64Array, k: number, j: number, block: Float64Array, stride: number): void {
    for (let a = 0; a < this.terms; a++) {
      for (let b = 0, start = this.at(k, a, j, 0); b < this.terms; b++) operator[start + b] = block[a * stride + b];
    }
  }
}

/** Remembers a value for each pair of elements for as long as both live. */
export class PairCache<Value> {
  readonly #known = new WeakMap<Element, WeakMap<Element, Value>>();

  get(target: Element, source: Element, make: () => Value): Value {
    const ofTarget = this.#known.get(target) ?? new WeakMap<Element, Value>();
    this.#known.set(target, ofTarget);
    if (!ofTarget.has(source)) ofTarget.set(source, make());
    return ofTarget.get(source) as Value;
  }
}
