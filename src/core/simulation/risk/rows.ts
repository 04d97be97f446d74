import type { Distribution } from '../../distributions/distribution.js';
import { sortedDistinct } from '../../math/numbers.js';
import { HORIZON_LEEWAY } from '../ties.js';

/** One probability to estimate. Its horizon is Infinity for ever, and where the horizon is random. */
export interface Row {
  readonly surplus: number;
  readonly horizon: number;
}

/** The rows that one set of paths serves, arranged for scoring. */
export class RowSet {
  /** Distinct and rising. */
  readonly surpluses: number[];
  readonly horizons: number[];
  /** For each surplus, and for each horizon, the numbers of its rows. */
  readonly bySurplus: number[][];
  readonly byHorizon: number[][];
  /** The latest time that counts for each row. */
  readonly deadlines: Float64Array;
  readonly lastDeadline: number;

  constructor(
    readonly rows: readonly Row[],
    readonly randomHorizon?: Distribution,
  ) {
    [this.surpluses, this.bySurplus] = arrange(rows.map(({ surplus }) => surplus));
    [this.horizons, this.byHorizon] = arrange(rows.map(({ horizon }) => horizon));
    this.deadlines = Float64Array.from(rows, ({ horizon }) => horizon * HORIZON_LEEWAY);
    this.lastDeadline = this.horizons[this.horizons.length - 1] * HORIZON_LEEWAY;
  }

  /** Adds `amount` to each row of one surplus whose horizon is not over at `time`. */
  credit(target: Float64Array, surplusIndex: number, time: number, amount: number): void {
    for (const row of this.bySurplus[surplusIndex]) if (time <= this.deadlines[row]) target[row] += amount;
  }
}

function arrange(values: readonly number[]): [distinct: number[], positions: number[][]] {
  const distinct = sortedDistinct(values);
  const positions = new Map(distinct.map((value): [number, number[]] => [value, []]));
  for (const [position, value] of values.entries()) positions.get(value)?.push(position);
  return [distinct, [...positions.values()]];
}
