import { countAtMost } from '../math/numbers.js';

/** From `from` up to the next segment, the function is offset + slope · x. */
export interface Segment {
  readonly from: number;
  readonly offset: number;
  readonly slope: number;
}

/** A part of a claim between two amounts, of which a share is taken away. The limit may be Infinity. */
export interface Layer {
  readonly retention: number;
  readonly limit: number;
  readonly share: number;
}

/** Decimal amounts that should meet, such as 0.1 + 0.2 and 0.3, miss each other by up to this, relatively. */
export const AMOUNT_ROUNDING = 8 * Number.EPSILON;

/** A continuous function of an amount that never falls. Policy terms and treaties are such functions of the loss. */
export class PiecewiseLinear {
  /** Rising, each with another slope than the one before. The first also holds below its `from`. */
  readonly segments: readonly Segment[];
  readonly froms: readonly number[];
  /** The value at each `from`. Beside a flat segment it is exactly that one's value, whatever the rounding. */
  readonly starts: readonly number[];

  constructor(segments: readonly Segment[]) {
    this.segments = segments
      .filter(({ from }, i) => from < Infinity && !(segments[i + 1]?.from <= from * (1 + AMOUNT_ROUNDING)))
      .filter(({ slope }, i, wide) => slope !== wide[i - 1]?.slope);
    this.froms = this.segments.map(({ from }) => from);
    this.starts = this.segments.map(({ from, offset, slope }, i, all) =>
      all[i - 1]?.slope === 0 ? all[i - 1].offset : offset + slope * from,
    );
  }

  static affine(factor: number, shift: number = 0): PiecewiseLinear {
    return new PiecewiseLinear([{ from: 0, offset: shift, slope: factor }]);
  }

  /** share · min(max(x - retention, 0), limit). */
  static layer({ retention, limit, share }: Layer): PiecewiseLinear {
    return new PiecewiseLinear([
      { from: 0, offset: 0, slope: 0 },
      { from: retention, offset: -share * retention, slope: share },
      { from: retention + limit, offset: share * limit, slope: 0 },
    ]);
  }

  /** x less its layers, which rise and do not overlap. */
  static netOf(layers: readonly Layer[]): PiecewiseLinear {
    const segments: Segment[] = [{ from: 0, offset: 0, slope: 1 }];
    let ceded = 0;
    for (const { retention, limit, share } of layers) {
      segments.push({ from: retention, offset: share * retention - ceded, slope: 1 - share });
      ceded += share * limit;
      segments.push({ from: retention + limit, offset: -ceded, slope: 1 });
    }
    return new PiecewiseLinear(segments);
  }

  at(x: number): number {
    const { segments, starts } = this;
    const i = Math.max(0, countAtMost(this.froms, x) - 1);
    const { from, offset, slope } = segments[i];
    if (slope === 0 || x === from) return starts[i];
    return Math.min(starts[i + 1] ?? Infinity, Math.max(i > 0 ? starts[i] : -Infinity, offset + slope * x));
  }

  /** This function, and then `outer`. */
  followedBy(outer: PiecewiseLinear): PiecewiseLinear {
    return new PiecewiseLinear(
      this.segments.flatMap(({ from, offset, slope }, i) => {
        const [start, end] = [this.starts[i], this.starts[i + 1] ?? Infinity];
        if (slope === 0) return [{ from, offset: outer.at(start), slope }];
        const first = Math.max(0, countAtMost(outer.froms, start) - 1);
        return outer.segments
          .filter((each, j) => j === first || (j > first && each.from < end))
          .map((each, j) => ({
            from: j === 0 ? from : (each.from - offset) / slope,
            offset: each.offset + each.slope * offset,
            slope: each.slope * slope,
          }));
      }),
    );
  }
}
