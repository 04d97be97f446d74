// Smolyak's (1963) cubature for independent beta variables: a sum of products of differences between Gauss rules of
// successive orders. The terms are taken by their forecast sizes (Gerstner and Griebel 2003), in levels.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface BetaVariable {
  readonly a: number;
  readonly b: number;
  /** About the factor, below 1, by which one more Gauss node lowers the error that is due to this variable. */
  readonly ratio: number;
}

export interface GridNode {
  /** By variable. One that is missing is at its mean. */
  readonly values: ReadonlyMap<number, number>;
  /** In the rule of this level and of the two before it. They may be negative. */
  readonly weights: readonly number[];
}

/** The first with two levels before it. */
export const FIRST_LEVEL = 2;
/** Each level leaves out this share of what the one before it did, by the forecast. */
const LEVEL_RATIO = 1 / 10;
/** More terms have more nodes than a job can pay for. */
const MAX_TERMS = 500;
/** By this level the forecast is below rounding. */
const MAX_LEVEL = 16;

/** Golub and Welsch (1969), from the recurrence of Jacobi's polynomials on [0, 1]. */
function gaussBeta({ a, b }: BetaVariable, order: number): { value: number; weight: number }[] {
  const [s, jacobi] = [a + b, Matrix.zeros(order, order)];
  jacobi.set(0, 0, a / s);
  for (let k = 1; k < order; k++) {
    const t = 2 * k + s - 2;
    const square = ((k * (k + a - 1) * (k + b - 1)) / (t * t * (t + 1))) * (k === 1 ? 1 : (k + s - 2) / (t - 1));
    jacobi.set(k, k, 0.5 + ((a - b) * (s - 2)) / (2 * t * (t + 2)));
    jacobi.set(k, k - 1, Math.sqrt(square)).set(k - 1, k, Math.sqrt(square));
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
  return realEigenvalues.map((value, i) => ({ value, weight: eigenvectorMatrix.get(0, i) ** 2 }));
}

/** The terms that each level adds. A term lists a variable once for each node beyond the first. */
function termsByLevel(variables: readonly BetaVariable[], level: number): number[][][] | undefined {
  const ranked = [...variables.keys()]
    .filter((index) => variables[index].ratio > 0)
    .sort((a, b) => variables[b].ratio - variables[a].ratio);
  // The sum of all products of the ratios from each rank on.
  const sumFrom = new Float64Array(ranked.length + 1);
  for (let rank = ranked.length - 1; rank >= 0; rank--) {
    const { ratio } = variables[ranked[rank]];
    sumFrom[rank] = (sumFrom[rank + 1] + ratio) / (1 - ratio);
  }
  // A candidate stands for all terms that extend `start` by variables from `rank` on.
  const candidates = [{ start: [] as number[], size: 1, rank: 0 }];
  const omitted = (): number => candidates.reduce((sum, { size, rank }) => sum + size * sumFrom[rank], 0);
  const sizeOf = ({ size, rank }: (typeof candidates)[0]): number => size * (variables[ranked[rank]]?.ratio ?? 0);
  const levels: number[][][] = [[[]]];
  while (levels.length <= level) {
    const terms: number[][] = [];
    for (const target = LEVEL_RATIO * omitted(); omitted() > target; ) {
      if (candidates.length > MAX_TERMS) return undefined;
      const next = candidates.reduce((best, each) => (sizeOf(each) > sizeOf(best) ? each : best));
      const term = [...next.start, ranked[next.rank]];
      terms.push(term);
      candidates.push({ start: term, size: sizeOf(next), rank: next.rank++ });
    }
    levels.push(terms);
  }
  return levels;
}

/** Undefined where the level has too many nodes. */
export function sparseGrid(variables: readonly BetaVariable[], level: number): GridNode[] | undefined {
  const levels = level <= MAX_LEVEL ? termsByLevel(variables, level) : undefined;
  if (!levels) return undefined;
  const products = new Map<string, { orders: [number, number][]; weights: number[] }>();
  levels.forEach((terms, termLevel) => {
    for (const term of terms) {
      let expanded = [{ orders: [] as [number, number][], sign: 1 }];
      for (const index of new Set(term)) {
        const order = 1 + term.filter((each) => each === index).length;
        expanded = expanded.flatMap(({ orders, sign }) => [
          { orders: [...orders, [index, order]], sign },
          { orders: order > 2 ? [...orders, [index, order - 1]] : orders, sign: -sign },
        ]);
      }
      for (const { orders, sign } of expanded) {
        const product = products.get(orders.join()) ?? { orders, weights: [0, 0, 0] };
        products.set(orders.join(), product);
        for (let back = 0; back <= Math.min(2, level - termLevel); back++) product.weights[back] += sign;
      }
    }
  });
  return [...products.values()]
    .filter(({ weights }) => weights.some((weight) => weight !== 0))
    .flatMap(({ orders, weights }) =>
      orders.reduce<GridNode[]>(
        (nodes, [index, order]) =>
          gaussBeta(variables[index], order).flatMap(({ value, weight }) =>
            nodes.map((node) => ({
              values: new Map(node.values).set(index, value),
              weights: node.weights.map((each) => each * weight),
            })),
          ),
        [{ values: new Map(), weights }],
      ),
    );
}

/** The last change alone is about 1 / LEVEL_RATIO times the error, if the forecast is right. */
const SAFETY = 4;
/** The last change passes through 0 at some amounts, so this share of the change before it counts too. */
const EARLIER_SHARE = 0.01;
/** A result that still changes by this share says nothing of the levels to come. */
const MAX_CHANGE = 0.1;

/** An estimate of the error of a level's result, from it and the two before it. Changes within `noise` mean nothing. */
export function gridError([last, before, earlier]: readonly number[], noise: number): number {
  const change = Math.max(Math.abs(last - before), EARLIER_SHARE * Math.abs(before - earlier));
  return change > MAX_CHANGE * Math.abs(last) + noise ? Infinity : SAFETY * change;
}
