// What lies behind the model, for a reader who has only the answer.

import type { AssessedCounts, AssessedSizes, AssessmentRequest, Assumption } from '../../../schemas/assessment.js';
import { DEFAULT_LOADING } from '../../../schemas/fit-request.js';
import type { Distribution } from '../distributions/distribution.js';
import { tailHeavyIndices } from '../fitting/likelihood/goodness.js';
import { finiteOrNull } from '../math/numbers.js';
import type { RiskModel } from '../model/risk-model.js';
import { type Draw, rangeOf } from './draws.js';
import type { Evidence } from './evidence.js';
import { about, exactly, percent, titleOf } from './words.js';

const QQ_POINTS = 60;

/** The claims as recorded, capped ones too, against `law`, which describes them so. */
export function sizesOf({ claims: { recorded, sample }, chosen }: Evidence, law: Distribution): AssessedSizes {
  const { values, weights, count } = recorded;
  let above = count;
  const tails = weights.map((weight) => {
    above -= weight;
    return (above + weight / 2) / count;
  });
  return {
    family: chosen.family,
    ...(chosen.splice && { threshold: chosen.splice.threshold, tailCount: chosen.splice.count }),
    largestClaim: sample.max,
    observedMean: sample.mean,
    mean: finiteOrNull(law.mean),
    qq: tailHeavyIndices(values.length, QQ_POINTS).map((i) => ({
      observed: values[i],
      fitted: finiteOrNull(law.tailQuantile(tails[i])),
      observedTail: tails[i],
      fittedTail: law.tail(values[i]),
    })),
  };
}

export function countsOf({ claims, counts: { best, years } }: Evidence, draws: readonly Draw[]): AssessedCounts {
  return {
    rate: best.rate,
    ...rangeOf(draws.map(({ rate }) => rate)),
    cv: best.cv,
    growth: Math.expm1(best.growth),
    byYear: claims.yearlyCounts.map((each) => ({ ...each, used: years.includes(each) })),
  };
}

function premiumInWords({ chosen }: Evidence, request: AssessmentRequest, { premium }: RiskModel): string {
  const { premiumRate, loading = DEFAULT_LOADING, expenseRatio, reinsurance } = request;
  const basis =
    premiumRate === undefined
      ? `${percent(Math.abs(loading))} ${loading < 0 ? 'below' : 'above'} the ${chosen.takesLoading ? 'expected claims of `model`' : 'observed claims'}`
      : 'as given';
  const costs = [expenseRatio && 'expenses', reinsurance && 'reinsurance'].filter(Boolean).join(' and ');
  return (
    `The premium is ${basis}, and brings in ${about(premium.meanRate)} a year${costs && ` after ${costs}`}. It comes in ` +
    `evenly, and is the same whatever the claims turn out to be.${expenseRatio ? '' : ' None of it goes in expenses.'}`
  );
}

export function assumptionsOf(evidence: Evidence, request: AssessmentRequest, model: RiskModel): Assumption[] {
  const { claims, chosen, counts, sizes } = evidence;
  const { inflation, interestForce, reinsurance } = request;
  const family = titleOf(chosen.family);
  const { rate, cv } = counts.best;
  const isCapped = sizes.ties.pileUp || claims.covers.some(({ limit }) => limit < Infinity);
  const descriptions = {
    'claim-sizes': chosen.splice
      ? `Claims up to ${about(chosen.splice.threshold)} are like those observed. Larger ones follow a ${family} tail, fitted to ${exactly(chosen.splice.count)} claims.`
      : `Claims follow the ${family} distribution, fitted to all ${exactly(claims.sample.count)}.`,
    limits: isCapped ? 'Future claims have the policy limits of the past ones.' : 'No limit caps a claim.',
    'claim-counts': `${about(rate)} claims are expected a year, ${cv > 0 ? `times a factor for each year with a standard deviation of ${percent(cv)}` : 'as a Poisson process'}. That rate holds up to the horizon.`,
    independence: 'Claim sizes are independent of each other and of their number. No event causes many claims at once.',
    money:
      inflation === undefined
        ? 'The amounts are taken as they stand, with no inflation before or during the horizon.'
        : `The amounts are brought to ${claims.source.indexedTo} at ${percent(inflation)} a year, with no inflation after that.`,
    settlement:
      'The amounts are final, and each is paid when the claim occurs. The reserves for past claims carry no risk.',
    premium: premiumInWords(evidence, request, model),
    interest: interestForce
      ? `The surplus earns a force of interest of ${percent(interestForce)}, without risk.`
      : 'The surplus earns no interest.',
    reinsurance: reinsurance
      ? 'The reinsurers always pay, with unlimited free reinstatements, at the price that they have in `model`.'
      : 'There is no reinsurance.',
  };
  return Object.entries(descriptions).map(([name, description]) => ({ name, description }));
}
