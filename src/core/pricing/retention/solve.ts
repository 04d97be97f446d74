import type { Warning } from '../../../../schemas/answer.js';
import type { RetentionFields, RetentionSummary, UltimateRetentionRequest } from '../../../../schemas/retention.js';
import type { Context } from '../../context.js';
import { meetsTolerance, rowFields } from '../../estimate.js';
import { finiteOrNull, sortedDistinct } from '../../math/numbers.js';
import { summarizeRiskModel } from '../../model/summary.js';
import { portion, quietShare, SEARCH_LEEWAY, turnOf } from '../../shares.js';
import { overPositions, type Position } from '../positions.js';
import type { Sample } from '../search/samples.js';
import type { Solution } from '../search/solution.js';
import { solvedVerdict, toSolvedInterval } from '../verdict.js';
import { RetentionCurve } from './curve.js';
import { largestRetention } from './largest.js';
import { readSafest, resumeSafest, type Safest, searchSafest } from './safest.js';
import { Treaties } from './treaties.js';

/** Each row solves some tens of models. */
export const MAX_RETENTION_ROWS = 200;

const ROUGH_SAFEST: Warning = {
  code: 'not-converged',
  message:
    'Every `retention` is found to the tolerance, but `safest` is not: there, rely on the intervals. Loosen ' +
    '`tolerance`, ask for fewer rows, or send the request as a job, which may do more work.',
};

interface Search {
  readonly curve: RetentionCurve;
  readonly safest: Safest;
  readonly byTarget: ReadonlyMap<number, Solution>;
}

export function solveRetentions<At extends Position>(
  request: UltimateRetentionRequest,
  positions: readonly At[],
  context: Context,
): { results: (At & RetentionFields)[]; summary: RetentionSummary; converged: boolean; warnings: Warning[] } {
  const treaties = new Treaties(request.model);
  const targets = sortedDistinct(request.target ?? []);
  const searches = overPositions<Search>(positions, context, (position, part) =>
    search(new RetentionCurve(treaties, position, request), targets, part),
  );
  const rows = positions.flatMap((position, index) => {
    const { curve, safest, byTarget } = searches[index];
    const { sample, interval, converged } = safest;
    return (request.target ?? [undefined]).map((target) => {
      const solution = byTarget.get(target ?? -1) ?? { x: sample.x, interval, estimate: sample.estimate, converged };
      return { position, target, curve, safest, solution };
    });
  });

  const verdict = solvedVerdict(
    rows.map(({ solution }) => solution),
    { name: 'retention', remedy: 'Raise the surplus, the premium or the target, or try another treaty.' },
    searches.flatMap(({ curve }) => curve.warnings),
    edgeWarnings(searches),
  );
  const { grossPremiumRate: _, ...summary } = summarizeRiskModel(treaties.gross);
  const isSafestRough = verdict.converged && searches.some(({ safest }) => !safest.converged);
  const dispute = searches
    .flatMap(({ curve, safest }) => (safest.sample.estimate.isDisputed ? curve.warnings : []))
    .findLast(({ code }) => code === 'methods-disagree');
  return {
    results: rows.map(({ position, target, curve, safest, solution }) => ({
      ...position,
      ...(target !== undefined && { target, targetMet: solution.x !== undefined }),
      ...describe(curve, safest, solution),
    })),
    summary: { ...summary, leastRetention: finiteOrNull(treaties.least) },
    converged: verdict.converged && !isSafestRough,
    warnings: [...verdict.warnings, ...(isSafestRough ? [...(dispute ? [dispute] : []), ROUGH_SAFEST] : [])],
  };
}

function search(curve: RetentionCurve, targets: readonly number[], context: Context): Search {
  curve.scan(context);
  searchSafest(curve, quietShare(context, targets.length > 0 ? 0.5 : 1));
  let safest = readSafest(curve);
  const byTarget = new Map<number, Solution>();
  const solve = (open: readonly number[], rest: Context): void => {
    for (const [index, target] of open.entries())
      byTarget.set(target, largestRetention(curve, safest, target, turnOf(rest, index, open.length, SEARCH_LEEWAY)));
  };
  solve(targets, portion(context, 1, 0.7, 1));
  if (!safest.converged && !context.work.exhausted) {
    resumeSafest(curve, quietShare(context, 1));
    safest = readSafest(curve);
    // The row of a target that is not met describes the safest.
    solve(
      targets.filter((target) => byTarget.get(target)?.x === undefined),
      quietShare(context, 1),
    );
  }
  return { curve, safest, byTarget };
}

function describe({ treaties, samples }: RetentionCurve, safest: Safest, solution: Solution): RetentionFields {
  const point = ({ x, estimate }: Sample): RetentionFields['curve'][number] => ({
    retention: finiteOrNull(x),
    cededPremiumRate: treaties.priceAt(x),
    probability: estimate.probability,
    interval: estimate.interval,
  });
  const shown = solution.x ?? safest.sample.x;
  return {
    retention: finiteOrNull(solution.x),
    retentionInterval: solution.interval?.lower === Infinity ? null : toSolvedInterval(solution.interval),
    reinsured: shown < treaties.whole,
    cededPremiumRate: treaties.priceAt(shown),
    ...rowFields(solution.estimate),
    safest: {
      ...point(safest.sample),
      retentionInterval: safest.interval.lower === Infinity ? null : toSolvedInterval(safest.interval),
      reinsured: safest.sample.x < treaties.whole,
    },
    curve: samples.map(point),
  };
}

function edgeWarnings(searches: readonly Search[]): Warning[] {
  const { least, whole } = searches[0].curve.treaties;
  if (least >= whole) {
    return [{ code: 'treaty-unaffordable', message: 'The premium pays for no reinsurance at all. Raise the premium.' }];
  }
  const warnings: Warning[] = [];
  const telling = searches.filter(({ safest }) => meetsTolerance(safest.sample.estimate, 0.5));
  if (searches.some(({ byTarget }) => [...byTarget.values()].some(({ x }) => x === whole))) {
    warnings.push({ code: 'no-reinsurance-needed', message: 'A target is met without reinsurance: see `reinsured`.' });
  }
  if (telling.some(({ safest }) => safest.sample.x === whole && safest.sample.lower < 1)) {
    warnings.push({
      code: 'safest-without-reinsurance',
      message: 'At this price, the treaty does not make ruin less likely: see `safest.reinsured`.',
    });
  }
  if (telling.some(({ curve, safest }) => safest.sample === curve.samples[0])) {
    const message =
      least > 0
        ? 'The safest retention is the least that the premium pays for. It leaves no premium for the claims that are kept.'
        : 'The premium pays for any retention, and the less is kept the safer. The least that was tried stands for 0.';
    warnings.push({ code: 'safest-at-least-retention', message });
  }
  return warnings;
}
