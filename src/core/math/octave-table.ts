const NODES = 20;
const MAX_DEPTH = 6;

const COSINES = Array.from({ length: NODES }, (_, degree) =>
  Float64Array.from({ length: NODES }, (_, node) =>
    Math.cos((Math.PI * ((degree * (2 * node + 1)) % (4 * NODES))) / (2 * NODES)),
  ),
);

interface Cell {
  readonly middle: number;
  readonly halfWidth: number;
  /** Undefined where no Chebyshev series fits the whole cell. */
  readonly series: Float64Array | undefined;
  left: Cell | undefined;
  right: Cell | undefined;
}

/**
 * A slow smooth function on [1, ∞), made quick: Chebyshev series on each octave, or on its halves where needed, fitted
 * when first used. The error is about 1e-15 times (10 + the size of the value), so it suits logarithms.
 */
export class OctaveTable {
  private readonly octaves: (Cell | undefined)[] = new Array(1025).fill(undefined);

  constructor(private readonly f: (x: number) => number) {}

  at(x: number): number {
    const octave = x < 2 ** 31 ? 31 - Math.clz32(x) : Math.floor(Math.log2(x));
    this.octaves[octave] ??= this.fit(1.5 * 2 ** octave, 2 ** (octave - 1));
    let cell = this.octaves[octave];
    for (let depth = 0; cell.series === undefined; depth++) {
      if (depth === MAX_DEPTH) return this.f(x);
      cell = this.half(cell, x);
    }
    const { series } = cell;
    const t = (x - cell.middle) / cell.halfWidth;
    let next = 0;
    let afterNext = 0;
    for (let degree = series.length - 1; degree > 0; degree--) {
      const current = series[degree] - afterNext + 2 * t * next;
      afterNext = next;
      next = current;
    }
    return series[0] + (t * next - afterNext);
  }

  private half(cell: Cell, x: number): Cell {
    const quarter = cell.halfWidth / 2;
    if (x < cell.middle) {
      cell.left ??= this.fit(cell.middle - quarter, quarter);
      return cell.left;
    }
    cell.right ??= this.fit(cell.middle + quarter, quarter);
    return cell.right;
  }

  private fit(middle: number, halfWidth: number): Cell {
    const values = COSINES[1].map((t) => this.f(middle + halfWidth * t));
    const level = values[NODES / 2];
    const series = Float64Array.from(
      COSINES,
      (cosines) => (2 / NODES) * values.reduce((sum, value, node) => sum + (value - level) * cosines[node], 0),
    );
    series[0] = series[0] / 2 + level;
    const noise = 3e-16 * (10 + Math.abs(level));
    const length = series.findLastIndex((term, degree) => degree === 0 || !(Math.abs(term) < noise)) + 1;
    const fits = length <= NODES - 3 && Number.isFinite(series[0]);
    return { middle, halfWidth, series: fits ? series.slice(0, length) : undefined, left: undefined, right: undefined };
  }
}
