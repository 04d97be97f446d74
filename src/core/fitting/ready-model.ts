import type { Warning } from '../../../schemas/answer.js';
import type { Fit } from '../../../schemas/fit.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { UNIT_DEPENDENT_FAMILIES } from './likelihood/families.js';
import type { Sample } from './likelihood/sample.js';

/** A lead in AIC beyond which the data are commonly held to have decided. */
const DECISIVE_AIC = 10;
/** The 1% point of √n times the Kolmogorov-Smirnov distance. Estimating parameters only makes it harder to pass. */
const KOLMOGOROV_LIMIT = 1.63;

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

export function readyModel(
  fits: readonly Fit[],
  sample: Sample,
  rate: number,
  loading: number,
): { model: RiskModelSpec; fit: Fit; warnings: Warning[] } {
  const fit = chooseFit(fits);
  const name = `\`${fit.family}\``;
  const warnings = fit.warnings
    .filter(({ code }) => code !== 'infinite-mean')
    .map(({ code, message }) => ({ code, message: `\`model\` uses ${name}. ${message}` }));
  if (fit !== fits[0]) {
    const why = fits[0].atBoundary ? 'ran to a boundary' : `${drawback(fits[0])} and has no decisive lead`;
    const message = `\`model\` uses ${name}: \`${fits[0].family}\` has the lowest AIC, but ${why}.`;
    warnings.push({ code: 'best-fit-passed-over', message });
  }
  if (fit.mean === null) {
    const message = `The ${name} fit has an infinite mean, so the premium of \`model\` is loaded on the mean of the claims themselves. Without interest or a limit, ultimate ruin is certain.`;
    warnings.push({ code: 'infinite-mean', message });
  } else if (Math.abs(Math.log(fit.mean / sample.mean)) > Math.log(1.25)) {
    const [fitted, observed] = [fit.mean, sample.mean].map((mean) => Number(mean.toPrecision(4)));
    const message = `The ${name} fit has a mean of ${fitted}, and the claims one of ${observed}. The premium of \`model\` is loaded on the fitted mean.`;
    warnings.push({ code: 'mean-differs', message });
  }
  if (
    fit.kolmogorovSmirnov > Math.max(0.01, KOLMOGOROV_LIMIT / Math.sqrt(sample.count)) &&
    sample.censored.values.length <= 1
  ) {
    const message = `The claims depart from the ${name} fit by more than chance (Kolmogorov-Smirnov distance ${fit.kolmogorovSmirnov.toPrecision(2)}). Look at its \`qq\`, and consider \`tail.distribution\`.`;
    warnings.push({ code: 'poor-fit', message });
  }
  const model: RiskModelSpec = {
    claims: fit.distribution,
    arrivals: { type: 'poisson', rate },
    premium:
      fit.mean === null ? { type: 'constant', rate: (1 + loading) * rate * sample.mean } : { type: 'loading', loading },
  };
  return { model, fit, warnings };
}
