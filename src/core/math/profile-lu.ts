/** The entries of a matrix row from column `first` on; all others are zero. */
export interface ProfileRow {
  readonly first: number;
  readonly values: Float64Array;
}

/**
 * The LU factors of a matrix whose rows are zero outside a range around the diagonal. There is no pivoting: it is
 * meant for I - K with K substochastic, where that is stable and small components keep their relative accuracy.
 */
export class ProfileLu {
  /** Multiplications that the factors took. */
  readonly cost: number = 0;
  /** Entries of the factors, and so multiplications in one solve. */
  readonly entryCount: number = 0;

  /** Overwrites the rows. Each must hold its diagonal, and end no earlier than the one before. */
  constructor(private readonly rows: readonly ProfileRow[]) {
    for (let i = 0; i < rows.length; i++) {
      const { first, values } = rows[i];
      for (let k = first; k < i; k++) {
        if (values[k - first] === 0) continue;
        const above = rows[k].values;
        const diagonal = k - rows[k].first;
        const factor = values[k - first] / above[diagonal];
        values[k - first] = factor;
        const shift = rows[k].first - first;
        for (let j = diagonal + 1; j < above.length; j++) values[j + shift] -= factor * above[j];
        this.cost += above.length - diagonal;
      }
      this.entryCount += values.length;
    }
  }

  /** Solves A x = b in place. */
  solve(x: Float64Array): void {
    const { rows } = this;
    for (let i = 0; i < rows.length; i++) {
      const { first, values } = rows[i];
      let sum = x[i];
      for (let k = first; k < i; k++) sum -= values[k - first] * x[k];
      x[i] = sum;
    }
    for (let i = rows.length - 1; i >= 0; i--) {
      const { first, values } = rows[i];
      let sum = x[i];
      for (let j = i - first + 1; j < values.length; j++) sum -= values[j] * x[first + j];
      x[i] = sum / values[i - first];
    }
  }

  /** Solves Aᵀ x = b in place. */
  solveTransposed(x: Float64Array): void {
    const { rows } = this;
    for (let i = 0; i < rows.length; i++) {
      const { first, values } = rows[i];
      x[i] /= values[i - first];
      for (let j = i - first + 1; j < values.length; j++) x[first + j] -= values[j] * x[i];
    }
    for (let i = rows.length - 1; i >= 0; i--) {
      const { first, values } = rows[i];
      for (let k = first; k < i; k++) x[k] -= values[k - first] * x[i];
    }
  }
}
