import type { Candidate } from '../../../schemas/assessment.js';
import type { Fit } from '../../../schemas/fit.js';
import { createDistribution } from '../distributions/create.js';
import { Discrete } from '../distributions/discrete.js';
import type { Distribution } from '../distributions/distribution.js';
import type { Objection } from '../fitting/posterior/claim-sizes.js';
import { type TailCandidate, weightedQuantile } from '../fitting/posterior/tail-posterior.js';
import { isLoadable } from '../fitting/ready-model.js';
import { poissonArrivals } from '../model/lines.js';
import { grossPremium, netPremium } from '../model/premium.js';
import { coverOf, NO_COVER } from '../model/reinsurance.js';
import { ModelError } from '../model-error.js';
import type { Evidence } from './evidence.js';
import type { Comparison } from './figures.js';
import { capitalized, exactly, percent, titleOf } from './words.js';

/** So many families are listed even if none fits, to show what the usual choice by AIC would give. */
const MIN_FAMILIES = 3;
/** The data speak clearly against a family that trails by more. */
const MAX_DELTA_AIC = 10;
/** A tail with less weight moves no figure. */
const MIN_WEIGHT = 0.01;

const OBJECTIONS: Record<Objection, string> = {
  unit: 'its fit depends on the money unit',
  boundary: 'its fit ran to the edge of the family',
  bounded: 'it rules out any claim much larger than those seen',
  ties: 'no smooth family has the many claims of exactly one amount',
  outlier: 'it does not explain the largest claim',
  'poor-fit': 'the claims depart from it by more than chance',
  outdone: 'another family fits the claims clearly better',
  'light-tail': 'its tail is lighter than the large claims suggest',
  'heavy-tail': 'its tail is heavier than the large claims suggest',
  mean: 'its mean is too far from that of the claims',
};

/** The capital of `model` with other claims. */
type CapitalOf = (claims: Distribution) => number;

/** The net premium that `model` would have with these claims; undefined where they leave it without one. */
function premiumWith(claims: Distribution, { model, counts }: Evidence): number | undefined {
  const { rate } = counts.best;
  try {
    const gross = grossPremium(model.premium, claims, poissonArrivals(rate), '');
    const cover = model.reinsurance ? coverOf(model.reinsurance, claims, rate, '') : NO_COVER;
    return netPremium(gross, cover, model.expenseRatio, '').meanRate;
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

function observedCandidate(evidence: Evidence, capitalOf: CapitalOf): Candidate {
  const { values, weights, count } = evidence.claims.recorded;
  const claims = new Discrete(
    values,
    weights.map((weight) => weight / count),
  );
  return {
    name: 'The observed claims',
    kind: 'observed',
    capital: capitalOf(claims),
    weight: 0,
    chosen: false,
    reason: 'Not believed: it assumes that no claim will ever exceed the largest so far.',
  };
}

function tailReason(candidate: TailCandidate, all: readonly TailCandidate[]): string {
  const { weight, threshold, count } = candidate;
  if (weight >= MIN_WEIGHT)
    return `Believed, with ${percent(weight)} of the weight, by how well it predicts the largest claims.`;
  const atThreshold = all.reduce((sum, each) => sum + (each.threshold === threshold ? each.weight : 0), 0);
  return atThreshold < 5 * MIN_WEIGHT
    ? 'Hardly believed: tails from other thresholds predict the largest claims better.'
    : `Hardly believed: another family fits these ${exactly(count)} claims far better.`;
}

function tailCandidates(evidence: Evidence, capitalOf: CapitalOf, best: number): Candidate[] {
  const { candidates, tails, splice } = evidence.sizes;
  return candidates
    .toSorted((a, b) => b.weight - a.weight)
    .flatMap((candidate): Candidate | [] => {
      const { family, threshold, count, weight } = candidate;
      const own = tails.filter((tail) => tail.candidate === candidate);
      if (own.length === 0) return [];
      const chosen = candidate === evidence.chosen.splice;
      const reason = tailReason(candidate, candidates);
      return {
        name: `${capitalized(titleOf(family.name))} tail on the largest ${exactly(count)} claims`,
        kind: 'tail',
        family: family.name,
        threshold,
        tailCount: count,
        capital: chosen ? best : capitalOf(createDistribution(splice(weightedQuantile(own, 0.5)), '')),
        weight: Math.min(1, weight),
        chosen,
        reason: chosen ? `${reason} \`model\` is this tail, set to the median of them all.` : reason,
      };
    });
}

function familyReason(isChosen: boolean, objection: Objection | undefined, wasCompared: boolean): string {
  if (objection) return `Not believed: ${OBJECTIONS[objection]}.`;
  if (!wasCompared)
    return isChosen ? 'Used, as the best of the `families` asked for.' : 'Not the best of the `families` asked for.';
  return isChosen
    ? 'Used: it fits all the claims, and its tail is amid those that the large claims support.'
    : 'Plausible, but the family of `model` fits at least as well.';
}

function familyCandidates(evidence: Evidence, capitalOf: CapitalOf, best: number): Candidate[] {
  const { distribution, objections } = evidence.chosen;
  return evidence.fits.flatMap((fit: Fit, i): Candidate | [] => {
    const chosen = fit.distribution === distribution;
    if (!chosen && i >= MIN_FAMILIES && fit.deltaAic > MAX_DELTA_AIC) return [];
    return {
      name: `${capitalized(titleOf(fit.family))} for all claims`,
      kind: 'family',
      family: fit.family,
      capital: chosen ? best : capitalOf(createDistribution(fit.distribution, '')),
      weight: 0,
      chosen,
      reason: familyReason(chosen, objections?.[i], objections !== undefined),
    };
  });
}

/** @param best The capital of `model`. */
export function candidatesOf(evidence: Evidence, comparison: Comparison, best: number): Candidate[] {
  const { rate, cv } = evidence.counts.best;
  const capitalOf: CapitalOf = (claims) =>
    comparison.capitalOf({ claims, rate, cv }, isLoadable(claims) ? premiumWith(claims, evidence) : undefined);
  return [
    observedCandidate(evidence, capitalOf),
    ...tailCandidates(evidence, capitalOf, best),
    ...familyCandidates(evidence, capitalOf, best),
  ];
}
