import {
  FiniteTimeLoadingAnswer,
  FiniteTimeLoadingRequest,
  type LoadingModelSpec,
  UltimateLoadingAnswer,
  UltimateLoadingRequest,
} from '../../../../schemas/loading.js';
import type { Operation } from '../../operation.js';
import { riskChunkTasks } from '../../simulation/simulate-ruin.js';
import { finiteTimePositions, ultimatePositions } from '../positions.js';
import { checkSolvedRows } from '../verdict.js';
import { MAX_LOADING_ROWS, solveLoadings } from './solve.js';

const insurer: LoadingModelSpec = {
  claims: { type: 'gamma', shape: 2, rate: 2 },
  arrivals: { type: 'poisson', rate: 100 },
};

const ultimate: Operation<typeof UltimateLoadingRequest, typeof UltimateLoadingAnswer> = {
  name: 'loading/ultimate',
  summary: 'Premium loading against ever being ruined',
  description:
    'The least loading, and with it the least premium rate, at which the probability of ever being ruined is at most ' +
    'each target, from each initial surplus.',
  request: UltimateLoadingRequest,
  answer: UltimateLoadingAnswer,
  examples: {
    twoSurpluses: {
      summary: 'More capital needs less loading',
      value: { model: insurer, surplus: [25, 50], target: [0.005] },
    },
  },
  chunkTasks: riskChunkTasks,
  run(request, context) {
    const { surplus, target } = request;
    checkSolvedRows({ surplus: surplus.length, target: target.length }, MAX_LOADING_ROWS);
    return solveLoadings(request, ultimatePositions(surplus), context);
  },
};

const finiteTime: Operation<typeof FiniteTimeLoadingRequest, typeof FiniteTimeLoadingAnswer> = {
  name: 'loading/finite-time',
  summary: 'Premium loading against ruin by a horizon',
  description:
    'The least loading, and with it the least premium rate, at which the probability of ruin by each horizon is at ' +
    'most each target, from each initial surplus. With enough capital it is negative.',
  request: FiniteTimeLoadingRequest,
  answer: FiniteTimeLoadingAnswer,
  examples: {
    oneYear: {
      summary: 'Ruin at most 0.5% in one year: from a surplus of 50, a negative loading will do',
      value: { model: insurer, surplus: [25, 50], horizon: [1], target: [0.005] },
    },
  },
  chunkTasks: riskChunkTasks,
  run(request, context) {
    const { surplus, horizon, target } = request;
    checkSolvedRows({ surplus: surplus.length, horizon: horizon.length, target: target.length }, MAX_LOADING_ROWS);
    return solveLoadings(request, finiteTimePositions(surplus, horizon), context);
  },
};

export const loadingOperations: readonly Operation[] = [ultimate, finiteTime];
