import type { Interval } from '../../../schemas/answer.js';
import type { DistributionSpec } from '../../../schemas/distribution.js';
import { DEFAULT_SEED, type Options } from '../../../schemas/options.js';
import type { InsurerSpec } from '../../../schemas/risk-model.js';
import type { ChunkTask, Context } from '../context.js';
import { SIMULATION_TOLERANCE } from '../estimate.js';
import { createRandom } from '../math/random.js';
import { pathWorkLimit } from './engine.js';
import { openProblem } from './problem.js';
import { impossibility } from './risk/worst-case.js';
import { checkCutShare, type PathEstimator, planRuinedPaths, ruinedPathSampler } from './ruined-paths.js';
import { WeightedSample } from './weighted-sample.js';

/** A time, and where its true value lies. */
export interface Timed {
  value: number;
  interval: Interval;
}

export interface RuinTimeQuery {
  readonly surplus: number;
  /** Left out, it is for ever. */
  readonly horizon?: number | DistributionSpec;
  /** The probabilities, between 0 and 1, whose quantiles are wanted. */
  readonly levels: readonly number[];
}

interface TimePlan {
  readonly estimator: PathEstimator;
  readonly seed: number;
  readonly pathWorkLimit: number;
  readonly pathsPerChunk: number;
}

/** A few milliseconds, well above the cost of passing the chunk between threads. */
const CHUNK_WORK = 4e6;
const WORK_PER_PATH = 400;
/** The streams of the probabilities come before this one. */
const FIRST_CHUNK = 2 ** 30;
/** The tolerance is checked after about every half second of work. */
const MAX_CHUNKS_PER_ROUND = 128;
/** Keeps the sample to some megabytes. */
const MAX_RUINED_PATHS = 400_000;
/** Times are skewed, so a normal interval from fewer cannot be trusted to stop the run. */
const MIN_EFFECTIVE_PATHS = 200;
const [PATHS, CUT, WORK, HEADER] = [0, 1, 2, 3];

/** A chunk is its header, then the time and the log weight of each ruined path. */
export const ruinTimeTask: ChunkTask<TimePlan> = {
  name: 'risk-model-ruin-time',
  prepare(plan: TimePlan): (chunk: number) => Float64Array {
    const draw = ruinedPathSampler(plan.estimator);
    return (chunk) => {
      const random = createRandom(plan.seed, chunk);
      const data = [0, 0, 0];
      for (; data[PATHS] < plan.pathsPerChunk && data[WORK] < CHUNK_WORK; data[PATHS]++) {
        const { time, logWeight, isCut, work } = draw(random, plan.pathWorkLimit);
        if (logWeight > -Infinity) data.push(time, logWeight);
        data[CUT] += Number(isCut);
        data[WORK] += work + WORK_PER_PATH;
      }
      return Float64Array.from(data);
    };
  },
};

/**
 * The law of the time of ruin, given ruin by the horizon. Undefined where ruin is impossible or no ruined path is
 * found. The caller must know that the mean is finite; it is left out where it cannot be given a true interval.
 */
export function simulateRuinTime(
  spec: InsurerSpec,
  { surplus, horizon = Infinity, levels }: RuinTimeQuery,
  options: Options,
  context: Context,
): { mean?: Timed; quantiles: Timed[] } | undefined {
  const { tolerance = SIMULATION_TOLERANCE, maxPaths = Number.MAX_SAFE_INTEGER, seed = DEFAULT_SEED } = options;
  const { work } = context;
  const isRandom = typeof horizon !== 'number';
  const problem = openProblem({ model: spec, randomHorizon: isRandom ? horizon : undefined });
  const row = { surplus, horizon: isRandom ? Infinity : horizon };
  const latest = problem.randomHorizon?.max ?? row.horizon;
  if (work.exhausted || impossibility(problem.model, surplus, work)(latest)) return undefined;
  const { estimator } = planRuinedPaths(problem, row, options, context);
  const plan = { estimator, seed, pathWorkLimit: pathWorkLimit(work), pathsPerChunk: Math.ceil(maxPaths / 64) };

  // Without interest or a horizon, the time of ruin has a power tail two orders heavier than the claims', and under
  // roulette its mean has no variance to speak of. Waits without a variance have the same effect.
  const { claims, arrivals, interestForce } = problem.model;
  const lastsLong = (problem.randomHorizon?.moment(2) ?? row.horizon) === Infinity && interestForce === 0;
  const hasMean = !lastsLong || (claims.tailIndex > 4 && arrivals.waiting.tailIndex > 2) || problem.model.loading < 0;

  const sample = new WeightedSample(latest);
  let [chunks, paths, cut, spent] = [0, 0, 0, 0];
  let law: { mean?: Timed; quantiles: Timed[] } | undefined;
  while (!work.exhausted && paths + plan.pathsPerChunk <= maxPaths && sample.size < MAX_RUINED_PATHS) {
    const affordable = chunks === 0 ? 1 : Math.min(chunks, (work.remaining / spent) * chunks, MAX_CHUNKS_PER_ROUND);
    const allowed = Math.floor((maxPaths - paths) / plan.pathsPerChunk);
    const count = Math.min(Math.ceil(affordable), allowed);
    for (const data of context.runChunks(ruinTimeTask, plan, FIRST_CHUNK + chunks, count)) {
      for (let at = HEADER; at < data.length; at += 2) sample.add(data[at], data[at + 1]);
      [paths, cut, spent] = [paths + data[PATHS], cut + data[CUT], spent + data[WORK]];
      work.spend(data[WORK]);
    }
    chunks += count;
    if (cut >= 3) checkCutShare(cut / paths, '/surplus');
    if (sample.size === 0) continue;
    const summary = sample.summarize(levels, paths, cut / paths);
    law = { mean: hasMean && cut === 0 ? summary.mean : undefined, quantiles: summary.quantiles };
    const isNarrow = ({ value, interval }: Timed): boolean => interval.upper - interval.lower <= 2 * tolerance * value;
    if (summary.effectiveSize >= MIN_EFFECTIVE_PATHS && [law.mean ?? [], law.quantiles].flat().every(isNarrow)) break;
  }
  return law;
}
