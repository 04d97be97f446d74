import type { Warning } from '../../../schemas/answer.js';
import type { Options } from '../../../schemas/options.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context, WorkBudget } from '../context.js';
import {
  certainRuin,
  certainty,
  DETERMINISTIC_TOLERANCE,
  type Estimate,
  estimateBetween,
  meetsTolerance,
  relativeHalfWidth,
} from '../estimate.js';
import { adjustmentCoefficient } from '../model/adjustment-coefficient.js';
import { resolveRiskModel } from '../model/resolve.js';
import { hasConstantPremium, type RiskModel } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';
import { exponentialWithInterest, exponentialWithoutInterest } from './exponential-claims.js';
import type { Method } from './method.js';
import { byMatrixExponential } from './phase-type-claims.js';
import { byLossEquation } from './poisson.js';
import { byLadderHeights, hasJumps } from './renewal/ladder-heights.js';
import { byLatticeWalk } from './renewal/lattice-walk.js';
import { settledRuin, whyRuinIsCertain } from './settled.js';

/** The deterministic methods that suit a model, best first. Without any, it can only be simulated. */
function methodsFor(model: RiskModel): Method[] {
  const { claims, arrivals, premium, interestForce } = model;
  const constant = hasConstantPremium(model);
  const exponential = claims.phaseType(1)?.initial[0] === 1;
  if (constant && interestForce === 0) {
    const closedForm = exponential ? exponentialWithoutInterest : byMatrixExponential;
    if (arrivals.isPoisson) return [closedForm, byLossEquation];
    return hasJumps(model) && adjustmentCoefficient(model) ? [byLatticeWalk] : [closedForm, byLadderHeights];
  }
  if (!arrivals.isPoisson || premium.payments) return [];
  return constant && exponential ? [exponentialWithInterest, byLossEquation] : [byLossEquation];
}

/** The probability of ever being ruined, from each surplus. */
export function ultimateRuin(
  spec: RiskModelSpec,
  surplus: readonly number[],
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveRiskModel(spec);
  const reason = whyRuinIsCertain(model);
  if (reason) return { estimates: surplus.map(() => certainty(1)), warnings: [certainRuin(reason)] };

  const estimates = surplus.map(settledRuin(model));
  const warnings = estimates.some((estimate) => estimate?.probability === 1)
    ? [certainRuin('with no surplus and no premium, the first claim cannot be paid.')]
    : [];
  const methods = options.method === 'simulation' ? [] : methodsFor(model);
  if (methods.length === 0 && estimates.includes(undefined)) {
    throw new ModelError(
      '/method',
      'Renewal arrivals with interest or premium steps, and `compound-poisson` premiums, can only be simulated.',
      'unsupported-method',
    );
  }
  solveOpenRows(methods, model, surplus, estimates, options.tolerance ?? DETERMINISTIC_TOLERANCE, context.work);
  return {
    estimates: falling(
      surplus,
      estimates.map((estimate) => estimate ?? unknown(model)),
    ),
    warnings,
  };
}

/** Gives each method the rows that still miss the tolerance, and keeps the narrower answer. */
function solveOpenRows(
  methods: readonly Method[],
  model: RiskModel,
  surplus: readonly number[],
  estimates: (Estimate | undefined)[],
  tolerance: number,
  work: WorkBudget,
): void {
  for (const method of methods) {
    const open = estimates.flatMap((estimate, row) => (estimate && meetsTolerance(estimate, tolerance) ? [] : [row]));
    if (open.length === 0) return;
    method(
      model,
      open.map((row) => surplus[row]),
      tolerance,
      work,
    )?.forEach((estimate, i) => {
      const before = estimates[open[i]];
      if (!before || relativeHalfWidth(estimate) < relativeHalfWidth(before)) estimates[open[i]] = estimate;
    });
  }
}

function unknown(_model: RiskModel): Estimate {
  return estimateBetween(0.5, 0, 1, 'bound', 'none');
}

/** Removes the tiny rises that rounding or a change of method can leave in a curve that is known to fall. */
function falling(surplus: readonly number[], estimates: Estimate[]): Estimate[] {
  let least = 1;
  for (const row of surplus.map((_, index) => index).sort((a, b) => surplus[a] - surplus[b])) {
    const estimate = estimates[row];
    if (estimate.probability > least && least >= estimate.interval.lower)
      estimates[row] = { ...estimate, probability: least };
    least = Math.min(least, estimates[row].probability);
  }
  return estimates;
}
