import type { Fit, SkippedFamily } from '../../../schemas/fit.js';
import { FAMILY_NAMES, type FamilyName } from '../../../schemas/fit-request.js';
import type { Context } from '../context.js';
import { ModelError } from '../model-error.js';
import { createFitter, type LoneFit } from './fit-family.js';
import type { ObservedClaims } from './read-claims.js';

// The cost is linear in the claims, whose number has a limit, so the budget is charged but never cuts a fit short.
const WORK_PER_FAMILY = 1e7;
const WORK_PER_CLAIM_AND_FAMILY = 200;

/** AICs closer than this differ by the search's rounding; the simpler family, listed first, then stays first. */
const SAME_AIC = 1e-5;

/** The fits of these families, lowest AIC first. */
export function rankFits(
  { sample, covers }: ObservedClaims,
  asked: readonly FamilyName[],
  context: Context,
): { fits: Fit[]; skipped: SkippedFamily[] } {
  const families = FAMILY_NAMES.filter((family) => asked.includes(family));
  const fitter = createFitter(sample, covers);
  const fits: LoneFit[] = [];
  const skipped: SkippedFamily[] = [];
  families.forEach((family, done) => {
    context.report({ fraction: done / families.length });
    context.work.spend(WORK_PER_FAMILY + WORK_PER_CLAIM_AND_FAMILY * sample.count);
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
