import { legendreSeries } from '../math/legendre.js';
import { gaussLegendre } from '../math/quadrature.js';
import { gaussProjection } from './gauss-projection.js';
import { addPoint, toCoefficients } from './legendre.js';
import type { TailMoments } from './tail-moments.js';

/** A range of surpluses on which ψ is one polynomial. */
export interface Element {
  readonly from: number;
  readonly to: number;
}

export function elementsBetween(edges: readonly number[]): Element[] {
  return edges.slice(1).map((to, i) => ({ from: edges[i], to }));
}

/** Lₘ(0). */
export function alternating(m: number): number {
  return 1 - 2 * (m & 1);
}

const triangles = new Map<number, Float64Array>();

/** Entry [c][b][m] is the coefficient of Lₘ(s) in the convolution ∫₀ˢ L_c(s - η) L_b(η) dη. */
function triangleTable(terms: number): Float64Array {
  const known = triangles.get(terms);
  if (known) return known;
  const size = 2 * terms;
  const table = new Float64Array(terms * terms * size);
  const inner = gaussLegendre(terms);
  const projection = gaussProjection(size);
  const [first, second] = [new Float64Array(terms), new Float64Array(terms)];
  gaussLegendre(size).nodes.forEach((s, i) => {
    const convolutions = new Float64Array(terms * terms);
    inner.nodes.forEach((share, j) => {
      addPoint(first.fill(0), s * (1 - share), s * inner.weights[j]);
      addPoint(second.fill(0), s * share, 1);
      for (let cb = 0; cb < terms * terms; cb++) convolutions[cb] += first[Math.floor(cb / terms)] * second[cb % terms];
    });
    for (let cb = 0; cb < terms * terms; cb++) {
      for (let m = 0; m < size; m++) table[cb * size + m] += convolutions[cb] * projection[i * size + m];
    }
  });
  triangles.set(terms, table);
  return table;
}

/**
 * What claims do to a piecewise polynomial ψ, projected on the same polynomials.
 *
 * With ψ = 1 below 0, E ψ(u - X) - ψ(u) = F̄(u) - ∫ F̄(u - y) dψ(y), the jumps of ψ included. In this form every term
 * has one sign, so nothing cancels in a far tail or on elements far wider than a claim, and it needs only the tail.
 * With a tail tilted by θ, the blocks act on ψ(u) exp(θu), and dψ gains a term in θ.
 */
export class JumpBlocks {
  #work = 0;
  readonly #moments: Float64Array;
  readonly #band: Float64Array;
  readonly #row: Float64Array;
  readonly #shrink: Float64Array;
  readonly #corner: Float64Array;
  readonly #integrals: Float64Array;

  constructor(
    private readonly tail: TailMoments,
    private readonly terms: number,
  ) {
    this.#moments = new Float64Array(2 * terms);
    this.#band = new Float64Array(terms);
    this.#row = new Float64Array(terms);
    this.#shrink = new Float64Array(terms * terms);
    this.#corner = new Float64Array(terms * terms);
    this.#integrals = new Float64Array(terms * terms);
  }

  get work(): number {
    return this.#work + this.tail.work;
  }

  /** The Legendre coefficients of F̄(u - level) for u in `target`, which lies above `level`. */
  tailOn(target: Element, level: number): Float64Array {
    const coefficients = new Float64Array(this.terms);
    this.tail.moments(target.from - level, target.to - target.from, coefficients);
    return toCoefficients(coefficients);
  }

