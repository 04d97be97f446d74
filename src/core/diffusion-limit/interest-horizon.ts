import { certainty, type Estimate, estimateWithin } from '../estimate.js';
import { normalDensity } from '../math/normal.js';
import { sortedDistinct } from '../math/numbers.js';
import { gaussLegendre, integrate } from '../math/quadrature.js';
import { inPresentValue } from './closed-forms.js';
import type { Diffusion } from './model.js';

// With interest, the density g of the time of ruin solves g = f - k∗g (Buonocore, Nobile and Ricciardi 1987). With
// time t in units of 1 / interestForce, w = √tanh(t / 2), a = income and d = start:
//   f dt = φ(d / 2w + (a + d / 2) w) (d (1 - w²) / w² - 2a w² / (1 + w²)) dw,   and k is f at d = 0.
// So the probability is ∫ f(s) M(T - s) ds, where M = 1 - k∗M does not depend on the surplus and stays near 1.
// All that is tiny sits in f, which is explicit, so far tails keep their relative accuracy.

const METHOD = 'integral-equation';
/** Nodes of the two solutions whose difference estimates the error. */
const NODES = { usual: [56, 72], precise: [96, 120] };
/** In these units of √t, M has settled to 1e-13 by the end of its grid. */
const REACH = 10.5;
/** The mass of k is below 0.2, so this many sweeps solve for M to the last digit. */
const SWEEPS = 24;
/** Panels end where a normal density has fallen by these logs. The last is below rounding. */
const NORMAL_LEVELS = [0, 1, 3, 7, 14, 26, 45];

/** M, as a polynomial in √t through Chebyshev points. */
class Correction {
  readonly end: number;
  readonly #nodes: Float64Array;
  #values: Float64Array;

  constructor(income: number, size: number) {
    this.end = REACH * Math.min(1, 2 / Math.abs(income));
    this.#nodes = Float64Array.from(
      { length: size },
      (_, i) => this.end * Math.sin((Math.PI * i) / (2 * size - 2)) ** 2,
    );
    const convolution = Array.from(this.#nodes, (root) => this.#convolutionRow(income, root));
    this.#values = new Float64Array(size).fill(1);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const values = this.#values;
      this.#values = values.map((_, i) => 1 - convolution[i].reduce((sum, entry, j) => sum + entry * values[j], 0));
    }
  }

  /** M at time root². */
  at(root: number): number {
    const x = Math.min(root, this.end);
    let [sum, total] = [0, 0];
    for (let i = 0; i < this.#nodes.length; i++) {
      const weight = this.#weight(i, x);
      sum += weight * this.#values[i];
      total += weight;
    }
    return sum / total;
  }

  /** The barycentric weight of a node. */
  #weight(node: number, x: number): number {
    const size = node === 0 || node === this.#nodes.length - 1 ? 0.5 : 1;
    return (node & 1 ? -size : size) / ((x - this.#nodes[node]) / this.end || 1e-100);
  }

  /** (k∗M)(root²) as weights on the nodes. The lag root² sin² θ makes both ends of the integral smooth. */
  #convolutionRow(income: number, root: number): Float64Array {
    const size = this.#nodes.length;
    const { nodes, weights } = gaussLegendre(size);
    const [row, basis] = [new Float64Array(size), new Float64Array(size)];
    for (let q = 0; q < size; q++) {
      const angle = (Math.PI / 2) * nodes[q];
      const [lagRoot, restRoot] = [root * Math.sin(angle), root * Math.cos(angle)];
      const w = Math.sqrt(Math.tanh(lagRoot ** 2 / 2));
      // The kernel in w, times dw/dt = (1 - w⁴) / 4w and dt/dθ.
      const mass =
        -(Math.PI / 2) * weights[q] * income * w * (1 - w * w) * normalDensity(income * w) * lagRoot * restRoot;
      let total = 0;
      for (let j = 0; j < size; j++) {
        basis[j] = this.#weight(j, restRoot);
        total += basis[j];
      }
      for (let j = 0; j < size; j++) row[j] += (mass * basis[j]) / total;
    }
    return row;
  }
}

/** Ruin by a horizon for a diffusion with interest. */
export class InterestHorizonSolver {
  static readonly WORK_TO_START = 5e6;
  static readonly WORK_PER_ROW = 3e5;
  readonly #correction: Correction;
  readonly #correctionError: number;

  constructor(
    private readonly model: Diffusion,
    tolerance: number,
  ) {
    const { income } = inPresentValue(model, 0);
    const [coarse, fine] = NODES[tolerance < 1e-7 ? 'precise' : 'usual'].map((size) => new Correction(income, size));
    const probes = Array.from({ length: 200 }, (_, i) => fine.end * ((i + 0.5) / 200) ** 2);
    this.#correction = fine;
    this.#correctionError = Math.max(...probes.map((root) => Math.abs(fine.at(root) - coarse.at(root))));
  }

  ruin(surplus: number, horizon: number): Estimate {
    const { start, income } = inPresentValue(this.model, surplus);
    const time = this.model.interestForce * horizon;
    const last = Math.sqrt(Math.tanh(time / 2));
    const slope = income + start / 2;
    const score = (w: number): number => start / (2 * w) + slope * w;
    const peak = Math.min(last, Math.sqrt(start / 2 / Math.abs(slope)));
    const least = Math.max(0, score(peak));
    if (least > 39) return estimateWithin(0, 0, 'estimate', METHOD);
    if (start / last < 1e-17 && Math.abs(start * income) < 1e-17) return { ...certainty(1), method: METHOD };

    const edges = edgesOfPeak(start, slope, least, last);
    const integrand = (logW: number): number => {
      const w = Math.exp(logW);
      const z = score(w);
      const square = w * w;
      const factor = (start * (1 - square)) / w - (2 * income * w * square) / (1 + square);
      const rest = Math.sqrt(Math.max(0, time - 2 * Math.atanh(square)) || 0);
      return Math.exp(((least - z) * (least + z)) / 2) * factor * this.#correction.at(rest);
    };
    // Rounding in the score is magnified by the sizes of its two terms, which may cancel.
    const rounding = Number.EPSILON * (200 + 2 * (1 + least) * (1 + Math.abs(edges[0])) * (start / peak));
    const value = integrate(integrand, edges, Math.max(1e-13, rounding)) * normalDensity(least);
    return estimateWithin(value, value * (2 * this.#correctionError + rounding + 2e-13), 'estimate', METHOD);
  }
}

/** The logarithms of the w up to `last` at which the normal density in f has fallen by set factors. */
function edgesOfPeak(start: number, slope: number, least: number, last: number): number[] {
  const points = NORMAL_LEVELS.flatMap((drop) => {
    const level = Math.sqrt(least * least + 2 * drop);
    const sum = level + Math.sqrt(Math.max(0, level * level - 2 * slope * start));
    return [start / sum, sum / 2 / Math.abs(slope)].filter((w) => w > 0).map((w) => Math.min(w, last));
  });
  const logs = sortedDistinct(points.map(Math.log));
  // From a tiny surplus f falls as 1 / w over many decades.
  for (let log = logs[0] + 3, top = logs[logs.length - 1]; log < top; log += 3) logs.push(log);
  return sortedDistinct(logs);
}
