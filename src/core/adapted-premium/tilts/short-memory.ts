import { AliasTable } from '../../math/alias-table.js';
import { logSumExp } from '../../math/logarithms.js';
import type { Random } from '../../math/random.js';
import { tableExp } from '../../math/table-exp.js';
import type { Cells, TiltedCells } from '../claims/cells.js';
import type { Run } from '../claims/run.js';
import type { Account } from '../rules/account.js';
import type { ShortMemory, Stretches } from './stretches.js';
import { bestExponent, type Script, type Steering, type Tilt } from './tilt.js';

/** Anchors end where their chance has fallen by this exponent, once the past is repaid. */
const FADED = 12;
const WORK = { draw: 300, stretch: 20, claim: 45 };
/** The search for an exponent sums over anchor times many times, so it takes a coarser grid than sampling does. */
const [PLANNING_CELLS, SAMPLING_CELLS] = [6, 40];

/** E exp(exponent · rough loss) just before each claim, summed over the claims in cells of time. */
class AnchorTimes {
  readonly edges: number[] = [0];
  readonly logMasses: number[] = [];
  /** The slope of the logarithm, once the past is repaid. */
  readonly slope: number;

  constructor(
    private readonly cells: Cells,
    private readonly memory: ShortMemory,
    private readonly exponent: number,
    horizon: number,
    fineness: number,
  ) {
    const { span, isDiscrete, loading } = memory;
    const { edges } = this;
    this.slope = this.#rate(-loading);
    const fading = this.slope < 0 ? FADED / -this.slope : Infinity;
    const end = Math.min(horizon, Math.ceil(Math.min(span + fading, 1e15)));
    const early = Math.min(span, end);
    // The premium may cut the chance within a fraction of a claim from the start.
    const firstStep = Math.min(early / fineness, 0.5 / (1 + exponent * (1 + loading)));
    let previous = isDiscrete ? this.cumulant(1) : 0;
    for (let time = 0; time < end; ) {
      const isEarly = time < early;
      const step = isEarly
        ? Math.min(early / fineness, Math.max(firstStep, (12 * time) / fineness))
        : (end - early) / fineness;
      const next = Math.min(isEarly ? early : end, time + Math.max(isDiscrete ? Math.ceil(step) : step, 1e-9 * time));
      const current = this.cumulant(next);
      // The mean of an exponential between its two ends.
      const drop = isDiscrete && next - time === 1 ? 0 : Math.abs(current - previous);
      const top = drop > 0 ? Math.max(current, previous) : current;
      this.logMasses.push(
        top + Math.log(next - time) + (drop > 1e-9 && drop < Infinity ? Math.log(-Math.expm1(-drop) / drop) : 0),
      );
      edges.push(next);
      [time, previous] = [next, current];
    }
  }

  /** The logarithm of the sum up to a horizon. */
  logTotal(horizon: number = Infinity): number {
    const { edges } = this;
    const shareOf = (i: number): number => Math.min(1, Math.max(0, (horizon - edges[i]) / (edges[i + 1] - edges[i])));
    return logSumExp(this.logMasses.map((log, i) => log + Math.log(shareOf(i))));
  }

  /** log E exp(exponent · rough loss) just before a claim at `time`, from the claims after `since`. */
  cumulant(time: number, since: number = -Infinity): number {
    let sum = 0;
    const { starts, lengths, weights, count } = this.memory.stretches(time);
    for (let i = 0; i < count; i++)
      if (starts[i] >= since && lengths[i] > 0) sum += lengths[i] * this.#rate(weights[i]);
    return sum;
  }

  #rate(weight: number): number {
    const logMgf = this.cells.quickLogMgf(this.exponent * weight);
    return this.memory.isDiscrete ? logMgf : Math.expm1(logMgf);
  }
}

export function shortMemoryExponent(cells: Cells, memory: ShortMemory, surplus: number, horizon: number): number {
  const bound = (s: number): number =>
    new AnchorTimes(cells, memory, s, horizon, PLANNING_CELLS).logTotal() + cells.quickLogMgf(s) - s * surplus;
  return bestExponent(bound, 1e-3 / (1 + surplus + Math.sqrt(memory.span)), memory.isDiscrete ? 1e6 : 1e3);
}

export class ShortMemorySteering implements Steering {
  readonly length: number;
  readonly times: AnchorTimes;
  readonly logTotal: number;
  /** The logarithm of the sum over the claims that come after today's are repaid, at an outlook of 0. */
  readonly #logLater: number;
  readonly #logExcess: number;

  constructor(
    readonly cells: Cells,
    readonly memory: ShortMemory,
    readonly exponent: number,
    surplus: number,
    horizon: number,
  ) {
    const times = new AnchorTimes(cells, memory, exponent, horizon, SAMPLING_CELLS);
    this.times = times;
    this.logTotal = times.logTotal();
    const meanTime = times.logMasses.reduce(
      (sum, log, i) => sum + Math.exp(log - this.logTotal) * times.edges[i + 1],
      0,
    );
    this.length = memory.span + meanTime;
    const lasting = Math.min(horizon, times.slope < 0 ? -1 / times.slope : Infinity);
    this.#logLater = times.cumulant(Math.min(memory.span, horizon), memory.isDiscrete ? 1 : 0) + Math.log1p(lasting);
    this.#logExcess = Math.max(0, this.logBound(surplus, horizon));
  }

  logBound(surplus: number, horizon: number): number {
    return this.times.logTotal(horizon) + this.cells.logMgf(this.exponent) - this.exponent * surplus;
  }

