// The joint law of the claim counts, as the cumulant K = log E exp(sS) of the total S in terms of each source's
// z = expected claims × (E exp(sY) - 1). A Poisson source adds z. A gamma factor of variance v turns what it multiplies
// into -log(1 - v z) / v. Where a shared factor multiplies lines that have their own, it is integrated by a rule.

import { gaussLegendre } from '../math/quadrature.js';
import type { FactorRule } from './factor-rule.js';

/** The claims of one line in one period of its factors. */
export interface Source {
  readonly line: number;
  readonly claims: number;
  /** Of the line's own factor; 0 without one. */
  readonly variance: number;
  /** How many independent periods are just like this one. */
  readonly repeats: number;
  /** The discount to the period's start, and the interest force times its length. */
  readonly discount: number;
  readonly decay: number;
}

/** The sources from `first` up to `end`, which share one draw of the shared factor. */
export interface Draw {
  readonly first: number;
  readonly end: number;
  readonly variance: number;
  readonly repeats: number;
  /** Only where a source has a factor of its own too. */
  readonly rule?: FactorRule;
}

/** A term of a sum that is smaller than the largest by the exponential of this changes nothing. */
const NEGLIGIBLE = -40;

/** Below this change of the cumulant, three Gauss nodes of its gradient are exact to rounding, and a difference is not. */
const MIN_DIFFERENCE = 0.01;

/** log |1 - x - iy|, accurate near 0. Infinite beyond the singularity, where the factor has no such moment. */
export function logModulus(x: number, y: number): number {
  if (!(x < 1)) return -Infinity;
  return x > 0.5 ? Math.log(Math.hypot(1 - x, y)) : 0.5 * Math.log1p(x * (x - 2) + y * y);
}

export class Counts {
  /** The last cumulant. */
  re = 0;
  im = 0;
  /** Its derivative by each z, as real and imaginary parts in turn, if that was asked for. */
  readonly gradient: Float64Array;
  /** The work of one cumulant. */
  cost: number;
  readonly #terms: Float64Array;
  readonly #moved: Float64Array;

  constructor(
    readonly sources: readonly Source[],
    readonly draws: readonly Draw[],
  ) {
    this.gradient = new Float64Array(2 * sources.length);
    this.#moved = new Float64Array(2 * sources.length);
    this.#terms = new Float64Array(2 * draws.reduce((most, { rule }) => Math.max(most, rule?.values.length ?? 0), 0));
    this.cost = draws.reduce((sum, { first, end, rule }) => {
      const own = sources.slice(first, end).filter(({ variance }) => variance > 0).length;
      return sum + 60 + 10 * (end - first) + (rule ? rule.values.length * (20 + 40 * own) : 60 * own);
    }, 0);
  }

  /** The cumulant at a real z for each source. It may be infinite. */
  real(z: (source: Source, index: number) => number, withGradient: boolean = false): number {
    const complex = new Float64Array(2 * this.sources.length);
    this.sources.forEach((source, index) => {
      complex[2 * index] = z(source, index);
    });
    this.evaluate(complex, withGradient);
    return Number.isNaN(this.re) ? Infinity : this.re;
  }

  /** Sets `re`, `im` and perhaps `gradient`. A real part below `floor` may be given as -Infinity, to save work. */
  evaluate(z: Float64Array, withGradient: boolean, floor: number = -Infinity): void {
    this.re = 0;
    this.im = 0;
    for (const draw of this.draws) {
      if (draw.rule) this.#addByRule(draw, draw.rule, z, withGradient, this.draws.length > 1 ? -Infinity : floor);
      else this.#addClosedForm(draw, z, withGradient);
    }
  }

  /** Sets `re` and `im` to what adding dz to z adds to the cumulant. Says whether it had to subtract two cumulants. */
  increment(z: Float64Array, dz: Float64Array): boolean {
    const { nodes, weights } = gaussLegendre(3);
    const [moved, { gradient }] = [this.#moved, this];
    const evaluateAt = (share: number, withGradient: boolean): void => {
      for (let i = 0; i < z.length; i++) moved[i] = z[i] + share * dz[i];
      this.evaluate(moved, withGradient);
    };
    evaluateAt(0, false);
    const [baseRe, baseIm] = [this.re, this.im];
    evaluateAt(1, false);
    this.re -= baseRe;
    this.im -= baseIm;
    if (!(Math.abs(this.re) + Math.abs(this.im) < MIN_DIFFERENCE)) return true;
    let [re, im] = [0, 0];
    for (let n = 0; n < nodes.length; n++) {
      evaluateAt(nodes[n], true);
      for (let i = 0; i < z.length; i += 2) {
        re += weights[n] * (gradient[i] * dz[i] - gradient[i + 1] * dz[i + 1]);
        im += weights[n] * (gradient[i] * dz[i + 1] + gradient[i + 1] * dz[i]);
      }
    }
    [this.re, this.im] = [re, im];
    return false;
  }

  #addClosedForm({ first, end, variance, repeats }: Draw, z: Float64Array, withGradient: boolean): void {
    let re = 0;
    let im = 0;
    for (let i = first; i < end; i++) {
      const { variance: own, repeats: count } = this.sources[i];
      re += count * (own > 0 ? -logModulus(own * z[2 * i], own * z[2 * i + 1]) / own : z[2 * i]);
      im += count * (own > 0 ? Math.atan2(own * z[2 * i + 1], 1 - own * z[2 * i]) / own : z[2 * i + 1]);
    }
    const x = 1 - variance * re;
    const y = variance * im;
    this.re += repeats * (variance > 0 ? -logModulus(variance * re, y) / variance : re);
    this.im += repeats * (variance > 0 ? Math.atan2(y, x) / variance : im);
    if (!withGradient) return;
    this.gradient.fill(0, 2 * first, 2 * end);
    this.#addGradient(first, end, z, 1, (repeats * x) / (x * x + y * y), (repeats * y) / (x * x + y * y));
  }

