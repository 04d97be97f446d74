import { PathsAnswer } from '../../../schemas/paths.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import {
  FiniteTimePathsRequest,
  RandomHorizonPathsRequest,
  UltimatePathsRequest,
} from '../../../schemas/risk-paths.js';
import type { Operation } from '../operation.js';
import { riskChunkTasks } from '../simulation/simulate-ruin.js';
import { riskPaths } from './risk-paths.js';

const lightTailed: RiskModelSpec = {
  claims: { type: 'exponential', rate: 1 },
  arrivals: { type: 'poisson', rate: 1 },
  premium: { type: 'loading', loading: 0.2 },
};

const heavyTailed: RiskModelSpec = {
  claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
  arrivals: { type: 'poisson', rate: 10 },
  premium: { type: 'loading', loading: 0.1 },
  interestForce: 0.05,
};

const GIVEN_RUIN =
  'With `givenRuin` every path is ruined, however rare that is, and `conditioning` says how they were drawn.';

const ultimate: Operation<typeof UltimatePathsRequest, typeof PathsAnswer> = {
  name: 'paths/ultimate',
  summary: 'Sample paths with no horizon',
  description: `Paths of surplus, claims and premium, each ending at its ruin or where the plot ends. ${GIVEN_RUIN}`,
  request: UltimatePathsRequest,
  answer: PathsAnswer,
  examples: {
    typical: { summary: 'Five typical paths', value: { model: lightTailed, surplus: 10, count: 5, horizon: 50 } },
    ruined: {
      summary: 'How a one-in-20-million ruin comes about',
      value: { model: lightTailed, surplus: 100, count: 3, givenRuin: true, maxPoints: 100 },
    },
  },
  chunkTasks: riskChunkTasks,
  run: (request, context) => riskPaths(request, { shown: request.horizon }, context),
};

const finiteTime: Operation<typeof FiniteTimePathsRequest, typeof PathsAnswer> = {
  name: 'paths/finite-time',
  summary: 'Sample paths up to a horizon',
  description: `Paths of surplus, claims and premium, each ending at its ruin or at the horizon. ${GIVEN_RUIN}`,
  request: FiniteTimePathsRequest,
  answer: PathsAnswer,
  examples: {
    ruined: {
      summary: 'Ruin within five years under a heavy tail',
      value: { model: heavyTailed, surplus: 200, horizon: 5, count: 3, givenRuin: true },
    },
  },
  chunkTasks: riskChunkTasks,
  run: (request, context) => riskPaths(request, { horizon: request.horizon }, context),
};

const randomHorizon: Operation<typeof RandomHorizonPathsRequest, typeof PathsAnswer> = {
  name: 'paths/random-horizon',
  summary: 'Sample paths up to a random horizon',
  description: `Paths of surplus, claims and premium, each ending at its ruin or at its own horizon. ${GIVEN_RUIN}`,
  request: RandomHorizonPathsRequest,
  answer: PathsAnswer,
  examples: {
    typical: {
      summary: 'Paths that last two years on average',
      value: { model: heavyTailed, surplus: 20, horizon: { type: 'exponential', rate: 0.5 }, count: 5 },
    },
  },
  chunkTasks: riskChunkTasks,
  run: (request, context) => riskPaths(request, { horizon: request.horizon }, context),
};

export const riskPathOperations: readonly Operation[] = [ultimate, finiteTime, randomHorizon];
