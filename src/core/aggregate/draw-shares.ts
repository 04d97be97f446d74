// Own factors that last across draws of the shared one. The n draws are their mean, which is a gamma factor, times n
// times their shares of the sum, which are Dirichlet and independent of it (Lukacs 1955). Given the shares, the shared
// factor is as good as drawn once, and each source is a mixture of its pieces. Halving the draws again and again makes
// the shares a product of independent beta variables, of which few matter much, so a sparse grid integrates them.

import type { Source } from './counts.js';
import { meanDiscount } from './line-claims.js';
import { type BetaVariable, type GridNode, sparseGrid } from './sparse-grid.js';

/** What a source has within one draw of the shared factor. */
export interface Piece extends Pick<Source, 'line' | 'claims' | 'discount' | 'decay'> {
  readonly source: number;
  readonly draw: number;
}

/** The draws from `first` up to `end`, cut at `middle`. */
interface Split {
  readonly first: number;
  readonly middle: number;
  readonly end: number;
}

/** With this ratio a variable gets two more nodes at each level. */
const MAX_RATIO = 0.3;

const discounted = ({ claims, discount, decay }: Piece): number => claims * discount * meanDiscount(decay);

function addTo(sums: Map<number, number>, key: number, value: number): void {
  sums.set(key, (sums.get(key) ?? 0) + value);
}

export class DrawShares {
  /** Parents come before their children. */
  readonly #splits: Split[] = [];
  readonly #variables: BetaVariable[] = [];
  readonly #grids = new Map<number, GridNode[] | undefined>();

  /** @param variance Of one draw. @param isLastShort Whether the horizon cuts the last draw's period short. */
  constructor(
    private readonly sources: readonly Source[],
    readonly pieces: readonly Piece[],
    private readonly draws: number,
    readonly variance: number,
    isLastShort: boolean,
  ) {
    const byDraw = Array.from({ length: draws }, (): Piece[] => []);
    const wholes = new Map<number, number>();
    for (const piece of pieces) {
      byDraw[piece.draw].push(piece);
      addTo(wholes, piece.line, discounted(piece) ** 2 * (1 + sources[piece.source].variance));
    }
    const split = (first: number, end: number, middle: number = (first + end) >> 1): number => {
      if (end - first < 2) return 0;
      const at = this.#splits.push({ first, middle, end }) - 1;
      const share = this.#largestShare(byDraw.slice(first, end).flat(), this.#splits[at], wholes);
      // A split also sets how much the splits below it matter.
      const ratio = Math.max(Math.min(MAX_RATIO, share), split(first, middle), split(middle, end));
      this.#variables[at] = { a: (middle - first) / variance, b: (end - middle) / variance, ratio };
      return ratio;
    };
    split(0, draws, isLastShort ? draws - 1 : undefined);
  }

  grid(level: number): GridNode[] | undefined {
    if (!this.#grids.has(level)) this.#grids.set(level, sparseGrid(this.#variables, level));
    return this.#grids.get(level);
  }

  /** For each source, the sum of its pieces' arrays, each by the piece's share of the source's claims at this node. */
  mix({ values }: GridNode, byPiece: readonly ArrayLike<number>[]): Float64Array[] {
    const scales = new Float64Array(this.draws).fill(1);
    for (const [index, share] of values) {
      const { first, middle, end } = this.#splits[index];
      for (let draw = first; draw < end; draw++) {
        scales[draw] *= (end - first) * (draw < middle ? share / (middle - first) : (1 - share) / (end - middle));
      }
    }
    const lengths = this.sources.map(() => 0);
    this.pieces.forEach(({ source }, i) => {
      lengths[source] = Math.max(lengths[source], byPiece[i].length);
    });
    const sums = lengths.map((length) => new Float64Array(length));
    this.pieces.forEach(({ source, draw, claims }, i) => {
      const [from, to, weight] = [byPiece[i], sums[source], (scales[draw] * claims) / this.sources[source].claims];
      for (let j = 0; j < from.length; j++) to[j] += weight * from[j];
    });
    return sums;
  }

  /** What the shares add to the variance that the total has when they are equal. */
  addedVariance(meanClaims: readonly number[]): number {
    const [byDraw, bySource] = [new Map<number, number>(), new Map<number, number>()];
    let [mean, sum] = [0, 0];
    for (const piece of this.pieces) {
      const amount = discounted(piece) * meanClaims[piece.line];
      addTo(byDraw, piece.draw, amount);
      addTo(bySource, piece.source, amount);
      mean += amount;
      sum += this.sources[piece.source].variance * amount ** 2;
    }
    for (const amount of byDraw.values()) sum += amount ** 2;
    for (const [source, amount] of bySource) sum -= (this.sources[source].variance * amount ** 2) / this.draws;
    return this.variance * (sum - mean ** 2 / this.draws);
  }

  /** Over the lines, the largest share that a split has in the variance that the shared factor gives the line. */
  #largestShare(pieces: readonly Piece[], { first, middle, end }: Split, wholes: Map<number, number>): number {
    const [byLine, bySource, squares] = [0, 1, 2].map(() => new Map<number, number>());
    for (const piece of pieces) {
      const contrast = discounted(piece) / (piece.draw < middle ? middle - first : middle - end);
      addTo(byLine, piece.line, contrast);
      addTo(bySource, piece.source, contrast);
    }
    for (const [index, contrast] of bySource) {
      addTo(squares, this.sources[index].line, this.sources[index].variance * contrast ** 2);
    }
    const shares = [...byLine].map(
      ([line, contrast]) => (contrast ** 2 + (squares.get(line) as number)) / (wholes.get(line) as number) || 0,
    );
    return (Math.max(0, ...shares) * (middle - first) * (end - middle)) / (end - first);
  }
}
