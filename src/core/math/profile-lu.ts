/** The entries of a matrix row from column `first` on; all others are zero. */
export interface ProfileRow {
  readonly first: number;
  readonly values: Float64Array;
}

const endOf = ({ first, values }: ProfileRow): number => first + values.length;

/** Replaces the row's entry in column `k` by its multiplier, and subtracts that much of `pivot` up to column `end`. */
function subtractOne({ first, values }: ProfileRow, pivot: ProfileRow, k: number, end: number): number {
  const factor = values[k - first] / pivot.values[k - pivot.first];
  values[k - first] = factor;
  for (let j = k + 1; j < end; j++) values[j - first] -= factor * pivot.values[j - pivot.first];
  return factor;
}

function subtractFour(row: ProfileRow, rows: readonly ProfileRow[], k: number): void {
  const { first, values } = row;
  const { first: aFirst, values: a } = rows[k];
  const { first: bFirst, values: b } = rows[k + 1];
  const { first: cFirst, values: c } = rows[k + 2];
  const { first: dFirst, values: d } = rows[k + 3];
  const fa = subtractOne(row, rows[k], k, k + 4);
  const fb = subtractOne(row, rows[k + 1], k + 1, k + 4);
  const fc = subtractOne(row, rows[k + 2], k + 2, k + 4);
  const fd = subtractOne(row, rows[k + 3], k + 3, k + 4);
  for (let j = k + 4, end = endOf(rows[k]); j < end; j++) {
    values[j - first] -= fa * a[j - aFirst] + fb * b[j - bFirst] + (fc * c[j - cFirst] + fd * d[j - dFirst]);
  }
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
      for (let k = rows[i].first; k < i; ) {
        // Four rows that end together are subtracted in one sweep, which saves most of the loads and stores.
        const together = k + 4 <= i && endOf(rows[k]) === endOf(rows[k + 3]);
        if (together) subtractFour(rows[i], rows, k);
        else subtractOne(rows[i], rows[k], k, endOf(rows[k]));
        this.cost += (endOf(rows[k]) - k) * (together ? 4 : 1);
        k += together ? 4 : 1;
      }
      this.entryCount += rows[i].values.length;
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
