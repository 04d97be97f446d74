import {
  AdaptedPremiumCapitalAnswer,
  AdaptedPremiumCapitalRequest,
  DiffusionLimitCapitalAnswer,
  DiffusionLimitCapitalRequest,
  FiniteTimeCapitalAnswer,
  FiniteTimeCapitalRequest,
  MarkovChainCapitalAnswer,
  MarkovChainCapitalRequest,
  RandomHorizonCapitalAnswer,
  RandomHorizonCapitalRequest,
  UltimateCapitalAnswer,
  UltimateCapitalRequest,
} from '../../../../schemas/capital.js';
import type { RiskModelSpec } from '../../../../schemas/risk-model.js';
import { adaptedPremiumChunkTasks } from '../../adapted-premium/adapted-premium-ruin.js';
import { resolveAdaptedPremiumModel } from '../../adapted-premium/model.js';
import { summarizeAdaptedPremium } from '../../adapted-premium/summary.js';
import { diffusionLimitChunkTasks } from '../../diffusion-limit/diffusion-limit-ruin.js';
import { resolveDiffusionModel, summarizeDiffusion } from '../../diffusion-limit/model.js';
import { resolveMarkovChainModel } from '../../markov-chain/model.js';
import { markovChainTask } from '../../markov-chain/simulation/simulated-ruin.js';
import { summarizeMarkovChainModel } from '../../markov-chain/summary.js';
import { insurerOf, resolveRiskModel } from '../../model/resolve.js';
import { summarizeRiskModel } from '../../model/summary.js';
import type { Operation } from '../../operation.js';
import { riskChunkTasks } from '../../simulation/simulate-ruin.js';
import {
  adaptedPremiumCapital,
  diffusionLimitCapital,
  finiteTimeCapital,
  markovChainCapital,
  randomHorizonCapital,
  ultimateCapital,
} from './curves.js';

const insurer: RiskModelSpec = {
  claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
  arrivals: { type: 'poisson', rate: 100 },
  premium: { type: 'loading', loading: 0.1 },
};

const leastSurplus = (when: string): string =>
  `The least initial surplus at which the probability of ruin ${when} is at most each target, with an interval.`;

const ultimate: Operation<typeof UltimateCapitalRequest, typeof UltimateCapitalAnswer> = {
  name: 'capital/ultimate',
  summary: 'Capital against ever being ruined',
  description: leastSurplus('at any time'),
  request: UltimateCapitalRequest,
  answer: UltimateCapitalAnswer,
  examples: {
    heavyTail: {
      summary: 'Lomax claims, at three levels of safety',
      value: { model: insurer, target: [0.05, 0.005, 0.001] },
    },
  },
  chunkTasks: riskChunkTasks,
  run: (request, context) =>
    withSummary(ultimateCapital(request, context), summarizeRiskModel(resolveRiskModel(insurerOf(request)))),
};

const finiteTime: Operation<typeof FiniteTimeCapitalRequest, typeof FiniteTimeCapitalAnswer> = {
  name: 'capital/finite-time',
  summary: 'Capital against ruin by a horizon',
  description: leastSurplus('by each horizon'),
  request: FiniteTimeCapitalRequest,
  answer: FiniteTimeCapitalAnswer,
  examples: {
    oneYear: {
      summary: 'Ruin at most 0.5% in one year, and in five',
      value: { model: insurer, target: [0.005], horizon: [1, 5] },
    },
  },
  chunkTasks: riskChunkTasks,
  run: (request, context) =>
    withSummary(finiteTimeCapital(request, context), summarizeRiskModel(resolveRiskModel(insurerOf(request)))),
};

