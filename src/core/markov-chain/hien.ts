import { solveInPlace } from '../math/linear-system.js';
import { type Chain, classesAfter } from './chain.js';

/** The map D ↦ offset + matrix × D. */
interface Affine {
  matrix: number[][];
  offset: number[];
}

/** A move that cannot happen adds nothing, even where the other factor has overflowed. */
function weightedSum(row: readonly number[], values: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) if (row[i] > 0 && values[i] > 0) sum += row[i] * values[i];
  return sum;
}

function apply({ matrix, offset }: Affine, values: readonly number[]): number[] {
  return matrix.map((row, state) => offset[state] + weightedSum(row, values));
}

function twice(map: Affine): Affine {
  const columns = map.matrix.map((_, to) => map.matrix.map((row) => row[to]));
  return {
    matrix: map.matrix.map((row) => columns.map((column) => weightedSum(row, column))),
    offset: apply(map, map.offset),
  };
}

/** Hien (2013), (3.7): Dₙ(s) = Σₜ pₛₜ (1 + Dₙ₋₁(t)) (1 + iₜ)^-β. */
function onePeriod({ transition, growth }: Chain, tailIndex: number): Affine {
  const matrix = transition.map((row) => row.map((chance, to) => chance && chance * growth[to] ** -tailIndex));
  return { matrix, offset: matrix.map((row) => row.reduce((sum, entry) => sum + entry, 0)) };
}

/** Dₙ by initial state, for each of the rising, finite horizons. */
export function hienCoefficients(chain: Chain, tailIndex: number, horizons: readonly number[]): Map<number, number[]> {
  const doublings = [onePeriod(chain, tailIndex)];
  let values = chain.rates.map(() => 0);
  return new Map(
    horizons.map((periods, i) => {
      for (let gap = periods - (horizons[i - 1] ?? 0), bit = 0; gap > 0; gap = Math.floor(gap / 2), bit++) {
        doublings[bit] ??= twice(doublings[bit - 1]);
        if (gap % 2 === 1) values = apply(doublings[bit], values);
      }
      return [periods, values];
    }),
  );
}

/** The limit of Dₙ by initial state: finite where (3.7) contracts on every class that can follow. */
export function hienLimit(chain: Chain, tailIndex: number): number[] {
  const limit = chain.rates.map(() => Infinity);
  const finite = [...limit.keys()].filter((state) =>
    classesAfter(chain, state).every(
      ({ meanLogReturn, exponent }) => (meanLogReturn ?? 1) > 0 && tailIndex < exponent * (1 - 1e-12),
    ),
  );
  if (finite.length === 0) return limit;
  const { matrix, offset } = onePeriod(chain, tailIndex);
  const system = finite.flatMap((from) => finite.map((to) => Number(from === to) - matrix[from][to]));
  const values = Float64Array.from(finite, (state) => offset[state]);
  solveInPlace(Float64Array.from(system), values);
  finite.forEach((state, i) => {
    limit[state] = values[i];
  });
  return limit;
}
