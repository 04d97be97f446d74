import { AliasTable } from '../../math/alias-table.js';
import { logSumExp } from '../../math/logarithms.js';
import { LOG_SQRT_TWO_PI, normalLogTail } from '../../math/normal.js';
import type { Random } from '../../math/random.js';
import { type PathScores, pathTask } from '../../simulation/path-task.js';
import { BridgeStack } from './meeting.js';
import type { DelayedProblem, Stretch } from './problem.js';

/** Below this barrier ruin is common enough to need no importance sampling. */
const COMMON_BELOW = 1;
/** A defensive share of paths from the model itself, which bounds every weight by 50. */
const PLAIN_SHARE = 0.02;

/** A step of the grid, and the normal law from which the sum of its two gaps is drawn to make it cross. */
interface Step {
  readonly duration: number;
  readonly heights: number;
  readonly centre: number;
  readonly spread: number;
  readonly logChance: number;
}

/**
 * Estimates the chance of ruin by a horizon under the delayed premium.
 *
 * Draws w only at whole lags from 0 and from the horizon. Given those values, the pieces of w a lag apart are a stack
 * of bridges, and ruin is their meeting (Shepp 1971), so there is no time-step bias. To make ruin common, one grid
 * point is drawn beyond the barrier, or one step is drawn so that it crosses, and the path is weighed against the
 * mixture of all such choices.
 */
class DelayedScorer {
  /** Steps in a lag: 2 where the horizon is no whole number of lags. */
  readonly #perLag: number;
  readonly #heights: Float64Array;
  readonly #steps: Step[];
  readonly #stacks: BridgeStack[];
  readonly #spreads: Float64Array;
  readonly #increments: Float64Array;
  readonly #gaps: Float64Array;
  readonly #mixture?: { choices: AliasTable; logTotal: number };

