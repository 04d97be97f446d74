import type { WorkBudget } from '../../context.js';
import { JumpBlocks } from '../../fem/jump-blocks.js';
import type { Element } from '../../fem/mesh.js';
import type { DenseOperator, Term } from '../../fem/operator.js';
import type { Space } from '../../fem/space.js';
import { upwardJumps } from '../../fem/terms/jumps.js';
import { inverse } from '../../math/block-system.js';
import { addProduct, type Block, denseProduct } from '../../math/dense-product.js';
import { addLegendre } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import { gaussLegendre } from '../../math/quadrature.js';
import { accumulationTime, Flow } from '../../model/flow.js';
import type { RiskModel } from '../../model/risk-model.js';

/**
 * What premium and interest do over one wait. Measured by the time that it takes to grow from 0, the surplus just moves
 * up by the wait. So the move is a jump on that scale, with a change of polynomials before and after it.
 */
export class SteadyWait {
  /** The jump on the scale of time. */
  readonly term: Term;
  readonly #flow: Flow;
  /** When the surplus reaches each premium step. */
  readonly #times: number[] = [0];
  readonly #shortestWait: number;

  /** @param model Its surplus must grow at every level. */
  constructor({ arrivals: { waiting }, premium, interestForce }: RiskModel, maxModes: number, finest: number) {
    this.#flow = new Flow(premium.steps, interestForce);
    this.#shortestWait = waiting.min;
    for (const [step, level] of this.#flow.levels.slice(1).entries()) this.#times.push(this.#timeTo(level, step));
    const blocks = new JumpBlocks(waiting, maxModes, Math.min(waiting.mean, this.#timeTo(finest)));
    this.term = upwardJumps(blocks, 1, (surplus) => this.#timeTo(surplus));
  }

  /** Turns the operator of `term` into that on the surplus. The mesh must have an edge at each premium step. */
  onSurplus(operator: DenseOperator, work: WorkBudget): DenseOperator {
    const { space, matrix } = operator;
    const { mesh, modes, size } = space;
    if (this.#flow.interestForce > 0) this.#toSurplusScale(space, matrix, work);
    // What even the shortest wait passes over is cleared of rounding, since ψ may be far smaller where the wait ends.
    const ends = mesh.map(({ to }) => this.#timeTo(to));
    for (let k = 0; k < mesh.length; k++) {
      const reached = ends.findIndex((time) => time - (ends[k - 1] ?? 0) > this.#shortestWait);
      const end = reached < 0 ? size : reached * modes;
      for (let row = k * modes; row < (k + 1) * modes && row < end; row++) {
        matrix.fill(0, row * size, row * size + end)[row * size + row] = -1;
      }
    }
    return operator;
  }

  #toSurplusScale({ mesh, modes, size }: Space, operator: Float64Array, work: WorkBudget): void {
    const strip = new Float64Array(modes * size);
    const changes = mesh.map((element) => this.#toTimeScale(element, modes));
    const block = (values: Float64Array, start: number, stride: number): Block => ({ values, start, stride });
    changes.forEach((change, k) => {
      const [row, first] = [k * modes * size, k * modes];
      strip.fill(0);
      addProduct(
        block(strip, first, size),
        1,
        block(inverse(change), 0, modes),
        block(operator, row + first, size),
        modes,
        modes,
        size - first,
      );
      operator.fill(0, row, row + modes * size);
      for (let j = k; j < mesh.length; j++) {
        addProduct(
          block(operator, row + j * modes, size),
          1,
          block(strip, j * modes, size),
          block(changes[j], 0, modes),
          modes,
          modes,
          modes,
        );
      }
    });
    work.spend(0.8 * modes * size * size + 12 * mesh.length * modes ** 3);
  }

  #timeTo(level: number, step: number = countAtMost(this.#flow.levels, level) - 1): number {
    const flow = this.#flow;
    const from = flow.levels[step];
    return this.#times[step] + accumulationTime(flow.interestForce, (level - from) / flow.speed(from));
  }

  /** Interpolation, at nodes halfway between the Gauss nodes of the two scales so that both directions are stable. */
  #toTimeScale({ from, to }: Element, modes: number): Float64Array {
    const growth = Math.max(1e-20, (this.#flow.interestForce * (to - from)) / this.#flow.speed(from));
    const [inSurplus, inTime] = [new Float64Array(modes * modes), new Float64Array(modes * modes)];
    gaussLegendre(modes).nodes.forEach((node, i) => {
      const share = (node + Math.expm1(node * Math.log1p(growth)) / growth) / 2;
      addLegendre(share, 1, modes, inSurplus, i * modes);
      addLegendre(Math.log1p(growth * share) / Math.log1p(growth), 1, modes, inTime, i * modes);
    });
    return denseProduct(inverse(inTime), inSurplus, modes);
  }
}
