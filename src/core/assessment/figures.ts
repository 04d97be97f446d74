// The figures of `model` come from the cascade. Those of every other insurer come from `maximalLosses`, times the ratio
// of the two for `model`, which takes out the error that they share.

import type { Warning } from '../../../schemas/answer.js';
import type { AssessedFigures } from '../../../schemas/assessment.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { aggregateQuantiles } from '../aggregate/aggregate.js';
import { type Context, WorkBudget } from '../context.js';
import { transformed } from '../distributions/transformed.js';
import { meetsTolerance } from '../estimate.js';
import { coverOf } from '../model/reinsurance.js';
import { resolveRiskModel } from '../model/resolve.js';
import { finiteTimeCapital } from '../pricing/capital/curves.js';
import { finiteTimeRuin } from '../ruin/ruin-probability.js';
import { quietShare } from '../shares.js';
import { type Draw, rangeOf } from './draws.js';
import { capitalOf, maximalLosses, ruinFrom } from './maximal-loss.js';
import type { Question, Scenarios } from './scenarios.js';
import { percent } from './words.js';

/** Other insurers, under the premium and the treaty of `model`: both are agreed before the truth is known. */
export interface Comparison {
  readonly weights: Float64Array;
  lossesOf(draw: Draw): Float64Array;
  /** @param premium Net, in place of that of `model`. */
  capitalOf(draw: Draw, premium?: number): number;
}

export interface Subject {
  readonly model: RiskModelSpec;
  /** The claims of `model`. */
  readonly best: Draw;
  /** The order of size of a claim. */
  readonly typical: number;
  readonly question: Question;
}

/** The ratio is mostly within a tenth of 1. Beyond this, one of the capitals is near 0, and their ratio is noise. */
const MAX_CORRECTION = 1.5;
/** A figure whose interval reaches further than this, relatively, is worse than the simulated one. */
const MAX_SOLVED_ERROR = 0.05;
/** The probability of ruin and the value at risk need no search, and so less work than the capital. */
const SIDE_WORK = 0.2;

/** @param capital That of `model`, where the cascade found it. */
export function compareWith(
  { model, best, typical, question }: Subject,
  scenarios: Scenarios,
  capital?: number,
): Comparison {
  const { weights } = scenarios;
  const agreed = resolveRiskModel(model).premium.meanRate;
  const cover = model.reinsurance && coverOf(model.reinsurance, best.claims, best.rate, '/reinsurance');
  const simulate = ({ claims, rate, cv }: Draw, premium: number = agreed): Float64Array =>
    maximalLosses(
      { claims: cover ? transformed(claims, cover.retained) : claims, rate, cv, premium },
      typical,
      question,
      scenarios,
    );
  const ratio = (capital ?? Number.NaN) / capitalOf([simulate(best)], weights, question.target);
  const correction = ratio > 0 && ratio < Infinity ? Math.min(MAX_CORRECTION, Math.max(1 / MAX_CORRECTION, ratio)) : 1;
  const lossesOf = (draw: Draw, premium?: number): Float64Array => {
    const losses = simulate(draw, premium);
    for (let i = 0; i < losses.length; i++) losses[i] *= correction;
    return losses;
  };
  return {
    weights,
    lossesOf,
    capitalOf: (draw, premium) => capitalOf([lossesOf(draw, premium)], weights, question.target),
  };
}

export interface Solved {
  /** Each is undefined where the work ran out long before it was found. */
  readonly capital?: number;
  readonly ruin?: number;
  readonly yearEnd: AssessedFigures['yearEnd'];
  readonly converged: boolean;
  readonly warnings: Warning[];
}

/** The half-width of an interval, relative to its value. */
function errorOf(value: number | null, interval: { lower: number; upper: number | null } | null): number {
  const width = (interval?.upper ?? Infinity) - (interval?.lower ?? 0);
  return width === 0 ? 0 : width / 2 / (value ?? 0);
}

/**
 * What the other routes give for `model`.
 * @param work For the capital, which is then that of its own route under the same limit. The rest take a part on top.
 */
export function solve(
  { model, question }: Subject,
  surplus: number | undefined,
  work: number,
  context: Context,
): Solved {
  const { target, horizon, seed } = question;
  const allowing = (share: number): Context => ({
    ...quietShare(context, 1),
    work: new WorkBudget(share * work, context.work),
  });
  const found = finiteTimeCapital({ model, target: [target], horizon: [horizon], seed }, allowing(1));
  const year = aggregateQuantiles(model, [1 - target], [horizon], {}, allowing(SIDE_WORK));
  const ruin =
    surplus === undefined ? undefined : finiteTimeRuin(model, [surplus], [horizon], { seed }, allowing(SIDE_WORK));
  const [{ capital, capitalInterval }] = found.results;
  const [{ valueAtRisk, valueAtRiskInterval, tailValueAtRisk, capital: yearEndCapital }] = year.results;
  const estimate = ruin?.estimates[0];
  const capitalError = found.converged ? 0 : errorOf(capital, capitalInterval);
  const ruinError =
    estimate && !meetsTolerance(estimate, undefined) ? errorOf(estimate.probability, estimate.interval) : 0;
  const within = (error: number): string => `is found only to within ${percent(Math.min(error, 1))}`;
  const orSimulated = (error: number): string =>
    error <= MAX_SOLVED_ERROR ? within(error) : 'is simulated instead, to a few percent';
  const shortfalls = [
    !found.converged && `its capital ${orSimulated(capitalError)}`,
    ruinError > 0 && `its probability of ruin ${orSimulated(ruinError)}`,
    !year.converged && `its value at risk ${within(errorOf(valueAtRisk, valueAtRiskInterval))}`,
  ].filter(Boolean);
  const message = `The work limit was reached for \`model\`${model.reinsurance ? ', net' : ''}: ${shortfalls.join(', and ')}. A job may do more work.`;
  return {
    capital: capitalError <= MAX_SOLVED_ERROR ? (capital ?? undefined) : undefined,
    ruin: ruinError <= MAX_SOLVED_ERROR ? estimate?.probability : undefined,
    yearEnd: { valueAtRisk, tailValueAtRisk, capital: yearEndCapital as number },
    converged: shortfalls.length === 0,
    warnings: shortfalls.length > 0 ? [{ code: 'not-converged', message }] : [],
  };
}

/** A range always holds its best figure. */
function around(best: number, values: readonly number[]): { best: number; lower: number; upper: number } {
  const { lower, upper } = rangeOf(values);
  return { best, lower: Math.min(lower, best), upper: Math.max(upper, best) };
}

export function figuresOf(
  { best, question: { target } }: Subject,
  solved: Solved,
  comparison: Comparison,
  draws: readonly Draw[],
  surplus: number | undefined,
): AssessedFigures {
  const { weights, lossesOf } = comparison;
  const losses = draws.map((draw) => lossesOf(draw));
  const capitals = losses.map((each) => capitalOf([each], weights, target));
  const ruins = surplus === undefined ? [] : losses.map((each) => ruinFrom(each, weights, surplus));
  const averaged = ruins.reduce((sum, ruin) => sum + ruin, 0) / ruins.length;
  return {
    capital: {
      ...around(solved.capital ?? comparison.capitalOf(best), capitals),
      prudent: capitalOf(losses, weights, target),
    },
    ...(surplus !== undefined && {
      ruin: { ...around(solved.ruin ?? ruinFrom(lossesOf(best), weights, surplus), ruins), averaged },
    }),
    yearEnd: solved.yearEnd,
  };
}
