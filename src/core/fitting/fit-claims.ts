import type { Fit, FitAnswer, SkippedFamily } from '../../../schemas/fit.js';
import { DEFAULT_LOADING, FAMILY_NAMES, type FitRequest } from '../../../schemas/fit-request.js';
import type { Context } from '../context.js';
import { ModelError } from '../model-error.js';
import type { Unversioned } from '../operation.js';
import { createFitter, type Fitter, type LoneFit } from './fit-family.js';
import { weightedSum } from './likelihood/sample.js';
import { readClaims } from './read-claims.js';
import { readyModel } from './ready-model.js';
import { fitTail } from './tail.js';
import { thresholdPoints } from './thresholds.js';

// The cost is linear in the claims, whose number has a limit, so the budget is charged but never cuts a fit short.
const WORK_PER_FAMILY = 1e7;
const WORK_PER_CLAIM_AND_FAMILY = 200;

/** AICs closer than this differ by the search's rounding; the simpler family, listed first, then stays first. */
const SAME_AIC = 1e-5;

function rankFits(
  fitter: Fitter,
  claims: number,
  request: FitRequest,
  context: Context,
): { fits: Fit[]; skipped: SkippedFamily[] } {
  const families = FAMILY_NAMES.filter((family) => request.families?.includes(family) ?? true);
  const fits: LoneFit[] = [];
  const skipped: SkippedFamily[] = [];
  families.forEach((family, done) => {
    context.report({ fraction: done / families.length });
    context.work.spend(WORK_PER_FAMILY + WORK_PER_CLAIM_AND_FAMILY * claims);
    const fit = fitter(family);
    if (typeof fit === 'string') skipped.push({ family, reason: fit });
    else fits.splice(fits.findLastIndex(({ aic }) => aic < fit.aic + SAME_AIC) + 1, 0, fit);
  });
  if (fits.length === 0) {
    const reasons = skipped.map(({ family, reason }) => `${family}: ${reason}`).join(' ');
    throw new ModelError('/families', `None of the families can be fitted. ${reasons}`);
  }
  return {
    fits: fits.map(({ qq, ...fit }) => ({ ...fit, deltaAic: Math.max(0, fit.aic - fits[0].aic), qq })),
    skipped,
  };
}

export function fitClaims(request: FitRequest, context: Context): Unversioned<FitAnswer> {
  const claims = readClaims(request);
  const { sample, recorded, rate, arrivals } = claims;
  const tail = fitTail(claims, request.tailThreshold);
  const { fits, skipped } = rankFits(createFitter(sample, claims.covers), sample.count, request, context);
  const ready = readyModel(fits, sample, rate ?? 1, request.loading ?? DEFAULT_LOADING);
  return {
    count: sample.count,
    total: weightedSum(recorded, (x) => x),
    censoredCount: sample.censored.count,
    arrivalRate: rate,
    model: ready.model,
    modelFamily: ready.fit.family,
    warnings: [...claims.warnings, ...ready.warnings],
    source: claims.source,
    ...(arrivals && { arrivals }),
    fits,
    skipped,
    ...(tail && { tail }),
    thresholds: thresholdPoints(recorded, sample),
  };
}
