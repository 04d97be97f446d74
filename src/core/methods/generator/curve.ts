/** What a solver found for one surplus: a value and a cautious absolute error at each of its times. */
export interface Curve {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** How accurate a solver must be. */
export interface Goal {
  /** The relative accuracy that `allowed` amounts to where a value matters most. */
  readonly tolerance: number;
  /** Whether every value is wanted for itself, rather than for a sum or a crossing that few of them matter to. */
  readonly isPointwise?: boolean;
  /** The absolute error allowed at each time for the surplus with this index; Infinity where any will do. */
  allowed(surplusIndex: number, values: Float64Array): Float64Array;
}

export function relativeGoal(tolerance: number): Goal {
  return { tolerance, isPointwise: true, allowed: (_, values) => values.map((value) => tolerance * Math.abs(value)) };
}
