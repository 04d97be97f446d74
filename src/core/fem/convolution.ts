import { addLegendreAll } from '../math/legendre.js';
import { gaussLegendre } from '../math/quadrature.js';
import { zeros } from '../math/small-arrays.js';
import { clear, gaussProjection, weightsFromMoments } from './legendre.js';
import type { Element } from './mesh.js';

/** A function k on [0, ∞), or a measure, known by its integrals against polynomials. */
export interface Kernel {
  /** Sets `out[m]` to ∫₀¹ Lₘ(s) k(start + width · s) ds. Start and width are apart so that a tiny range far out keeps its size. */
  moments(start: number, width: number, out: Float64Array): void;
}

/**
 * The convolution with a kernel, from the polynomials on one element to those on another.
 *
 * Lines of equal distance cut the rectangle of the two elements into two corners and a band. On each, the double integral
 * is a single one of the kernel times a polynomial. So it is exact, whatever the kernel does and however the widths compare.
 */
export class Convolution {
  /** The work of one matrix, without that of the kernel's moments. */
  readonly matrixWork: number;
  // Room to work in. Entry (a, b) of a matrix has mode a of the wider element and mode b of the narrower.
  readonly #sum: Float64Array;
  readonly #restriction: Float64Array;
  readonly #corners: readonly Float64Array[];
  readonly #long: readonly Float64Array[];
  readonly #short: readonly Float64Array[];

  constructor(
    private readonly kernel: Kernel,
    readonly modes: number,
  ) {
    this.matrixWork = 500 + modes ** 2 * (2 * modes + 20);
    const square = (): Float64Array => zeros(modes * modes);
    [this.#sum, this.#restriction, this.#corners] = [square(), square(), [square(), square()]];
    this.#long = [0, 1, 2].map(() => zeros(2 * modes));
    this.#short = [0, 1, 2, 3].map(() => zeros(modes));
  }

  /**
   * Sets entry (a, b) of `out` to the mean of Lₐ(u) L_b(y) k(u - y) over u in `target` and y in `source`, which is `target`
   * or lies below it.
   */
  matrix(target: Element, source: Element, out: Float64Array): Float64Array {
    const { modes } = this;
    const targetWidth = target.to - target.from;
    const sourceWidth = source.to - source.from;
    const wide = Math.max(targetWidth, sourceWidth);
    const narrow = Math.min(targetWidth, sourceWidth);
    const gap = target.from - source.to;
    this.#setCorners(gap, wide, narrow);
    if (narrow < wide) this.#addBand(gap + narrow, wide - narrow, narrow / wide);
    // The distance grows down the source, which changes the sign of its odd modes.
    const sum = this.#sum;
    const ofTarget = targetWidth === wide ? modes : 1;
    const ofSource = targetWidth === wide ? 1 : modes;
    for (let a = 0; a < modes; a++) {
      for (let b = 0, sign = 1; b < modes; b++, sign = -sign)
        out[a * modes + b] = sign * sum[a * ofTarget + b * ofSource];
    }
    return out;
  }

  /** The far corner is the near one reflected, so their sum gives the entries with an even a + b and their difference the rest. */
  #setCorners(gap: number, wide: number, narrow: number): void {
    const { modes } = this;
    const near = this.#long[0];
    const far = this.#long[1];
    if (gap >= 0) this.kernel.moments(gap, narrow, near);
    else clear(near);
    this.kernel.moments(gap + wide, narrow, far);
    for (let m = 0; m < 2 * modes; m++) {
      const reflected = m & 1 ? -far[m] : far[m];
      far[m] = near[m] - reflected;
      near[m] += reflected;
    }
    this.#triangle(near, this.#corners[0]);
    this.#triangle(far, this.#corners[1]);
    const sum = this.#sum;
    const corners = this.#corners;
    // Rounding in the restriction would spoil the symmetry of equal widths, on which a steep solution's digits rest.
    if (narrow === wide) {
      for (let a = 0; a < modes; a++) {
        for (let b = 0; b < modes; b++) sum[a * modes + b] = corners[(a + b) & 1][a * modes + b];
      }
      return;
    }
    const restriction = this.#restrict(narrow / wide);
    for (let a = 0; a < modes; a++) {
      const forEven = corners[a & 1];
      const forOdd = corners[1 - (a & 1)];
      // Two entries at a time share their loads.
      for (let b = 0; b < modes; b += 2) {
        const next = Math.min(b + 1, modes - 1);
        let even = 0;
        let odd = 0;
        for (let c = 0; c <= a; c++) {
          const factor = restriction[a * modes + c];
          even += factor * forEven[b * modes + c];
          odd += factor * forOdd[next * modes + c];
        }
        sum[a * modes + next] = odd;
        sum[a * modes + b] = even;
      }
    }
  }

