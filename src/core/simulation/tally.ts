/** The paths' scores for one row. The sums are in units of `largest`, so that scores of 1e-200 can be cubed. */
export interface RowSums {
  readonly paths: number;
  readonly largest: number;
  readonly sum: number;
  readonly sumOfSquares: number;
  readonly sumOfCubes: number;
  /** The mean of what stopped paths might still have scored. */
  readonly unsettled: number;
}

const [PATHS, WORK, HEADER] = [0, 1, 2];
const [LARGEST, SUM, SQUARES, CUBES, UNSETTLED, FIELDS] = [0, 1, 2, 3, 4, 5];

/** Running sums of the paths' scores, in one array that can cross threads. */
export class Tally {
  constructor(readonly data: Float64Array) {}

  static empty(rows: number): Tally {
    return new Tally(new Float64Array(HEADER + FIELDS * rows));
  }

  get paths(): number {
    return this.data[PATHS];
  }

  get work(): number {
    return this.data[WORK];
  }

  /** Adds one path, and clears both arrays for the next. */
  addPath(scores: Float64Array, unsettled: Float64Array, work: number): void {
    const { data } = this;
    data[PATHS]++;
    data[WORK] += work;
    for (let row = 0, at = HEADER; row < scores.length; row++, at += FIELDS) {
      const score = scores[row];
      if (score !== 0) {
        if (Math.abs(score) > data[at + LARGEST]) this.#rescale(at, Math.abs(score));
        const scaled = score / data[at + LARGEST];
        data[at + SUM] += scaled;
        data[at + SQUARES] += scaled * scaled;
        data[at + CUBES] += scaled * scaled * scaled;
        scores[row] = 0;
      }
      data[at + UNSETTLED] += unsettled[row];
      unsettled[row] = 0;
    }
  }

  merge({ data: other }: Tally): void {
    const { data } = this;
    data[PATHS] += other[PATHS];
    data[WORK] += other[WORK];
    for (let at = HEADER; at < data.length; at += FIELDS) {
      if (other[at + LARGEST] > data[at + LARGEST]) this.#rescale(at, other[at + LARGEST]);
      const ratio = other[at + LARGEST] === 0 ? 0 : other[at + LARGEST] / data[at + LARGEST];
      data[at + SUM] += other[at + SUM] * ratio;
      data[at + SQUARES] += other[at + SQUARES] * ratio * ratio;
      data[at + CUBES] += other[at + CUBES] * ratio * ratio * ratio;
      data[at + UNSETTLED] += other[at + UNSETTLED];
    }
  }

  row(row: number): RowSums {
    const { data, paths } = this;
    const at = HEADER + FIELDS * row;
    return {
      paths,
      largest: data[at + LARGEST],
      sum: data[at + SUM],
      sumOfSquares: data[at + SQUARES],
      sumOfCubes: data[at + CUBES],
      unsettled: paths > 0 ? data[at + UNSETTLED] / paths : 0,
    };
  }

  #rescale(at: number, largest: number): void {
    const ratio = this.data[at + LARGEST] / largest;
    this.data[at + LARGEST] = largest;
    this.data[at + SUM] *= ratio;
    this.data[at + SQUARES] *= ratio * ratio;
    this.data[at + CUBES] *= ratio * ratio * ratio;
  }
}
