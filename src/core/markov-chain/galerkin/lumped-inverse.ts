import { ProfileLu, type ProfileRow } from '../../math/profile-lu.js';
import type { BlockMatrix } from './block-matrix.js';
import type { Period } from './period.js';

/** States that share one set of unknowns, each with its share in their average. */
export interface Group {
  readonly states: readonly number[];
  readonly shares: readonly number[];
}

const EMPTY_ROW: ProfileRow = { first: 0, values: new Float64Array(0) };

/** The product of `matrix` and the matrix with these rows. */
function times(matrix: BlockMatrix, rows: readonly ProfileRow[], period: Period): ProfileRow[] {
  const { modes } = matrix;
  const firsts = rows.map(() => Infinity);
  const ends = rows.map(() => 0);
  for (const { row, column, width } of matrix.runs) {
    for (const { first, values } of rows.slice(column, column + width)) {
      if (values.length === 0) continue;
      firsts[row] = Math.min(firsts[row], first);
      ends[row] = Math.max(ends[row], first + values.length);
    }
  }
  const product = rows.map((_, i) => {
    const [first, end] = [firsts[i - (i % modes)], ends[i - (i % modes)]];
    return end > 0 ? { first, values: new Float64Array(end - first) } : EMPTY_ROW;
  });
  let multiplications = 0;
  for (const { row, column, width, entries } of matrix.runs) {
    for (let a = 0; a < modes; a += 2) {
      const [upper, lower] = [product[row + a].values, product[row + a + 1].values];
      for (let j = 0; j < width; j++) {
        const { first, values } = rows[column + j];
        const shift = first - product[row].first;
        const upperFactor = entries[a * width + j];
        const lowerFactor = entries[(a + 1) * width + j];
        for (let k = 0; k < values.length; k++) {
          upper[shift + k] += upperFactor * values[k];
          lower[shift + k] += lowerFactor * values[k];
        }
        multiplications += 2 * values.length;
      }
    }
  }
  period.work.spend(1.2 * multiplications);
  return product;
}

/** The linear part of a period with the rate of `state`, as a matrix on the solved elements. */
function periodMatrix(period: Period, state: number): ProfileRow[] {
  const solved = period.solvedElements * period.modes;
  const extrapolation = period.extrapolation[state];
  const identity = Array.from({ length: period.size }, (_, i) =>
    i < solved
      ? { first: i, values: Float64Array.of(1) }
      : { first: period.anchor, values: Float64Array.of(extrapolation[i - solved]) },
  );
  return period.stages
    .reduce((rows: ProfileRow[], stage) => times(stage[state], rows, period), identity)
    .slice(0, solved);
}

/** Roughly the work of the factors for this many groups. */
export function factorCost(period: Period, groups: number): number {
  const solved = period.solvedElements * period.modes;
  const rise = (matrix: BlockMatrix): number =>
    matrix.runs.reduce((sum, { row, column, width }) => sum + Math.max(0, column + width - row - period.modes), 0) /
    period.mesh.elements.length;
  const band = period.modes + Math.max(...period.stages[1].map(rise)) + Math.max(...period.stages[2].map(rise));
  return solved ** 2 * Math.min(band, solved) * (0.5 * groups ** 3 + 0.6 * period.model.chain.size);
}

/**
 * The inverse of I - K, where K is the linear part of a period, on the averages of groups of states. It is exact
 * where each group is one state, and otherwise removes the slow part of an iteration's error.
 */
export class LumpedInverse {
  readonly #factors: ProfileLu;
  /** For each coefficient of a state, its place among the unknowns if it is in the first group. */
  readonly #places: number[];

  constructor(
    private readonly period: Period,
    private readonly groups: readonly Group[],
  ) {
    const { modes, solvedElements } = period;
    // Ordered by element, the matrix has little above its diagonal, since a surplus rises only so far in a period.
    const places = Array.from(
      { length: solvedElements * modes },
      (_, i) => i + (groups.length - 1) * (i - (i % modes)),
    );
    this.#places = places;
    const rows = this.#emptyRows();
    groups.forEach(({ states }, column) => {
      for (const to of states) {
        const matrix = periodMatrix(period, to);
        groups.forEach(({ states: members, shares }, row) => {
          const chance = members.reduce((sum, from, i) => sum + shares[i] * period.model.chain.transition[from][to], 0);
          if (chance === 0) return;
          matrix.forEach(({ first, values }, i) => {
            const target = rows[places[i] + row * modes];
            const shift = column * modes - target.first;
            for (let k = 0; k < values.length; k++) target.values[places[first + k] + shift] -= chance * values[k];
            period.work.spend(2 * values.length);
          });
        });
      }
    });
    this.#factors = new ProfileLu(rows);
    period.work.spend(this.#factors.cost + 10 * this.#factors.entryCount);
  }

  /** The identity, with room for every element that a period can reach from each. */
  #emptyRows(): ProfileRow[] {
    const { modes, solvedElements, stages, mesh } = this.period;
    let ranges = mesh.elements.map((_, element) => [
      Math.min(element, solvedElements - 1),
      Math.min(element + 1, solvedElements),
    ]);
    for (const stage of stages) {
      const widened = ranges.map(() => [Infinity, 0]);
      for (const { row, column, width } of [...new Set(stage)].flatMap(({ runs }) => runs)) {
        const range = widened[row / modes];
        for (const [first, end] of ranges.slice(column / modes, (column + width) / modes)) {
          range[0] = Math.min(range[0], first);
          range[1] = Math.max(range[1], end);
        }
      }
      ranges = widened;
    }
    const perElement = modes * this.groups.length;
    let end = 0;
    return Array.from({ length: solvedElements * perElement }, (_, i) => {
      const element = Math.floor(i / perElement);
      const first = Math.min(element, ranges[element][0]) * perElement;
      end = Math.max(end, Math.max(element + 1, ranges[element][1]) * perElement);
      const values = new Float64Array(end - first);
      values[i - first] = 1;
      return { first, values };
    });
  }

  /**
   * Applies the inverse, or its transpose, in place to coefficients laid out as a field. A group's correction is
   * shared among its states in proportion to `sizes`, since in a far tail they differ by orders of magnitude.
   */
  apply(field: Float64Array, sizes: Float64Array, transposed: boolean = false): void {
    const { modes, size, work } = this.period;
    const places = this.#places;
    const eachState = (visit: (offset: number, shift: number, share: number) => void): void => {
      for (const [group, { states, shares }] of this.groups.entries()) {
        for (const [i, state] of states.entries()) visit(state * size, group * modes, shares[i]);
      }
    };
    const [lumped, meanSizes] = [0, 1].map(() => new Float64Array(places.length * this.groups.length));
    eachState((offset, shift, share) => {
      for (let i = 0; i < places.length; i++) meanSizes[places[i] + shift] += share * sizes[offset + i];
    });
    eachState((offset, shift, share) => {
      for (let i = 0; i < places.length; i++) {
        const at = places[i] + shift;
        lumped[at] += (transposed ? sizes[offset + i] / meanSizes[at] : share) * field[offset + i];
      }
    });
    const solved = lumped.slice();
    if (transposed) this.#factors.solveTransposed(solved);
    else this.#factors.solve(solved);
    eachState((offset, shift, share) => {
      for (let i = 0; i < places.length; i++) {
        const at = places[i] + shift;
        const weight = transposed ? share : sizes[offset + i] / meanSizes[at];
        field[offset + i] = field[offset + i] - weight * lumped[at] + weight * solved[at];
      }
    });
    work.spend(2 * this.#factors.entryCount + 15 * field.length);
  }
}
