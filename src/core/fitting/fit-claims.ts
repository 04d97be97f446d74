import type { FitAnswer } from '../../../schemas/fit.js';
import { DEFAULT_LOADING, FAMILY_NAMES, type FitRequest } from '../../../schemas/fit-request.js';
import type { Context } from '../context.js';
import type { Unversioned } from '../operation.js';
import { weightedSum } from './likelihood/sample.js';
import { sizePosteriorOf } from './posterior/claim-sizes.js';
import { countPosterior, observedArrivals } from './posterior/count-posterior.js';
import { rankFits } from './rank-fits.js';
import { readClaims } from './read-claims.js';
import { chooseClaims, loadedPremium } from './ready-model.js';
import { fitTail } from './tail.js';
import { thresholdPoints } from './thresholds.js';

export function fitClaims(request: FitRequest, context: Context): Unversioned<FitAnswer> {
  const { families, tailThreshold, loading = DEFAULT_LOADING } = request;
  const claims = readClaims(request);
  const { sample, recorded, rate } = claims;
  const tail = fitTail(claims, tailThreshold);
  const { fits, skipped } = rankFits(claims, families ?? FAMILY_NAMES, context);
  const chosen = chooseClaims(claims, fits, families ? undefined : sizePosteriorOf(claims, tailThreshold));
  const counts = countPosterior(claims);
  return {
    count: sample.count,
    total: weightedSum(recorded, (x) => x),
    censoredCount: sample.censored.count,
    arrivalRate: rate,
    model: {
      claims: chosen.distribution,
      arrivals: { type: 'poisson', rate: rate ?? 1 },
      premium: loadedPremium(chosen, sample, rate ?? 1, loading),
    },
    modelFamily: chosen.family,
    ...(chosen.splice && { modelThreshold: chosen.splice.threshold }),
    warnings: [...claims.warnings, ...chosen.warnings],
    source: claims.source,
    ...(counts && { arrivals: observedArrivals(claims, counts) }),
    fits,
    skipped,
    ...(tail && { tail }),
    thresholds: thresholdPoints(recorded, sample),
  };
}
