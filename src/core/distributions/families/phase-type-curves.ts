import { type AbsorbingChain, dot, leavingRates, rowTimes } from '../../math/matrix.js';
import { DoublingSpans, type Span } from '../../math/matrix-exponential.js';
import { OctaveTable } from '../../math/octave-table.js';

/** Beyond a log tail of this size, curves follow their asymptote: a power times an exponential. */
const REMOTE_LOG_TAIL = -3000;
const LAST_LEVEL = 1022;

/** One function of a phase-type law, with time counted in steps. */
export class Curve {
  /** Within the first step the curve is exp(-t) t^`power` times a polynomial with these positive coefficients. */
  private readonly coefficients: Float64Array;
  private readonly power: number;
  private readonly table: OctaveTable;

  /** @param byTick The curve's value after 0, 1, 2, ... ticks of the Poisson clock. */
  constructor(byTick: readonly number[], logValue: (t: number) => number) {
    const coefficients = Float64Array.from(byTick);
    for (let n = 1, factorial = 1; n < coefficients.length; n++, factorial *= n) coefficients[n] /= factorial;
    this.power = Math.max(
      0,
      coefficients.findIndex((coefficient) => coefficient > 0),
    );
    const least = 1e-18 * coefficients[this.power];
    this.coefficients = coefficients.slice(this.power, coefficients.findLastIndex((term) => term >= least) + 1);
    this.table = new OctaveTable(logValue);
  }

  at(t: number): number {
    if (t >= 1) return Math.exp(this.table.at(t));
    return Math.exp(-t) * this.polynomial(t) * (this.power === 0 ? 1 : t ** this.power);
  }

  logAt(t: number): number {
    if (t >= 1) return this.table.at(t);
    return Math.log(this.polynomial(t)) - t + (this.power && this.power * Math.log(t));
  }

  private polynomial(t: number): number {
    let sum = 0;
    for (let n = this.coefficients.length - 1; n >= 0; n--) sum = sum * t + this.coefficients[n];
    return sum;
  }
}

/** The functions of a phase-type law. A value costs a few vector products when first needed, and a polynomial after. */
export class PhaseTypeCurves {
  /** The unit of time: a power of 2, so that changing to it rounds nothing. */
  readonly step: number;
  readonly tail: Curve;
  readonly density: Curve;
  readonly stopLoss: Curve;
  readonly cdf: Curve;
  readonly limitedMean: Curve;
  private readonly spans: DoublingSpans;
  private readonly remote: number;

  constructor(
    private readonly initial: readonly number[],
    chain: AbsorbingChain,
    meansByPhase: Float64Array,
    private readonly decayRate: number,
  ) {
    this.step = 2 ** -Math.ceil(Math.log2(Math.max(...leavingRates(chain))));
    this.spans = new DoublingSpans(chain, this.step);
    const ones = initial.map(() => 1);
    const logTail = ({ transitions, exponent }: Span): number =>
      Math.log(dot(rowTimes(initial, transitions), ones)) + exponent * Math.LN2;
    let level = 1;
    while (level < LAST_LEVEL && logTail(this.spans.span(level)) > REMOTE_LOG_TAIL) level++;
    this.remote = 2 ** level;
    this.tail = this.falling(ones);
    this.density = this.falling(chain.exits.map((exit) => exit * this.step));
    this.stopLoss = this.falling(meansByPhase.map((mean) => mean / this.step));
    this.cdf = this.rising(this.spans.absorbedByTick, 'absorbed');
    this.limitedMean = this.rising(this.spans.aliveByTick, 'timeAlive');
  }

  /** The mean of a reward on the phase at time t. */
  private falling(reward: ArrayLike<number>): Curve {
    const { remote } = this;
    const byTick = this.spans.byTick(reward);
    const exact = (t: number): number => {
      const { state, exponent } = this.advance(Math.floor(t), 'absorbed');
      return Math.log(overPartOfStep(state, byTick, t % 1)) + exponent * Math.LN2;
    };
    return this.curve(byTick, (t) => {
      if (t <= remote) return exact(t);
      const [decay, last] = [this.decayRate * this.step, exact(remote)];
      const power = (last - exact(remote / 2) + (decay * remote) / 2) / Math.LN2;
      return Number.isFinite(power) ? last - decay * (t - remote) + power * Math.log(t / remote) : -Infinity;
    });
  }

  /** What has been gathered up to time t. */
  private rising(byTick: Float64Array[], quantity: 'absorbed' | 'timeAlive'): Curve {
    return this.curve(byTick, (t) => {
      const { state, exponent, gathered } = this.advance(Math.min(Math.floor(t), this.remote), quantity);
      return Math.log(gathered + overPartOfStep(state, byTick, t % 1) * 2 ** exponent);
    });
  }

  private curve(byTick: Float64Array[], logValue: (t: number) => number): Curve {
    return new Curve(
      byTick.map((values) => dot(this.initial, values)),
      logValue,
    );
  }

  /** The probabilities of the phases after a whole number of steps, as `state` times 2^`exponent`. */
  private advance(
    steps: number,
    quantity: 'absorbed' | 'timeAlive',
  ): { state: Float64Array; exponent: number; gathered: number } {
    let state: Float64Array = Float64Array.from(this.initial);
    let [exponent, gathered] = [0, 0];
    for (let level = 0, left = steps; left > 0; level++, left = Math.floor(left / 2)) {
      if (left % 2 === 0) continue;
      const span = this.spans.span(level);
      gathered += dot(state, span[quantity]) * 2 ** exponent;
      state = rowTimes(state, span.transitions);
      const shift = Math.max(-1000, Math.round(Math.log2(Math.max(...state))));
      const factor = 2 ** -shift;
      for (let i = 0; i < state.length; i++) state[i] *= factor;
      exponent += span.exponent + shift;
    }
    return { state, exponent, gathered };
  }
}

/** Averages over the Poisson number of ticks in a fraction of a step. */
function overPartOfStep(state: Float64Array, byTick: Float64Array[], fraction: number): number {
  let sum = 0;
  for (let n = 0, chance = Math.exp(-fraction); n < byTick.length && chance > 0; n++, chance *= fraction / n) {
    sum += chance * dot(state, byTick[n]);
  }
  return sum;
}
