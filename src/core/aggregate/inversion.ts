// The tail, the stop-loss and each line's part of the tail, from the transform Φ(s) = E exp(s (S - origin)):
//   ∫ P(S > origin + y) exp(sy) dy = (Φ(s) - 1) / s,
// inverted by the FFT along Re s = tilt (Grübel and Hermesmeier 1999). Amounts are in steps of the lattice here.

import type { WorkBudget } from '../context.js';
import { fftOfSize } from '../math/fft.js';
import { logAbsExpm1, timesExp } from '../math/logarithms.js';
import { minimize } from '../math/minimize.js';
import type { Counts } from './counts.js';
import { FIRST_NODE } from './stencil.js';

/** A total of lattice claims. */
export interface LatticeTotal {
  readonly counts: Counts;
  /** For each source, as `LineClaims.tails` gives them. */
  readonly tails: readonly Float64Array[];
  /** For each source, the probability of a claim that is not on the lattice. Only totals without one count. */
  readonly defects?: readonly number[];
}

export interface Frame {
  /** The node from which amounts are counted. The total is all but never below it. */
  readonly origin: number;
  /** The amount at which the result is to be most accurate. */
  readonly target: number;
  /** The period of the FFT. */
  readonly size: number;
  /** How many lines' parts of the tail are wanted: all or none. */
  readonly lines: number;
}

export interface Tilt {
  readonly tilt: number;
  /** The logarithm of Chernoff's bound on the tail at the target. */
  readonly logBound: number;
  /** A steeper tilt, and log(Φ - 1) there, which bound what wraps around the period. */
  readonly steeper: number;
  readonly logAtSteeper: number;
}

/** Functions of the amount, each times exp(tilt · amount - logScale): the tail, the stop-loss, then the lines' parts. */
export interface Tilted {
  readonly values: Float64Array[];
  /** Limits on the rounding of the first two. */
  readonly noise: readonly [number, number];
  readonly logScale: number;
}

/** The filter exp(-36 (s / π)⁸) is of the stencil's order, and down to rounding at the highest frequency. */
const FILTER = 36 / Math.PI ** 8;
/** Up to this tilt the filter stays that small there. */
export const MAX_SMOOTH_TILT = 0.2;
/** A few roundings, for the FFT and the arithmetic around it. */
const ROUNDING = 1e-15;

/** Σ tails · exp(tilt · node). */
function tiltedSum(tails: Float64Array, tilt: number): number {
  const growth = Math.exp(tilt);
  let sum = 0;
  for (let i = tails.length - 1; i >= -FIRST_NODE; i--) sum = sum * growth + tails[i];
  for (let i = Math.min(tails.length, -FIRST_NODE) - 1; i >= 0; i--) sum += tails[i] * growth ** (i + FIRST_NODE);
  return sum;
}

function realCumulant({ counts, tails, defects }: LatticeTotal, tilt: number, withGradient: boolean = false): number {
  const z = (i: number): number =>
    (tilt === 0 ? 0 : Math.expm1(tilt) * tiltedSum(tails[i], tilt)) - (defects?.[i] ?? 0);
  return counts.real(({ claims }, i) => claims * z(i), withGradient);
}

/**
 * The saddle point of the target, where rounding matters least, or as much less as keeps what wraps around the period
 * below `aliasing` times the tail. Claims are capped, so that heavy tails have a saddle point too.
 */
export function chooseTilt(
  total: LatticeTotal,
  { origin, target, size }: Frame,
  maxTilt: number,
  aliasing: number,
  work: WorkBudget,
): Tilt {
  const cost = total.counts.cost + total.tails.reduce((sum, { length }) => sum + 100 + 2 * length, 0);
  const logLessOne = (tilt: number): number => {
    work.spend(cost);
    return logAbsExpm1(realCumulant(total, tilt) - tilt * origin);
  };
  const chernoff = (amount: number): { at: number; value: number } => {
    const bound = (log: number): number => logLessOne(Math.exp(log)) - logAbsExpm1(Math.exp(log) * amount);
    let [low, high] = [Math.log(0.01 / size), Math.log(maxTilt)];
    while (low > -80 && !(bound(low) < Infinity)) [low, high] = [low - 5, low];
    // Next to the singularity of a gamma factor the bound changes by exp(tilt · amount) times the error of the logarithm.
    return minimize(bound, low, high, 5e-4);
  };
  const [near, far] = [chernoff(target), chernoff(target + size)];
  const steeper = Math.exp(far.at);
  const wanted = Math.min(Math.exp(near.at), (Math.log(aliasing) + Math.min(0, near.value) - far.value) / size);
  // The transform of the tail is 0 / 0 without a tilt.
  const tilt = Math.abs(wanted) >= 1 / size ? Math.min(wanted, steeper - 1 / size) || -1 / size : -1 / size;
  return {
    tilt: Math.abs(tilt) < 0.5 / size ? -1 / size : tilt,
    logBound: Math.min(0, near.value),
    steeper,
    logAtSteeper: logLessOne(steeper),
  };
}

