import type { Flow } from '../../model/flow.js';
import type { Point } from './points.js';
import { roundLoss, type Side, TIE } from './rounding.js';

/** Subnormal numbers are slow, and far below any probability that is stated. */
const FLUSH_BELOW = 1e-305;

/** A step of the surplus: it grows for a wait, and then takes a loss. */
export interface GridSteps {
  readonly flow: Flow;
  readonly waits: readonly Point[];
  readonly losses: readonly Point[];
}

/**
 * One side of the equation from one claim to the next, on the multiples of a span:
 *
 *     ψ'(u) = Σ P(wait = w) Σ P(loss = x) ψ(u grown for w, less x),   ψ = 1 below 0.
 *
 * ψ falls with the surplus, so reading it at the cell below keeps an upper bound one, and at the cell above a lower.
 */
export class GridRecursion {
  /** For each wait, the cell that each cell grows to, or `length - 1` past all that a loss brings back. */
  readonly #grown: Int32Array[];
  readonly #losses: Point[] = [];
  /** Of the arrays that `beforeLoss` fills. */
  readonly length: number;

  /** @param beyond At least ψ past the last cell. */
  constructor(
    private readonly steps: GridSteps,
    readonly side: Side,
    readonly span: number,
    readonly cells: number,
    private readonly beyond: number,
  ) {
    for (const { at, mass } of steps.losses) {
      const [cell, before] = [roundLoss(at, span, side), this.#losses.at(-1)];
      if (before?.at === cell) before.mass += mass;
      else this.#losses.push({ at: cell, mass });
    }
    const highest = Math.max(...steps.waits.map(({ at }) => this.#cellOf(steps.flow.advance((cells - 1) * span, at))));
    const largest = this.#losses.reduce((most, { at }) => Math.max(most, at), 0);
    this.length = Math.min(highest, cells + largest) + 1;
    this.#grown = steps.waits.map(({ at }) => {
      const grown = new Int32Array(cells);
      for (let cell = 0; cell < cells; cell++) {
        grown[cell] = Math.min(this.length - 1, this.#cellOf(steps.flow.advance(cell * span, at)));
      }
      return grown;
    });
  }

  /** The bound at any surplus, from those at the cells. */
  at(values: Float64Array, surplus: number): number {
    return values[this.#cellOf(surplus)] ?? this.#past(values);
  }

  /** Fills `result` with the chance of ruin from just before a loss. */
  beforeLoss(values: Float64Array, result: Float64Array): void {
    const { cells, length } = this;
    const past = this.#past(values);
    result.fill(0);
    for (const { at, mass } of this.#losses) {
      const [first, end] = [Math.min(length, Math.max(0, at)), Math.min(length, Math.max(0, cells + at))];
      const shift = at | 0;
      for (let cell = 0; cell < first; cell++) result[cell] += mass;
      for (let cell = first; cell < end; cell++) result[cell] += mass * values[cell - shift];
      for (let cell = end; cell < length; cell++) result[cell] += mass * past;
    }
    for (let cell = length - 1; cell >= 0 && result[cell] < FLUSH_BELOW; cell--) result[cell] = 0;
  }

  /** Adds one wait's part of the chance of ruin to `values`. */
  addWait(wait: number, beforeLoss: Float64Array, values: Float64Array): void {
    const [grown, { mass }] = [this.#grown[wait], this.steps.waits[wait]];
    for (let cell = 0; cell < values.length; cell++) values[cell] += mass * beforeLoss[grown[cell]];
  }

  #past(values: Float64Array): number {
    return this.side === 'upper' ? Math.min(this.beyond, values[this.cells - 1]) : 0;
  }

  #cellOf(surplus: number): number {
    const position = surplus / this.span;
    return this.side === 'upper' ? Math.floor(position * (1 + TIE)) : Math.ceil(position * (1 - TIE));
  }
}
