import type { DiffusionModelSpec, DiffusionRule, DiffusionSummary } from '../../../schemas/diffusion-limit.js';
import { createDistribution } from '../distributions/create.js';
import { finiteOrNull } from '../math/numbers.js';
import { ModelError } from '../model-error.js';

/** dX = (drift + interestForce X) dt - volatility dw. */
export interface Diffusion {
  readonly drift: number;
  readonly volatility: number;
  readonly interestForce: number;
}

export interface DiffusionModel extends Diffusion {
  /** Expected claims per unit of time, where the model says what they are; else 0. */
  readonly claimsRate: number;
  readonly rule: DiffusionRule;
}

export function resolveDiffusionModel(
  spec: DiffusionModelSpec,
  rule: DiffusionRule = { type: 'fixed' },
): DiffusionModel {
  const { interestForce = 0 } = spec;
  if (interestForce > 0 && rule.type !== 'fixed') {
    throw new ModelError(
      '/model/interestForce',
      `The \`${rule.type}\` rule is defined without interest. Leave out \`interestForce\`, or use the \`fixed\` rule.`,
    );
  }
  const { drift, volatility, claimsRate } = spec.type === 'brownian' ? { ...spec, claimsRate: 0 } : heavyTraffic(spec);
  if (!Number.isFinite(drift / volatility)) {
    throw new ModelError(
      '/model',
      'The drift over the volatility is beyond the range of numbers. Use another unit of time.',
    );
  }
  return { drift, volatility, interestForce, claimsRate, rule };
}

function heavyTraffic(
  spec: Extract<DiffusionModelSpec, { type: 'heavy-traffic' }>,
): Pick<DiffusionModel, 'drift' | 'volatility' | 'claimsRate'> {
  const claims = createDistribution(spec.claims, '/model/claims');
  const refuse = (message: string): ModelError => new ModelError('/model/claims', message);
  if (claims.max === 0) throw refuse('Every claim is 0, so there is no volatility. Give claims above 0.');
  const secondMoment = claims.moment(2);
  if (secondMoment === Infinity && claims.tailIndex <= 2) {
    throw refuse(
      `The claims have infinite variance (their tail index is ${claims.tailIndex}), so there is no diffusion limit. ` +
        'Use /v1/ruin/ultimate or /v1/ruin/finite-time, or truncate the claims.',
    );
  }
  const claimsRate = spec.arrivalRate * claims.mean;
  const volatility = Math.sqrt(spec.arrivalRate) * Math.sqrt(secondMoment);
  if (!(volatility > 0 && volatility < Infinity && claimsRate < Infinity)) {
    throw refuse('The variance of the claims is beyond the range of numbers. Use other units of money or time.');
  }
  return { drift: spec.loading * claimsRate, volatility, claimsRate };
}

export function summarizeDiffusion({ drift, volatility, rule }: DiffusionModel): DiffusionSummary {
  const hasExponent = drift > 0 && rule.type !== 'delayed';
  return {
    drift,
    volatility,
    adjustmentCoefficient: hasExponent ? finiteOrNull((2 * (drift / volatility)) / volatility) : null,
  };
}
