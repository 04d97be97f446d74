import {
  AdaptedPremiumPathsRequest,
  AdaptedPremiumRuinAnswer,
  AdaptedPremiumRuinRequest,
} from '../../../schemas/adapted-premium.js';
import { PathsAnswer } from '../../../schemas/paths.js';
import { approximator } from '../approximation.js';
import { verdict } from '../estimate.js';
import { checkRowCount } from '../limits.js';
import { markovChainTask } from '../markov-chain/simulation/simulated-ruin.js';
import type { Operation } from '../operation.js';
import { riskChunkTasks } from '../simulation/simulate-ruin.js';
import { adaptedPremiumChunkTasks, adaptedPremiumRuin } from './adapted-premium-ruin.js';
import { companions } from './companion.js';
import { fixedPremiumRuin } from './fixed-premium.js';
import { adaptedPremiumFormulas } from './formulas.js';
import { resolveAdaptedPremiumModel } from './model.js';
import { mostLikelyRuin } from './most-likely-ruin.js';
import { adaptedPremiumPaths } from './paths.js';
import { coordinatesOf, pointsOf } from './points.js';
import { summarizeAdaptedPremium } from './summary.js';

/** The comparison goes first, and must leave most of the work to the answer itself. */
const FIXED_PREMIUM_SHARE = 0.3;

const runningMean = {
  type: 'running-mean',
  claims: { type: 'exponential', rate: 1 },
  arrivalRate: 1,
  loading: 0.2,
} as const;

const ruin: Operation<typeof AdaptedPremiumRuinRequest, typeof AdaptedPremiumRuinAnswer> = {
  name: 'ruin/adapted-premium',
  summary: 'Probability of ruin when the premium follows the claims',
  description:
    'The probability of ruin under experience rating (Asmussen 1999), by a horizon or for ever, beside that under a ' +
    'fixed premium with the same loading. Either may be the lower at a given surplus.',
  request: AdaptedPremiumRuinRequest,
  answer: AdaptedPremiumRuinAnswer,
  examples: {
    runningMean: {
      summary: 'The running mean is riskier than a fixed premium at a surplus of 10, and safer at 50',
      value: { model: runningMean, surplus: [10, 50], tolerance: 0.05 },
    },
    movingWindow: {
      summary: "Last year's claims set the premium, with a heavy tail",
      value: {
        model: {
          type: 'moving-window',
          claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
          arrivalRate: 10,
          loading: 0.1,
          window: 1,
        },
        surplus: [20, 100],
        horizon: [10],
        tolerance: 0.05,
      },
    },
    weightedHistory: {
      summary: 'A weighted mean of the last three years',
      value: {
        model: {
          type: 'weighted-history',
          claims: { type: 'gamma', shape: 4, rate: 4 },
          loading: 0.2,
          weights: [0.5, 0.3, 0.2],
        },
        surplus: [1, 3, 6],
        tolerance: 0.02,
      },
    },
  },
  chunkTasks: [...adaptedPremiumChunkTasks, ...riskChunkTasks, markovChainTask],
  run(request, context) {
    const { surplus, horizon, approximations: wanted = true } = request;
    checkRowCount(surplus.length * (horizon?.length ?? 1), '/surplus');
    const model = resolveAdaptedPremiumModel(request.model);
    const points = pointsOf(surplus, horizon);
    const fixedOn = (share: number): ReturnType<typeof companions> =>
      companions(points.length, share, request, context, (options, part) =>
        fixedPremiumRuin(model, surplus, horizon, options, part),
      );
    const firstAllowance = FIXED_PREMIUM_SHARE * context.work.remaining;
    const first = fixedOn(FIXED_PREMIUM_SHARE);
    const { estimates, warnings } = adaptedPremiumRuin(request.model, surplus, horizon, request, context);
    // The fixed premium may have what the simulation left, if nothing else keeps the answer from converging.
    const isRetried =
      context.work.remaining > 1.5 * firstAllowance &&
      verdict(estimates, request.tolerance).converged &&
      !verdict(first, request.tolerance).converged;
    const fixed = isRetried ? fixedOn(1) : first;
    const approximations = approximator(horizon ? [] : adaptedPremiumFormulas, model, wanted);
    const likelyRuin = wanted ? mostLikelyRuin(model) : undefined;
    return {
      results: estimates.map(({ probability, interval, method }, row) => ({
        ...coordinatesOf(points[row]),
        probability,
        interval,
        method,
        fixedPremium: fixed[row],
        ...approximations(points[row].surplus, probability),
        ...likelyRuin?.(points[row]),
      })),
      summary: summarizeAdaptedPremium(model),
      ...verdict([...estimates, ...fixed], request.tolerance, warnings),
    };
  },
};

const paths: Operation<typeof AdaptedPremiumPathsRequest, typeof PathsAnswer> = {
  name: 'paths/adapted-premium',
  summary: 'Sample paths when the premium follows the claims',
  description:
    'Paths of surplus, claims and premium under experience rating. With `givenRuin` they are resampled from ' +
    'importance sampling, and show how ruin comes about however rare it is.',
  request: AdaptedPremiumPathsRequest,
  answer: PathsAnswer,
  examples: {
    givenRuin: {
      summary: 'Under the running mean, ruin starts with a lucky spell',
      value: { model: runningMean, surplus: 50, count: 3, givenRuin: true, maxPoints: 100 },
    },
  },
  run: adaptedPremiumPaths,
};

export const adaptedPremiumOperations: readonly Operation[] = [ruin, paths];
