import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import { addMultiple } from '../../math/matrix.js';

/** Values at the nodes of a grid: an upper bound, and a lower bound negated, so that both are bounds from above. */
export type Majorants = readonly [Float64Array, Float64Array];

/** The work for one node of both arrays: of a weight, and of two transforms for each binary digit of their size. */
const WEIGHT_WORK = 1.3;
const TRANSFORM_WORK = 5;
/** A convolution by transforms errs by a few roundings of the largest input. Trials found at most 2. */
const TRANSFORM_ROUNDING = 16 * Number.EPSILON;
/** Tilting must not overflow, nor raise the weights, and with them the rounding, by more than a few digits. */
const MAX_LOG_TILT = 500;
const MAX_TILTED_MASS = 1000;

export function majorants(length: number): Majorants {
  return [new Float64Array(length), new Float64Array(length)];
}

/** The spectrum and sum of some weights times exp(decay × shift), those factors, and room for a convolution. */
interface Transformed extends Record<'spectrum' | 'tilts' | 'signal' | 'product', Float64Array> {
  readonly mass: number;
}

function transformed(weights: Float64Array, size: number, decay: number): Transformed {
  const massAt = (tilt: number): number =>
    weights.reduce((sum, weight, k) => sum + Math.abs(weight) * Math.exp(tilt * k), 0);
  let tilt = Math.min(decay, MAX_LOG_TILT / size);
  while (massAt(tilt) > MAX_TILTED_MASS * massAt(0)) tilt /= 2;
  const tilts = new Float64Array(size).map((_, k) => Math.exp(tilt * k));
  const [spectrum, signal, product] = [0, 1, 2].map(() => new Float64Array(2 * size));
  for (let k = 0; k < weights.length; k++) signal[2 * k] = weights[k] * tilts[k];
  fftOfSize(size).transform(spectrum, signal);
  return { spectrum, tilts, mass: massAt(tilt), signal, product };
}

/** Weights that are not negative, convolved with arrays of one length: directly if few, else by overlap and add. */
export class Kernel {
  /** The work of one call of `addTo`. */
  readonly cost: number;
  readonly #shifts: number[] = [];
  /** 0 for the direct sum. */
  readonly #transformSize: number = 0;
  #transformed?: Transformed;

  constructor(
    private readonly weights: Float64Array,
    private readonly length: number,
    /**
     * About how fast the inputs fall from node to node. Transforms undo that, for relative accuracy far out, and are
     * not used where it is unknown.
     */
    private readonly decay: number | undefined,
  ) {
    for (let shift = 0; shift < weights.length; shift++) if (weights[shift] !== 0) this.#shifts.push(shift);
    this.cost = WEIGHT_WORK * this.#shifts.reduce((sum, shift) => sum + Math.max(0, length - shift), 0);
    if (decay === undefined) return;
    for (let size = nextPowerOfTwo(weights.length + 1); size < 2 * (length + weights.length); size *= 2) {
      const cost = TRANSFORM_WORK * size * Math.log2(size) * Math.ceil(length / (size - weights.length + 1));
      if (cost < this.cost) [this.cost, this.#transformSize] = [cost, size];
    }
  }

  /** Adds no less than Σₖ weights[k] × input[j - k] to output[j]. */
  addTo(input: Majorants, output: Majorants): void {
    if (this.#transformSize > 0) this.#addByTransforms(input, output);
    else for (const side of [0, 1]) this.#addDirectly(input[side], output[side]);
  }

  /** Four weights at a time, which halves the loads and stores. */
  #addDirectly(input: Float64Array, output: Float64Array): void {
    const { weights, length } = this;
    const shifts = this.#shifts;
    for (let first = 0; first < shifts.length; first += 4) {
      const together = first + 3 < shifts.length ? Math.min(shifts[first + 3], length) : length;
      for (let i = first; i < Math.min(first + 4, shifts.length); i++) {
        addMultiple(output.subarray(shifts[i], together), weights[shifts[i]], input);
      }
      if (together < length) addFour(input, output, length, weights, shifts, first);
    }
  }

  /** The two sides are the real and imaginary parts of one signal. */
  #addByTransforms(input: Majorants, output: Majorants): void {
    const { weights, length } = this;
    const size = this.#transformSize;
    const fft = fftOfSize(size);
    this.#transformed ??= transformed(weights, size, this.decay ?? 0);
    const { spectrum, tilts, mass, signal, product } = this.#transformed;
    const [[upper, lower], [upperOut, lowerOut]] = [input, output];
    for (let from = 0, block = size - weights.length + 1; from < length; from += block) {
      const count = Math.min(block, length - from);
      let largest = 0;
      for (let j = 0; j < count; j++) {
        signal[2 * j] = upper[from + j] * tilts[j];
        signal[2 * j + 1] = lower[from + j] * tilts[j];
        largest = Math.max(largest, Math.abs(signal[2 * j]) + Math.abs(signal[2 * j + 1]));
      }
      fft.transform(product, signal.fill(0, 2 * count));
      for (let k = 0; k < 2 * size; k += 2) {
        const real = product[k] * spectrum[k] - product[k + 1] * spectrum[k + 1];
        product[k + 1] = product[k] * spectrum[k + 1] + product[k + 1] * spectrum[k];
        product[k] = real;
      }
      fft.inverseTransform(signal, product);
      const rounding = TRANSFORM_ROUNDING * largest * mass;
      for (let j = Math.min(size, length - from) - 1; j >= 0; j--) {
        upperOut[from + j] += (signal[2 * j] + rounding) / tilts[j];
        lowerOut[from + j] += (signal[2 * j + 1] + rounding) / tilts[j];
      }
    }
  }
}

function addFour(
  input: Float64Array,
  output: Float64Array,
  length: number,
  weights: Float64Array,
  shifts: readonly number[],
  first: number,
): void {
  const a = shifts[first];
  const b = shifts[first + 1];
  const c = shifts[first + 2];
  const d = shifts[first + 3];
  const wa = weights[a];
  const wb = weights[b];
  const wc = weights[c];
  const wd = weights[d];
  for (let j = d; j < length; j++) {
    output[j] += wa * input[j - a] + wb * input[j - b] + (wc * input[j - c] + wd * input[j - d]);
  }
}
