import { legendreSeries } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import type { Evolution, Stop } from './evolution.js';
import type { Generator } from './generator.js';
import type { Element } from './mesh.js';
import type { Tilt } from './tilts.js';

/** How many terms the solutions that check the best one leave out. */
export const DROPPED_TERMS = 3;

/** How well each element holds ψ at one stop. */
export interface Resolution {
  readonly stop: Stop;
  /** The size of the terms that the checking solutions leave out. */
  readonly remainders: Float64Array;
  /** ψ at the lower of the element's two ends. */
  readonly levels: Float64Array;
}

/** One run of an evolution. Its arrays have the outputs of the first surplus, then those of the second, and so on. */
export interface Solution {
  readonly values: Float64Array;
  /** The size of the last two terms on the element that holds the surplus. */
  readonly lastTerms: Float64Array;
  /** The size there of the terms that the checking solutions leave out. */
  readonly remainders: Float64Array;
  /** Generous sizes of the slopes, over the last time step and over the element. */
  readonly timeSlopes: Float64Array;
  readonly surplusSlopes: Float64Array;
  readonly resolutions: readonly Resolution[];
}

const MOST_RESOLUTIONS_PER_LEG = 32;

/** For each surplus, the index of its element. */
export function locate(mesh: readonly Element[], surplus: readonly number[]): number[] {
  const starts = mesh.map(({ from }) => from);
  return surplus.map((u) => countAtMost(starts, u) - 1);
}

function resolutionOf(state: Float64Array, terms: number, stop: Stop): Resolution {
  const remainders = new Float64Array(state.length / terms);
  const levels = new Float64Array(remainders.length);
  for (let k = 0; k < remainders.length; k++) {
    let [atStart, atEnd] = [0, 0];
    for (let a = terms - 1; a >= 0; a--) {
      const term = state[k * terms + a];
      atStart = term - atStart;
      atEnd += term;
      if (a >= terms - DROPPED_TERMS) remainders[k] += Math.abs(term);
    }
    levels[k] = Math.min(Math.abs(atStart), Math.abs(atEnd));
  }
  return { stop, remainders, levels };
}

export function evolve(
  evolution: Evolution,
  generator: Generator,
  rough: boolean,
  mesh: readonly Element[],
  surplus: readonly number[],
  tilt: Tilt,
): Solution {
  const { terms } = generator;
  const outputs = evolution.times.length;
  const values = new Float64Array(surplus.length * outputs);
  const lastTerms = new Float64Array(values.length);
  const remainders = new Float64Array(values.length);
  const timeSlopes = new Float64Array(values.length);
  const surplusSlopes = new Float64Array(values.length);
  const before = { time: 0, state: new Float64Array(generator.source.length) };
  const resolutions: Resolution[] = [];
  const byElement = (state: Float64Array): Float64Array[] =>
    generator.rows.map((_, k) => state.subarray(k * terms, (k + 1) * terms));
  const elementsBefore = byElement(before.state);
  const homes = locate(mesh, surplus);
  evolution.run(generator, rough, (state, stop) => {
    const sinceLast = stop.time - (resolutions.at(-1)?.stop.time ?? 0);
    if (stop.isOutput || sinceLast > stop.time / MOST_RESOLUTIONS_PER_LEG) {
      resolutions.push(resolutionOf(state, terms, stop));
    }
    const elements = stop.isOutput ? byElement(state) : [];
    for (let i = 0; stop.isOutput && i < homes.length; i++) {
      const { from, to } = mesh[homes[i]];
      const [cell, start, share] = [i * outputs + stop.output, homes[i] * terms, (surplus[i] - from) / (to - from)];
      const value = legendreSeries(elements[homes[i]], share);
      const earlier = legendreSeries(elementsBefore[homes[i]], share);
      values[cell] = value;
      lastTerms[cell] = Math.abs(state[start + terms - 1]) + Math.abs(state[start + terms - 2]);
      remainders[cell] = resolutions[resolutions.length - 1].remainders[homes[i]];
      // A small probability grows exponentially, and so fastest at the end of the step.
      const rise = earlier > 0 && value > earlier ? value * Math.log(value / earlier) : Math.abs(value - earlier);
      timeSlopes[cell] = rise / (stop.time - before.time) + tilt.growth * Math.abs(value);
      surplusSlopes[cell] =
        (2 * Math.abs(state[start + 1]) + 6 * Math.abs(state[start + 2])) / (to - from) +
        tilt.exponent * Math.abs(value);
    }
    before.time = stop.time;
    before.state.set(state);
  });
  return { values, lastTerms, remainders, timeSlopes, surplusSlopes, resolutions };
}
