import { DETERMINISTIC_TOLERANCE, SIMULATION_TOLERANCE } from '../../estimate.js';
import { byDistance, type Guess, guessCrossing } from './guess.js';
import { type Bracket, isSimulated, type Sample, type Samples } from './samples.js';
import type { Unknown } from './unknown.js';

/** A looser tolerance would save next to nothing. */
const LOOSEST_AIM = { deterministic: 1e-3, simulated: 0.04 };

/** What the samples so far say about one target. */
export interface View extends Bracket {
  readonly target: number;
  /** The answer is surely from `low` to `high`, which may be Infinity. */
  readonly low: number;
  readonly high: number;
  /** The sample in that range that is nearest to the target. */
  readonly best?: Sample;
  readonly guess?: Guess;
  readonly simulated: boolean;
  readonly isContinuous: boolean;
  /** The request's tolerance or its default, and the one that the search aims at. */
  readonly promised: number;
  readonly aim: number;
  /** The distance that `aim` allows from the answer to either end of its interval. */
  readonly reach: number;
}

export function viewOf(samples: Samples, target: number, unknown: Unknown, tolerance: number | undefined): View {
  const bracket = samples.bracket(target);
  const { fails, meets, undecided, nearby } = bracket;
  const [low, high] = [fails?.x ?? 0, meets?.x ?? Infinity];
  const ranked = byDistance(nearby, target);
  const best = ranked.find(({ x }) => x >= low && x <= high);
  const guess = guessCrossing(ranked, target);
  const simulated = [fails, meets, best ?? undecided[0]].some((sample) => sample && isSimulated(sample));
  const promised = tolerance ?? (simulated ? SIMULATION_TOLERANCE : DETERMINISTIC_TOLERANCE);
  const aim = Math.min(promised, simulated ? LOOSEST_AIM.simulated : LOOSEST_AIM.deterministic);
  const likely = guess && guess.x >= low && guess.x <= high ? guess.x : (best?.x ?? low);
  const reach = aim * unknown.size(likely, { mayBeZero: !fails, simulated });
  const isContinuous = low >= unknown.continuousFrom;
  return { ...bracket, target, low, high, best, guess, simulated, isContinuous, promised, aim, reach };
}

/** How far a sample's probability is from the target, relatively. */
export function miss({ estimate }: Pick<Sample, 'estimate'>, target: number): number {
  return Math.abs(estimate.probability / target - 1);
}
