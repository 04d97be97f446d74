import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import { gaussLegendre } from '../../math/quadrature.js';
import { gaussProjection } from '../legendre.js';

/** Terms of the polynomials in time. */
export const TIME_TERMS = 12;
/** What wraps around the transform's period is damped by the exponential of this. */
export const DAMPING = 27;
const NEGLIGIBLE_EXPONENT = -45;

export function transformSize(latticeSize: number): number {
  return nextPowerOfTwo(3 * latticeSize);
}

/**
 * The total S of lattice claims after a time, by the Fourier transform. Time is counted in expected claims.
 * Probabilities are tilted, P(S = j) exp(tilt · j - growth · time), so that those near the tilted mean are large
 * beside the transform's rounding.
 */
export class AggregateClaims {
  readonly tilt: number;
  /** E exp(tilt · X) - 1. */
  readonly growth: number;
  readonly #size: number;
  /** log E z^S per unit of time, less `growth`, at the frequencies up to half the size. */
  readonly #exponents: Float64Array;
  readonly #spectrum: Float64Array;
  readonly #output: Float64Array;

  constructor(tails: Float64Array, wantedTilt: number) {
    const size = transformSize(tails.length);
    const damped = wantedTilt - DAMPING / size;
    // The tail's transform is 0 / 0 without a tilt.
    this.tilt = Math.abs(damped) < 1 / size ? -1 / size : damped;
    this.#size = size;
    this.#spectrum = new Float64Array(2 * size);
    this.#output = new Float64Array(2 * size);
    const tilted = new Float64Array(size);
    tails.forEach((tail, j) => {
      if (tail !== 0) tilted[j] = Math.sign(tail) * Math.exp(Math.log(Math.abs(tail)) + this.tilt * j);
    });
    fftOfSize(size).realTransform(this.#output, tilted);
    this.growth = Math.expm1(this.tilt) * this.#output[0];
    this.#exponents = new Float64Array(size + 2);
    for (let k = 0; k <= size / 2; k++) {
      const [re, im] = this.#zMinusOne(k);
      this.#exponents[2 * k] = re * this.#output[2 * k] - im * this.#output[2 * k + 1] - this.growth;
      this.#exponents[2 * k + 1] = re * this.#output[2 * k + 1] + im * this.#output[2 * k];
    }
  }

  /** The work of one inverse transform, with its spectrum. */
  static transformWork(latticeSize: number): number {
    const size = transformSize(latticeSize);
    return size * (30 + 2.2 * Math.log2(size));
  }

  /**
   * The tilted P(S = j) for j from `first` to `last`, as polynomials in time between `from` and `to`:
   * `TIME_TERMS` Legendre coefficients for each j.
   */
  polynomials(from: number, to: number, first: number, last: number): Float64Array {
    const { nodes } = gaussLegendre(TIME_TERMS);
    const projection = gaussProjection(TIME_TERMS);
    const coefficients = new Float64Array((last - first + 1) * TIME_TERMS);
    const [spectrum, output] = [this.#spectrum, this.#output];
    // Each law is real, so two share a transform.
    for (let node = 0; node < TIME_TERMS; node += 2) {
      spectrum.fill(0);
      this.#addLaw(from + (to - from) * nodes[node], 0);
      this.#addLaw(from + (to - from) * nodes[node + 1], 1);
      fftOfSize(this.#size).inverseTransform(output, spectrum);
      for (let j = first, at = 0; j <= last; j++) {
        for (let m = node * TIME_TERMS; m < (node + 1) * TIME_TERMS; m++) {
          coefficients[at++] += projection[m] * output[2 * j] + projection[m + TIME_TERMS] * output[2 * j + 1];
        }
      }
    }
    return coefficients;
  }

  /** P(S > j) as a function of j, good until the next call of any method. */
  tail(time: number): (j: number) => number {
    const [spectrum, output, size] = [this.#spectrum, this.#output, this.#size];
    const logScale = time * Math.max(0, this.growth);
    for (let k = 0; k <= size / 2; k++) {
      const [exponent, angle] = [time * (this.#exponents[2 * k] + this.growth), time * this.#exponents[2 * k + 1]];
      const modulus = Math.exp(exponent - logScale);
      const lessOne = exponent < 1 ? Math.expm1(exponent) * Math.exp(-logScale) : modulus - Math.exp(-logScale);
      const [re, im] = [lessOne - 2 * modulus * Math.sin(angle / 2) ** 2, modulus * Math.sin(angle)];
      const [overRe, overIm] = this.#zMinusOne(k);
      const norm = overRe * overRe + overIm * overIm;
      const mirror = (size - k) % size;
      spectrum[2 * k] = spectrum[2 * mirror] = (re * overRe + im * overIm) / norm;
      spectrum[2 * k + 1] = (im * overRe - re * overIm) / norm;
      spectrum[2 * mirror + 1] = -spectrum[2 * k + 1];
    }
    fftOfSize(size).inverseTransform(output, spectrum);
    return (j) => output[2 * j] * Math.exp(logScale - this.tilt * j);
  }

  #zMinusOne(k: number): [number, number] {
    const [modulus, half] = [Math.exp(this.tilt), (Math.PI * k) / this.#size];
    return [Math.expm1(this.tilt) - 2 * modulus * Math.sin(half) ** 2, -modulus * Math.sin(2 * half)];
  }

  /** Adds the spectrum of the law at `time`, so that it comes out as the real part (0) or the imaginary one (1). */
  #addLaw(time: number, part: 0 | 1): void {
    const [spectrum, exponents, size] = [this.#spectrum, this.#exponents, this.#size];
    for (let k = 0; k <= size / 2; k++) {
      if (time * exponents[2 * k] < NEGLIGIBLE_EXPONENT) continue;
      const modulus = Math.exp(time * exponents[2 * k]);
      const re = modulus * Math.cos(time * exponents[2 * k + 1]);
      const im = modulus * Math.sin(time * exponents[2 * k + 1]);
      spectrum[2 * k] += part ? -im : re;
      spectrum[2 * k + 1] += part ? re : im;
      if (k === 0 || k === size / 2) continue;
      spectrum[2 * (size - k)] += part ? im : re;
      spectrum[2 * (size - k) + 1] += part ? re : -im;
    }
  }
}
