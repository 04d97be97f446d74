import type { Warning } from '../../../schemas/answer.js';
import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { Fit } from '../../../schemas/fit.js';
import type { FamilyName } from '../../../schemas/fit-request.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { createDistribution } from '../distributions/create.js';
import type { Distribution } from '../distributions/distribution.js';
import { UNIT_DEPENDENT_FAMILIES } from './likelihood/families.js';
import type { Sample } from './likelihood/sample.js';
import { chooseSizes, departsFromClaims, type SizeChoice, type SizePosterior } from './posterior/claim-sizes.js';
import type { TailCandidate } from './posterior/tail-posterior.js';
import type { ObservedClaims } from './read-claims.js';

/** A lead in AIC beyond which the data are commonly held to have decided. */
const DECISIVE_AIC = 10;
/** With a tail index below this, most of the mean comes from claims that nobody will ever see. */
const MIN_LOADED_INDEX = 1.05;

export const isLoadable = ({ tailIndex }: Distribution): boolean => tailIndex >= MIN_LOADED_INDEX;

/** The claim distribution of a `model`. */
export interface ChosenClaims {
  readonly distribution: DistributionSpec;
  /** Of all claims, or of the tail of a splice. */
  readonly family: FamilyName;
  readonly splice?: TailCandidate;
  /** Whether a premium can be loaded on its mean. */
  readonly takesLoading: boolean;
  /** Why each fit does not serve as well as the splice, where they were compared. */
  readonly objections?: SizeChoice['objections'];
  readonly warnings: Warning[];
}

/** Why a slight lead in AIC should not put this fit in the model, if there is a reason. */
function drawback({ family, warnings }: Fit): string | undefined {
  // In a small sample, the largest claim so far easily passes for the largest possible.
  if (warnings.some(({ code }) => code === 'bounded-claims')) return 'rules out large claims';
  return family in UNIT_DEPENDENT_FAMILIES ? 'depends on the money unit' : undefined;
}

/** The best fit by AIC that did not run to a boundary. One with a drawback must also lead decisively. */
function chooseFit(fits: readonly Fit[]): Fit {
  const inside = fits.filter(({ atBoundary }) => !atBoundary);
  const best = inside[0] ?? fits[0];
  return inside.find((fit) => !drawback(fit) && fit.aic <= best.aic + DECISIVE_AIC) ?? best;
}

function meanWarnings(name: string, mean: number, takesLoading: boolean, sample: Sample): Warning[] {
  if (!takesLoading) {
    const message =
      mean === Infinity
        ? `The ${name} fit has an infinite mean, so the premium of \`model\` is loaded on the mean of the claims themselves. Without interest or a limit, ultimate ruin is certain.`
        : `The ${name} fit has a mean that is all but infinite, so the premium of \`model\` is loaded on the mean of the claims themselves.`;
    return [{ code: 'infinite-mean', message }];
  }
  if (Math.abs(Math.log(mean / sample.mean)) <= Math.log(1.25)) return [];
  const [fitted, observed] = [mean, sample.mean].map((each) => Number(each.toPrecision(4)));
  const message = `The ${name} fit has a mean of ${fitted}, and the claims one of ${observed}. The premium of \`model\` is loaded on the fitted mean.`;
  return [{ code: 'mean-differs', message }];
}

/** @param passedOver Why the fit with the lowest AIC is not this one. */
function singleFamily(fit: Fit, fits: readonly Fit[], sample: Sample, passedOver: string): ChosenClaims {
  const name = `\`${fit.family}\``;
  const mean = fit.mean ?? Infinity;
  const warnings = fit.warnings
    .filter(({ code }) => code !== 'infinite-mean')
    .map(({ code, message }) => ({ code, message: `\`model\` uses ${name}. ${message}` }));
  if (fit !== fits[0]) {
    const why = fits[0].atBoundary ? 'ran to a boundary' : passedOver;
    const message = `\`model\` uses ${name}: \`${fits[0].family}\` has the lowest AIC, but ${why}.`;
    warnings.push({ code: 'best-fit-passed-over', message });
  }
  warnings.push(...meanWarnings(name, mean, mean < Infinity, sample));
  if (departsFromClaims(fit, sample.count) && sample.censored.values.length <= 1) {
    const message = `The claims depart from the ${name} fit by more than chance (Kolmogorov-Smirnov distance ${fit.kolmogorovSmirnov.toPrecision(2)}). Look at its \`qq\`, and consider \`tail.distribution\`.`;
    warnings.push({ code: 'poor-fit', message });
  }
  return { distribution: fit.distribution, family: fit.family, takesLoading: mean < Infinity, warnings };
}

/** By the large claims, given their `posterior`, and else by AIC. */
export function chooseClaims(claims: ObservedClaims, fits: readonly Fit[], posterior?: SizePosterior): ChosenClaims {
  const { sample } = claims;
  if (!posterior) return singleFamily(chooseFit(fits), fits, sample, `${drawback(fits[0])} and has no decisive lead`);
  const { distribution, fit, objections } = chooseSizes(claims, posterior, fits);
  if (fit) {
    const passedOver = drawback(fits[0]) ?? 'describes the large claims less well';
    return { ...singleFamily(fit, fits, sample, passedOver), objections };
  }
  const splice = posterior.central.candidate;
  const law = createDistribution(distribution, '');
  const warnings = meanWarnings('spliced', law.mean, isLoadable(law), sample);
  const { pileUp } = posterior.ties;
  if (pileUp) {
    const message = `\`model\` takes ${pileUp.amount}, where the claims pile up, for a policy limit, and has no larger claim.`;
    warnings.push({ code: 'limit-assumed', message });
  }
  return { distribution, family: splice.family.name, splice, takesLoading: isLoadable(law), objections, warnings };
}

export function loadedPremium(
  { takesLoading }: ChosenClaims,
  sample: Sample,
  rate: number,
  loading: number,
): RiskModelSpec['premium'] {
  return takesLoading ? { type: 'loading', loading } : { type: 'constant', rate: (1 + loading) * rate * sample.mean };
}
