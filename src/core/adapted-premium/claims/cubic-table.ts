const FLOAT = new Float64Array(1);
const WORDS = new Uint32Array(FLOAT.buffer);
const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0];

/** An octave has 2³ cells, and where those do not fit 2⁷, then 2¹¹. */
const [COARSEST, FINER_BY, FINEST] = [3, 4, 11];
const [STATE, START, SCALE, COEFFICIENTS, FIELDS] = [0, 1, 2, 3, 7];
const [UNSEEN, FITTED, UNFIT] = [0, 1, 2];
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
 * A slow function on (0, ∞) at the speed that an inner loop needs: cubics on eighths of octaves, fitted when first
 * used. Where a cubic misses the function at either end of its cell, finer cells are tried, and at last the function itself is called.
 */
export class CubicTable {
  private readonly octaves: (Float64Array | undefined)[] = new Array(2048).fill(undefined);
  private readonly mask: number;
  private finer?: CubicTable;

  constructor(
    private readonly f: (x: number) => number,
    private readonly options: TableOptions,
    private readonly bits: number = COARSEST,
  ) {
    this.mask = 2 ** bits - 1;
  }

  at(x: number): number {
    FLOAT[0] = x;
    const word = WORDS[HIGH_WORD];
    const cells = this.octaves[word >>> 20];
    const at = ((word >>> (20 - this.bits)) & this.mask) * FIELDS;
    if (cells === undefined || cells[at + STATE] !== FITTED) return this.slowly(x, word >>> 20, at);
    const t = (x - cells[at + START]) * cells[at + SCALE];
    const c = at + COEFFICIENTS;
    return cells[c] + (t - NODE_0) * (cells[c + 1] + (t - NODE_1) * (cells[c + 2] + (t - NODE_2) * cells[c + 3]));
  }

  private slowly(x: number, octave: number, at: number): number {
    if (!(x > 1e-300 && x < 1e300)) return this.f(x);
    const count = this.mask + 1;
    this.octaves[octave] ??= new Float64Array(count * FIELDS);
    const cells = this.octaves[octave];
    if (cells[at + STATE] !== UNSEEN) {
      if (this.bits === FINEST || !this.options.refines) return this.f(x);
      this.finer ??= new CubicTable(this.f, this.options, this.bits + FINER_BY);
      return this.finer.at(x);
    }
    const width = 2 ** (octave - 1023) / count;
    const start = width * (count + at / FIELDS);
    const coefficients = this.fit(start, width);
    cells.set(coefficients ? [FITTED, start, 1 / width, ...coefficients] : [UNFIT], at);
    return this.at(x);
  }

  /** Newton's divided differences, if they fit. */
  private fit(start: number, width: number): number[] | undefined {
    const { absoluteError, relativeError, mayBeSmooth } = this.options;
    const ends = [this.f(start), this.f(start + width)];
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
