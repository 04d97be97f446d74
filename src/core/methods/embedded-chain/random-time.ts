import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { addPoint, momentsFromTail } from '../../fem/legendre.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { solveInPlace } from '../../math/linear-system.js';
import { addMultiple } from '../../math/matrix.js';
import type { Semigroup } from './semigroup.js';

/** Interpolation at equally spaced times magnifies rounding about 90 times at this degree, and twice that at the next. */
const MAX_DEGREE = 12;

/**
 * The mean of a semigroup's move over a random time. On each octave of time the move is taken as the polynomial through
 * equally spaced times, which squaring gives from those of the octave before.
 */
export class RandomTime {
  readonly #tail: TailMoments;
  /** The longest time that is told apart from longer ones. */
  readonly #longest: number;
  /** Some power of 2 times this ends an octave. It is where the law is least smooth. */
  readonly #anchor: number;

  /** @param negligible The share of the mean that the longest times may lose. */
  constructor(
    private readonly law: Distribution,
    negligible: number,
    private readonly work: WorkBudget,
  ) {
    this.#tail = new TailMoments(law, MAX_DEGREE + 1, law.mean);
    let longest = law.mean;
    while (longest < 1e300 && law.stopLoss(longest) > negligible * law.mean) longest *= 1.2;
    this.#longest = Math.min(longest, law.max);
    const { values, probabilities } = law.atoms;
    const largest = probabilities.reduce((best, p, i) => (p > probabilities[best] ? i : best), 0);
    this.#anchor = (probabilities[largest] > 0.1 && values[largest]) || this.#longest;
  }

  /**
   * Undefined if the budget runs out.
   *
   * @param modes Fewer get a lower degree in time, so that comparing two solutions shows this error too.
   * @param settledBy After this long, the move no longer changes.
   */
  meanMove(semigroup: Semigroup, modes: number, settledBy: number): Float64Array | undefined {
    const { work, law } = this;
    const degree = modes > 13 ? MAX_DEGREE : modes > 10 ? 10 : 8;
    const longest = Math.min(this.#longest, Math.max(law.mean, settledBy));
    const shortest = Math.min(longest, degree * semigroup.shortTime);
    let end = this.#anchor / 2 ** Math.ceil(Math.log2(this.#anchor / shortest));
    const before = work.remaining;
    let step = semigroup.shortMove(end / degree);
    const octaves = Math.log2(longest / Math.max(end, law.min / 2));
    if (!(((before - work.remaining) / 9) * (degree + octaves * (degree / 2 + 1)) < work.remaining)) return undefined;

    for (; 4 * end <= law.min && !work.exhausted; end *= 2) step = semigroup.compose(step, step);
    let moves = [step];
    while (moves.length < degree) moves.push(semigroup.compose(moves[moves.length - 1], step));
    const total = this.#average(moves, 0, end).sum;
    for (; end < longest && !work.exhausted; end *= 2) {
      const [halves, toStart] = [moves, moves[degree - 1]];
      const { sum, mass } = this.#average(moves, end, end);
      addMultiple(addMultiple(addMultiple(total, mass, toStart), 1, sum), 1, semigroup.product(toStart, sum));
      moves = halves.map((half, j) => halves[2 * j + 1] ?? semigroup.compose(half, half));
    }
    return work.exhausted ? undefined : addMultiple(total, law.tail(end), moves[degree - 1]);
  }

  /** The part of the mean move from `start` that times in the range make, from the moves by 1, 2, ... of its steps. */
  #average(moves: readonly Float64Array[], start: number, width: number): { sum: Float64Array; mass: number } {
    const count = moves.length + 1;
    const tailMoments = new Float64Array(count);
    this.#tail.moments(start, width, tailMoments);
    const weights = momentsFromTail(this.law.tail(start), this.law.tail(start + width), tailMoments, 1);
    const [mass] = weights;
    const atNodes = new Float64Array(count * count);
    for (let j = 0; j < count; j++) {
      const column = new Float64Array(count);
      addPoint(column, j / moves.length, 1);
      for (let n = 0; n < count; n++) atNodes[n * count + j] = column[n];
    }
    solveInPlace(atNodes, weights);
    const sum = new Float64Array(moves[0].length);
    for (const [j, move] of moves.entries()) addMultiple(sum, weights[j + 1], move);
    this.work.spend((count + 4) * sum.length + 2e4);
    return { sum, mass };
  }
}
