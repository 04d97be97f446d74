import type { Warning } from '../../../schemas/answer.js';
import type { WorkBudget } from '../context.js';
import { createRandom, type Random } from '../math/random.js';
import { ModelError } from '../model-error.js';

/** Draws a path under importance sampling: the log of its weight, -Infinity if it is not ruined, and the work done. */
export type Candidate = (random: Random) => { logWeight: number; work: number };

export interface RuinedDraws {
  /** One for each path. Running the candidate on it again gives that path, which can then be recorded. */
  readonly randoms: Random[];
  readonly label: { conditioning: 'exact' } | { conditioning: 'resampled'; effectiveSampleSize: number };
  readonly warnings: Warning[];
}

/** With this many effective candidates for each path drawn, repeats are rare and the bias is slight. */
const CANDIDATES_PER_PATH = 20;
/** Resampling has a bias of about one over this, however few paths are asked for. */
const MIN_CANDIDATES = 500;
/** Keeps the stored weights to some megabytes. */
const MAX_CANDIDATES = 500_000;
const WORK_PER_STREAM = 400;

/**
 * Picks `count` paths from the law given ruin, by sampling and importance resampling. Only weights are stored.
 * `equalWeights` says that every ruined candidate weighs the same, so the first to be ruined are exact draws.
 */
export function drawGivenRuin(
  candidate: Candidate,
  { count, seed, equalWeights = false }: { count: number; seed: number; equalWeights?: boolean },
  budget: WorkBudget,
): RuinedDraws {
  const wanted = equalWeights ? count : Math.max(MIN_CANDIDATES, CANDIDATES_PER_PATH * count);
  const streams: number[] = [];
  const logWeights: number[] = [];
  let [top, sum, squares, effective] = [-Infinity, 0, 0, 0];
  for (let stream = 1; effective < wanted && streams.length < MAX_CANDIDATES && !budget.exhausted; stream++) {
    const { logWeight, work } = candidate(createRandom(seed, stream));
    budget.spend(work + WORK_PER_STREAM);
    if (!Number.isFinite(logWeight)) continue;
    streams.push(stream);
    logWeights.push(logWeight);
    const shrink = Math.exp(Math.min(0, top - logWeight));
    top = Math.max(top, logWeight);
    const weight = Math.exp(logWeight - top);
    sum = sum * shrink + weight;
    squares = squares * shrink * shrink + weight * weight;
    effective = (sum * sum) / squares;
  }
  if (streams.length === 0) throw noRuinFound();
  if (equalWeights && streams.length === count) {
    const randoms = streams.map((stream) => createRandom(seed, stream));
    return { randoms, label: { conditioning: 'exact' }, warnings: [] };
  }
  const shares = logWeights.map((logWeight) => Math.exp(logWeight - top) / sum);
  return {
    randoms: systematicSample(shares, count, createRandom(seed, 0)).map((index) => createRandom(seed, streams[index])),
    label: { conditioning: 'resampled', effectiveSampleSize: effective },
    warnings: effective < 2 * count ? [fewCandidates(effective, count)] : [],
  };
}

/** Indices at evenly spaced points of the cumulative shares: none repeats unless its share is above 1 / count. */
function systematicSample(shares: readonly number[], count: number, random: Random): number[] {
  const offset = random.uniform();
  let [index, cumulative] = [0, shares[0]];
  return Array.from({ length: count }, (_, draw) => {
    while (cumulative < (draw + offset) / count && index < shares.length - 1) cumulative += shares[++index];
    return index;
  });
}

function noRuinFound(): ModelError {
  return new ModelError(
    '/givenRuin',
    'No ruined path was found within the work limit: ruin is impossible here, or too remote. Lower `surplus`, ' +
      'lengthen the horizon, or send the request as a job, which may do more work.',
    'limit-exceeded',
  );
}

function fewCandidates(effective: number, count: number): Warning {
  return {
    code: 'few-ruined-paths',
    message:
      `The ${count} paths were picked from ruined paths worth only ${effective.toFixed(1)} independent ones, so some ` +
      'may repeat or be untypical. Ask for fewer, or send the request as a job, which may do more work.',
  };
}
