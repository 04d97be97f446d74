import type { AssessmentRequest } from '../../../schemas/assessment.js';
import type { Fit } from '../../../schemas/fit.js';
import { DEFAULT_LOADING, FAMILY_NAMES } from '../../../schemas/fit-request.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context } from '../context.js';
import { UNIT_DEPENDENT_FAMILIES } from '../fitting/likelihood/families.js';
import { MIN_CLAIMS, type SizePosterior, sizePosteriorOf } from '../fitting/posterior/claim-sizes.js';
import { type CountPosterior, countPosterior } from '../fitting/posterior/count-posterior.js';
import { MIN_TAIL_AMOUNTS } from '../fitting/posterior/tail-posterior.js';
import { rankFits } from '../fitting/rank-fits.js';
import { type ObservedClaims, readClaims } from '../fitting/read-claims.js';
import { type ChosenClaims, chooseClaims, loadedPremium } from '../fitting/ready-model.js';
import { fitTail } from '../fitting/tail.js';
import { ModelError } from '../model-error.js';
import { portion } from '../shares.js';

/** What the claims say, and the best single model of them. */
export interface Evidence {
  readonly claims: ObservedClaims;
  readonly sizes: SizePosterior;
  readonly counts: CountPosterior;
  readonly fits: readonly Fit[];
  readonly chosen: ChosenClaims;
  readonly model: RiskModelSpec;
}

const UNIT_FREE_FAMILIES = FAMILY_NAMES.filter((family) => !(family in UNIT_DEPENDENT_FAMILIES));
/** Reading a long file takes about as long as fitting it. */
const READING = 0.4;

function tooLittle({ sample, source }: ObservedClaims, { tailThreshold }: AssessmentRequest): ModelError {
  const pointer = source.format === 'json' ? '/amounts' : '/file';
  const instead = 'If you know the distribution of the claims, give it to `/v1/capital/finite-time`.';
  if (sample.count < MIN_CLAIMS) {
    const message = `An assessment needs at least ${MIN_CLAIMS} claims, and has ${sample.count}: fewer say nothing of the large ones that capital is held for. ${instead}`;
    return new ModelError(pointer, message);
  }
  if (tailThreshold !== undefined) {
    return new ModelError(
      '/tailThreshold',
      `The claims above ${tailThreshold} show no tail. Lower it, or leave it out.`,
    );
  }
  const { values } = sample.exact;
  const found =
    values.length === 1
      ? `Every uncensored claim is ${values[0]}`
      : `The claims have only ${values.length} different uncensored amounts`;
  const message = `${found}, so nothing shows how large a claim can be: a tail needs more than ${MIN_TAIL_AMOUNTS}, apart from fixed tariffs. Check that the right column was read. ${instead}`;
  return new ModelError(pointer, message);
}

function modelOf(
  request: AssessmentRequest,
  { claims, counts, chosen }: Pick<Evidence, 'claims' | 'counts' | 'chosen'>,
): RiskModelSpec {
  const { premiumRate, loading = DEFAULT_LOADING, interestForce, reinsurance, expenseRatio } = request;
  const { rate, cv } = counts.best;
  return {
    claims: chosen.distribution,
    arrivals: cv > 0 ? { type: 'mixed-poisson', rate, cv, period: 1 } : { type: 'poisson', rate },
    premium:
      premiumRate === undefined
        ? loadedPremium(chosen, claims.sample, rate, loading)
        : { type: 'constant', rate: premiumRate },
    ...(interestForce && { interestForce }),
    ...(reinsurance && { reinsurance }),
    ...(expenseRatio !== undefined && { expenseRatio }),
  };
}

export function weighEvidence(request: AssessmentRequest, context: Context): Evidence {
  const { families, tailThreshold, premiumRate, loading } = request;
  if (premiumRate !== undefined && loading !== undefined) {
    throw new ModelError('/loading', 'Give `premiumRate` or `loading`, and not both: each sets the premium.');
  }
  const claims = readClaims(request);
  context.report({ fraction: READING });
  // This refuses a threshold with too little above it, in the words of `/v1/fit`.
  if (tailThreshold !== undefined) fitTail(claims, tailThreshold);
  const sizes = sizePosteriorOf(claims, tailThreshold);
  if (!sizes) throw tooLittle(claims, request);
  const counts = countPosterior(claims);
  if (!counts) {
    throw new ModelError(
      '/observedYears',
      'The claims have no dates that show how long they took to arise, and capital depends on how many come in a ' +
        'year. Give `observedYears`, or `observedFrom` and `observedTo`, or a date for each claim.',
    );
  }
  const { fits } = rankFits(claims, families ?? UNIT_FREE_FAMILIES, portion(context, 1, READING, 1));
  const chosen = chooseClaims(claims, fits, families ? undefined : sizes);
  return { claims, sizes, counts, fits, chosen, model: modelOf(request, { claims, counts, chosen }) };
}
