import type { WorkBudget } from '../../context.js';
import type { Element } from '../../fem/jump-blocks.js';
import { inverse } from '../../math/block-system.js';
import { addProduct, type Block, denseProduct } from '../../math/dense-product.js';
import { addLegendre } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import { gaussLegendre } from '../../math/quadrature.js';
import type { RiskModel } from '../../model/risk-model.js';
import { Jumps } from './jumps.js';
import type { Space } from './space.js';

/**
 * What premium and interest do over one wait. Measured by the time that it takes to grow from 0, the surplus just moves
 * up by the wait. So the move is a jump on that scale, with a change of polynomials before and after it.
 */
export class SteadyWait {
  readonly #jumps: Jumps;
  readonly #levels: number[];
  readonly #speeds: number[];
  readonly #times: number[] = [0];
  readonly #interestForce: number;
  readonly #shortestWait: number;

  /** @param model Its surplus must grow at every level. */
  constructor(
    { arrivals, premium, interestForce }: RiskModel,
    mostTerms: number,
    finest: number,
    private readonly work: WorkBudget,
  ) {
    this.#interestForce = interestForce;
    this.#shortestWait = arrivals.waiting.min;
    this.#levels = premium.steps.map(({ from }) => from);
    this.#speeds = premium.steps.map(({ from, rate }) => rate + interestForce * from);
    for (const [step, level] of this.#levels.slice(1).entries()) this.#times.push(this.#timeTo(level, step));
    this.#jumps = new Jumps(arrivals.waiting, mostTerms, Math.min(arrivals.waiting.mean, this.#timeTo(finest)), work);
  }

  /** The mesh must have an edge at each premium step. */
  operator(space: Space): Float64Array {
    const { mesh, terms, size } = space;
    const measured = ({ from, to }: Element): Element => ({ from: this.#timeTo(from), to: this.#timeTo(to) });
    const operator = this.#jumps.up(space, measured);
    if (this.#interestForce > 0) this.#toSurplusScale(space, operator);
    // What even the shortest wait passes over is cleared of rounding, since ψ may be far smaller where the wait ends.
    const times = mesh.map(measured);
    for (let k = 0; k < mesh.length; k++) {
      const reached = times.findIndex(({ to }) => to - times[k].from > this.#shortestWait);
      const end = reached < 0 ? size : reached * terms;
      for (let row = k * terms; row < (k + 1) * terms && row < end; row++) {
        operator.fill(0, row * size, row * size + end)[row * size + row] = -1;
      }
    }
    return operator;
  }

  #toSurplusScale({ mesh, terms, size }: Space, operator: Float64Array): void {
    const strip = new Float64Array(terms * size);
    const changes = mesh.map((element) => this.#toTimeScale(element, terms));
    const block = (values: Float64Array, start: number, stride: number): Block => ({ values, start, stride });
    changes.forEach((change, k) => {
      const [row, first] = [k * terms * size, k * terms];
      strip.fill(0);
      addProduct(
        block(strip, first, size),
        1,
        block(inverse(change), 0, terms),
        block(operator, row + first, size),
        terms,
        terms,
        size - first,
      );
      operator.fill(0, row, row + terms * size);
      for (let j = k; j < mesh.length; j++) {
        addProduct(
          block(operator, row + j * terms, size),
          1,
          block(strip, j * terms, size),
          block(changes[j], 0, terms),
          terms,
          terms,
          terms,
        );
      }
    });
    this.work.spend(0.8 * terms * size * size + 12 * mesh.length * terms ** 3);
  }

  #timeTo(level: number, step: number = countAtMost(this.#levels, level) - 1): number {
    const atSteadySpeed = (level - this.#levels[step]) / this.#speeds[step];
    const growth = this.#interestForce * atSteadySpeed;
    return this.#times[step] + (growth > 1e-17 ? Math.log1p(growth) / this.#interestForce : atSteadySpeed);
  }

  /** Interpolation, at nodes halfway between the Gauss nodes of the two scales so that both directions are stable. */
  #toTimeScale({ from, to }: Element, terms: number): Float64Array {
    const step = countAtMost(this.#levels, from) - 1;
    const speed = this.#speeds[step] + this.#interestForce * (from - this.#levels[step]);
    const growth = Math.max(1e-20, (this.#interestForce * (to - from)) / speed);
    const [inSurplus, inTime] = [new Float64Array(terms * terms), new Float64Array(terms * terms)];
    gaussLegendre(terms).nodes.forEach((node, i) => {
      const share = (node + Math.expm1(node * Math.log1p(growth)) / growth) / 2;
      addLegendre(share, 1, terms, inSurplus, i * terms);
      addLegendre(Math.log1p(growth * share) / Math.log1p(growth), 1, terms, inTime, i * terms);
    });
    return denseProduct(inverse(inTime), inSurplus, terms);
  }
}
