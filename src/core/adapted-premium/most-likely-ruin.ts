import type { MostLikelyRuin } from '../../../schemas/adapted-premium.js';
import { finiteOrNull } from '../math/numbers.js';
import { runningMeanRoot, runningMeanSlope } from './adjustment-coefficient.js';
import type { AdaptedPremiumModel } from './model.js';
import type { Point } from './points.js';

/** Enough to plot the way to ruin. The answer's schema promises this many. */
const STAGES = 20;
/** Each stage takes two quadratures for each component of a mixture. This is some hundred components. */
const MAX_COST = 2e4;

/**
 * Section 2.2 of Asmussen (1999). At a share r of the time of ruin, claims are tilted by γ (1 + (1 + loading) log r),
 * which gives their rate (2.10) and their own m.g.f. (the corrected (2.11)).
 */
export function mostLikelyRuin(model: AdaptedPremiumModel): (point: Point) => { mostLikelyRuin?: MostLikelyRuin } {
  const { claims, pace, rule } = model;
  const root = runningMeanRoot(model);
  if (root === undefined || claims.cost > MAX_COST) return () => ({});
  const slope = runningMeanSlope(claims, rule.loading, root);
  const stages = Array.from({ length: STAGES }, (_, index) => {
    const share = (index + 1) / STAGES;
    const tilt = root * (1 + (1 + rule.loading) * Math.log(share));
    return {
      share,
      claimRate: finiteOrNull(pace * Math.exp(claims.logMgf(tilt))),
      meanClaim: finiteOrNull(claims.tiltedMean(tilt)),
    };
  });
  return ({ surplus, horizon }) => {
    const ruinTime = surplus / slope / pace;
    if (!(ruinTime > 0 && ruinTime < Infinity && ruinTime <= horizon)) return {};
    return {
      mostLikelyRuin: {
        ruinTime,
        switchoverTime: ruinTime * Math.exp(-1 / (1 + rule.loading)),
        stages: stages.map(({ share, ...stage }) => ({ time: share * ruinTime, ...stage })),
      },
    };
  };
}
