import type { Warning } from '../../../schemas/answer.js';
import {
  DiffusionLimitPathsAnswer,
  DiffusionLimitPathsRequest,
  DiffusionLimitRuinAnswer,
  DiffusionLimitRuinRequest,
} from '../../../schemas/diffusion-limit.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { companions } from '../adapted-premium/companion.js';
import { coordinatesOf, pointsOf } from '../adapted-premium/points.js';
import { approximator, type Formula } from '../approximation.js';
import type { Context } from '../context.js';
import { type Estimate, verdict } from '../estimate.js';
import { checkRowCount } from '../limits.js';
import { normalTail } from '../math/normal.js';
import type { Operation } from '../operation.js';
import { finiteTimeRuin, ultimateRuin } from '../ruin/ruin-probability.js';
import { portion } from '../shares.js';
import { riskChunkTasks } from '../simulation/simulate-ruin.js';
import { diffusionLimitChunkTasks, diffusionLimitRuin } from './diffusion-limit-ruin.js';
import { type DiffusionModel, resolveDiffusionModel, summarizeDiffusion } from './model.js';
import { diffusionLimitPaths } from './paths/diffusion-paths.js';

const formulas: readonly Formula<DiffusionModel, number>[] = [
  {
    name: 'asmussen-delayed-bound',
    forModel: ({ rule, volatility }) =>
      rule.type === 'delayed' ? (surplus) => normalTail(surplus / volatility / Math.sqrt(rule.lag)) : undefined,
  },
];

const JUMPS_UNDER_FIXED_PREMIUM: Warning = {
  code: 'jumps-under-fixed-premium',
  message:
    '`withJumps` is for a fixed premium. For claims that come one by one under another rule, use /v1/ruin/adapted-premium.',
};

function withJumps(request: DiffusionLimitRuinRequest, rows: number, context: Context): Omit<Estimate, 'method'>[] {
  const { model, surplus, horizon } = request;
  if (model.type !== 'heavy-traffic') return [];
  const spec: RiskModelSpec = {
    claims: model.claims,
    arrivals: { type: 'poisson', rate: model.arrivalRate },
    premium: { type: 'loading', loading: model.loading },
    interestForce: model.interestForce,
  };
  return companions(rows, 1, request, context, (options, part) =>
    horizon ? finiteTimeRuin(spec, surplus, horizon, options, part) : ultimateRuin(spec, surplus, options, part),
  );
}

const ruin: Operation<typeof DiffusionLimitRuinRequest, typeof DiffusionLimitRuinAnswer> = {
  name: 'ruin/diffusion-limit',
  summary: 'Probability of ruin of a diffusion',
  description:
    'The probability of ruin, by a horizon or for ever, when claims are so many and so small that the surplus moves ' +
    'as a Brownian motion (Asmussen 1999, section 5). From claims, it also gives the true value with jumps.',
  request: DiffusionLimitRuinRequest,
  answer: DiffusionLimitRuinAnswer,
  examples: {
    withInterest: {
      summary: 'A Brownian surplus with interest, by two horizons',
      value: {
        model: { type: 'brownian', drift: 1, volatility: 4, interestForce: 0.05 },
        surplus: [5, 20],
        horizon: [1, 10],
      },
    },
    fromClaims: {
      summary: 'The limit beside the true value',
      value: {
        model: { type: 'heavy-traffic', claims: { type: 'exponential', rate: 1 }, arrivalRate: 50, loading: 0.02 },
        surplus: [100, 300],
      },
    },
    delayed: {
      summary: 'A premium that repays the claims after a lag',
      value: {
        model: { type: 'brownian', drift: 1, volatility: 1 },
        rule: { type: 'delayed', lag: 1 },
        surplus: [1, 3, 6],
      },
    },
  },
  chunkTasks: [...diffusionLimitChunkTasks, ...riskChunkTasks],
  run(request, context) {
    const { surplus, horizon } = request;
    checkRowCount(surplus.length * (horizon?.length ?? 1), '/surplus');
    const model = resolveDiffusionModel(request.model, request.rule);
    const points = pointsOf(surplus, horizon);
    const hasJumps = request.model.type === 'heavy-traffic';
    const own = hasJumps ? portion(context, 0.7, 0, 1) : context;
    const { estimates, warnings } = diffusionLimitRuin(request.model, request.rule, surplus, horizon, request, own);
    const jumps = withJumps(request, points.length, context);
    if (hasJumps && model.rule.type !== 'fixed') warnings.push(JUMPS_UNDER_FIXED_PREMIUM);
    const approximations = approximator(formulas, model, request.approximations);
    return {
      results: estimates.map(({ probability, interval, method }, row) => ({
        ...coordinatesOf(points[row]),
        probability,
        interval,
        method,
        ...(hasJumps && { withJumps: jumps[row] }),
        ...approximations(points[row].surplus, probability),
      })),
      summary: summarizeDiffusion(model),
      ...verdict([...estimates, ...jumps], request.tolerance, warnings),
    };
  },
};

const paths: Operation<typeof DiffusionLimitPathsRequest, typeof DiffusionLimitPathsAnswer> = {
  name: 'paths/diffusion-limit',
  summary: 'Sample paths of a diffusion',
  description:
    'Paths of surplus, claims and premium. With `givenRuin` they are exact draws from the law given ruin ' +
    "(Asmussen's Theorem 6 for the running mean), except under `delayed`, where rare ones are resampled.",
  request: DiffusionLimitPathsRequest,
  answer: DiffusionLimitPathsAnswer,
  examples: {
    givenRuin: {
      summary: "The claims that ruin an insurer under the running mean, with Corollary 1's curve",
      value: {
        model: { type: 'brownian', drift: 1, volatility: 1 },
        rule: { type: 'running-mean' },
        surplus: 20,
        count: 3,
        givenRuin: true,
        maxPoints: 100,
      },
    },
  },
  run: diffusionLimitPaths,
};

export const diffusionLimitOperations: readonly Operation[] = [ruin, paths];
