import type { Random } from './random.js';

/** Draws an index in proportion to its weight, in constant time (Walker's method, built as by Vose 1991). */
export class AliasTable {
  private readonly keep: Float64Array;
  private readonly alias: Int32Array;

  constructor(weights: ArrayLike<number>) {
    const size = weights.length;
    const keep = Float64Array.from(weights);
    const alias = new Int32Array(size);
    const total = keep.reduce((sum, weight) => sum + weight, 0);
    // One array holds both stacks: short columns from the front, tall ones from the back.
    const stacks = new Int32Array(size);
    let [short, tall] = [0, size];
    for (let i = 0; i < size; i++) {
      keep[i] = (keep[i] / total) * size;
      alias[i] = i;
      stacks[keep[i] < 1 ? short++ : --tall] = i;
    }
    while (short > 0 && tall < size) {
      const taker = stacks[--short];
      const giver = stacks[tall];
      alias[taker] = giver;
      keep[giver] -= 1 - keep[taker];
      if (keep[giver] < 1) stacks[short++] = stacks[tall++];
    }
    this.keep = keep;
    this.alias = alias;
  }

  draw(random: Random): number {
    const position = random.uniform() * this.keep.length;
    const column = position | 0;
    return position - column < this.keep[column] ? column : this.alias[column];
  }
}
