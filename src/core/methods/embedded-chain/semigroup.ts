import type { WorkBudget } from '../../context.js';
import { DenseOperator } from '../../fem/operator.js';
import type { Space } from '../../fem/space.js';
import { denseProduct } from '../../math/dense-product.js';

/** A time times the generator's norm is at most this where a short Taylor series gives the move. */
const SHORT_MOVE = 0.25;
/** The first term left out is then under 3e-14 of the move. */
const TAYLOR_TERMS = 10;

/**
 * The moves exp(t G) - I of dψ/dt = G ψ + source. The source rides along as a last column, so a move's last column is
 * where ψ gets to from 0.
 */
export class Semigroup {
  readonly size: number;
  /** The longest time that `shortMove` takes. */
  readonly shortTime: number;
  readonly #generator: Float64Array;
  readonly #space: Space;

  constructor(
    { space, matrix: generator, source }: DenseOperator,
    private readonly work: WorkBudget,
  ) {
    const count = source.length;
    this.#space = space;
    this.size = count + 1;
    this.#generator = new Float64Array(this.size ** 2);
    let norm = 0;
    for (let row = 0; row < count; row++) {
      const entries = generator.subarray(row * count, (row + 1) * count);
      this.#generator.set(entries, row * this.size);
      this.#generator[row * this.size + count] = source[row];
      norm = Math.max(
        norm,
        entries.reduce((sum, entry) => sum + Math.abs(entry), 0),
      );
    }
    this.shortTime = SHORT_MOVE / norm;
    work.spend(8 * generator.length);
  }

  shortMove(time: number): Float64Array {
    const generator = this.#generator;
    let sum: Float64Array = generator.map((entry) => (entry * time) / TAYLOR_TERMS);
    for (let n = TAYLOR_TERMS - 1; n >= 1; n--) {
      sum = this.product(generator, sum);
      for (let i = 0; i < sum.length; i++) sum[i] = ((sum[i] + generator[i]) * time) / n;
    }
    return sum;
  }

  product(first: Float64Array, second: Float64Array): Float64Array {
    return denseProduct(first, second, this.size, this.work);
  }

  /** One move after another. */
  compose(first: Float64Array, second: Float64Array): Float64Array {
    const product = this.product(first, second);
    for (let i = 0; i < product.length; i++) product[i] += first[i] + second[i];
    return product;
  }

  /** A move's two parts: what it does to ψ, and what the source adds. */
  operatorOf(move: Float64Array): DenseOperator {
    const count = this.size - 1;
    const [operator, source] = [new Float64Array(count * count), new Float64Array(count)];
    for (let row = 0; row < count; row++) {
      operator.set(move.subarray(row * this.size, row * this.size + count), row * count);
      source[row] = move[row * this.size + count];
    }
    return new DenseOperator(this.#space, operator, source);
  }
}
