import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { createDistribution } from '../distributions/create.js';
import { type Distribution, isExponential } from '../distributions/distribution.js';
import { ModelError } from '../model-error.js';
import { featuresOf } from './features.js';
import { applyTreaty } from './reinsurance.js';
import type { Arrivals, Premium, PremiumStep, RiskModel } from './risk-model.js';

const MAX_STEPS = 1000;

const resolved = new WeakMap<RiskModelSpec, RiskModel>();

/** The model under a request's `model`. The same object is resolved only once, so do not change it afterwards. */
export function resolveRiskModel(spec: RiskModelSpec): RiskModel {
  const model = resolved.get(spec) ?? resolve(spec);
  resolved.set(spec, model);
  return model;
}

function resolve(spec: RiskModelSpec): RiskModel {
  const gross = grossClaims(spec.claims);
  const arrivals = resolveArrivals(spec.arrivals);
  const grossPremium = resolvePremium(spec.premium, gross, arrivals);
  const treaty = spec.reinsurance && applyTreaty(gross, spec.reinsurance);
  const claims = treaty?.net ?? gross;
  const premium = treaty ? lessReinsurance(grossPremium, treaty.pricePerClaim * arrivals.rate) : grossPremium;
  const loading =
    spec.premium.type === 'loading' && claims === gross && gross.mean > 0
      ? spec.premium.loading
      : premium.meanRate / arrivals.rate / claims.mean - 1;
  const model = { claims, arrivals, premium, interestForce: spec.interestForce ?? 0, loading };
  return { ...model, features: featuresOf(spec, model) };
}

// Solving for a loading or a retention resolves many models around the same, perhaps very long, list of claims.
const knownClaims = new WeakMap<RiskModelSpec['claims'], Distribution>();

function grossClaims(spec: RiskModelSpec['claims']): Distribution {
  const claims = knownClaims.get(spec) ?? createDistribution(spec, '/model/claims');
  knownClaims.set(spec, claims);
  return claims;
}

function resolveArrivals(spec: RiskModelSpec['arrivals']): Arrivals {
  if (spec.type === 'poisson') {
    const waiting = createDistribution({ type: 'exponential', rate: spec.rate }, '/model/arrivals');
    return { isPoisson: true, rate: spec.rate, waiting };
  }
  const waiting = createDistribution(spec.waiting, '/model/arrivals/waiting');
  if (!Number.isFinite(1 / waiting.mean)) {
    throw new ModelError(
      '/model/arrivals/waiting',
      'Every wait is 0, so claims never stop coming. Give waits above 0.',
    );
  }
  return { isPoisson: isExponential(waiting), rate: 1 / waiting.mean, waiting };
}

function resolvePremium(spec: RiskModelSpec['premium'], claims: Distribution, arrivals: Arrivals): Premium {
  switch (spec.type) {
    case 'constant':
      return steady(spec.rate);
    case 'loading':
      return steady(loadedRate(spec.loading, claims, arrivals));
    case 'stepped': {
      const steps = resolveSteps(spec.steps);
      return { steps, meanRate: steps[steps.length - 1].rate };
    }
    case 'compound-poisson': {
      const size = createDistribution(spec.size, '/model/premium/size');
      if (size.max === 0) return steady(0);
      return { ...steady(0), payments: { rate: spec.rate, size }, meanRate: spec.rate * size.mean };
    }
  }
}

function steady(rate: number): Premium {
  return { steps: [{ from: 0, rate }], meanRate: rate };
}

function loadedRate(loading: number, claims: Distribution, arrivals: Arrivals): number {
  const refuse = (cause: string): ModelError =>
    new ModelError(
      '/model/premium',
      `A loading sets no premium here, since ${cause}. Give a \`constant\` premium rate.`,
    );
  if (claims.mean === Infinity) throw refuse('the mean claim is infinite');
  if (arrivals.rate === 0) throw refuse('the mean wait between claims is infinite');
  const rate = (1 + loading) * arrivals.rate * claims.mean;
  if (rate === Infinity || (rate < 1e-300 && loading > -1 && claims.mean > 0)) {
    throw new ModelError(
      '/model/premium',
      'The premium rate is beyond the range of numbers. Use other units of money or time.',
    );
  }
  return rate;
}

function resolveSteps(steps: readonly PremiumStep[]): PremiumStep[] {
  if (steps.length > MAX_STEPS) {
    const message = `There are ${steps.length} premium steps, and the limit is ${MAX_STEPS}.`;
    throw new ModelError('/model/premium/steps', message, 'limit-exceeded');
  }
  steps.forEach(({ from }, index) => {
    const pointer = `/model/premium/steps/${index}/from`;
    if (index === 0 && from !== 0) {
      throw new ModelError(
        pointer,
        `The first step is from ${from}, which leaves no premium below that. Start from 0.`,
      );
    }
    if (index > 0 && from <= steps[index - 1].from) {
      throw new ModelError(
        pointer,
        `This step is from ${from}, after one from ${steps[index - 1].from}. Put the steps in rising order.`,
      );
    }
  });
  return steps.filter(({ rate }, index) => index === 0 || rate !== steps[index - 1].rate);
}

function lessReinsurance(gross: Premium, cededRate: number): Premium {
  const lowest = gross.payments ? gross.meanRate : Math.min(...gross.steps.map(({ rate }) => rate));
  const stalls = cededRate === lowest && (gross.steps.length > 1 || lowest === Infinity);
  if (cededRate > lowest || stalls) {
    throw new ModelError(
      '/model/reinsurance',
      `The treaty costs ${cededRate} per unit of time, which uses up the premium of ${lowest}. Retain more, or raise the premium.`,
    );
  }
  const steps = gross.steps.map(({ from, rate }) => ({ from, rate: rate - cededRate }));
  return { ...gross, steps, meanRate: gross.meanRate - cededRate, cededRate };
}
