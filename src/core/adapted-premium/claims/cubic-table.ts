const ONE = new Float64Array(1);
const FLOAT = new Float64Array(1);
const WORDS = new Uint32Array(FLOAT.buffer);
const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0];

/** An octave has 2³ cells, and where those do not fit 2⁷, then 2¹¹. The high word's bits from a shift on tell which. */
const [OCTAVE_SHIFT, COARSEST_SHIFT, FINER_BY, FINEST_SHIFT] = [20, 17, 4, 9];
const [START, SCALE, COEFFICIENTS, FIELDS] = [0, 1, 2, 6];
/** A cell's state is one of these, or 0 while it is unseen, or the number of its first part. */
const [FITTED, UNFIT] = [-1, -2];
/** Chebyshev points on [0, 1]. */
const NODES = [1, 3, 5, 7].map((i) => Math.sin((i * Math.PI) / 16) ** 2);
const [NODE_0, NODE_1, NODE_2] = NODES;

export interface TableOptions {
  readonly absoluteError: number;
  readonly relativeError: number;
  /** Whether finer cells are worth fitting: so they are for a table that is read millions of times. */
  readonly refines?: boolean;
  /** Whether the function may be smooth between two points, given its values there. */
  readonly mayBeSmooth?: (from: number, to: number, first: number, last: number) => boolean;
}

/**
 * A slow function at the speed that an inner loop needs: cubics on eighths of octaves, fitted when first
 * used. Where a cubic misses the function at either end of its cell, finer cells are tried, and at last the function itself is called.
 */
export class CubicTable {
  /** The number of each octave's first cell. Octaves not yet opened share the first cells, which stay unseen. */
  private readonly octaves = new Int32Array(4096);
  private states = new Int32Array(256);
  private cubics = new Float64Array(256 * FIELDS);
  private count = 8;

  constructor(
    private readonly f: (x: number) => number,
    private readonly options: TableOptions,
  ) {}

  at(x: number): number {
    ONE[0] = x;
    this.replaceEach(ONE, 1);
    return ONE[0];
  }

  /** Replaces each of the first `length` arguments by the function's value. */
  replaceEach(values: Float64Array, length: number): void {
    for (let i = 0; i < length; i++) {
      const x = values[i];
      FLOAT[0] = x;
      const word = WORDS[HIGH_WORD];
      const { states, cubics } = this;
      let shift = COARSEST_SHIFT;
      let cell = this.octaves[word >>> OCTAVE_SHIFT] + ((word >>> shift) & 7);
      while (states[cell] > 0) {
        shift -= FINER_BY;
        cell = states[cell] + ((word >>> shift) & 15);
      }
      if (states[cell] === FITTED) {
        const at = cell * FIELDS;
        const t = (x - cubics[at + START]) * cubics[at + SCALE];
        const c = at + COEFFICIENTS;
        values[i] =
          cubics[c] + (t - NODE_0) * (cubics[c + 1] + (t - NODE_1) * (cubics[c + 2] + (t - NODE_2) * cubics[c + 3]));
      } else values[i] = this.slowly(x, word, cell, shift);
    }
  }

  private slowly(x: number, word: number, cell: number, shift: number): number {
    if (this.states[cell] === UNFIT || !(Math.abs(x) > 1e-300 && Math.abs(x) < 1e300)) return this.f(x);
    const octave = word >>> OCTAVE_SHIFT;
    if (this.octaves[octave] === 0) {
      this.octaves[octave] = this.addCells(8);
      return this.at(x);
    }
    const width = Math.sign(x) * 2 ** ((octave & 2047) - 1023 + shift - OCTAVE_SHIFT);
    const start = width * Math.floor(x / width);
    const coefficients = this.fit(start, width);
    if (coefficients) this.cubics.set([start, 1 / width, ...coefficients], cell * FIELDS);
    const state = coefficients ? FITTED : this.options.refines && shift > FINEST_SHIFT ? this.addCells(16) : UNFIT;
    this.states[cell] = state;
    return this.at(x);
  }

  /** Returns the number of the first. */
  private addCells(count: number): number {
    const { states, cubics } = this;
    if (this.count + count > states.length) {
      this.states = new Int32Array(2 * states.length);
      this.cubics = new Float64Array(2 * cubics.length);
      this.states.set(states);
      this.cubics.set(cubics);
    }
    this.count += count;
    return this.count - count;
  }

  /** Newton's divided differences, if they fit. */
  private fit(start: number, width: number): number[] | undefined {
    const { absoluteError, relativeError, mayBeSmooth } = this.options;
    const ends = [this.f(start), this.f(start + width)];
    if (ends[0] === -Infinity && ends[1] === -Infinity) return [-Infinity, 0, 0, 0];
    if (mayBeSmooth && !mayBeSmooth(start, start + width, ends[0], ends[1])) return undefined;
    const c = NODES.map((t) => this.f(start + width * t));
    for (let order = 1; order < 4; order++) {
      for (let i = 3; i >= order; i--) c[i] = (c[i] - c[i - 1]) / (NODES[i] - NODES[i - order]);
    }
    const fits = ends.every((value, t) => {
      const cubic = c[0] + (t - NODE_0) * (c[1] + (t - NODE_1) * (c[2] + (t - NODE_2) * c[3]));
      return Number.isFinite(value) && Math.abs(cubic - value) <= absoluteError + relativeError * Math.abs(value);
    });
    return fits ? c : undefined;
  }
}
