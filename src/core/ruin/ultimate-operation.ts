import { UltimateRuinAnswer, UltimateRuinRequest } from '../../../schemas/ultimate.js';
import { approximator } from '../approximation.js';
import { verdict } from '../estimate.js';
import { campanaFormulas } from '../formulas/campana.js';
import { supporting } from '../formulas/conditions.js';
import { tang2004Formulas } from '../formulas/tang-2004.js';
import { tang2005Formulas } from '../formulas/tang-2005.js';
import { textbookFormulas } from '../formulas/textbook.js';
import { checkRowCount } from '../limits.js';
import { insurerOf, resolveRiskModel } from '../model/resolve.js';
import { floorWarnings } from '../model/ruin-floor.js';
import { summarizeRiskModel } from '../model/summary.js';
import type { Operation } from '../operation.js';
import { riskChunkTasks } from '../simulation/simulate-ruin.js';
import { ultimateRuin } from './ruin-probability.js';

const formulas = [...textbookFormulas, ...campanaFormulas, ...tang2005Formulas, ...tang2004Formulas];

const ultimate: Operation<typeof UltimateRuinRequest, typeof UltimateRuinAnswer> = {
  name: 'ruin/ultimate',
  summary: 'Probability of ever being ruined',
  description:
    'The probability that the surplus ever falls below zero, for each initial surplus, with its interval and the ' +
    'published formulas that apply.',
  request: UltimateRuinRequest,
  answer: UltimateRuinAnswer,
  examples: {
    heavyTailWithInterest: {
      summary: 'Lomax claims with interest (Tang 2005)',
      value: {
        model: {
          claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
          arrivals: { type: 'poisson', rate: 100 },
          premium: { type: 'loading', loading: 0.1 },
          interestForce: 0.05,
        },
        surplus: [0, 50, 100, 200, 500],
      },
    },
    erlangWaits: {
      summary: 'Exponential claims with Erlang(2) waits (Campana, Carleo and Pietroluongo)',
      value: {
        model: {
          claims: { type: 'exponential', rate: 1 },
          arrivals: { type: 'renewal', waiting: { type: 'erlang', shape: 2, rate: 1 } },
          premium: { type: 'loading', loading: 0.2 },
        },
        surplus: [0, 10, 50, 100],
      },
    },
    observedClaims: {
      summary: 'A list of claims, net of an excess-of-loss treaty',
      value: {
        model: {
          claims: { type: 'empirical', values: [1.2, 1.5, 1.9, 2.4, 3.1, 4.8, 7.5, 26] },
          arrivals: { type: 'poisson', rate: 50 },
          premium: { type: 'constant', rate: 380 },
          reinsurance: { type: 'excess-of-loss', retention: 10, loading: 0.35 },
        },
        surplus: [0, 25, 50, 100],
      },
    },
  },
  chunkTasks: riskChunkTasks,
  run(request, context) {
    const { surplus } = request;
    checkRowCount(surplus.length, '/surplus');
    const model = resolveRiskModel(insurerOf(request));
    const { estimates, warnings } = ultimateRuin(insurerOf(request), surplus, request, context);
    const approximations = approximator(supporting(model, formulas), model, request.approximations);
    return {
      results: estimates.map(({ probability, interval, method }, row) => ({
        surplus: surplus[row],
        probability,
        interval,
        method,
        ...approximations(surplus[row], probability),
      })),
      summary: summarizeRiskModel(model),
      ...verdict(estimates, request.tolerance, [...warnings, ...floorWarnings(model)]),
    };
  },
};

export const ultimateOperations: readonly Operation[] = [ultimate];