  #addByRule(draw: Draw, rule: FactorRule, z: Float64Array, withGradient: boolean, floor: number): void {
    const { first, end, repeats } = draw;
    const { values, logWeights } = rule;
    const terms = this.#terms;
    terms.fill(0);
    for (let i = first; i < end; i++) {
      const { variance: own, repeats: count } = this.sources[i];
      const x = z[2 * i];
      const y = z[2 * i + 1];
      for (let n = 0; n < values.length; n++) {
        const scale = own * values[n];
        terms[2 * n] += count * (own > 0 ? -logModulus(scale * x, scale * y) / own : values[n] * x);
      }
    }
    let top = -Infinity;
    for (let n = 0; n < values.length; n++) top = Math.max(top, terms[2 * n] + logWeights[n]);
    if (!(top < Infinity && repeats * (top + Math.log(values.length)) > floor)) {
      this.re += top < Infinity ? -Infinity : Infinity;
      this.gradient.fill(0, 2 * first, 2 * end);
      return;
    }
    let re = 0;
    let im = 0;
    for (let n = 0; n < values.length; n++) {
      const log = terms[2 * n] + logWeights[n] - top;
      // Near K = 0 even the least term may be all that there is of exp(K) - 1.
      if (log < NEGLIGIBLE && Math.abs(terms[2 * n]) > 1 && terms[2 * n] < 0) continue;
      let angle = 0;
      for (let i = first; i < end; i++) {
        const { variance: own, repeats: count } = this.sources[i];
        const y = values[n] * z[2 * i + 1];
        angle += count * (own > 0 ? Math.atan2(own * y, 1 - own * values[n] * z[2 * i]) / own : y);
      }
      terms[2 * n + 1] = angle;
      re += Math.exp(log) * Math.cos(angle);
      im += Math.exp(log) * Math.sin(angle);
    }
    const log = top + 0.5 * Math.log(re * re + im * im);
    const angle = Math.atan2(im, re);
    if (Math.abs(log) + Math.abs(angle) < 0.1) this.#addNearZero(rule, repeats);
    else {
      this.re += repeats * log;
      this.im += repeats * angle;
    }
    if (!withGradient) return;
    this.gradient.fill(0, 2 * first, 2 * end);
    for (let n = 0; n < values.length; n++) {
      if (terms[2 * n] + logWeights[n] - top < NEGLIGIBLE) continue;
      const share = repeats * Math.exp(terms[2 * n] + logWeights[n] - log);
      const turn = terms[2 * n + 1] - angle;
      this.#addGradient(first, end, z, values[n], share * Math.cos(turn), share * Math.sin(turn));
    }
  }

  /** The same sum as the mean of exp(K) - 1, which keeps the digits of a tiny cumulant. */
  #addNearZero({ logWeights }: FactorRule, repeats: number): void {
    const terms = this.#terms;
    let re = 0;
    let im = 0;
    for (let n = 0; n < logWeights.length; n++) {
      const weight = Math.exp(logWeights[n]);
      const modulus = Math.exp(logWeights[n] + terms[2 * n]);
      const lessOne = terms[2 * n] < 1 ? weight * Math.expm1(terms[2 * n]) : modulus - weight;
      re += lessOne - 2 * modulus * Math.sin(terms[2 * n + 1] / 2) ** 2;
      im += modulus * Math.sin(terms[2 * n + 1]);
    }
    this.re += repeats * logModulus(-re, im);
    this.im += repeats * Math.atan2(im, 1 + re);
  }

  /** Adds (re + i im) · factor / (1 - v · factor · z) for each source. */
  #addGradient(first: number, end: number, z: Float64Array, factor: number, re: number, im: number): void {
    for (let i = first; i < end; i++) {
      const { variance, repeats } = this.sources[i];
      const x = 1 - variance * factor * z[2 * i];
      const y = variance * factor * z[2 * i + 1];
      const scale = (repeats * factor) / (x * x + y * y);
      this.gradient[2 * i] += scale * (re * x - im * y);
      this.gradient[2 * i + 1] += scale * (re * y + im * x);
    }
  }
}
