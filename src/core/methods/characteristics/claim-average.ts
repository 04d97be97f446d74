import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';

/** E ψ(max(0, i - X)) for claims on a lattice: term by term where they take few values, else by Fourier transform. */
export class ClaimAverage {
  /** The work of one average over the whole lattice. */
  readonly work: number;
  /** Its rounding error, as a share of the largest ψ. A sum term by term keeps each value's own accuracy. */
  readonly rounding: number;
  readonly #masses: Float64Array;
  readonly #sizes: number[] = [];
  #transform: { signal: Float64Array; claims: Float64Array; spectrum: Float64Array; out: Float64Array } | undefined;

  constructor(private readonly tails: Float64Array) {
    this.#masses = tails.map((tail, j) => (j === 0 ? 1 : tails[j - 1]) - tail);
    for (const [j, mass] of this.#masses.entries()) if (mass !== 0) this.#sizes.push(j);
    const size = nextPowerOfTwo(2 * tails.length);
    const direct = 1.5 * this.#sizes.reduce((sum, j) => sum + tails.length - j, tails.length);
    const transformed = 3.5 * size * Math.log2(size);
    this.work = Math.min(direct, transformed);
    this.rounding = direct <= transformed ? 0 : 2e-15;
  }

  /** Fills the first `count` entries of `out`. */
  apply(psi: Float64Array, out: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) out[i] = psi[0] * this.tails[i];
    if (this.rounding > 0) {
      this.#addTransformed(psi, out, count);
      return;
    }
    for (const j of this.#sizes) {
      const mass = this.#masses[j];
      for (let i = j; i < count; i++) out[i] += mass * psi[i - j];
    }
  }

  #addTransformed(psi: Float64Array, out: Float64Array, count: number): void {
    const size = nextPowerOfTwo(2 * this.tails.length);
    const fft = fftOfSize(size);
    if (!this.#transform) {
      const [claims, spectrum, out] = [0, 1, 2].map(() => new Float64Array(2 * size));
      this.#transform = { signal: new Float64Array(size), claims, spectrum, out };
      this.#transform.signal.set(this.#masses);
      fft.realTransform(claims, this.#transform.signal);
    }
    const { signal, claims, spectrum, out: product } = this.#transform;
    signal.fill(0).set(psi.subarray(0, count));
    fft.realTransform(spectrum, signal);
    for (let k = 0; k <= size; k += 2) {
      const re = spectrum[k] * claims[k] - spectrum[k + 1] * claims[k + 1];
      spectrum[k + 1] = spectrum[k] * claims[k + 1] + spectrum[k + 1] * claims[k];
      spectrum[k] = re;
    }
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(product, spectrum);
    for (let i = 0; i < count; i++) out[i] += product[2 * i];
  }
}
