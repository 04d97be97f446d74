import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { alternating, type Element, JumpBlocks } from '../../fem/jump-blocks.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { PairCache, type Space } from './space.js';

/** What a jump by a random amount does to a function that is 0 outside the mesh. */
export class Jumps {
  readonly #blocks: JumpBlocks;
  readonly #known = new PairCache<Float64Array | undefined>();
  #paidFor = 0;

  constructor(
    law: Distribution,
    private readonly mostTerms: number,
    finest: number,
    private readonly work: WorkBudget,
  ) {
    this.#blocks = new JumpBlocks(new TailMoments(law, 2 * mostTerms, finest), mostTerms);
  }

  /** E f(u - X) - f(u). */
  down(space: Space): Float64Array {
    const { mesh } = space;
    const operator = space.zero();
    for (let k = 0; k < mesh.length; k++) {
      for (let j = 0; j <= k; j++) {
        const block = this.#known.get(mesh[k], mesh[j], () => this.#blocks.block(mesh[k], mesh[j]));
        if (block) space.place(operator, k, j, block, this.mostTerms);
      }
    }
    this.#pay(space);
    return operator;
  }

  /** E f(u + X) - f(u), where each element stands at `measured(element)` on the scale of X. */
  up(space: Space, measured: (element: Element) => Element = (element) => element): Float64Array {
    const { mesh } = space;
    const operator = space.zero();
    // A jump up is a jump down in the mirror.
    const mirrored = mesh.map(measured).map(({ from, to }) => ({ from: -to, to: -from }));
    const unmirrored = (value: number, index: number): number =>
      value * alternating(Math.floor(index / this.mostTerms) + (index % this.mostTerms));
    for (let k = 0; k < mesh.length; k++) {
      for (let j = k; j < mesh.length; j++) {
        const block = this.#known.get(mesh[k], mesh[j], () =>
          this.#blocks.block(mirrored[k], mirrored[j])?.map(unmirrored),
        );
        if (block) space.place(operator, k, j, block, this.mostTerms);
      }
    }
    this.#pay(space);
    return operator;
  }

  /** P(X > u). */
  tail({ mesh, terms, size }: Space): Float64Array {
    const tail = new Float64Array(size);
    for (const [k, element] of mesh.entries()) tail.set(this.#blocks.tailOn(element, 0).subarray(0, terms), k * terms);
    return tail;
  }

  #pay({ size }: Space): void {
    this.work.spend(this.#blocks.work - this.#paidFor + 4 * size * size);
    this.#paidFor = this.#blocks.work;
  }
}