/** Transforms less their values at 0, over exp(logScale): of the total, then of each line's claims times the total. */
export class Spectrum {
  readonly values: Float64Array[];
  readonly noise: Float64Array;
  /** The mean of the total less the origin, over exp(logScale). */
  mean: number;

  constructor(
    total: LatticeTotal,
    private readonly frame: Frame,
    private readonly tilt: number,
    readonly logScale: number = Math.max(0, realCumulant(total, tilt) - tilt * frame.origin),
  ) {
    const { counts, tails, defects } = total;
    const { sources, gradient } = counts;
    const { origin, size, lines } = frame;
    const atTilt = realCumulant(total, tilt);
    const logMass = defects ? realCumulant(total, 0, true) : 0 * realCumulant(total, 0, true);
    const mass = Math.exp(logMass - logScale);
    const lineMeans = new Float64Array(lines);
    this.mean = -origin * mass;
    sources.forEach(({ claims, line }, i) => {
      const mean = mass > 0 ? mass * gradient[2 * i] * claims * tiltedSum(tails[i], 0) : 0;
      this.mean += mean;
      if (lines > 0) lineMeans[line] += mean;
    });
    const transforms = tails.map((each) => transform(each, tilt, size));
    const sizeBiased = lines > 0 ? tails.map((each) => transform(timesNode(each), tilt, size)) : [];
    this.values = Array.from({ length: 1 + lines }, () => new Float64Array(size + 2));
    this.noise = new Float64Array(size / 2 + 1);
    const z = new Float64Array(2 * sources.length);
    const sensitivity = Math.abs((atTilt - logMass) / Math.expm1(tilt)) + origin || 0;
    const [growth, growthLessOne] = [Math.exp(tilt), Math.expm1(tilt)];
    const whole = this.values[0];
    for (let k = 0; k <= size / 2; k++) {
      const half = (Math.PI * k) / size;
      const stepRe = growthLessOne - 2 * growth * Math.sin(half) ** 2;
      const stepIm = -growth * Math.sin(2 * half);
      for (let i = 0; i < sources.length; i++) {
        const re = transforms[i][2 * k];
        const im = transforms[i][2 * k + 1];
        z[2 * i] = sources[i].claims * (stepRe * re - stepIm * im - (defects ? defects[i] : 0));
        z[2 * i + 1] = sources[i].claims * (stepRe * im + stepIm * re);
      }
      counts.evaluate(z, lines > 0, atTilt - 45);
      const exponent = counts.re - tilt * origin;
      const modulus = Math.exp(exponent - logScale);
      const angle = modulus > 0 ? counts.im + (2 * Math.PI * ((k * (origin % size)) % size)) / size : 0;
      const sine = Math.sin(angle);
      const versine = 2 * Math.sin(angle / 2) ** 2;
      const lessOne = exponent - logMass < 1 ? mass * Math.expm1(exponent - logMass) : modulus - mass;
      whole[2 * k] = lessOne - modulus * versine;
      whole[2 * k + 1] = modulus * sine;
      const amplified = (Math.abs(stepRe) + Math.abs(stepIm)) * sensitivity + Math.min(1e3, -logMass);
      this.noise[k] = ROUNDING * (Math.abs(whole[2 * k]) + Math.abs(whole[2 * k + 1]) + modulus * amplified);
      for (let line = 0; line < lines; line++) this.values[1 + line][2 * k] = -lineMeans[line];
      if (lines === 0 || modulus === 0) continue;
      for (let i = 0; i < sources.length; i++) {
        const [part, biased] = [this.values[1 + sources[i].line], sizeBiased[i]];
        const re = gradient[2 * i] * biased[2 * k] - gradient[2 * i + 1] * biased[2 * k + 1];
        const im = gradient[2 * i] * biased[2 * k + 1] + gradient[2 * i + 1] * biased[2 * k];
        part[2 * k] += sources[i].claims * modulus * (re * (1 - versine) - im * sine);
        part[2 * k + 1] += sources[i].claims * modulus * (re * sine + im * (1 - versine));
      }
    }
  }

  /** Takes out a part that has the same tilt and scale. */
  subtract(part: Spectrum): void {
    this.values.forEach((values, index) => {
      for (let k = 0; k < values.length; k++) values[k] -= part.values[index][k];
    });
    for (let k = 0; k < this.noise.length; k++) this.noise[k] += part.noise[k];
    this.mean -= part.mean;
  }

