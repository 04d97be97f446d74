import {
  FiniteTimeRetentionAnswer,
  FiniteTimeRetentionRequest,
  UltimateRetentionAnswer,
  UltimateRetentionRequest,
} from '../../../../schemas/retention.js';
import type { Operation } from '../../operation.js';
import { riskChunkTasks } from '../../simulation/simulate-ruin.js';
import { finiteTimePositions, ultimatePositions } from '../positions.js';
import { checkSolvedRows } from '../verdict.js';
import { MAX_RETENTION_ROWS, solveRetentions } from './solve.js';

const insurer = {
  claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
  arrivals: { type: 'poisson', rate: 20 },
  premium: { type: 'loading', loading: 0.2 },
} as const;

const describe = (when: string): string =>
  `The retention at which ruin ${when} is least likely, and with \`target\` the largest that meets each target. Less ` +
  'retention is not always safer, since the reinsurer takes its margin, so each row has the curve that was searched.';

const ultimate: Operation<typeof UltimateRetentionRequest, typeof UltimateRetentionAnswer> = {
  name: 'retention/ultimate',
  summary: 'Reinsurance retention against ever being ruined',
  description: describe('at any time'),
  request: UltimateRetentionRequest,
  answer: UltimateRetentionAnswer,
  examples: {
    excessOfLoss: {
      summary: 'The safest excess of loss, and the least cover that keeps ruin at 1%',
      value: {
        model: { ...insurer, reinsurance: { type: 'excess-of-loss', loading: 0.4 } },
        surplus: [30],
        target: [0.01],
      },
    },
  },
  chunkTasks: riskChunkTasks,
  run(request, context) {
    const { surplus, target } = request;
    checkSolvedRows({ surplus: surplus.length, target: target?.length ?? 1 }, MAX_RETENTION_ROWS);
    return solveRetentions(request, ultimatePositions(surplus), context);
  },
};

const finiteTime: Operation<typeof FiniteTimeRetentionRequest, typeof FiniteTimeRetentionAnswer> = {
  name: 'retention/finite-time',
  summary: 'Reinsurance retention against ruin by a horizon',
  description: describe('by each horizon'),
  request: FiniteTimeRetentionRequest,
  answer: FiniteTimeRetentionAnswer,
  examples: {
    quotaShare: {
      summary: 'The largest share to keep for ruin of at most 0.5% in one year',
      value: {
        model: { ...insurer, reinsurance: { type: 'quota-share', loading: 0.3 } },
        surplus: [20],
        horizon: [1],
        target: [0.005],
      },
    },
  },
  chunkTasks: riskChunkTasks,
  run(request, context) {
    const { surplus, horizon, target } = request;
    checkSolvedRows(
      { surplus: surplus.length, horizon: horizon.length, target: target?.length ?? 1 },
      MAX_RETENTION_ROWS,
    );
    return solveRetentions(request, finiteTimePositions(surplus, horizon), context);
  },
};

export const retentionOperations: readonly Operation[] = [ultimate, finiteTime];
