import type { AdaptedPremiumPathsRequest } from '../../../schemas/adapted-premium.js';
import { DEFAULT_SEED } from '../../../schemas/options.js';
import type { PathsAnswer, SamplePath } from '../../../schemas/paths.js';
import type { Context } from '../context.js';
import { createRandom, type Random } from '../math/random.js';
import { ModelError } from '../model-error.js';
import type { Unversioned } from '../operation.js';
import { PathRecorder, pathSizes } from '../paths/recorder.js';
import { UnitClaims } from './claims/unit-claims.js';
import { type AdaptedPremiumModel, horizonInClaims, resolveAdaptedPremiumModel } from './model.js';
import { pathsGivenRuin } from './paths-given-ruin.js';
import { ruinLevel, surplusAfter } from './ruin-level.js';
import { memoryOf, openAccount } from './rules/open-account.js';

const WORK_PER_CLAIM = 500;
/** Fewer show no trend, and a plot cannot tell more apart. */
const [MIN_CLAIMS, MAX_CLAIMS] = [50, 5000];

export function adaptedPremiumPaths(request: AdaptedPremiumPathsRequest, context: Context): Unversioned<PathsAnswer> {
  const model = resolveAdaptedPremiumModel(request.model);
  const { count, maxPoints } = pathSizes(request);
  const { surplus, seed = DEFAULT_SEED } = request;
  if (request.givenRuin) {
    return pathsGivenRuin(
      model,
      { surplus, horizon: request.horizon ?? Infinity },
      { count, maxPoints, seed },
      context.work,
    );
  }
  const clock = request.horizon === undefined ? usualClock(model, surplus) : horizonInClaims(model, request.horizon);
  const work = count * (memoryOf(model.rule) + clock) * (WORK_PER_CLAIM + openAccount(model.rule).workPerClaim);
  if (work > context.work.remaining) {
    throw new ModelError(
      request.horizon === undefined ? '/count' : '/horizon',
      `${count} paths of about ${Math.round(memoryOf(model.rule) + clock)} claims each, past ones included, are too ` +
        'many to draw. Shorten `horizon`, lower `count`, or send the request as a job.',
      'limit-exceeded',
    );
  }
  context.work.spend(work);
  const paths = Array.from({ length: count }, (_, path) =>
    drawPath(model, surplus, clock, maxPoints, createRandom(seed, path)),
  );
  return { paths, conditioning: 'none', warnings: [] };
}

/** A few times the claims over which the loading earns the surplus, kept to what a plot can show. */
function usualClock({ claims, rule }: AdaptedPremiumModel, surplus: number): number {
  const usual = (3 * surplus) / claims.mean / Math.abs(rule.loading) || 0;
  return Math.ceil(Math.min(MAX_CLAIMS, Math.max(MIN_CLAIMS, usual)));
}

function drawPath(
  model: AdaptedPremiumModel,
  surplus: number,
  clock: number,
  maxPoints: number,
  random: Random,
): SamplePath {
  const { claims: law, rule, pace } = model;
  const recorder = new PathRecorder(maxPoints);
  recorder.add(0, surplus, 0, 0);
  if (law.max === 0 || clock === 0) {
    recorder.add(clock / pace, surplus, 0, 0);
    return recorder.finish(false);
  }
  const claims = UnitClaims.of(law);
  const level = ruinLevel(claims, surplus / law.mean);
  const account = openAccount(rule);
  const moveTo = (time: number): void => account.moveTo(rule.type === 'running-mean' ? Math.log(time) : time);
  const record = (time: number): void => {
    const { loss, claimsPaid } = account;
    recorder.add(
      time / pace,
      surplusAfter(claims, surplus, loss),
      claimsPaid * law.mean,
      (claimsPaid - loss) * law.mean,
    );
  };
  const wait = (): number => (rule.type === 'weighted-history' ? 1 : random.exponential());
  account.drawPast(random, (time) => account.remember(time, claims.sizeAt(random.uniform()), 0));
  for (let time = wait(); time <= clock; time += wait()) {
    moveTo(time);
    record(time);
    account.pay(claims.sizeAt(random.uniform()), 0);
    record(time);
    if (account.loss > level) return recorder.finish(true);
  }
  if (rule.type !== 'weighted-history') {
    moveTo(clock);
    record(clock);
  }
  return recorder.finish(false);
}
