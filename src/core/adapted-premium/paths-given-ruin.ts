import type { PathsAnswer, SamplePath } from '../../../schemas/paths.js';
import type { WorkBudget } from '../context.js';
import { AliasTable } from '../math/alias-table.js';
import { IncompleteGamma } from '../math/incomplete-gamma.js';
import { countAtMost } from '../math/numbers.js';
import type { Random } from '../math/random.js';
import { findRoot } from '../math/roots.js';
import { ModelError } from '../model-error.js';
import type { Unversioned } from '../operation.js';
import { PathRecorder } from '../paths/recorder.js';
import { drawGivenRuin } from '../paths/resample.js';
import { pathWorkLimit } from '../simulation/engine.js';
import { UnitClaims } from './claims/unit-claims.js';
import type { AdaptedPremiumModel } from './model.js';
import type { Point } from './points.js';
import { ruinLevel, surplusAfter } from './ruin-level.js';
import { settledRuin } from './settled.js';
import { Follower, type Watcher } from './simulation/follower.js';
import { PATH_KINDS, planGroups } from './simulation/plan.js';
import { inUnits, leapFineness } from './simulation/simulate.js';

/** Paths are followed further than for a probability, so that stopping hardly changes their weights. */
const PATIENCE = 30;

/** The state just before each claim of a path, in mean claims. */
interface Step {
  readonly time: number;
  readonly clock: number;
  readonly loss: number;
  readonly claimsPaid: number;
  readonly size: number;
  readonly hasLeapt: boolean;
}

/**
 * Resamples the estimator's own paths. A path's score is a sum over its claims of the chance that each ruins, so one
 * claim is picked by its term, and drawn again given that it ruins.
 */
export function pathsGivenRuin(
  model: AdaptedPremiumModel,
  point: Point,
  { count, maxPoints, seed }: { count: number; maxPoints: number; seed: number },
  work: WorkBudget,
): Unversioned<PathsAnswer> {
  if (settledRuin(model)(point)?.interval.upper === 0) {
    throw new ModelError(
      '/givenRuin',
      'Ruin is impossible from this surplus within this horizon. Lower `surplus`, or lengthen the horizon.',
    );
  }
  const row = inUnits(model, point);
  const [group] = planGroups(model.spec, [row], leapFineness(), work);
  if (group.verdict !== 'simulate') {
    const cause =
      group.verdict === 'remote'
        ? 'Ruin is too remote to draw. Lower `surplus`.'
        : 'Ruin takes too many claims to draw. Lower `surplus`, or send the request as a job.';
    throw new ModelError('/givenRuin', cause, 'limit-exceeded');
  }
  const kinds = new AliasTable(PATH_KINDS.map((kind) => group.plan.mix[kind]));
  const follower = new Follower(group.plan, PATIENCE);
  const out = { scores: new Float64Array(1), unsettled: new Float64Array(1), workLimit: pathWorkLimit(work) };
  const follow = (random: Random, watch?: Watcher): number => {
    out.scores[0] = 0;
    return follower.follow(PATH_KINDS[kinds.draw(random)], random, out, watch);
  };
  const { randoms, label, warnings } = drawGivenRuin(
    (random) => ({ work: follow(random), logWeight: Math.log(out.scores[0]) }),
    { count, seed },
    work.share(0.5),
  );
  if (out.unsettled[0] > 0) {
    warnings.push({
      code: 'paths-too-long',
      message:
        'Some paths were too long to follow to their end, so late ruin is shown too seldom. Give a shorter `horizon`.',
    });
  }
  const paths = randoms.map((random) => {
    const steps: Step[] = [];
    const gathered = [0];
    follow(random, ({ times, clocks, losses, claimsPaid, sizes, rarity }, i, term) => {
      steps.push({
        time: times[i],
        clock: clocks[i],
        loss: losses[i],
        claimsPaid: claimsPaid[i],
        size: sizes[i],
        hasLeapt: rarity > 1,
      });
      gathered.push(gathered[gathered.length - 1] + term);
    });
    const last = countAtMost(gathered, random.uniform() * gathered[steps.length]);
    return recordRuin(model, point.surplus, row, steps.slice(0, last), maxPoints, random);
  });
  return { paths, ...label, warnings };
}

function recordRuin(
  model: AdaptedPremiumModel,
  surplus: number,
  row: Point,
  steps: Step[],
  maxPoints: number,
  random: Random,
): SamplePath {
  const { claims: law, pace, rule } = model;
  const claims = UnitClaims.of(law);
  const last = steps[steps.length - 1];
  const needed = ruinLevel(claims, row.surplus) - last.loss;
  const fatal = Math.max(
    needed * (1 + 1e-12),
    claims.exactSizeAt(random.uniform() * claims.exactTail(Math.max(0, needed))),
  );
  const lastTime = rule.type === 'running-mean' ? timeOfClaim(last.clock, row.horizon, random) : 0;
  const recorder = new PathRecorder(maxPoints);
  recorder.add(0, surplus, 0, 0);
  for (const step of steps) {
    const { loss, claimsPaid } = step;
    const time = rule.type === 'running-mean' ? lastTime * Math.exp(step.time - last.time) : step.time;
    for (const size of [0, step === last ? fatal : step.size]) {
      recorder.add(
        time / pace,
        surplusAfter(claims, surplus, loss + size),
        (claimsPaid + size) * law.mean,
        (claimsPaid - loss) * law.mean,
      );
    }
  }
  const path = recorder.finish(true);
  return { ...path, thinned: path.thinned || steps.some(({ hasLeapt }) => hasLeapt) };
}

/** The time of a claim with this number, given that it comes within the horizon. */
function timeOfClaim(number: number, horizon: number, random: Random): number {
  const gamma = new IncompleteGamma(number);
  const end = Math.min(horizon, number + 10 * Math.sqrt(number) + 40);
  const target = random.uniform() * gamma.lower(end);
  return findRoot((time) => gamma.lower(time) - target, 0, end, 1e-12);
}
