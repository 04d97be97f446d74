import { DETERMINISTIC_TOLERANCE, meetsTolerance, relativeHalfWidth, SIMULATION_TOLERANCE } from '../../estimate.js';
import { byDistance, distance, divide, type Guess, guessCrossing, roundest } from './guess.js';
import { type Bracket, isSimulated, type Sample, type Samples } from './samples.js';
import { intervalBetween, readOffPair, type Solution } from './solution.js';

/** An unknown x from 0 up, with which the probability of ruin never rises. */
export interface Unknown {
  /** Where to start looking. */
  readonly start: number;
  readonly max: number;
  /** What the tolerance is relative to. `mayBeZero` if x = 0 cannot be ruled out. */
  size(x: number, mayBeZero: boolean): number;
  /** Whether a deterministic method gives many values of x for the price of one. */
  readonly comesAsCurve: boolean;
  /** False where atoms may turn the curve into a staircase. */
  readonly isContinuous: boolean;
}

/** Probabilities to compute next. */
export interface Probe {
  readonly points: readonly number[];
  readonly tolerance: number;
  /** Whether they may end the search, and so deserve much of the work that is left. */
  readonly isFinal?: boolean;
}

const ROUGH_TOLERANCE = 0.1;
const FINEST_TOLERANCE = 1e-12;
/** A looser tolerance would save next to nothing. */
const LOOSEST_AIM = { deterministic: 1e-3, simulated: 0.04 };
const MOST_STALLS = 4;
const GRID_POINTS = 7;
/** Samples this close to the target, yet far from each other, stand on a step of exactly its height. */
const TIE = 1e-9;

/** All that one round's decision rests on. */
interface View extends Bracket {
  readonly low: number;
  readonly high: number;
  /** The sample in the bracket that is nearest to the target. */
  readonly best?: Sample;
  readonly guess?: Guess;
  readonly simulated: boolean;
  /** The tolerance that the search aims at, and the distance that this allows from the answer to either end. */
  readonly aim: number;
  readonly reach: number;
}

/**
 * The search for the least x at which the probability is at most a target. Guesses only choose where to look: the
 * answer's interval runs from a sample that is surely above the target to one that is surely not.
 */
export class Crossing {
  #target: number;
  #stride = Math.log(8);
  #stalls = 0;
  #before = { width: Infinity, low: -1, distance: Infinity, steepness: 0 };
  #atJump = false;
  #pair: readonly [number, number] | undefined;

  constructor(
    private readonly samples: Samples,
    target: number,
    private readonly unknown: Unknown,
    private readonly tolerance: number | undefined,
  ) {
    this.#target = target;
  }

