import {
  AggregateExceedanceAnswer,
  AggregateExceedanceRequest,
  AggregateQuantilesAnswer,
  AggregateQuantilesRequest,
} from '../../../schemas/aggregate.js';
import type { Options } from '../../../schemas/options.js';
import type { PortfolioSpec, RiskModelSpec } from '../../../schemas/risk-model.js';
import { checkRowCount, MAX_ROWS } from '../limits.js';
import { insurerOf, resolveRiskModel } from '../model/resolve.js';
import { summarizeRiskModel } from '../model/summary.js';
import { ModelError } from '../model-error.js';
import type { Operation } from '../operation.js';
import { aggregateExceedance, aggregateQuantiles } from './aggregate.js';

const uncertainRate = {
  claims: { type: 'matched', family: 'lognormal', mean: 10, cv: 2 },
  arrivals: { type: 'mixed-poisson', rate: 100, cv: 0.2 },
  premium: { type: 'loading', loading: 0.1 },
} satisfies RiskModelSpec;

const twoLines: PortfolioSpec = {
  lines: [
    { name: 'motor', ...uncertainRate },
    {
      name: 'property',
      claims: { type: 'lomax', shape: 2.5, scale: 90 },
      arrivals: { type: 'poisson', rate: 8 },
      premium: { type: 'loading', loading: 0.2 },
      reinsurance: { type: 'excess-of-loss', retention: 500, loading: 0.4 },
    },
  ],
  sharedFactor: { cv: 0.1 },
};

function checkMethod({ method }: Options): void {
  if (method !== 'simulation') return;
  const message = 'The aggregate is computed from its transform, and is never simulated. Leave `method` out.';
  throw new ModelError('/method', message, 'unsupported-method');
}

const quantiles: Operation<typeof AggregateQuantilesRequest, typeof AggregateQuantilesAnswer> = {
  name: 'aggregate/quantiles',
  summary: 'Value at risk and expected shortfall of the total claims',
  description:
    'Quantiles of the total net claims up to each horizon, discounted to time 0, with the expected shortfall and the ' +
    "capital beyond the premium. For a portfolio, also each line's own shortfall and its contribution to the whole.",
  request: AggregateQuantilesRequest,
  answer: AggregateQuantilesAnswer,
  examples: {
    solvency: {
      summary: "Solvency II's 99.5% value at risk and the Swiss test's 99% shortfall, over one year",
      value: { model: uncertainRate, level: [0.99, 0.995], horizon: [1] },
    },
    contributions: {
      summary: 'What each of two lines contributes to the shortfall',
      value: { portfolio: twoLines, level: [0.99], horizon: [1] },
    },
  },
  run(request, context) {
    const { level, horizon, portfolio } = request;
    const [rows, pointer] = [level.length * horizon.length, level.length >= horizon.length ? '/level' : '/horizon'];
    checkRowCount(rows, pointer);
    if (portfolio && rows * portfolio.lines.length > MAX_ROWS) {
      const message = `${rows} rows of ${portfolio.lines.length} lines each are more than the ${MAX_ROWS} that an answer holds. Split the request.`;
      throw new ModelError(pointer, message, 'limit-exceeded');
    }
    checkMethod(request);
    const insurer = insurerOf(request);
    const { results, ...outcome } = aggregateQuantiles(insurer, level, horizon, request, context);
    return { results, summary: summarizeRiskModel(resolveRiskModel(insurer)), ...outcome };
  },
};

const exceedance: Operation<typeof AggregateExceedanceRequest, typeof AggregateExceedanceAnswer> = {
  name: 'aggregate/exceedance',
  summary: 'Probability that the total claims exceed an amount',
  description:
    'The probability that the total net claims up to each horizon, discounted to time 0, are above each amount, and ' +
    'the mean of the excess, which is the net premium of a stop-loss cover.',
  request: AggregateExceedanceRequest,
  answer: AggregateExceedanceAnswer,
  examples: {
    stopLoss: {
      summary: 'Totals of 110%, 150% and 300% of the mean',
      value: { model: uncertainRate, amount: [1100, 1500, 3000], horizon: [1] },
    },
  },
  run(request, context) {
    const { amount, horizon } = request;
    checkRowCount(amount.length * horizon.length, amount.length >= horizon.length ? '/amount' : '/horizon');
    checkMethod(request);
    const insurer = insurerOf(request);
    const { results, ...outcome } = aggregateExceedance(insurer, amount, horizon, request, context);
    return { results, summary: summarizeRiskModel(resolveRiskModel(insurer)), ...outcome };
  },
};

export const aggregateOperations: readonly Operation[] = [quantiles, exceedance];
