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
import { deterministicBudget, narrower, needsSimulation } from '../simulation/fallback.js';
import { simulateRuin } from '../simulation/simulate-ruin.js';
import { exponentialWithInterest, exponentialWithoutInterest } from './exponential-claims.js';
import type { Method } from './method.js';
import { byMatrixExponential } from './phase-type-claims.js';
import { byLossEquation } from './poisson.js';
import { byLadderHeights, hasJumps } from './renewal/ladder-heights.js';
import { byLatticeWalk } from './renewal/lattice-walk.js';
import { settledRuin, whyRuinIsCertain } from './settled.js';

const UNKNOWN = estimateBetween(0.5, 0, 1, 'bound', 'none');

/** The deterministic methods that suit a model, best first. Without any, it can only be simulated. */
function methodsFor(model: RiskModel): Method[] {
  const { claims, arrivals, premium, interestForce } = model;
  const constant = hasConstantPremium(model);
  const exponential = claims.phaseType(1)?.initial[0] === 1;
  if (constant && interestForce === 0) {
    const closedForm = exponential ? exponentialWithoutInterest : byMatrixExponential;
    if (arrivals.isPoisson) return [closedForm, byLossEquation];
    const decay = adjustmentCoefficient(model);
    if (decay === undefined) return [byLadderHeights];
    if (hasJumps(model)) return [byLatticeWalk, byLadderHeights];
    // Where even ruin from 0 is rare, only the lattice's tilt keeps it clear of rounding.
    const isRare = claims.logMgf(decay) > 12;
    return isRare ? [closedForm, byLatticeWalk, byLadderHeights] : [closedForm, byLadderHeights, byLatticeWalk];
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

  // Forced simulation keeps only what is certain or impossible.
  const estimates = surplus
    .map(settledRuin(model))
    .map((estimate) =>
      options.method === 'simulation' && estimate?.interval.lower !== estimate?.interval.upper ? undefined : estimate,
    );
  const warnings = estimates.some((estimate) => estimate?.interval.lower === 1)
    ? [certainRuin('with no surplus and no premium, the first claim cannot be paid.')]
    : [];
  const methods = options.method === 'simulation' ? [] : methodsFor(model);
  if (methods.length === 0 && options.method === 'numerical') {
    throw new ModelError(
      '/method',
      'Renewal arrivals with interest or premium steps, and `compound-poisson` premiums, can only be simulated. ' +
        'Leave `method` out, or set it to `simulation`.',
      'unsupported-method',
    );
  }
  const tolerance = options.tolerance ?? DETERMINISTIC_TOLERANCE;
  solveOpenRows(methods, model, surplus, estimates, tolerance, deterministicBudget(options, context));

  const known = estimates.map((estimate) => estimate ?? UNKNOWN);
  const open = known.flatMap((estimate, row) =>
    estimate === UNKNOWN || needsSimulation(estimate, options) ? [row] : [],
  );
  if (open.length > 0 && options.method !== 'numerical') {
    const simulated = simulateRuin(spec, { surplus: open.map((row) => surplus[row]) }, options, context);
    simulated.estimates.forEach((estimate, i) => {
      known[open[i]] = known[open[i]] === UNKNOWN ? estimate : narrower(known[open[i]], estimate);
    });
    warnings.push(...simulated.warnings);
  }
  return { estimates: falling(surplus, known), warnings };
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
    const budget = work.share(method === methods.at(-1) ? 1 : 0.7);
    const open = estimates.flatMap((estimate, row) => (estimate && meetsTolerance(estimate, tolerance) ? [] : [row]));
    const wanted = open.sort((a, b) => surplus[a] - surplus[b]).map((row) => surplus[row]);
    let found: Estimate[] | undefined;
    // A surplus too far to reach must not cost the nearer ones their answers.
    for (let count = open.length; count > 0 && !found && !budget.exhausted; count >>= 1) {
      found = method(model, wanted.slice(0, count), tolerance, budget);
    }
    found?.forEach((estimate, i) => {
      const before = estimates[open[i]];
      if (!before || relativeHalfWidth(estimate) < relativeHalfWidth(before)) estimates[open[i]] = estimate;
    });
  }
}

/** Removes the tiny rises that rounding or a change of method can leave in a curve that is known to fall. */
function falling(surplus: readonly number[], estimates: Estimate[]): Estimate[] {
  let least = 1;
  for (const row of surplus.map((_, index) => index).sort((a, b) => surplus[a] - surplus[b])) {
    const estimate = estimates[row];
    if (estimate.interval.kind === 'confidence') continue;
    if (estimate.probability > least && least >= estimate.interval.lower)
      estimates[row] = { ...estimate, probability: least };
    least = Math.min(least, estimates[row].probability);
  }
  return estimates;
}