  logOutlook({ loss, outlook }: Account): number {
    // Without a loading the loss does not drift away, so every path is followed to the horizon.
    if (!(this.memory.loading > 0)) return Infinity;
    const { exponent } = this;
    return Math.max(exponent * loss + 1, exponent * outlook + this.#logLater) - this.logTotal + this.#logExcess;
  }

  tilt(lowest: number, highest: number): Tilt {
    return new ShortMemoryTilt(this, lowest, highest);
  }
}

/** Draws the time of the anchor, then tilts each earlier claim by its weight in the loss at that time. */
class ShortMemoryTilt implements Tilt {
  readonly lastAnchor: number;
  private readonly timeCells: AliasTable;
  /** The tilted laws met so far, and the place of each among them by its key. */
  private readonly laws: TiltedCells[];
  private readonly places = new Uint16Array(2 ** 16);

  constructor(
    private readonly steering: ShortMemorySteering,
    private readonly lowest: number,
    private readonly highest: number,
  ) {
    const { times, logTotal, cells, exponent, memory } = steering;
    // The weight of a claim that is repaid holds for a long stretch, so it is not rounded.
    this.laws = [cells.tilted(exponent * -memory.loading)];
    this.lastAnchor = times.edges[times.edges.length - 1];
    this.timeCells = new AliasTable(times.logMasses.map((log) => Math.exp(log - logTotal)));
  }

  draw(script: Script, random: Random): number {
    const { times, memory, exponent } = this.steering;
    const slot = this.timeCells.draw(random);
    const width = times.edges[slot + 1] - times.edges[slot];
    const offset = width * random.uniform();
    const anchor = times.edges[slot] + (memory.isDiscrete ? Math.ceil(offset) : offset);
    const stretches = memory.stretches(anchor);
    const logRatio = memory.isDiscrete
      ? this.drawPeriods(script, stretches, random)
      : this.drawArrivals(script, stretches, random);
    const loss = this.roughLossAt(anchor, script);
    script.anchorTime = anchor;
    script.work = WORK.draw + WORK.stretch * stretches.count + WORK.claim * script.length;
    const chance = this.chanceToKeep(loss);
    // The tilts were rounded to those that have a table, and the weight makes up for it.
    return random.uniform() < chance
      ? (width * Math.exp(logRatio - times.logMasses[slot] + exponent * loss)) / chance
      : 0;
  }

  /** Like `drawArrivals`, this returns the logarithm of the likelihood ratio. */
  private drawPeriods(script: Script, { starts, lengths, weights, count }: Stretches, random: Random): number {
    const { roughSizes } = this.steering.cells;
    let logRatio = 0;
    for (let i = 0; i < count; i++) {
      const law = this.lawFor(weights[i]);
      for (let period = 0; period < lengths[i]; period++) {
        const cell = law.cells.draw(random);
        script.add(starts[i] + period, cell);
        logRatio += law.logMgf - law.tilt * roughSizes[cell];
      }
    }
    return logRatio;
  }

  private drawArrivals(script: Script, { starts, lengths, weights, count }: Stretches, random: Random): number {
    const { roughSizes } = this.steering.cells;
    let logRatio = 0;
    let wait = random.exponential();
    for (let i = 0; i < count; i++) {
      const law = this.lawFor(weights[i]);
      const expected = lengths[i] * law.mgf;
      logRatio += expected - lengths[i];
      for (; wait < expected; wait += random.exponential()) {
        const cell = law.cells.draw(random);
        script.add(starts[i] + wait / law.mgf, cell);
        logRatio -= law.tilt * roughSizes[cell];
      }
      wait -= expected;
    }
    return logRatio;
  }

  private roughLossAt(anchor: number, script: Script): number {
    const { memory, cells } = this.steering;
    let loss = 0;
    for (let i = 0; i < script.length; i++) {
      loss += memory.weight(script.times[i], anchor) * cells.roughSizes[script.cells[i]];
      if (script.times[i] <= 0) script.past++;
    }
    return loss;
  }

  /** A script that ends far from the surplus will score little, so it is not always followed. */
  private chanceToKeep(loss: number): number {
    const { exponent, cells } = this.steering;
    const [above, below] = [loss - this.highest, this.lowest - loss];
    const byOneClaim = cells.claims.logTail(below) + exponent * below + Math.log1p(1 / exponent);
    const logScore = below > 0 ? Math.max((-exponent * below) / 2, byOneClaim) : -exponent * above;
    return Math.max(0.1, Math.min(1, 3 * Math.exp(logScore)));
  }

  density({ roughLosses, clocks, length }: Run): number {
    const { exponent, logTotal } = this.steering;
    let sum = 0;
    for (let i = 0; i < length && clocks[i] <= this.lastAnchor; i++)
      sum += tableExp(exponent * roughLosses[i] - logTotal);
    return sum;
  }

  private lawFor(weight: number): TiltedCells {
    if (weight === -this.steering.memory.loading) return this.laws[0];
    const key = keyOf(weight);
    return this.laws[this.places[key] || this.addLaw(key)];
  }

  private addLaw(key: number): number {
    const { exponent, cells } = this.steering;
    this.places[key] = this.laws.push(cells.tilted(exponent * weightOfKey(key))) - 1;
    return this.places[key];
  }
}

const SINGLE = new Float32Array(1);
const BITS = new Uint32Array(SINGLE.buffer);

/** A weight rounded to five binary digits, or to eight near 1, where large claims feel it most. */
function keyOf(weight: number): number {
  const dropped = weight > 0.5 ? 16 : 19;
  SINGLE[0] = weight;
  return ((BITS[0] + (1 << (dropped - 1))) >>> dropped) << (dropped - 16);
}

function weightOfKey(key: number): number {
  BITS[0] = key << 16;
  return SINGLE[0];
}
