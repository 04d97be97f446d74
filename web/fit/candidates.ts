import type { Fit, FitAnswer, JsonObject } from '../api/types.js';
import { choiceLabel } from '../form/wording.js';
import { formatNumber } from '../format.js';

/** A fit that the user can pick: a family, or the claims themselves with a fitted tail. */
export interface Candidate {
  name: string;
  title: string;
  fit: Fit | NonNullable<FitAnswer['tail']>;
  deltaAic?: number;
  /** Share of all claims that the fit's `qq` is about. */
  share: number;
}

export function candidatesOf({ fits, tail, count }: FitAnswer): Candidate[] {
  const families = fits.map((fit) => ({
    name: fit.family,
    title: choiceLabel(fit.family),
    fit,
    deltaAic: fit.deltaAic,
    share: 1,
  }));
  if (!tail) return families;
  const title = `Claims, Pareto tail above ${formatNumber(tail.threshold)}`;
  return [...families, { name: 'tail', title, fit: tail, share: tail.count / count }];
}

/** The answer's ready model with other claims. An infinite mean has no loading, so that of the data is loaded. */
export function modelOf(answer: FitAnswer, { fit }: Candidate, loading: number): JsonObject {
  const observedRate = ((answer.arrivalRate ?? 1) * answer.total) / answer.count;
  const premium =
    fit.mean === null ? { type: 'constant', rate: (1 + loading) * observedRate } : { type: 'loading', loading };
  return { ...(answer.model as JsonObject), claims: fit.distribution as JsonObject, premium };
}
