import { tableExp } from './table-exp.js';

/** A stream of random numbers. */
export interface Random {
  /** 32 random bits, as a signed integer. */
  word(): number;
  /** The next words, several times as fast as one by one. */
  fill(words: Int32Array): void;
  /** Uniform on (0, 1), ends excluded, with 52 random bits. */
  uniform(): number;
  /** Exponential with mean 1. */
  exponential(): number;
  /** Normal with mean 0 and variance 1. */
  normal(): number;
}

const LAYERS = 256;

/** Layers of equal area under a falling density (Marsaglia and Tsang 2000). Layer 0 holds the tail. */
interface Ziggurat {
  readonly widths: Float64Array;
  readonly heights: Float64Array;
}

function buildZiggurat(
  density: (x: number) => number,
  inverse: (y: number) => number,
  tailStart: number,
  layerArea: number,
): Ziggurat {
  const widths = new Float64Array(LAYERS + 1);
  widths[0] = layerArea / density(tailStart);
  widths[1] = tailStart;
  for (let i = 2; i < LAYERS; i++) widths[i] = inverse(density(widths[i - 1]) + layerArea / widths[i - 1]);
  return { widths, heights: widths.map(density) };
}

const { widths: EXPONENTIAL_WIDTHS, heights: EXPONENTIAL_HEIGHTS } = buildZiggurat(
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
  7.69711747013105,
  0.003949659822581557,
);

const { widths: NORMAL_WIDTHS, heights: NORMAL_HEIGHTS } = buildZiggurat(
  (x) => Math.exp((-x * x) / 2),
  (y) => Math.sqrt(-2 * Math.log(y)),
  3.654152885361009,
  0.004928673233974655,
);

/** A one-to-one scramble of 32 bits: the last step of MurmurHash3. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** xoshiro128** (Blackman and Vigna 2021). It is the only class behind `Random`, so that calls to it are inlined. */
class Xoshiro implements Random {
  private a = 0;
  private b = 0;
  private c = 0;
  private d = 0;

  constructor(seed: number, stream: number) {
    const words = Int32Array.of(seed, Math.floor(seed / 2 ** 32), stream, Math.floor(stream / 2 ** 32));
    // Each step can be undone, so no two pairs of seed and stream start from one state.
    for (let step = 0; step < 16; step++) {
      words[step & 3] ^= scramble(words[(step + 3) & 3] + Math.imul(step + 1, 0x9e3779b9));
    }
    if (words.every((word) => word === 0)) words[0] = 1;
    [this.a, this.b, this.c, this.d] = words;
  }

  word(): number {
    const { a, b } = this;
    const c = this.c ^ a;
    const d = this.d ^ b;
    this.a = a ^ d;
    this.b = b ^ c;
    this.c = c ^ (b << 9);
    this.d = (d << 11) | (d >>> 21);
    const product = Math.imul(b, 5);
    return Math.imul((product << 7) | (product >>> 25), 9);
  }

  fill(words: Int32Array): void {
    // The step of `word`, with the state in registers.
    let a = this.a | 0;
    let b = this.b | 0;
    let c = this.c | 0;
    let d = this.d | 0;
    for (let i = 0; i < words.length; i++) {
      const product = Math.imul(b, 5);
      words[i] = Math.imul((product << 7) | (product >>> 25), 9);
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      a ^= d;
      b ^= c;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
  }

  uniform(): number {
    return ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6) + 0.5) * 2 ** -52;
  }

  exponential(): number {
    const bits = this.word();
    const layer = bits & 255;
    const x = ((bits >>> 8) * 2 ** 28 + (this.word() >>> 4) + 0.5) * 2 ** -52 * EXPONENTIAL_WIDTHS[layer];
    // Without the plus, V8 would put the result of either branch on the heap.
    return x < EXPONENTIAL_WIDTHS[layer + 1] ? x : +this.exponentialAtEdge(layer, x);
  }

  private exponentialAtEdge(layer: number, x: number): number {
    if (layer === 0) return EXPONENTIAL_WIDTHS[1] + this.exponential();
    const floor = EXPONENTIAL_HEIGHTS[layer];
    const height = floor + this.uniform() * (EXPONENTIAL_HEIGHTS[layer + 1] - floor);
    return height < tableExp(-x) ? x : this.exponential();
  }

  normal(): number {
    const bits = this.word();
    const layer = bits & 255;
    const x = ((bits >> 8) * 2 ** 28 + (this.word() >>> 4) + 0.5) * 2 ** -51 * NORMAL_WIDTHS[layer];
    return Math.abs(x) < NORMAL_WIDTHS[layer + 1] ? x : +this.normalAtEdge(layer, x);
  }

  private normalAtEdge(layer: number, x: number): number {
    if (layer === 0) {
      const start = NORMAL_WIDTHS[1];
      for (;;) {
        const excess = this.exponential() / start;
        if (2 * this.exponential() > excess * excess) return Math.sign(x) * (start + excess);
      }
    }
    const floor = NORMAL_HEIGHTS[layer];
    const height = floor + this.uniform() * (NORMAL_HEIGHTS[layer + 1] - floor);
    return height < tableExp((-x * x) / 2) ? x : this.normal();
  }
}

/** The stream with this number under this seed. Both are whole numbers of up to 53 bits. */
export function createRandom(seed: number, stream: number = 0): Random {
  return new Xoshiro(seed, stream);
}