  /**
   * Entry [a][b] is coefficient a, on `target`, of -∫ F̄(u - y) dψ(y) for the ψ that is L_b on `source` and 0 elsewhere.
   * `source` is `target` or lies below it. Undefined where no claim leads from one to the other.
   */
  block(target: Element, source: Element): Float64Array | undefined {
    const { terms } = this;
    const isDiagonal = target === source;
    if (!isDiagonal && this.tail.isFlat(target.from - source.to, target.to - source.from)) return undefined;
    const [targetWidth, sourceWidth] = [target.to - target.from, source.to - source.from];
    const targetIsWider = targetWidth >= sourceWidth;
    const integrals = this.#doubleIntegrals(
      target.from - source.to,
      Math.max(targetWidth, sourceWidth),
      Math.min(targetWidth, sourceWidth),
    );
    const atStart = this.tailOn(target, source.from);
    const atEnd = isDiagonal ? new Float64Array(terms) : this.tailOn(target, source.to);
    const block = new Float64Array(terms * terms);
    const tilt = this.tail.tilt * sourceWidth;
    for (let a = 0; a < terms; a++) {
      // L_b' = 2 Σ (2c + 1) L_c over c = b - 1, b - 3, ...; the integrals run down the source, hence the sign.
      const slopes = [0, 0];
      for (let b = 0; b < terms; b++) {
        const integral = alternating(b) * integrals[targetIsWider ? a * terms + b : b * terms + a];
        block[a * terms + b] = atEnd[a] - alternating(b) * atStart[a] - (2 * a + 1) * (slopes[b & 1] - tilt * integral);
        slopes[(b + 1) & 1] += 2 * (2 * b + 1) * integral;
      }
    }
    this.#work += 1500 + 14 * terms ** 3;
    return block;
  }

  /**
   * Entry [a][b] is ∫∫ L_a(ξ) L_b(η) F̄(gap + wide · ξ + narrow · η) over the unit square. Lines of equal claim size cut
   * the square into two corners and a band, and on each the weight of a claim size is one polynomial.
   */
  #doubleIntegrals(gap: number, wide: number, narrow: number): Float64Array {
    const { terms } = this;
    const ratio = narrow / wide;
    const { nodes } = gaussLegendre(terms);
    const projection = gaussProjection(terms);
    const shrink = this.#shrink.fill(0);
    for (let i = 0; i < terms; i++) {
      const row = this.#row.fill(0);
      addPoint(row, ratio * nodes[i], ratio);
      for (let a = 0; a < terms; a++) {
        for (let c = 0; c <= a; c++) shrink[a * terms + c] += row[a] * projection[i * terms + c];
      }
    }
    this.#integrals.fill(0);
    if (gap >= 0) this.#addCorner(gap, narrow, 1);
    this.#addCorner(gap + wide, narrow, -1);
    if (ratio < 1) this.#addBand(gap + narrow, wide - narrow, ratio);
    return this.#integrals;
  }

  /** The far corner, with `mirror` -1, is the near one reflected. */
  #addCorner(start: number, width: number, mirror: 1 | -1): void {
    const { terms } = this;
    const [moments, corner, shrink, integrals] = [this.#moments, this.#corner, this.#shrink, this.#integrals];
    const table = triangleTable(terms);
    this.tail.moments(start, width, moments);
    for (let m = 1; m < 2 * terms; m += 2) moments[m] *= mirror;
    for (let c = 0; c < terms; c++) {
      for (let b = 0; b <= c; b++) {
        const offset = (c * terms + b) * 2 * terms;
        let sum = 0;
        for (let m = Math.max(0, c - b - 1); m <= c + b + 1; m++) sum += moments[m] * table[offset + m];
        corner[c * terms + b] = sum;
        corner[b * terms + c] = sum;
      }
    }
    for (let a = 0; a < terms; a++) {
      for (let b = 0; b < terms; b++) {
        let sum = 0;
        for (let c = 0; c <= a; c++) sum += shrink[a * terms + c] * corner[b * terms + c];
        integrals[a * terms + b] += (a + b) & 1 ? mirror * sum : sum;
      }
    }
  }

  #addBand(start: number, width: number, ratio: number): void {
    const { terms } = this;
    const [moments, integrals] = [this.#band, this.#integrals];
    const { nodes, weights } = gaussLegendre(terms);
    const projection = gaussProjection(terms);
    this.tail.moments(start, width, moments);
    toCoefficients(moments);
    const tailWeights = this.#corner;
    for (let i = 0; i < terms; i++) tailWeights[i] = (1 - ratio) * weights[i] * legendreSeries(moments, nodes[i]);
    for (let j = 0; j < terms; j++) {
      const row = this.#row.fill(0);
      for (let i = 0; i < terms; i++) {
        addPoint(row, ratio * (1 - nodes[j]) + (1 - ratio) * nodes[i], tailWeights[i]);
      }
      for (let b = 0; b < terms; b++) {
        const weight = projection[j * terms + b] / (2 * b + 1);
        for (let a = b; a < terms; a++) integrals[a * terms + b] += row[a] * weight;
      }
    }
  }
}
