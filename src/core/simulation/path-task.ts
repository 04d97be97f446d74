import type { ChunkTask } from '../context.js';
import { createRandom, type Random } from '../math/random.js';
import { Tally } from './tally.js';

/** What a path writes, one entry a row. Both arrays are zero when the path starts. */
export interface PathScores {
  /** An unbiased estimate of the row's probability: 1 for a ruined path, or its weight under importance sampling. */
  readonly scores: Float64Array;
  /** For a path stopped early, a bound on what it could still have been expected to score. It widens the interval. */
  readonly unsettled: Float64Array;
  /** A path that has done this much work must stop, and fill in `unsettled`. */
  readonly workLimit: number;
}

/** Simulates one path and returns the work that took. Only unused draws from `random` may outlast the path. */
export type PathScorer = (random: Random, out: PathScores) => number;

export interface ChunkPlan<Setup> {
  readonly setup: Setup;
  readonly seed: number;
  readonly rows: number;
  readonly pathWorkLimit: number;
  /** A chunk ends with the path that takes it past this much work. */
  readonly chunkWorkLimit: number;
  readonly pathsPerChunk: number;
  /** The chunks from `firstChunk` on have at most `paths` paths between them. */
  readonly firstChunk: number;
  readonly paths: number;
}

export type PathTask<Setup> = ChunkTask<ChunkPlan<Setup>>;

const WORK_PER_PATH = 20;
const WORK_PER_ROW = 6;

/** A task whose chunks are tallies of paths. `Setup` is plain data; list the task in its operation's `chunkTasks`. */
export function pathTask<Setup extends object>(name: string, prepare: (setup: Setup) => PathScorer): PathTask<Setup> {
  // One simulation has several plans, and may be resumed after another has run.
  const scorers = new WeakMap<Setup, PathScorer>();
  return {
    name,
    prepare(plan: ChunkPlan<Setup>): (chunk: number) => Float64Array {
      const scorePath = scorers.get(plan.setup) ?? prepare(plan.setup);
      scorers.set(plan.setup, scorePath);
      return (chunk) => runChunk(scorePath, plan, chunk).data;
    },
  };
}

function runChunk(scorePath: PathScorer, plan: ChunkPlan<unknown>, chunk: number): Tally {
  const { rows, pathsPerChunk, chunkWorkLimit } = plan;
  const paths = Math.min(pathsPerChunk, plan.paths - (chunk - plan.firstChunk) * pathsPerChunk);
  const random = createRandom(plan.seed, chunk);
  const tally = Tally.empty(rows);
  const out = { scores: new Float64Array(rows), unsettled: new Float64Array(rows), workLimit: plan.pathWorkLimit };
  const overhead = WORK_PER_PATH + WORK_PER_ROW * rows;
  while (tally.paths < paths && tally.work < chunkWorkLimit) {
    const work = scorePath(random, out);
    tally.addPath(out.scores, out.unsettled, work + overhead);
  }
  return tally;
}
