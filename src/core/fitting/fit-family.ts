import type { Warning } from '../../../schemas/answer.js';
import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { Fit } from '../../../schemas/fit.js';
import type { FamilyName } from '../../../schemas/fit-request.js';
import { createDistribution } from '../distributions/create.js';
import type { Distribution } from '../distributions/distribution.js';
import { finiteOrNull } from '../math/numbers.js';
import { ModelError } from '../model-error.js';
import { FAMILIES } from './likelihood/families.js';
import { distances, observedTails, qqPoints } from './likelihood/goodness.js';
import { condensed, type Sample, weightedSum } from './likelihood/sample.js';
import { findOptimum, lawOf, logLikelihood } from './likelihood/search.js';
import { fittedParameters } from './likelihood/standard-errors.js';
import { truncatedLaw } from './likelihood/truncation.js';
import { type Cover, recordedClaim } from './recorded-claim.js';

/** A fit before it is compared with the others. */
export type LoneFit = Omit<Fit, 'deltaAic'>;

/** Fits a family, or says why it cannot. */
export type Fitter = (family: FamilyName) => LoneFit | string;

const BEYOND_NUMBERS = 'Its parameters leave the range of numbers on these claims.';

function fitWarnings(boundary: string | undefined, loss: Distribution, recorded: Distribution): Warning[] {
  const warnings: Warning[] = [];
  if (boundary) {
    const message = `The fit ran to a boundary: the likelihood still rises as ${boundary}. The parameters are where the search stopped, and have no standard errors.`;
    warnings.push({ code: 'boundary', message });
  }
  if (recorded.mean === Infinity) {
    const message =
      'The fitted mean is infinite, so no `loading` premium exists. Give a constant premium, or a policy limit.';
    warnings.push({ code: 'infinite-mean', message });
  }
  if (loss.max < Infinity && recorded.max >= loss.max) {
    const message = `This fit rules out any claim above ${Number(loss.max.toPrecision(6))}, which may understate the risk.`;
    warnings.push({ code: 'bounded-claims', message });
  }
  return warnings;
}

/** A point mass has a probability, not a density: its likelihood is 1, and compares with no other family's. */
function constantFit(value: number): LoneFit {
  const distribution: DistributionSpec = { type: 'constant', value };
  return {
    family: 'constant',
    distribution,
    groundUp: distribution,
    reportedShare: 1,
    parameters: [{ name: 'value', estimate: value, standardError: null }],
    mean: value,
    logLikelihood: 0,
    aic: 2,
    kolmogorovSmirnov: 0,
    andersonDarling: 0,
    atBoundary: false,
    warnings: [],
    qq: [{ observed: value, fitted: value, observedTail: 0.5, fittedTail: 0 }],
  };
}

export function allEqual({ min, max }: Sample): boolean {
  return max - min <= 1e-9 * max;
}

export function createFitter(sample: Sample, covers: readonly Cover[]): Fitter {
  const searched = condensed(sample);
  const tails = observedTails(sample);
  const sumOfLogs = weightedSum(sample.exact, (_, logX) => logX);

  function fitDensity(family: keyof typeof FAMILIES): LoneFit | string {
    const problem = FAMILIES[family](sample);
    if (typeof problem === 'string') return problem;
    const size = problem.parameters.length;
    if (size > 1 && (sample.exact.count <= size || sample.exact.values.length < size)) {
      return `Its ${size} parameters need more than ${size} uncensored claims, with ${size} different amounts.`;
    }
    const optimum = findOptimum(problem, searched);
    const law = lawOf(problem, optimum.coordinates);
    const likelihood = logLikelihood(law, sample) - sumOfLogs;
    const parameters = fittedParameters(problem, searched, optimum);
    const usable = parameters.every(
      ({ name, estimate }) => Number.isFinite(estimate) && !(name === 'scale' && estimate < 1e-300),
    );
    if (!usable || !Number.isFinite(likelihood)) return BEYOND_NUMBERS;
    const groundUp = problem.spec(optimum.coordinates);
    const loss = createDistribution(groundUp, '');
    const distribution = recordedClaim(groundUp, loss, covers);
    const recorded = createDistribution(distribution, '');
    const truncated = truncatedLaw(law, sample);
    return {
      family,
      distribution,
      groundUp,
      reportedShare: truncated.reportedShare,
      parameters,
      mean: finiteOrNull(recorded.mean),
      logLikelihood: likelihood,
      aic: 2 * size - 2 * likelihood,
      ...distances(truncated, loss, sample, tails),
      atBoundary: optimum.boundary !== undefined,
      warnings: fitWarnings(optimum.boundary, loss, recorded),
      qq: qqPoints(truncated, loss, sample, tails),
    };
  }

  return (family) => {
    if (allEqual(sample)) return family === 'constant' ? constantFit(sample.max) : 'All claims are equal.';
    if (family === 'constant') return 'The claims are not all equal.';
    try {
      return fitDensity(family);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      return `Its best \`${error.pointer.split('/').at(-1)}\` is beyond what a model takes.`;
    }
  };
}