  /**
   * ∫∫ Lₐ(ξ) L_b(η) k(ξ + η) over ξ + η ≤ 1, from the moments of k, which it overwrites. Convolution commutes with
   * integration, which gives each column from the two before it. That is stable below the diagonal, and the rest follows by
   * symmetry (Hale and Townsend 2014).
   */
  #triangle(moments: Float64Array, out: Float64Array): void {
    const { modes } = this;
    let column = this.#long[2];
    let before = moments;
    for (let a = 0; a < 2 * modes - 1; a++) {
      column[a] = (moments[a + 1] - (a > 0 ? moments[a - 1] : -moments[0])) / (4 * a + 2);
    }
    for (let a = 0; a < 2 * modes - 1; a++) before[a] = -column[a];
    for (let b = 0; b < modes; b++) {
      for (let a = b; a < modes; a++) out[a * modes + b] = out[b * modes + a] = column[a];
      const next = before;
      for (let a = b + 1; a < 2 * modes - 2 - b; a++) {
        next[a] += ((2 * b + 1) * (column[a + 1] - column[a - 1])) / (2 * a + 1);
      }
      before = column;
      column = next;
    }
  }

  /** Row a holds the coefficients of ratio × Lₐ(ratio × s), by the polynomials' recurrence. */
  #restrict(ratio: number): Float64Array {
    const { modes } = this;
    const rows = this.#restriction;
    rows[0] = ratio;
    for (let a = 1; a < modes; a++) {
      for (let c = 0, last = (a - 1) * modes; c <= a; c++, last++) {
        const fromBelow = c > 0 ? (rows[last - 1] * c) / (2 * c - 1) : 0;
        const fromAbove = c + 1 < a ? (rows[last + 1] * (c + 1)) / (2 * c + 3) : 0;
        const timesArgument = ratio * (fromBelow + fromAbove) + (ratio - 1) * rows[last];
        rows[last + modes] = ((2 * a - 1) * timesArgument - (a > 1 ? (a - 1) * rows[last - modes] : 0)) / a;
      }
    }
    return rows;
  }

  /** Where the narrower element slides along the wider, Gauss rules in its place and in the distance are exact. */
  #addBand(start: number, width: number, ratio: number): void {
    const { modes } = this;
    const below = this.#short[0];
    const above = this.#short[1];
    const weights = this.#short[2];
    const places = this.#short[3];
    const sum = this.#sum;
    const rule = gaussLegendre(modes);
    const { nodes } = rule;
    const projection = gaussProjection(modes);
    this.kernel.moments(start, width, below);
    weightsFromMoments(below, rule, weights);
    // The places come in mirrored pairs, of which the even modes take the sum and the odd ones the difference.
    for (let j = 0; 2 * j < modes; j++) {
      for (let i = 0; i < modes; i++) places[i] = ratio * (1 - nodes[j]) + (1 - ratio) * nodes[i];
      addLegendreAll(places, weights, modes, clear(below));
      for (let i = 0; i < modes; i++) places[i] = ratio * nodes[j] + (1 - ratio) * nodes[i];
      addLegendreAll(places, weights, 2 * j + 1 < modes ? modes : 0, clear(above));
      for (let b = 0; b < modes; b++) places[b] = ((1 - ratio) * projection[j * modes + b]) / (2 * b + 1);
      for (let a = 0; a < modes; a++) {
        const even = below[a] + above[a];
        const odd = below[a] - above[a];
        for (let b = 0; b <= a; b += 2) sum[a * modes + b] += even * places[b];
        for (let b = 1; b <= a; b += 2) sum[a * modes + b] += odd * places[b];
      }
    }
  }
}
