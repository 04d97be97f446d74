import type { DistributionSpec } from '../../../../schemas/distribution.js';
import type { Distribution } from '../../distributions/distribution.js';

// The work of what is dearer than a tail. The cheapest families have closed forms; the rest solve or integrate.

type Priced = Pick<Distribution, 'cost'>;

/** A tail this cheap is elementary, and so is its inverse. */
const CLOSED_FORM_COST = 50;

const CLOSED_FORM_QUANTILES: readonly DistributionSpec['type'][] = ['weibull', 'lognormal', 'burr'];

export function quantileWork({ cost }: Priced, spec?: DistributionSpec): number {
  const isClosedForm = cost <= CLOSED_FORM_COST || (spec && CLOSED_FORM_QUANTILES.includes(spec.type));
  return cost * (isClosedForm ? 2 : 30);
}

export function transformWork(law: Distribution): number {
  return law.phaseType(1) ? law.cost : 400 * law.cost + 10 * law.atoms.values.length;
}

/** Preparing to draw from a tilted law. */
export function tiltWork(law: Distribution): number {
  return 10 * transformWork(law);
}
