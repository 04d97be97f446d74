// The figures of `model` come from the cascade. Those of every other insurer come from `maximalLosses`, times the ratio
// of the two for `model`, which takes out the error that they share.

import type { Warning } from '../../../schemas/answer.js';
import type { AssessedFigures } from '../../../schemas/assessment.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { aggregateQuantiles } from '../aggregate/aggregate.js';
import type { Context } from '../context.js';
import { transformed } from '../distributions/transformed.js';
import { coverOf } from '../model/reinsurance.js';
import { resolveRiskModel } from '../model/resolve.js';
import { finiteTimeCapital } from '../pricing/capital/curves.js';
import { finiteTimeRuin } from '../ruin/ruin-probability.js';
import { portion, quietShare } from '../shares.js';
import { type Draw, rangeOf } from './draws.js';
import { capitalOf, maximalLosses, ruinFrom } from './maximal-loss.js';
import type { Question, Scenarios } from './scenarios.js';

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
/** A capital whose interval is wider than this, relatively, is worse than the simulated one. */
const MAX_SOLVED_WIDTH = 0.1;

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
  /** Undefined where the work ran out. */
  readonly capital?: number;
  readonly ruin?: number;
  readonly yearEnd: AssessedFigures['yearEnd'];
  readonly converged: boolean;
  readonly warnings: Warning[];
}

/** What the other routes give for `model`. */
export function solve({ model, question }: Subject, surplus: number | undefined, context: Context): Solved {
  const { target, horizon, seed } = question;
  const year = aggregateQuantiles(model, [1 - target], [horizon], {}, quietShare(context, 0.1));
  const ruin =
    surplus === undefined
      ? undefined
      : finiteTimeRuin(model, [surplus], [horizon], { seed }, quietShare(context, 0.25));
  const found = finiteTimeCapital({ model, target: [target], horizon: [horizon], seed }, portion(context, 1, 0, 1));
  const [{ capital, capitalInterval }] = found.results;
  const width = (capitalInterval?.upper ?? Infinity) - (capitalInterval?.lower ?? 0);
  const [{ valueAtRisk, tailValueAtRisk, capital: yearEndCapital }] = year.results;
  return {
    capital: capital !== null && (found.converged || width <= MAX_SOLVED_WIDTH * capital) ? capital : undefined,
    ruin: ruin?.estimates[0].probability,
    yearEnd: { valueAtRisk, tailValueAtRisk, capital: yearEndCapital as number },
    converged: found.converged && year.converged && !ruin?.warnings.some(({ code }) => code === 'not-converged'),
    warnings: found.warnings.filter(({ code }) => code !== 'not-converged'),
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
    ...(solved.ruin !== undefined && { ruin: { ...around(solved.ruin, ruins), averaged } }),
    yearEnd: solved.yearEnd,
  };
}