  /** What to compute next, or undefined when the search is over. `isCrowded` if it shares a round with many others. */
  next(isCrowded: boolean): Probe | undefined {
    const { samples, unknown } = this;
    if (!samples.last) {
      const points = unknown.comesAsCurve ? [0, unknown.start / 4, unknown.start] : [unknown.start];
      return { points, tolerance: ROUGH_TOLERANCE };
    }
    this.#acceptTies();
    const view = this.#view();
    this.#noteProgress(view);
    if (view.high === 0 || view.low >= unknown.max || this.#atJump || this.#stalls > MOST_STALLS) return undefined;
    if (this.#meetsTolerance(this.#solutionFrom(view), view.aim)) return undefined;
    const inBulk = unknown.comesAsCurve && !view.simulated && !isCrowded;
    const probe = this.#widen(view, inBulk) ?? this.#narrow(view, inBulk);
    const points = probe.points.filter(
      (x) => x >= 0 && x <= unknown.max && (samples.at(x)?.asked ?? Infinity) > 1.2 * probe.tolerance,
    );
    return points.length > 0 ? { ...probe, points } : undefined;
  }

  solution(): Solution {
    const view = this.#view();
    const solution = this.#solutionFrom(view);
    if (solution.x === undefined) return solution;
    return { ...solution, converged: this.#meetsTolerance(solution, this.#promised(view.simulated)) };
  }

  #promised(simulated: boolean): number {
    return this.tolerance ?? (simulated ? SIMULATION_TOLERANCE : DETERMINISTIC_TOLERANCE);
  }

  #view(): View {
    const bracket = this.samples.bracket(this.#target);
    const { fails, meets, undecided, nearby } = bracket;
    const [low, high] = [fails?.x ?? 0, meets?.x ?? Infinity];
    const ranked = byDistance(nearby, this.#target);
    const best = ranked.find(({ x }) => x >= low && x <= high);
    const guess = guessCrossing(ranked, this.#target);
    const simulated = [fails, meets, best ?? undecided[0]].some((sample) => sample && isSimulated(sample));
    const aim = Math.min(this.#promised(simulated), simulated ? LOOSEST_AIM.simulated : LOOSEST_AIM.deterministic);
    const isInside = guess && guess.x >= low && guess.x <= high;
    const reach = aim * this.unknown.size(isInside ? guess.x : (best?.x ?? low), !fails);
    return { ...bracket, low, high, best, guess, simulated, aim, reach };
  }

  /** Rounding cannot tell whether a step at the target is just above it or just below. It counts as meeting it. */
  #acceptTies(): void {
    const ties = this.samples.bracket(this.#target).undecided.filter((sample) => distance(sample, this.#target) < TIE);
    if (this.unknown.isContinuous || ties.length < 2 || ties[ties.length - 1].x < (1 + 1e-5) * ties[0].x) return;
    this.#target *= (1 / this.#target) ** (2 * TIE);
  }

  #noteProgress({ fails, meets, undecided, low, high, best, reach }: View): void {
    const before = this.#before;
    const width = high - low;
    const away = best ? distance(best, this.#target) : Infinity;
    const hasAdvanced = high === Infinity ? low > before.low : width < 0.9 * before.width;
    this.#stalls = hasAdvanced || away < 0.6 * before.distance ? 0 : this.#stalls + 1;
    // A continuous curve straightens as the bracket closes in; at a jump it only gets steeper.
    const steepness = fails && meets ? (fails.lower - meets.upper) / width : 0;
    const isTight = undecided.length === 0 && width <= Math.max(reach / 100, 1e-15 * high);
    this.#atJump = !this.unknown.isContinuous && isTight && steepness > 1.5 * before.steepness;
    this.#before = { width, low, distance: Math.min(away, before.distance), steepness };
  }

  /** Steps outwards, in ever longer strides, until there are samples on both sides of the target. */
  #widen({ fails, meets, undecided, guess }: View, inBulk: boolean): Probe | undefined {
    const { samples, unknown } = this;
    const tolerance = ROUGH_TOLERANCE;
    const last = samples.last as Sample;
    if (!meets && last.x < unknown.max) {
      const from = last.x || unknown.start;
      const wanted = guess && guess.x > from / 2 ? Math.max(1.2 * guess.x, 1.5 * from) : Infinity;
      const to = Math.min(wanted, from * Math.exp(this.#stride), unknown.max);
      if (to < wanted || this.#stalls > 0) this.#stride *= 2;
      return { points: [...(inBulk ? divide(from, to, GRID_POINTS) : []), to], tolerance };
    }
    if (fails || samples.at(0)) return undefined;
    const first = (undecided[0] ?? meets).x;
    const isFirstTry = first >= unknown.start / 2;
    return {
      points: [isFirstTry ? Math.max(first / 4, Math.min(0.8 * (guess?.x ?? first), 0.7 * first)) : 0],
      tolerance,
    };
  }

  #narrow(view: View, inBulk: boolean): Probe {
    const { low, high, best, guess, undecided, simulated, aim, reach } = view;
    if (!guess || !(guess.x >= low && guess.x <= high) || (this.#stalls > 0 && undecided.length === 0)) {
      return this.#bisect(view, inBulk);
    }
    const { x, slope } = guess;
    const error = slope * Math.min(guess.error, high - low);
    const byPair = simulated && this.unknown.isContinuous && view.fails !== undefined;
    const needed = Math.max(
      FINEST_TOLERANCE,
      Math.min(simulated ? 0.95 * aim : aim / 2, slope * reach * (byPair ? 0.85 : 0.3)),
    );
    const isLimited = best !== undefined && relativeHalfWidth(best.estimate) > best.asked;
    if (byPair && (error < 6 * needed || isLimited) && error < 0.3 && this.#stalls < 2) {
      const spread = Math.min(Math.max(1.5 * error, 4 * needed) / slope, x / 2);
      this.#pair = [x - spread, x + spread];
      return { points: this.#pair, tolerance: needed, isFinal: true };
    }
    const useful = simulated ? Math.min(ROUGH_TOLERANCE, error / 4) : Math.min(0.01, error ** 2 / 10);
    const tolerance = useful < 2 * needed ? needed : useful;
    const isFinal = tolerance === needed;
    const isInside = (point: number): boolean => point > low && point < high;
    if (inBulk) {
      const around = ladder(x, Math.max(0.9 * reach, tolerance / slope), high - low).filter(isInside);
      return { points: [x, ...around, ...this.#grid(view, GRID_POINTS)], tolerance, isFinal };
    }
    const miss = best ? Math.abs(Math.log(best.estimate.probability / this.#target)) : Infinity;
    if (best && isLimited && undecided.includes(best)) return this.#edges(view, best, slope);
    if (best && best.asked <= 1.2 * needed && miss <= Math.min(aim / 2, 0.4 * slope * reach)) {
      const sides = [best.x - 0.9 * reach, best.x + 0.9 * reach].filter(isInside);
      return { points: sides, tolerance: Math.max(needed, Math.min(0.3 * slope * reach, ROUGH_TOLERANCE)), isFinal };
    }
    return { points: [x], tolerance, isFinal };
  }

  /** Where no narrower probabilities can be had, closes in on the stretch in which they hold the target. */
  #edges({ low, high }: View, best: Sample, slope: number): Probe {
    const spread = (3 * 2 ** this.#stalls * relativeHalfWidth(best.estimate)) / slope;
    const points = [best.x - spread, best.x + spread].filter((x) => x > low + spread / 2 && x < high - spread / 2);
    return { points, tolerance: Math.max(best.asked, relativeHalfWidth(best.estimate) / 2), isFinal: true };
  }

  #bisect(view: View, inBulk: boolean): Probe {
    const { undecided, aim } = view;
    const vague = undecided.length > 0 ? [undecided[0], undecided[undecided.length - 1]] : [];
    const asked = Math.min(...vague.map((sample) => sample.asked));
    const tolerance = Math.max(
      FINEST_TOLERANCE,
      Math.min(view.simulated ? ROUGH_TOLERANCE : aim, asked / (view.simulated ? 3 : 30)),
    );
    return { points: [...this.#grid(view, inBulk ? 2 * GRID_POINTS : 1), ...vague.map(({ x }) => x)], tolerance };
  }

  /** Divides the gaps at either end of the bracket, or all of it if it holds no sample. */
  #grid({ low, high, undecided }: View, count: number): number[] {
    const [first, last] = [undecided[0]?.x ?? high, undecided.at(-1)?.x ?? high];
    const gaps = [...(low < first ? [[low, first]] : []), ...(last < high ? [[last, high]] : [])];
    return gaps.flatMap(([from, to]) => {
      if (to === Infinity) return [];
      if (from > 0) return [...divide(from, to, count), ...(this.unknown.isContinuous ? [] : [roundest(from, to)])];
      const least = Math.max(to * Math.min(0.25, to / this.unknown.start), 1e-300);
      return [least, ...divide(least, to, count - 1)];
    });
  }

  #solutionFrom({ fails, meets, undecided, low, high, best, guess }: View): Solution {
    const last = this.samples.last as Sample;
    if (low >= this.unknown.max) return { estimate: last.estimate, converged: true };
    const [a, b] = (this.#pair ?? []).map((x) => this.samples.at(x));
    const read = a && b && readOffPair(a, b, this.#target);
    if (read) return { ...read, converged: false };
    const interval = intervalBetween(low, high, [fails, meets]);
    if (!meets) return { interval, estimate: last.estimate, converged: false };
    const takesSafeEnd =
      high === 0 || this.#atJump || !best || (best === fails && undecided.length === 0 && !this.#isOnTarget(best));
    const { x, estimate } = takesSafeEnd ? meets : best;
    if (interval.kind === 'confidence') {
      const error = (estimate.interval.standardError ?? 0) / this.#target / (guess?.slope ?? 0);
      interval.standardError = takesSafeEnd || !(error < high - low) ? (high - low) / 4 : error;
    }
    return { x, interval, estimate, converged: false, atJump: this.#atJump };
  }

  #isOnTarget(sample: Sample): boolean {
    return Math.abs(sample.estimate.probability / this.#target - 1) <= this.#promised(isSimulated(sample));
  }

  #meetsTolerance({ x, interval, estimate, atJump }: Solution, tolerance: number): boolean {
    if (x === undefined || !interval) return false;
    if (interval.upper === 0 || atJump) return true;
    const reach = tolerance * this.unknown.size(x, interval.lower === 0);
    const isOnTarget = Math.abs(estimate.probability / this.#target - 1) <= tolerance;
    return (
      Math.max(x - interval.lower, interval.upper - x) <= reach && isOnTarget && meetsTolerance(estimate, tolerance)
    );
  }
}

/** Points on both sides of `centre`, at distances that triple. Whatever the accuracy, some pair brackets closely. */
function ladder(centre: number, nearest: number, furthest: number): number[] {
  const points: number[] = [];
  for (let step = nearest; step > 0 && step < furthest && points.length < 24; step *= 3) {
    points.push(centre - step, centre + step);
  }
  return points;
}
