import type {
  DiffusionLimitPathsAnswer,
  DiffusionLimitPathsRequest,
  DiffusionPath,
} from '../../../../schemas/diffusion-limit.js';
import { DEFAULT_SEED } from '../../../../schemas/options.js';
import type { Context, WorkBudget } from '../../context.js';
import { createRandom, type Random } from '../../math/random.js';
import { ModelError } from '../../model-error.js';
import type { Unversioned } from '../../operation.js';
import { pathSizes } from '../../paths/recorder.js';
import { type Candidate, drawGivenRuin } from '../../paths/resample.js';
import { chanceBetween, inLags, relevantStretch, surelyRuinedBy } from '../delayed/problem.js';
import { type DiffusionModel, resolveDiffusionModel } from '../model.js';
import { PassageSampler, WORK_PER_LEG } from '../passage.js';
import { freeTrack, ruinedTrack } from './brownian-tracks.js';
import { DelayedTracks } from './delayed-tracks.js';
import { type Track, toPath } from './track.js';

/** How the paths of one request are drawn. Given ruin, `track` is run on the random numbers of a chosen candidate. */
interface Source {
  track(random: Random): Track;
  readonly workPerTrack: number;
  readonly candidate: Candidate;
  readonly equalWeights: boolean;
}

export function diffusionLimitPaths(
  request: DiffusionLimitPathsRequest,
  { work }: Context,
): Unversioned<DiffusionLimitPathsAnswer> {
  const model = resolveDiffusionModel(request.model, request.rule);
  const { count, maxPoints } = pathSizes(request);
  const { surplus, givenRuin = false, seed = DEFAULT_SEED } = request;
  const horizon = request.horizon ?? (givenRuin ? Infinity : usualHorizon(model, surplus));
  const source =
    model.rule.type === 'delayed'
      ? delayedSource(model, model.rule.lag, surplus, horizon, givenRuin, maxPoints)
      : brownianSource(model, surplus, horizon, givenRuin, maxPoints);
  spend(work, count * source.workPerTrack);
  const { randoms, label, warnings } = givenRuin
    ? drawGivenRuin(source.candidate, { count, seed, equalWeights: source.equalWeights }, work)
    : {
        randoms: Array.from({ length: count }, (_, path) => createRandom(seed, path)),
        label: { conditioning: 'none' as const },
        warnings: [],
      };
  const paths = randoms.map((random) => {
    const path = toPath(model, surplus, source.track(random), maxPoints, random);
    if (![path.time, path.surplus, path.claims, path.premium].every((column) => column.every(Number.isFinite))) {
      throw new ModelError(
        '/horizon',
        'A path grows beyond the range of numbers. Give a shorter `horizon`, or use other units.',
        'limit-exceeded',
      );
    }
    return givenRuin ? withLikelyClaims(model, surplus, path) : path;
  });
  return { paths, ...label, warnings };
}

function spend(work: WorkBudget, units: number): void {
  if (units > work.remaining / 2) {
    throw new ModelError(
      '/count',
      'These paths are too many or too long to draw. Lower `count`, shorten `horizon`, or send the request as a job.',
      'limit-exceeded',
    );
  }
  work.spend(units);
}

/** Three times what the drift, the noise or the interest takes to move the surplus by its own size. */
function usualHorizon({ drift, volatility, interestForce, rule }: DiffusionModel, surplus: number): number {
  if (rule.type === 'delayed') return 10 * rule.lag;
  return 3 * Math.min(surplus / Math.abs(drift), 10 * (surplus / volatility) ** 2, 1 / interestForce) || 1;
}

function brownianSource(
  model: DiffusionModel,
  surplus: number,
  horizon: number,
  givenRuin: boolean,
  points: number,
): Source {
  const sampler = new PassageSampler(model, surplus, horizon);
  // Within one step of a free path, interest must hardly bend the barrier.
  const freePoints = givenRuin
    ? points
    : Math.max(points, Math.min(15_000, Math.ceil(20 * model.interestForce * horizon)));
  // Weights have a known ceiling, so rejection makes the draws exact.
  const drawPassage = (random: Random): ReturnType<PassageSampler['draw']> => {
    const { legs, logWeight } = sampler.draw(random);
    const isKept = logWeight + random.exponential() > sampler.logCeiling * (1 + 1e-14);
    return { legs, logWeight: isKept ? 0 : -Infinity };
  };
  return {
    workPerTrack: 600 * freePoints,
    equalWeights: true,
    candidate(random) {
      const { legs, logWeight } = drawPassage(random);
      return { logWeight, work: WORK_PER_LEG * (1 + legs.length) };
    },
    track: (random) =>
      givenRuin
        ? ruinedTrack(model, surplus, drawPassage(random).legs, points, random)
        : freeTrack(model, surplus, horizon, freePoints, random),
  };
}

function delayedSource(
  model: DiffusionModel,
  lag: number,
  surplus: number,
  horizon: number,
  givenRuin: boolean,
  points: number,
): Source {
  const problem = inLags(model, lag, surplus, horizon);
  const { start, drift } = problem;
  if (givenRuin && !(Math.min(start, start + drift * problem.horizon || start) < 1e4)) {
    throw new ModelError('/givenRuin', 'Ruin is too remote to draw. Lower `surplus`.', 'limit-exceeded');
  }
  // A path ends where ruin has surely come, or, given ruin, where it can no longer come.
  const last = drift < 0 ? (start + 9) / -drift : givenRuin ? relevantStretch(problem).horizon : Infinity;
  const shown = { ...problem, horizon: Math.min(problem.horizon, last, surelyRuinedBy(problem)) };
  const tracks = new DelayedTracks(model, lag, shown, points);
  const isAimed = givenRuin && chanceBetween(shown, 0, shown.horizon) < 0.5;
  return {
    workPerTrack: 2 * tracks.work,
    equalWeights: !isAimed,
    candidate: (random) => ({ logWeight: tracks.draw(isAimed, random).logWeight, work: tracks.work }),
    track: (random) => tracks.draw(isAimed, random).track,
  };
}

/** Given ruin, the claims outrun their mean by twice the drift; under the running mean, by Corollary 1's curve. */
function withLikelyClaims(
  { drift, interestForce, rule }: DiffusionModel,
  surplus: number,
  path: DiffusionPath,
): DiffusionPath {
  if (!(drift > 0 && surplus > 0) || interestForce > 0 || rule.type === 'delayed') return path;
  const shape = (time: number): number =>
    rule.type === 'fixed' ? 1 : Math.log(time) + Math.log(drift) - Math.log(surplus);
  return { ...path, likelyClaimsDeviation: path.time.map((time) => time && 2 * drift * time * shape(time)) };
}
