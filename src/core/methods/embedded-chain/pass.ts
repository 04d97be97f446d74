import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import type { Element } from '../../fem/jump-blocks.js';
import { solveByBlocks } from '../../math/block-system.js';
import { addProduct, denseProduct } from '../../math/dense-product.js';
import { legendreSeries } from '../../math/legendre.js';
import { addMultiple } from '../../math/matrix.js';
import { countAtMost } from '../../math/numbers.js';
import { type Balance, type BalanceBuilder, offsetFlows } from './balance.js';
import { Space } from './space.js';

/** How many terms the solution that checks the best one leaves out. */
const DROPPED_TERMS = 3;
/** The relative error of a matrix entry. */
const ROUNDING = 2e-15;

/** The best solution at one surplus, and what may be wrong with it. */
export interface Reading {
  readonly value: number;
  /** The index of the element that holds the surplus. */
  readonly home: number;
  /** For each element, by how much the terms that the checking solution lacks there move the value. */
  readonly blame: Float64Array;
  readonly rounding: number;
}

/** Ruin by the next claim, where that finds the surplus still in the first element. */
interface FirstClaim {
  readonly claims: Distribution;
  /** The claims' tail as the polynomials have it. */
  readonly tail: Float64Array;
  readonly chance: number;
}

/** The solution on one mesh. */
export class Pass {
  readonly #starts: number[];

  /** @param columns The solution, its rounding error, and each element's part in its difference from the check. */
  constructor(
    readonly space: Space,
    private readonly columns: readonly Float64Array[],
    private readonly firstClaim: FirstClaim,
  ) {
    this.#starts = space.mesh.map(({ from }) => from);
  }

  coefficients(element: number): Float64Array {
    return this.#on(this.columns[0], element);
  }

  at(surplus: number): Reading {
    const { mesh, terms } = this.space;
    const home = countAtMost(this.#starts, surplus) - 1;
    const share = (surplus - mesh[home].from) / (mesh[home].to - mesh[home].from);
    const [value, rounding, ...parts] = this.columns.map((column) => legendreSeries(this.#on(column, home), share));
    const blame = Float64Array.from(parts, Math.abs);
    // Two solutions cross somewhere, and there only the element's own last terms show the error.
    const own = this.coefficients(home);
    blame[home] += Math.abs(own[terms - 1]) + Math.abs(own[terms - 2]);
    // A tail that falls like a tiny power of the claim's size does so too near 0 for any term to show it.
    const { claims, tail, chance } = this.firstClaim;
    if (home === 0) blame[0] += chance * Math.abs(claims.tail(surplus) - legendreSeries(this.#on(tail, 0), share));
    return { value, home, blame, rounding: Math.abs(rounding) };
  }

  #on(column: Float64Array, element: number): Float64Array {
    return column.subarray(element * this.space.terms, (element + 1) * this.space.terms);
  }
}

/**
 * Solves with all terms and with fewer. The second solution's residual on each element is carried through the first's
 * equations, which splits their difference into parts that cannot cancel by luck and that say where to refine.
 */
export function solvePass(
  builder: BalanceBuilder,
  mesh: readonly Element[],
  terms: number,
  work: WorkBudget,
): Pass | undefined {
  const { claims, arrivals, premium } = builder.model;
  const isRenewal = !(arrivals.isPoisson && premium.payments);
  const [full, lower] = [new Space(mesh, terms), new Space(mesh, terms - DROPPED_TERMS)];
  const balance = builder.build(full);
  const lowerBalance = balance && builder.build(lower);
  if (!lowerBalance) return undefined;
  work.spend(25 * full.size ** 2);

  const check = equations(lower, lowerBalance, isRenewal, terms, work);
  solveByBlocks(check.matrix, check.source, lower.terms, work);
  const rough = new Float64Array(full.size);
  for (let i = 0; i < lower.size; i++) rough[i + DROPPED_TERMS * Math.floor(i / lower.terms)] = -check.source[i];

  const { matrix, source } = equations(full, balance, isRenewal, terms, work);
  const count = mesh.length + 2;
  const right = new Float64Array(full.size * count);
  const residual = addMultiple(denseProduct(matrix, rough, full.size), 1, source);
  if (isRenewal) blameClaims(full, balance, rough, right, count);
  for (let row = 0; row < full.size; row++) {
    let explained = 0;
    for (let column = 2; column < count; column++) explained += right[row * count + column];
    right[row * count] = -source[row];
    right[row * count + 2 + Math.floor(row / terms)] += residual[row] - explained;
    if (row % terms === 0) right[row * count + 1] = ROUNDING * magnitude(full, balance, rough, row);
  }
  solveByBlocks(matrix, right, terms, work);
  return new Pass(
    full,
    Array.from({ length: count }, (_, column) => source.map((_, row) => right[row * count + column])),
    { claims, tail: builder.claimTail(full), chance: isRenewal ? 1 + balance.rise[0] : 1 / (1 - balance.rise[0]) },
  );
}

/** matrix ψ + source = 0. */
function equations(
  space: Space,
  balance: Balance,
  isRenewal: boolean,
  mostTerms: number,
  work: WorkBudget,
): { matrix: Float64Array; source: Float64Array } {
  const { rise, fall, ruin, drained } = balance;
  const wait = isRenewal ? rise.slice() : undefined;
  for (let i = 0; wait && i < space.size; i++) wait[i * (space.size + 1)] += 1;
  const afterWait = (values: Float64Array): Float64Array =>
    wait ? denseProduct(wait, values, space.size, work) : values.slice();
  const matrix = addMultiple(afterWait(fall), 1, rise);
  offsetFlows(space, balance, mostTerms, matrix);
  return { matrix, source: addMultiple(afterWait(ruin), 1, drained) };
}

/** The terms that the check lacks after a claim count against their own element, wherever the wait takes them. */
function blameClaims(space: Space, balance: Balance, rough: Float64Array, right: Float64Array, count: number): void {
  const { mesh, terms, size } = space;
  const afterClaim = addMultiple(denseProduct(balance.fall, rough, size), 1, balance.ruin);
  for (let k = 0; k < mesh.length; k++) {
    const first = (k + 1) * terms - DROPPED_TERMS;
    addProduct(
      { values: right, start: 2 + k, stride: count },
      1,
      { values: balance.rise, start: first, stride: size },
      { values: afterClaim, start: first, stride: 1 },
      size,
      DROPPED_TERMS,
      1,
    );
    for (let row = first; row < first + DROPPED_TERMS; row++) right[row * count + 2 + k] += afterClaim[row];
  }
}

/** The size of the terms that cancel in one equation. A wait that surely leaves the element has them where it ends. */
function magnitude({ size }: Space, { rise, fall, ruin }: Balance, solution: Float64Array, row: number): number {
  let reached = row;
  while (reached < size && rise[row * size + reached] === (reached === row ? -1 : 0)) reached++;
  if (reached === size) return Math.abs(solution[row]);
  let sum = Math.abs(ruin[reached]);
  for (let i = 0; i < size; i++) {
    sum += (Math.abs(rise[row * size + i]) + Math.abs(fall[reached * size + i])) * Math.abs(solution[i]);
  }
  return sum;
}
