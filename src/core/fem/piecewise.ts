import { addLegendreAll, timesLegendreSeries } from '../math/legendre.js';
import { countAtMost } from '../math/numbers.js';
import { gaussLegendre } from '../math/quadrature.js';
import { zeros } from '../math/small-arrays.js';

/** Of the mean so far: a rest this small is far below its rounding. */
const NEGLIGIBLE = 1e-19;
/** The most nodes of any rule: half of the degree of a series and of a moment together. */
const MAX_NODES = 64;

const places = new Float64Array(MAX_NODES);
const masses = new Float64Array(MAX_NODES);

/** A function that is a Legendre series between consecutive edges from 0, and 0 past the last. */
export class Piecewise {
  readonly edges: number[] = [0];
  /** Undefined where the function is 0. */
  readonly #series: (Float64Array | undefined)[] = [];
  /** For each piece, its values times the weights of the Gauss rule of each size that has been used. */
  readonly #weighted: Float64Array[][] = [];

  /**
   * @param modes The length of each series.
   * @param neverRises Lets a sum stop once the rest is negligible.
   */
  constructor(
    private readonly modes: number,
    private readonly neverRises: boolean,
  ) {}

  get end(): number {
    return this.edges[this.edges.length - 1];
  }

  append(to: number, series: Float64Array | undefined): void {
    this.edges.push(to);
    this.#series.push(series);
    this.#weighted.push([]);
  }

  /** Whether the test holds for each piece that the range touches. */
  everyPiece(from: number, to: number, test: (width: number, isZero: boolean) => boolean): boolean {
    const { edges } = this;
    for (let piece = countAtMost(edges, from) - 1; edges[piece] <= to && piece + 1 < edges.length; piece++) {
      if (!test(edges[piece + 1] - edges[piece], !this.#series[piece])) return false;
    }
    return true;
  }

  /** Adds ∫₀¹ Lₘ(s) f(start + width · s) ds to each `out[m]`, exactly, and returns the work that it took. */
  addMoments(start: number, width: number, out: Float64Array): number {
    const { edges } = this;
    const end = start + width;
    // The rule is exact for the product, and its nodes go four at a time.
    const size = 4 * Math.ceil((out.length + this.modes - 1) / 8);
    const { nodes, weights } = gaussLegendre(size);
    let work = 0;
    for (let piece = countAtMost(edges, start) - 1; piece + 1 < edges.length; piece++) {
      const series = this.#series[piece];
      const left = edges[piece];
      const right = edges[piece + 1];
      if (series) {
        const from = left <= start ? 0 : (left - start) / width;
        const share = (right >= end ? 1 : (right - start) / width) - from;
        if (left >= start && right <= end) {
          const weighted = this.#weighted[piece][size] ?? this.#weigh(piece, series, size);
          for (let i = 0; i < size; i++) masses[i] = share * weighted[i];
        } else {
          for (let i = 0; i < size; i++) {
            places[i] = (start - left + width * (from + share * nodes[i])) / (right - left);
            masses[i] = share * weights[i];
          }
          timesLegendreSeries(series, places, size, masses);
          work += 2 * size * this.modes;
        }
        for (let i = 0; i < size; i++) places[i] = from + share * nodes[i];
        addLegendreAll(places, masses, size, out);
        work += 2 * size * out.length;
        if (this.neverRises && series[0] < NEGLIGIBLE * out[0]) break;
      }
      if (right >= end) break;
    }
    return work;
  }

  #weigh(piece: number, series: Float64Array, size: number): Float64Array {
    const { nodes, weights } = gaussLegendre(size);
    const weighted = zeros(size);
    weighted.set(weights);
    timesLegendreSeries(series, nodes, size, weighted);
    this.#weighted[piece][size] = weighted;
    return weighted;
  }
}