const randomHorizon: Operation<typeof RandomHorizonCapitalRequest, typeof RandomHorizonCapitalAnswer> = {
  name: 'capital/random-horizon',
  summary: 'Capital against ruin by a random horizon',
  description: leastSurplus('by a horizon with any distribution'),
  request: RandomHorizonCapitalRequest,
  answer: RandomHorizonCapitalAnswer,
  examples: {
    exponentialHorizon: {
      summary: 'A book that stays open for five years on average',
      value: { model: insurer, target: [0.005], horizon: { type: 'exponential', rate: 0.2 } },
    },
  },
  chunkTasks: riskChunkTasks,
  run: (request, context) =>
    withSummary(randomHorizonCapital(request, context), summarizeRiskModel(resolveRiskModel(insurerOf(request)))),
};

const markovChain: Operation<typeof MarkovChainCapitalRequest, typeof MarkovChainCapitalAnswer> = {
  name: 'capital/markov-chain',
  summary: 'Capital when the rate of interest follows a Markov chain',
  description: leastSurplus('within a number of periods, or ever,'),
  request: MarkovChainCapitalRequest,
  answer: MarkovChainCapitalAnswer,
  examples: {
    tenPeriods: {
      summary: 'Ten periods, from a bad and from a good rate',
      value: {
        model: {
          claims: insurer.claims,
          premium: { type: 'constant', value: 1.1 },
          rates: [-0.02, 0.06],
          transition: [
            [0.6, 0.4],
            [0.2, 0.8],
          ],
        },
        target: [0.005],
        periods: [10],
      },
    },
  },
  chunkTasks: [markovChainTask],
  run: (request, context) =>
    withSummary(
      markovChainCapital(request, context),
      summarizeMarkovChainModel(resolveMarkovChainModel(request.model), request.periods),
    ),
};

const adaptedPremium: Operation<typeof AdaptedPremiumCapitalRequest, typeof AdaptedPremiumCapitalAnswer> = {
  name: 'capital/adapted-premium',
  summary: 'Capital when the premium follows the claims',
  description: leastSurplus('under experience rating, by a horizon or ever,'),
  request: AdaptedPremiumCapitalRequest,
  answer: AdaptedPremiumCapitalAnswer,
  examples: {
    runningMean: {
      summary: 'The premium follows the mean of all claims so far',
      value: {
        model: { type: 'running-mean', claims: { type: 'exponential', rate: 1 }, arrivalRate: 1, loading: 0.2 },
        target: [0.005],
        tolerance: 0.05,
      },
    },
  },
  chunkTasks: [...adaptedPremiumChunkTasks, ...riskChunkTasks],
  run: (request, context) =>
    withSummary(
      adaptedPremiumCapital(request, context),
      summarizeAdaptedPremium(resolveAdaptedPremiumModel(request.model)),
    ),
};

const diffusionLimit: Operation<typeof DiffusionLimitCapitalRequest, typeof DiffusionLimitCapitalAnswer> = {
  name: 'capital/diffusion-limit',
  summary: 'Capital for a surplus that moves as a diffusion',
  description: leastSurplus('of a diffusion, by a horizon or ever,'),
  request: DiffusionLimitCapitalRequest,
  answer: DiffusionLimitCapitalAnswer,
  examples: {
    brownian: {
      summary: 'A Brownian surplus, by two horizons',
      value: { model: { type: 'brownian', drift: 1, volatility: 4 }, target: [0.005], horizon: [1, 10] },
    },
  },
  chunkTasks: diffusionLimitChunkTasks,
  run: (request, context) =>
    withSummary(
      diffusionLimitCapital(request, context),
      summarizeDiffusion(resolveDiffusionModel(request.model, request.rule)),
    ),
};

/** Puts `summary` after `results`, where every answer has it. */
function withSummary<Answer extends { results: unknown }, Summary>(
  answer: Answer,
  summary: Summary,
): Answer & { summary: Summary } {
  return Object.assign({ results: answer.results, summary }, answer);
}

export const capitalOperations: readonly Operation[] = [
  ultimate,
  finiteTime,
  randomHorizon,
  markovChain,
  adaptedPremium,
  diffusionLimit,
];
