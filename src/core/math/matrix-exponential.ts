import { type AbsorbingChain, leavingRates, rowTimes, timesColumn } from './matrix.js';

/** What becomes of an absorbing chain over one span of time, by starting state. */
export interface Span {
  /** The transition probabilities are `transitions` times 2^`exponent`, so that long spans do not underflow. */
  readonly transitions: Float64Array[];
  readonly exponent: number;
  readonly absorbed: Float64Array;
  /** The mean time before absorption within the span, in steps. */
  readonly timeAlive: Float64Array;
}

const LARGEST_ENTRY_EXPONENT = 400;

/**
 * exp(T t) for t = 1, 2, 4, ... steps: uniformisation for one step, then squaring. All terms are positive, so every
 * entry keeps its relative accuracy. No state may be left at a rate above one a step.
 */
export class DoublingSpans {
  /** I + T · step: the chain seen at the events of a Poisson clock that ticks once a step. */
  private readonly jump: Float64Array[];
  private readonly terms: number;
  private readonly spans: Span[];
  /** After 0, 1, 2, ... ticks: the chance of having been absorbed, and the ticks spent alive. */
  readonly absorbedByTick: Float64Array[];
  readonly aliveByTick: Float64Array[];

  constructor(chain: AbsorbingChain, step: number) {
    const leaving = leavingRates(chain);
    this.jump = chain.moves.map((row, i) =>
      Float64Array.from(row, (rate, j) => (i === j ? Math.max(0, 1 - leaving[i] * step) : rate * step)),
    );
    // The furthest state is reached within as many ticks as there are states, and 1 / 20! is below rounding.
    this.terms = leaving.length + 20;
    this.absorbedByTick = runningSums(this.byTick(chain.exits.map((exit) => exit * step)));
    this.aliveByTick = runningSums(this.byTick(leaving.map(() => 1)));
    this.spans = [this.firstSpan()];
  }

  /** The mean of a reward on the states after 0, 1, 2, ... ticks, by starting state. */
  byTick(reward: ArrayLike<number>): Float64Array[] {
    const means: Float64Array[] = [Float64Array.from(reward)];
    while (means.length < this.terms) means.push(timesColumn(this.jump, means[means.length - 1]));
    return means;
  }

  /** The span of 2^level steps. */
  span(level: number): Span {
    while (this.spans.length <= level) this.spans.push(doubled(this.spans[this.spans.length - 1]));
    return this.spans[level];
  }

  private firstSpan(): Span {
    const chances = [Math.exp(-1)];
    for (let ticks = 1; ticks < this.terms; ticks++) chances.push(chances[ticks - 1] / ticks);
    const transitions = this.jump.map((row, start) => {
      const states: Float64Array[] = [row.map((_, state) => (state === start ? 1 : 0))];
      while (states.length < this.terms) states.push(rowTimes(states[states.length - 1], this.jump));
      return rowTimes(chances, states);
    });
    const absorbed = rowTimes(chances, this.absorbedByTick);
    return balanced({ transitions, exponent: 0, absorbed, timeAlive: rowTimes(chances, this.aliveByTick) });
  }
}

/** The sums of the first 0, 1, 2, ... vectors. */
function runningSums(vectors: Float64Array[]): Float64Array[] {
  const sums = [new Float64Array(vectors[0].length)];
  for (let n = 1; n < vectors.length; n++) sums.push(sums[n - 1].map((sum, i) => sum + vectors[n - 1][i]));
  return sums;
}

function doubled({ transitions, exponent, absorbed, timeAlive }: Span): Span {
  const scale = 2 ** exponent;
  const overBothHalves = (first: Float64Array): Float64Array => {
    const scaled = first.map((value) => value * scale);
    return timesColumn(transitions, scaled).map((second, i) => first[i] + second);
  };
  return balanced({
    transitions: transitions.map((row) => rowTimes(row, transitions)),
    exponent: 2 * exponent,
    absorbed: overBothHalves(absorbed),
    timeAlive: overBothHalves(timeAlive),
  });
}

/**
 * Rescales the entries, and makes each row add up to its chance of survival. Without that, the rounding of a
 * probability near 1 would double with every squaring and swamp a slow exit.
 */
function balanced(span: Span): Span {
  const sums = span.transitions.map((row) => row.reduce((sum, entry) => sum + entry, 0));
  const largest = Math.max(...sums);
  if (largest === 0) return span;
  const shift = Math.min(1000, LARGEST_ENTRY_EXPONENT - Math.round(Math.log2(largest)));
  const exponent = span.exponent - shift;
  const transitions = span.transitions.map((row, i) => {
    const factor = span.absorbed[i] < 0.5 ? ((1 - span.absorbed[i]) * 2 ** -exponent) / sums[i] : 2 ** shift;
    return row.map((entry) => entry * factor);
  });
  return { ...span, transitions, exponent };
}
