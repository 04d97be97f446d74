import { gaussProjection } from '../../fem/legendre.js';
import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import { gaussLegendre } from '../../math/quadrature.js';

/** Terms of the polynomials in time. */
export const TIME_TERMS = 12;
/** What wraps around the transform's period is damped by the exponential of this. */
export const DAMPING = 27;
/** 3e-20: below the rounding of any sum that it is left out of. */
const NEGLIGIBLE_EXPONENT = -45;

/** Tilted claims for each one expected: the mean and the variance that they add to the total, and the largest. */
interface TiltedClaims {
  readonly mean: number;
  readonly variance: number;
  readonly largest: number;
}

function transformSize(latticeSize: number): number {
  return nextPowerOfTwo(3 * latticeSize);
}

function tiltedClaims(tails: Float64Array, tilt: number): TiltedClaims {
  const largest = tails.findLastIndex((tail) => tail !== 0) + 1;
  let [mean, variance] = [0, 0];
  for (let j = 1; j <= largest; j++) {
    const mass = tails[j - 1] - (j < largest ? tails[j] : 0);
    const tilted = Math.exp(Math.log(Math.abs(mass)) + tilt * j);
    mean += j * Math.sign(mass) * tilted;
    variance += j * j * tilted;
  }
  return { mean, variance, largest };
}

/**
 * Where all but a negligible part of the tilted total lies between two times, by Bernstein's inequality, and the size
 * of a transform in which that range does not overlap itself. After many claims it is far below the full size.
 */
function likelyTotals(
  { mean, variance, largest }: TiltedClaims,
  from: number,
  to: number,
  fullSize: number,
): { lowest: number; highest: number; size: number } {
  const spread = Math.sqrt(-2 * NEGLIGIBLE_EXPONENT * variance * to) - (2 / 3) * NEGLIGIBLE_EXPONENT * largest;
  const [lowest, highest] = [Math.max(0, Math.floor(mean * from - spread)), Math.ceil(mean * to + spread)];
  const size = nextPowerOfTwo(highest - lowest + 1);
  return size < fullSize ? { lowest, highest, size } : { lowest: lowest || 0, highest: Infinity, size: fullSize };
}

/** The work of the polynomials between these edges in time, and of so many tails. */
export function aggregateWork(tails: Float64Array, tilt: number, edges: readonly number[], tailCount: number): number {
  const [claims, fullSize] = [tiltedClaims(tails, tilt), transformSize(tails.length)];
  const transformWork = (size: number): number => size * (30 + 2.2 * Math.log2(size));
  return edges.reduce(
    (sum, to, i) =>
      sum + (i && (TIME_TERMS / 2 + 0.5) * transformWork(likelyTotals(claims, edges[i - 1], to, fullSize).size)),
    2 * (tailCount + 1) * transformWork(fullSize),
  );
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
  readonly #claims: TiltedClaims;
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
    this.#claims = tiltedClaims(tails, this.tilt);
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

  /**
   * The tilted P(S = j) for j from `first` to `last`, as polynomials in time between `from` and `to`:
   * `TIME_TERMS` Legendre coefficients for each j.
   */
  polynomials(from: number, to: number, first: number, last: number): Float64Array {
    const { nodes } = gaussLegendre(TIME_TERMS);
    const projection = gaussProjection(TIME_TERMS);
    const coefficients = new Float64Array((last - first + 1) * TIME_TERMS);
    const { lowest, highest, size } = likelyTotals(this.#claims, from, to, this.#size);
    const [spectrum, output] = [this.#spectrum.subarray(0, 2 * size), this.#output.subarray(0, 2 * size)];
    // Each law is real, so two share a transform.
    for (let node = 0; node < TIME_TERMS; node += 2) {
      spectrum.fill(0);
      this.#addLaw(from + (to - from) * nodes[node], 0, size);
      this.#addLaw(from + (to - from) * nodes[node + 1], 1, size);
      fftOfSize(size).inverseTransform(output, spectrum);
      for (let j = Math.max(first, lowest); j <= Math.min(last, highest); j++) {
        const [even, odd] = [output[2 * (j % size)], output[2 * (j % size) + 1]];
        for (let m = node * TIME_TERMS, at = (j - first) * TIME_TERMS; m < (node + 1) * TIME_TERMS; m++) {
          coefficients[at++] += projection[m] * even + projection[m + TIME_TERMS] * odd;
        }
      }
    }
    return coefficients;
  }

  /** The least total that is not negligible between these times. */
  lowestBetween(from: number, to: number): number {
    return likelyTotals(this.#claims, from, to, this.#size).lowest;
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
  #addLaw(time: number, part: 0 | 1, size: number): void {
    const [spectrum, exponents, stride] = [this.#spectrum, this.#exponents, (2 * this.#size) / size];
    for (let k = 0; k <= size / 2; k++) {
      if (time * exponents[stride * k] < NEGLIGIBLE_EXPONENT) continue;
      const modulus = Math.exp(time * exponents[stride * k]);
      const re = modulus * Math.cos(time * exponents[stride * k + 1]);
      const im = modulus * Math.sin(time * exponents[stride * k + 1]);
      spectrum[2 * k] += part ? -im : re;
      spectrum[2 * k + 1] += part ? re : im;
      if (k === 0 || k === size / 2) continue;
      spectrum[2 * (size - k)] += part ? im : re;
      spectrum[2 * (size - k) + 1] += part ? re : -im;
    }
  }
}
