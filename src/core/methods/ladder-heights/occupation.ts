import type { WorkBudget } from '../../context.js';
import { addPoint, toCoefficients } from '../../fem/legendre.js';
import type { Element, Mesh } from '../../fem/mesh.js';
import { denseProduct } from '../../math/dense-product.js';
import { solveInPlace } from '../../math/linear-system.js';
import type { Density } from '../volterra/density.js';
import type { TailKernel } from '../volterra/kernel.js';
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
  readonly elements: readonly Density[];
  /** The density past the last element, where it has settled. */
  readonly farDensity: number;
  /** The same count taken just after the claims, on the same mesh. */
  readonly afterClaims: readonly Float64Array[];
}

/** Solves V = up(start + down(V)), where what a claim takes below 0 is lost, by Galerkin's method on a given mesh. */
export class OccupationSolver {
  readonly points: readonly PointMass[];
  readonly #up: Jump;
  readonly #down: Jump;
  readonly #settles: boolean;

  constructor(
    claims: TailKernel,
    income: TailKernel,
    private readonly modes: number,
    private readonly work: WorkBudget,
  ) {
    this.#up = new Jump(income, modes, 'up', work);
    this.#down = new Jump(claims, modes, 'down', work);
    // With an infinite mean claim, ruin is avoided only by still longer waits, and the density falls to 0.
    this.#settles = claims.law.mean < Infinity;
    const { values, probabilities } = income.law.atoms;
    this.points = Array.from(values, (at, i) => ({ at, mass: probabilities[i] })).filter(
      ({ mass }) => mass >= MIN_EXACT_ATOM,
    );
  }

  /** The work of one solution, without the blocks that are new. */
  cost(elements: number): number {
    return 0.3 * (elements * this.modes) ** 3 + 60 * (elements * this.modes) ** 2;
  }

  /** @param mesh From 0, with an edge at each of `points` and a last one past them. */
  solve(mesh: Mesh): Occupation {
    const { modes } = this;
    const size = mesh.length * modes;
    const last = mesh[mesh.length - 1];
    const farPerMass = this.#settles ? 1 / (last.to - last.from) : 0;
    const up = this.#assemble(this.#up, mesh);
    const down = this.#assemble(this.#down, mesh);
    const fromPoints = new Float64Array(size);
    const values = new Float64Array(size);
    for (const [i, element] of mesh.entries()) {
      const fromFar = this.#down.fromBehind(last.to, element);
      for (let j = 0; j < modes; j++) down[(i * modes + j) * size + size - modes] += farPerMass * fromFar[j];
      values.set(this.#firstWaitLessPoints(element), i * modes);
      for (const { at, mass } of this.points) {
        for (const [j, value] of this.#down.fromPoint(at, element).entries()) fromPoints[i * modes + j] += mass * value;
      }
    }

    // (I - (I + up)(I + down)) v = first wait + (I + up) fromPoints
    const matrix = denseProduct(up, down, size).map((entry, index) => -up[index] - down[index] - entry);
    for (const [row, value] of denseProduct(up, fromPoints, size).entries()) values[row] += fromPoints[row] + value;
    solveInPlace(matrix, values);
    this.work.spend(this.cost(mesh.length));

    const after = fromPoints.map((value, row) =>
      values.reduce((sum, entry, column) => sum + down[row * size + column] * entry, value + values[row]),
    );
    return {
      points: this.points,
      elements: mesh.map((element, i) => ({ ...element, coefficients: values.slice(i * modes, (i + 1) * modes) })),
      farDensity: farPerMass * values[size - modes],
      afterClaims: mesh.map((_, i) => after.slice(i * modes, (i + 1) * modes)),
    };
  }

  #firstWaitLessPoints(element: Element): Float64Array {
    const exact = new Float64Array(this.modes);
    for (const { at, mass } of this.points) {
      if (at === element.to || (at === 0 && element.from === 0)) addPoint(exact, at === 0 ? 0 : 1, mass);
    }
    toCoefficients(exact);
    return this.#up.fromPoint(0, element).map((value, n) => value - exact[n]);
  }

  #assemble(jump: Jump, mesh: Mesh): Float64Array {
    const { modes } = this;
    const size = mesh.length * modes;
    const matrix = new Float64Array(size * size);
    for (const [row, to] of mesh.entries()) {
      for (const [column, from] of mesh.entries()) {
        const block = jump.blocks.get(to, from);
        for (let j = 0; block && j < modes; j++) {
          matrix.set(block.subarray(j * modes, (j + 1) * modes), (row * modes + j) * size + column * modes);
        }
      }
    }
    return matrix;
  }
}
