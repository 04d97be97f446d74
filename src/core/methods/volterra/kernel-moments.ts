import type { WorkBudget } from '../../context.js';
import { addChange, clear } from '../../fem/legendre.js';
import { addLegendreAll } from '../../math/legendre.js';
import { zeros } from '../../math/small-arrays.js';
import type { Kernel } from './kernel.js';

const PIECE_GROWTH = 16;
/** A share of the kernel's mass whose rounding no longer matters. */
const FAINT = 1e-8;

/**
 * The means of Pₙ times a kernel over ranges of distances. On a range far longer than the kernel, it acts almost as a
 * point mass at 0, and the solution depends on the small difference. So that point mass is kept apart, and the
 * difference keeps its digits however small the loading is.
 */
export class KernelMoments {
  readonly #weights: Float64Array;
  readonly #places: Float64Array;

  /** @param core The distance within which most of the kernel's mass lies. */
  constructor(
    private readonly kernel: Kernel,
    private readonly work: WorkBudget,
    private readonly core: number,
  ) {
    this.#weights = zeros(kernel.basis.outer.nodes.length);
    this.#places = zeros(kernel.basis.outer.nodes.length);
  }

  /** Writes the means less those of a point mass at the start, and returns its own mean: 0 unless the start is 0. */
  write(start: number, length: number, moments: Float64Array): number {
    const { kernel } = this;
    const { nodes } = kernel.basis.outer;
    const weights = this.#weights;
    clear(moments);
    if (start > 0 || 4 * this.core >= length) {
      kernel.addMoments(start, length, moments);
      return 0;
    }
    let from = 0;
    let atStart = 0;
    for (let to = this.core; 4 * to < length; to *= PIECE_GROWTH) {
      this.#weigh(from, to - from, from / length, (to - from) / length);
      for (let i = 0; i < nodes.length; i++) addChange(moments, this.#places[i], weights[i]);
      this.work.spend(4 * nodes.length * moments.length);
      from = to;
      // The sum of the weights would carry the rounding of the kernel's values into the loading.
      atStart = kernel.mass(0, from);
      if (kernel.massAtMost(from, from) <= FAINT * atStart) break;
    }
    this.#weigh(from, length - from, from / length, 1 - from / length);
    addLegendreAll(this.#places, weights, nodes.length, moments);
    this.work.spend(nodes.length * moments.length);
    return atStart / length;
  }

  /** The kernel's weights on a piece, which starts at `place` in the range and takes this share of it. */
  #weigh(start: number, width: number, place: number, share: number): void {
    const { nodes } = this.kernel.basis.outer;
    this.kernel.weights(start, width, this.#weights);
    for (let i = 0; i < nodes.length; i++) {
      this.#places[i] = place + share * nodes[i];
      this.#weights[i] *= share;
    }
  }
}
