import {
  type AssessmentAnswer,
  type AssessmentRequest,
  DEFAULT_HORIZON,
  DEFAULT_TARGET,
} from '../../../schemas/assessment.js';
import { DEFAULT_SEED } from '../../../schemas/options.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context } from '../context.js';
import { weightedSum } from '../fitting/likelihood/sample.js';
import { observedArrivals } from '../fitting/posterior/count-posterior.js';
import { resolveRiskModel } from '../model/resolve.js';
import type { RiskModel } from '../model/risk-model.js';
import { loadingSlips } from '../model/slips.js';
import { summarizeRiskModel } from '../model/summary.js';
import { ModelError } from '../model-error.js';
import type { Unversioned } from '../operation.js';
import { portion } from '../shares.js';
import { assumptionsOf, countsOf, sizesOf } from './basis.js';
import { candidatesOf } from './candidates.js';
import { bestDraw, posteriorDraws, SOURCES } from './draws.js';
import { driversOf } from './drivers.js';
import { type Evidence, weighEvidence } from './evidence.js';
import { compareWith, figuresOf, type Subject, solve } from './figures.js';
import { findingsOf } from './findings.js';
import { drawScenarios, type Question } from './scenarios.js';
import { sensitivitiesOf } from './sensitivities.js';

/** Each end of the range then has 15 draws beyond it, and the strata of the tail keep them from straying. */
const DRAWS = 300;
/** Paths for each draw, whose errors average out, and for each figure that is shown by itself. */
export const PATHS = { draw: 1024, single: 8192 };
/** The draws are of a fixed number, so their work is charged but never cut short. */
const WORK_OF_DRAWS = 3e8;
/** The gross figures are for comparison, and get this part of the work of the net ones. */
const GROSS_WORK = 0.5;

/** An error in the model is one in the request's field of the same name. */
function resolved(model: RiskModelSpec): RiskModel {
  try {
    return resolveRiskModel(model);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const pointer =
      /^\/model(\/reinsurance.*)/.exec(error.pointer)?.[1] ?? (error.pointer === '/model/premium' ? '/loading' : '');
    throw new ModelError(pointer, error.message, error.code);
  }
}

export function subjectOf(evidence: Evidence, request: AssessmentRequest): Subject {
  const { target = DEFAULT_TARGET, horizon = DEFAULT_HORIZON, interestForce = 0, seed = DEFAULT_SEED } = request;
  const question: Question = { target, horizon, interestForce, seed };
  return {
    model: evidence.model,
    best: bestDraw(evidence),
    typical: Math.exp(evidence.claims.sample.center),
    question,
  };
}

export function assess(request: AssessmentRequest, context: Context): Unversioned<AssessmentAnswer> {
  const { surplus } = request;
  const work = context.work.remaining;
  const evidence = weighEvidence(request, portion(context, 1, 0, 0.6));
  const { claims, model } = evidence;
  const riskModel = resolved(model);
  const net = subjectOf(evidence, request);
  const { question } = net;
  const { reinsurance, ...uncovered } = model;
  const gross = reinsurance && { ...net, model: uncovered };
  const solved = solve(net, surplus, work, context);
  context.report({ fraction: 0.75 });
  const grossSolved = gross && solve(gross, surplus, GROSS_WORK * work, context);
  context.work.spend(WORK_OF_DRAWS);

  const draws = posteriorDraws(evidence, SOURCES, DRAWS, question.seed);
  const scenarios = drawScenarios(question, PATHS.draw);
  const rough = compareWith(net, scenarios, solved.capital);
  const figures = figuresOf(net, solved, rough, draws, surplus);
  context.report({ fraction: 0.9 });
  const fine = compareWith(net, drawScenarios(question, PATHS.single), figures.capital.best);
  const drivers = driversOf(evidence, rough, request, question.seed);
  const converged = solved.converged && (grossSolved?.converged ?? true);
  return {
    target: question.target,
    horizon: question.horizon,
    ...(surplus !== undefined && { surplus }),
    ...figures,
    ...(grossSolved && {
      gross: figuresOf(gross, grossSolved, compareWith(gross, scenarios, grossSolved.capital), draws, surplus),
    }),
    drivers,
    warnings: [
      ...findingsOf(evidence, request, { capital: figures.capital, drivers, tailIndex: riskModel.claims.tailIndex }),
      ...solved.warnings,
      ...(grossSolved?.warnings ?? []),
      ...loadingSlips({ model }),
    ],
    assumptions: assumptionsOf(evidence, request, riskModel),
    count: claims.sample.count,
    total: weightedSum(claims.recorded, (x) => x),
    censoredCount: claims.sample.censored.count,
    arrivalRate: claims.rate as number,
    model,
    summary: summarizeRiskModel(riskModel),
    sizes: sizesOf(evidence, net.best.claims),
    counts: countsOf(evidence, draws),
    candidates: candidatesOf(evidence, fine, figures.capital.best),
    sensitivities: sensitivitiesOf(evidence, fine, figures.capital.best, request.tailThreshold),
    source: claims.source,
    arrivals: observedArrivals(claims, evidence.counts),
    converged,
  };
}