  constructor(private readonly problem: DelayedProblem) {
    const { start, drift, horizon } = problem;
    const lags = Math.floor(horizon);
    const durations = horizon > lags ? [horizon - lags, 1 - (horizon - lags)] : [1];
    const perLag = durations.length;
    const steps = perLag * lags + perLag - 1;
    this.#perLag = perLag;
    this.#heights = Float64Array.from(
      { length: steps + 1 },
      (_, i) => start + drift * (Math.floor(i / perLag) + (i % perLag) * durations[0]),
    );
    this.#steps = Array.from({ length: steps }, (_, i) => this.#describeStep(i, durations[i % perLag]));
    this.#stacks = durations.map((duration, phase) => new BridgeStack(lags + perLag - 1 - phase, duration));
    this.#spreads = Float64Array.from({ length: steps + perLag }, (_, i) => Math.sqrt(durations[i % perLag]));
    this.#increments = new Float64Array(steps + perLag);
    this.#gaps = new Float64Array(steps + 1);
    if (Math.min(start, start + drift * horizon) < COMMON_BELOW) return;
    const logChances = [...Array.from(this.#heights, normalLogTail), ...this.#steps.map((step) => step.logChance)];
    const logTotal = logSumExp(logChances);
    if (logTotal > 0) return;
    this.#mixture = { choices: new AliasTable(logChances.map((log) => Math.exp(log - logTotal))), logTotal };
  }

  score(random: Random, out: PathScores): number {
    const [increments, gaps, perLag, mixture] = [this.#increments, this.#gaps, this.#perLag, this.#mixture];
    for (let i = 0; i < increments.length; i++) increments[i] = this.#spreads[i] * random.normal();
    let work = 100 + 70 * increments.length;
    if (mixture && random.uniform() > PLAIN_SHARE) {
      const choice = mixture.choices.draw(random);
      if (choice < gaps.length) this.#setWindow(choice, normalBeyond(this.#heights[choice], random));
      else if (!this.#forceCrossing(choice - gaps.length, random)) return work;
    }
    for (let i = 0; i < gaps.length; i++) gaps[i] = this.#heights[i] - this.#windowSum(i, perLag);
    let logChanceApart = 0;
    for (const [phase, stack] of this.#stacks.entries()) {
      for (let i = 0; i < stack.startGaps.length; i++) {
        stack.startGaps[i] = gaps[perLag * i + phase];
        stack.endGaps[i] = gaps[perLag * i + phase + 1];
      }
      logChanceApart += stack.logChanceApart();
      work += stack.work;
    }
    const ruin = -Math.expm1(logChanceApart);
    const density = mixture ? PLAIN_SHARE + (1 - PLAIN_SHARE) * this.#forcedDensity() * Math.exp(-mixture.logTotal) : 1;
    out.scores[0] = ruin / density;
    return work;
  }

  #describeStep(index: number, duration: number): Step {
    const { drift } = this.problem;
    const heights = this.#heights[index] + this.#heights[index + 1];
    const variance = duration * (2 - duration);
    const centre = (heights * duration + Math.abs(drift) * variance) / 2;
    const spread = Math.sqrt(variance);
    // The Gaussian integral over the sum of the gaps, with the range of their difference taken at a typical sum.
    const exponent = centre ** 2 / (2 * variance) - heights ** 2 / (4 * (2 - duration)) - (drift ** 2 * duration) / 4;
    const logChance = exponent + Math.log(this.#breadth(centre + spread)) - LOG_SQRT_TWO_PI;
    return { duration, heights, centre, spread, logChance };
  }

  /** Half the integral of exp((drift e - |drift| sum) / 2) over the differences e that leave both gaps positive. */
  #breadth(sum: number): number {
    const rate = Math.abs(this.problem.drift);
    return rate * sum > 1e-10 ? -Math.expm1(-rate * sum) / rate : sum;
  }

  /** The density of all forced choices together, relative to the model's, before it is divided by their total. */
  #forcedDensity(): number {
    const gaps = this.#gaps;
    let density = gaps[0] > 0 ? 0 : 1;
    for (let i = 1; i < gaps.length; i++) {
      if (!(gaps[i] > 0)) density += 1;
      else if (gaps[i - 1] > 0) {
        const { duration, centre, spread } = this.#steps[i - 1];
        const crossing = Math.exp((-gaps[i - 1] * gaps[i]) / duration);
        density += (crossing * this.#breadth(centre + spread)) / this.#breadth(gaps[i - 1] + gaps[i]);
      }
    }
    return density;
  }

  /** False where the draw falls outside the positive gaps, and so counts for nothing. */
  #forceCrossing(index: number, random: Random): boolean {
    const { drift } = this.problem;
    const { duration, heights, centre, spread } = this.#steps[index];
    const sum = centre + spread * random.normal();
    if (!(sum > 0)) return false;
    const [rate, share] = [Math.abs(drift), random.uniform()];
    const inward = rate * sum > 1e-10 ? (-2 * Math.log1p(share * Math.expm1(-rate * sum))) / rate : 2 * share * sum;
    const rise = drift * duration - (drift < 0 ? inward - sum : sum - inward);
    // The two windows share their middle. Their difference is the increment that enters less the one that leaves.
    const increments = this.#increments;
    const [leaves, enters] = [index, index + this.#perLag];
    const ends = increments[leaves] + increments[enters];
    const shared = this.#windowSum(index + 1, this.#perLag - 1);
    const shift = (heights - sum - ends - 2 * shared) / (2 - duration);
    increments[leaves] = (ends + duration * shift - rise) / 2;
    increments[enters] = (ends + duration * shift + rise) / 2;
    if (this.#perLag > 1) increments[index + 1] += (1 - duration) * shift;
    return true;
  }

  #windowSum(first: number, count: number): number {
    let sum = 0;
    for (let i = first; i < first + count; i++) sum += this.#increments[i];
    return sum;
  }

  /** Conditions the increments of one lag on their sum. */
  #setWindow(first: number, sum: number): void {
    const shift = sum - this.#windowSum(first, this.#perLag);
    for (let i = first; i < first + this.#perLag; i++) this.#increments[i] += this.#spreads[i] ** 2 * shift;
  }
}

/** A standard normal variable given that it is above a positive level (Marsaglia 1964). */
function normalBeyond(level: number, random: Random): number {
  for (;;) {
    const excess = random.exponential() / level;
    if (2 * random.exponential() > excess * excess) return level + excess;
  }
}

export const delayedTask = pathTask('delayed-diffusion', (stretch: Stretch) => {
  const scorer = new DelayedScorer(stretch);
  return (random, out) => {
    out.unsettled[0] = stretch.omitted;
    return scorer.score(random, out);
  };
});
