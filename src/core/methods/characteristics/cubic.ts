/** Cubic interpolation from values at fixed rising nodes to fixed rising points. */
export class CubicInterpolation {
  readonly #firsts: Int32Array;
  readonly #weights: Float64Array;

  constructor(nodes: Float64Array, points: Float64Array) {
    this.#firsts = new Int32Array(points.length);
    this.#weights = new Float64Array(4 * points.length);
    for (let i = 0, first = 0; i < points.length; i++) {
      while (first + 4 < nodes.length && nodes[first + 2] <= points[i]) first++;
      this.#firsts[i] = first;
      for (let a = 0; a < 4; a++) this.#weights[4 * i + a] = lagrangeWeight(nodes, first, a, points[i]);
    }
  }

  /** Fills the first `count` entries of `out`. */
  apply(values: Float64Array, out: Float64Array, count: number): void {
    const [firsts, weights] = [this.#firsts, this.#weights];
    for (let i = 0, w = 0; i < count; i++, w += 4) {
      const at = firsts[i];
      out[i] =
        weights[w] * values[at] +
        weights[w + 1] * values[at + 1] +
        weights[w + 2] * values[at + 2] +
        weights[w + 3] * values[at + 3];
    }
  }
}

function lagrangeWeight(nodes: Float64Array, first: number, index: number, x: number): number {
  let weight = 1;
  for (let other = first; other < first + 4; other++) {
    if (other !== first + index) weight *= (x - nodes[other]) / (nodes[first + index] - nodes[other]);
  }
  return weight;
}

/** The cubic through the values at the four whole numbers nearest to `x`. */
export function cubicAt(values: Float64Array, x: number): number {
  const at = Math.max(1, Math.floor(x));
  const s = x - at;
  const ends = (s * (s - 1) * ((s + 1) * values[at + 2] - (s - 2) * values[at - 1])) / 6;
  return ends + ((s + 1) * (s - 2) * ((s - 1) * values[at] - s * values[at + 1])) / 2;
}