  /** As a law on the lattice, or as samples of a law with a density. */
  invert(isSmooth: boolean): Tilted {
    const { tilt, mean } = this;
    const { size } = this.frame;
    const spectra = [0, ...this.values].map(() => new Float64Array(size + 2));
    const noise: [number, number] = [0, 0];
    const [growth, growthLessOne] = [Math.exp(tilt), Math.expm1(tilt)];
    for (let k = 0; k <= size / 2; k++) {
      const angle = (2 * Math.PI * k) / size;
      // The divisor is s, or exp(s) - 1 on the lattice.
      const x = isSmooth ? tilt : growthLessOne - 2 * growth * Math.sin(angle / 2) ** 2;
      const y = isSmooth ? -angle : -growth * Math.sin(angle);
      const norm = x * x + y * y;
      let filterRe = 1;
      let filterIm = 0;
      if (isSmooth) {
        const fourthRe = (x * x - y * y) ** 2 - 4 * x * x * y * y;
        const fourthIm = 4 * x * y * (x * x - y * y);
        const modulus = Math.exp(-FILTER * (fourthRe * fourthRe - fourthIm * fourthIm));
        filterRe = modulus * Math.cos(2 * FILTER * fourthRe * fourthIm);
        filterIm = -modulus * Math.sin(2 * FILTER * fourthRe * fourthIm);
      }
      const overRe = (filterRe * x + filterIm * y) / norm;
      const overIm = (filterIm * x - filterRe * y) / norm;
      for (let index = 0; index < this.values.length; index++) {
        const from = this.values[index];
        const to = spectra[index === 0 ? 0 : index + 1];
        to[2 * k] = from[2 * k] * overRe - from[2 * k + 1] * overIm;
        to[2 * k + 1] = from[2 * k] * overIm + from[2 * k + 1] * overRe;
      }
      const re = spectra[0][2 * k] - mean * filterRe;
      const im = spectra[0][2 * k + 1] - mean * filterIm;
      spectra[1][2 * k] = (re * x + im * y) / norm + (isSmooth ? 0 : spectra[0][2 * k]);
      spectra[1][2 * k + 1] = (im * x - re * y) / norm + (isSmooth ? 0 : spectra[0][2 * k + 1]);
      const over = 1 / Math.sqrt(norm);
      noise[0] += (2 * this.noise[k] * over) / size;
      noise[1] += (2 * (this.noise[k] * (1 + over) + ROUNDING * Math.abs(mean)) * over) / size;
    }
    return { values: inverseTransforms(spectra, size), noise, logScale: this.logScale };
  }
}

/** The work of a spectrum and its inversion. */
export function inversionWork(counts: Counts, { size, lines }: Pick<Frame, 'size' | 'lines'>): number {
  const transforms = counts.sources.length * (lines > 0 ? 2 : 1) + 2 + lines;
  return size * (transforms * (15 + 2 * Math.log2(size)) + 150 + counts.cost / 2);
}

/** Each node times its probability, from the tails. */
function timesNode(tails: Float64Array): Float64Array {
  const weighted = new Float64Array(tails.length + 1);
  for (let i = 0; i <= tails.length; i++) {
    weighted[i] = (i + FIRST_NODE) * ((i > 0 ? tails[i - 1] : 0) - (i < tails.length ? tails[i] : 0));
  }
  return weighted;
}

/** Σ values · exp((tilt - iω) · node), at the frequencies up to half the size. */
export function transform(values: Float64Array, tilt: number, size: number): Float64Array {
  const [tilted, output] = [new Float64Array(size), new Float64Array(2 * size)];
  for (let i = 0; i < values.length; i++) {
    const node = i + FIRST_NODE;
    if (values[i] !== 0) tilted[node & (size - 1)] += Math.sign(values[i]) * timesExp(Math.abs(values[i]), tilt * node);
  }
  fftOfSize(size).realTransform(output, tilted);
  return output.slice(0, size + 2);
}

/** The functions are real, so two share a transform. */
function inverseTransforms(spectra: readonly Float64Array[], size: number): Float64Array[] {
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const largest = (values: Float64Array): number =>
    Math.abs(values[0]) + Math.abs(values[2]) + Math.abs(values[3]) || 1;
  const functions: Float64Array[] = [];
  for (let index = 0; index < spectra.length; index += 2) {
    const [a, b] = [spectra[index], spectra[index + 1] ?? spectra[index]];
    // The larger one's rounding must not swamp the smaller.
    const [aScale, bScale] = [largest(a), largest(b)];
    for (let k = 0; k <= size / 2; k++) {
      const isReal = k === 0 || k === size / 2;
      const aIm = isReal ? 0 : a[2 * k + 1] / aScale;
      const bIm = isReal ? 0 : b[2 * k + 1] / bScale;
      const mirror = 2 * ((size - k) % size);
      input[2 * k] = a[2 * k] / aScale - bIm;
      input[2 * k + 1] = aIm + b[2 * k] / bScale;
      input[mirror] = a[2 * k] / aScale + bIm;
      input[mirror + 1] = b[2 * k] / bScale - aIm;
    }
    fftOfSize(size).inverseTransform(output, input);
    const [first, second] = [new Float64Array(size), new Float64Array(size)];
    for (let j = 0; j < size; j++) {
      first[j] = output[2 * j] * aScale;
      second[j] = output[2 * j + 1] * bScale;
    }
    functions.push(first, second);
  }
  return functions.slice(0, spectra.length);
}
