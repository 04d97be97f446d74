import type { WorkBudget } from '../../context.js';
import { addPoint, type Panel, type Span, toCoefficients } from '../../fem/legendre.js';
import { denseProduct } from '../../math/dense-product.js';
import { solveInPlace } from '../../math/linear-system.js';
import type { TailKernel } from '../volterra/tail-kernel.js';
import { Jump } from './jump.js';

/** An atom of the first wait's premium from this size up is kept exact. Each needs an edge, so there are at most 12. */
const MIN_EXACT_ATOM = 1 / 12;

export interface PointMass {
  readonly at: number;
  readonly mass: number;
}

/**
 * V(dy): the expected number of claims that find the surplus at y, starting from 0 and until ruin. The ladder heights
 * follow from it, since P(first ladder height > x) = ∫ P(claim > x + y) V(dy).
 */
export interface Occupation {
  /** The large atoms of the first wait's premium, kept exact. */
  readonly points: readonly PointMass[];
  readonly panels: readonly Panel[];
  /** The density past the last panel, where it has settled. */
  readonly farDensity: number;
  /** The same count taken just after the claims, on the same spans. */
  readonly afterClaims: readonly Float64Array[];
}

/** Solves V = up(start + down(V)), where what a claim takes below 0 is lost, by Galerkin's method on a given mesh. */
export class OccupationSolver {
  readonly points: readonly PointMass[];
  readonly #up: Jump;
  readonly #down: Jump;
  readonly #order: number;
  readonly #settles: boolean;

  constructor(
    claims: TailKernel,
    income: TailKernel,
    private readonly work: WorkBudget,
  ) {
    this.#up = new Jump(income, 'up', work);
    this.#down = new Jump(claims, 'down', work);
    this.#order = claims.basis.order;
    // With an infinite mean claim, ruin is avoided only by still longer waits, and the density falls to 0.
    this.#settles = claims.distribution.mean < Infinity;
    const { values, probabilities } = income.distribution.atoms;
    this.points = Array.from(values, (at, i) => ({ at, mass: probabilities[i] })).filter(
      ({ mass }) => mass >= MIN_EXACT_ATOM,
    );
  }

  /** The work of one solution, without the blocks that are new. */
  cost(spans: number): number {
    return 0.3 * (spans * this.#order) ** 3 + 60 * (spans * this.#order) ** 2;
  }

  /** @param spans From 0, with an edge at each of `points` and a last one past them. */
  solve(spans: readonly Span[]): Occupation {
    const order = this.#order;
    const size = spans.length * order;
    const last = spans[spans.length - 1];
    const farPerMass = this.#settles ? 1 / (last.right - last.left) : 0;
    const up = this.#assemble(this.#up, spans);
    const down = this.#assemble(this.#down, spans);
    const fromPoints = new Float64Array(size);
    const values = new Float64Array(size);
    for (const [i, span] of spans.entries()) {
      const fromFar = this.#down.fromBehind(last.right, span);
      for (let j = 0; j < order; j++) down[(i * order + j) * size + size - order] += farPerMass * fromFar[j];
      values.set(this.#firstWaitLessPoints(span), i * order);
      for (const { at, mass } of this.points) {
        for (const [j, value] of this.#down.fromPoint(at, span).entries()) fromPoints[i * order + j] += mass * value;
      }
    }

    // (I - (I + up)(I + down)) v = first wait + (I + up) fromPoints
    const matrix = denseProduct(up, down, size).map((entry, index) => -up[index] - down[index] - entry);
    for (const [row, value] of denseProduct(up, fromPoints, size).entries()) values[row] += fromPoints[row] + value;
    solveInPlace(matrix, values);
    this.work.spend(this.cost(spans.length));

    const after = fromPoints.map((value, row) =>
      values.reduce((sum, entry, column) => sum + down[row * size + column] * entry, value + values[row]),
    );
    return {
      points: this.points,
      panels: spans.map((span, i) => ({ ...span, coefficients: values.slice(i * order, (i + 1) * order) })),
      farDensity: farPerMass * values[size - order],
      afterClaims: spans.map((_, i) => after.slice(i * order, (i + 1) * order)),
    };
  }

  #firstWaitLessPoints(span: Span): Float64Array {
    const exact = new Float64Array(this.#order);
    for (const { at, mass } of this.points) {
      if (at === span.right || (at === 0 && span.left === 0)) addPoint(exact, at === 0 ? 0 : 1, mass);
    }
    toCoefficients(exact);
    return this.#up.fromPoint(0, span).map((value, n) => value - exact[n]);
  }

  #assemble(jump: Jump, spans: readonly Span[]): Float64Array {
    const order = this.#order;
    const size = spans.length * order;
    const matrix = new Float64Array(size * size);
    for (const [row, to] of spans.entries()) {
      for (const [column, from] of spans.entries()) {
        const block = jump.change(from, to);
        for (let j = 0; block && j < order; j++) {
          matrix.set(block.subarray(j * order, (j + 1) * order), (row * order + j) * size + column * order);
        }
      }
    }
    return matrix;
  }
}
