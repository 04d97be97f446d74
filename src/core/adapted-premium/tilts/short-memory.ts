import { AliasTable } from '../../math/alias-table.js';
import { logSumExp } from '../../math/logarithms.js';
import type { Random } from '../../math/random.js';
import type { Cells, TiltedCells } from '../claims/cells.js';
import type { Account } from '../rules/account.js';
import type { ShortMemory } from './stretches.js';
import { bestExponent, type Script, type Steering, type Tilt } from './tilt.js';

/** Anchors end where their chance has fallen by this exponent, once the past is repaid. */
const FADED = 12;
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
    this.memory.stretches(time, (from, length, weight) => {
      if (from >= since && length > 0) sum += length * this.#rate(weight);
    });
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

  tilt(): Tilt {
    return new ShortMemoryTilt(this);
  }
}

/** Draws the time of the anchor, then tilts each earlier claim by its weight in the loss at that time. */
class ShortMemoryTilt implements Tilt {
  readonly lastAnchor: number;
  private readonly timeCells: AliasTable;
  private readonly laws = new Map<number, TiltedCells>();

  constructor(private readonly steering: ShortMemorySteering) {
    const { times, logTotal } = steering;
    this.lastAnchor = times.edges[times.edges.length - 1];
    this.timeCells = new AliasTable(times.logMasses.map((log) => Math.exp(log - logTotal)));
  }

  draw(script: Script, random: Random): number {
    const { times, memory, exponent, cells } = this.steering;
    const slot = this.timeCells.draw(random);
    const width = times.edges[slot + 1] - times.edges[slot];
    const offset = width * random.uniform();
    const anchor = times.edges[slot] + (memory.isDiscrete ? Math.ceil(offset) : offset);
    // The tilts are rounded to those that have a table, and the weight makes up for it.
    let logWeight = Math.log(width) - times.logMasses[slot];
    let wait = random.exponential();
    const add = (time: number, law: TiltedCells): void => {
      const cell = law.cells.draw(random);
      script.add(time, cell);
      if (time <= 0) script.past++;
      logWeight += (exponent * memory.weight(time, anchor) - law.tilt) * cells.roughSizes[cell];
    };
    memory.stretches(anchor, (from, length, weight) => {
      const law = this.lawFor(weight);
      script.work += 90;
      if (memory.isDiscrete) {
        logWeight += length * law.logMgf;
        for (let i = 0; i < length; i++) add(from + i, law);
        return;
      }
      const expected = length * law.mgf;
      logWeight += expected - length;
      for (; wait < expected; wait += random.exponential()) add(from + wait / law.mgf, law);
      wait -= expected;
    });
    script.anchorTime = anchor;
    script.work += 200 + 45 * script.length;
    return Math.exp(logWeight);
  }

  density(roughLoss: number, clock: number): number {
    return clock > this.lastAnchor ? 0 : Math.exp(this.steering.exponent * roughLoss - this.steering.logTotal);
  }

  private lawFor(weight: number): TiltedCells {
    const { memory, exponent, cells } = this.steering;
    // The weight of a claim that is repaid holds for a long stretch, so it is not rounded.
    const key = weight === -memory.loading ? -1 : keyOf(weight);
    let law = this.laws.get(key);
    if (law === undefined) {
      law = cells.tilted(exponent * (key < 0 ? weight : valueOfKey(key)));
      this.laws.set(key, law);
    }
    return law;
  }
}

const SINGLE = new Float32Array(1);
const BITS = new Uint32Array(SINGLE.buffer);
const DROPPED_BITS = 16;

/** A number rounded to eight binary digits, as a small whole number. */
function keyOf(value: number): number {
  SINGLE[0] = value;
  return (BITS[0] + 2 ** (DROPPED_BITS - 1)) >>> DROPPED_BITS;
}

function valueOfKey(key: number): number {
  BITS[0] = key << DROPPED_BITS;
  return SINGLE[0];
}
