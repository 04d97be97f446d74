import {
  type MarkovChainModelSpec,
  MarkovChainPathsAnswer,
  MarkovChainPathsRequest,
  MarkovChainRuinAnswer,
  MarkovChainRuinRequest,
} from '../../../schemas/markov-chain.js';
import { approximator } from '../approximation.js';
import { rowFields, verdict } from '../estimate.js';
import { checkRowCount } from '../limits.js';
import type { Operation } from '../operation.js';
import { markovChainFormulas } from './approximations.js';
import { markovChainRuin } from './markov-chain-ruin.js';
import { resolveMarkovChainModel } from './model.js';
import { drawPaths } from './simulation/paths.js';
import { markovChainTask } from './simulation/simulated-ruin.js';
import { summarizeMarkovChainModel } from './summary.js';

const exampleModel: MarkovChainModelSpec = {
  claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
  premium: { type: 'constant', value: 1.1 },
  rates: [-0.02, 0.03, 0.08],
  transition: [
    [0.5, 0.4, 0.1],
    [0.2, 0.6, 0.2],
    [0.1, 0.3, 0.6],
  ],
};

const ruin: Operation<typeof MarkovChainRuinRequest, typeof MarkovChainRuinAnswer> = {
  name: 'ruin/markov-chain',
  summary: 'Probability of ruin when the rate of interest follows a Markov chain',
  description:
    'The discrete-time model of Hien (2013) and of Cai and Dickson (2004), for any number of periods or for ever, ' +
    "with Hien's asymptotic formula and a Lundberg bound beside each probability where they apply.",
  request: MarkovChainRuinRequest,
  answer: MarkovChainRuinAnswer,
  examples: {
    periods: {
      summary: 'Heavy-tailed claims and three rates, one of them negative',
      value: { model: exampleModel, surplus: [0, 10, 100], periods: [10, 50] },
    },
    forEver: {
      summary: 'Ultimate ruin from the middle rate',
      value: { model: exampleModel, surplus: [0, 10, 50], initialState: 1 },
    },
  },
  chunkTasks: [markovChainTask],
  run(request, context) {
    const model = resolveMarkovChainModel(request.model);
    const horizons = request.periods ?? [Infinity];
    const states = request.initialState === undefined ? [...model.chain.rates.keys()] : [request.initialState];
    checkRowCount(request.surplus.length * horizons.length * states.length, '/surplus');
    const points = request.surplus.flatMap((surplus) =>
      horizons.flatMap((periods) => states.map((initialState) => ({ surplus, periods, initialState }))),
    );
    const { estimates, warnings } = markovChainRuin(request.model, points, request, context);
    const summary = summarizeMarkovChainModel(model, request.periods);
    const summarized = { claims: model.claims, summary, forEver: !request.periods };
    const approximate = approximator(markovChainFormulas, summarized, request.approximations);
    return {
      results: points.map((point, row) => ({
        surplus: point.surplus,
        ...(request.periods && { periods: point.periods }),
        initialState: point.initialState,
        ...rowFields(estimates[row]),
        ...approximate(point, estimates[row].probability),
      })),
      summary,
      ...verdict(estimates, request.tolerance, warnings),
    };
  },
};

const paths: Operation<typeof MarkovChainPathsRequest, typeof MarkovChainPathsAnswer> = {
  name: 'paths/markov-chain',
  summary: 'Sample paths of the surplus when the rate of interest follows a Markov chain',
  description:
    'Each path has a point at the end of each period, with the state whose rate that period earned. With `givenRuin` ' +
    'they are resampled from ruined paths that importance sampling finds, however rare ruin is.',
  request: MarkovChainPathsRequest,
  answer: MarkovChainPathsAnswer,
  examples: {
    plain: { summary: 'Five paths of 40 periods', value: { model: exampleModel, surplus: 10, periods: 40, count: 5 } },
    givenRuin: {
      summary: 'How a well-capitalised insurer is ruined',
      value: { model: exampleModel, surplus: 100, count: 5, givenRuin: true },
    },
  },
  run: drawPaths,
};

export const markovChainOperations: readonly Operation[] = [ruin, paths];
