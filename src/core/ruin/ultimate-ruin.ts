import type { Warning } from '../../../schemas/answer.js';
import type { Options } from '../../../schemas/options.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context, WorkBudget } from '../context.js';
import { isExponential } from '../distributions/distribution.js';
import {
  certainRuin,
  certainty,
  DETERMINISTIC_TOLERANCE,
  type Estimate,
  estimateBetween,
  meetsTolerance,
  relativeHalfWidth,
  unknownProbability,
} from '../estimate.js';
import { countAtMost, sortedDistinct } from '../math/numbers.js';
import { byDenseGalerkin, suitsDenseGalerkin } from '../methods/embedded-chain/method.js';
import { exponentialWithInterest, exponentialWithoutInterest } from '../methods/exact/exponential-claims.js';
import { byMatrixExponential } from '../methods/exact/phase-type-claims.js';
import { settledRuin, whyRuinIsCertain } from '../methods/exact/settled.js';
import { byLadderHeights, hasJumps } from '../methods/ladder-heights/ladder-heights.js';
import type { Method } from '../methods/method.js';
import { hasOnlyAtoms } from '../methods/random-walk/lattice.js';
import { byLatticeWalk } from '../methods/random-walk/lattice-walk.js';
import { byLossEquation } from '../methods/volterra/method.js';
import { adjustmentCoefficient } from '../model/adjustment-coefficient.js';
import { resolveRiskModel } from '../model/resolve.js';
import { hasConstantPremium, type RiskModel } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';
import { deterministicBudget, narrower, needsSimulation } from '../simulation/fallback.js';
import { simulateRuin } from '../simulation/simulate-ruin.js';

const UNKNOWN = unknownProbability();

/** The deterministic methods that suit a model, best first. Without any, it can only be simulated. */
function methodsFor(model: RiskModel): Method[] {
  const { claims, arrivals, premium, interestForce } = model;
  const constant = hasConstantPremium(model);
  const exponential = isExponential(claims);
  if (constant && interestForce === 0) {
    const closedForm = exponential ? exponentialWithoutInterest : byMatrixExponential;
    if (arrivals.isPoisson) return [closedForm, byLossEquation];
    const decay = adjustmentCoefficient(model);
    // Atoms in both laws leave the ladder rough. Far from 0 that fades, which the dense solver makes use of.
    const hasAtoms = [claims, arrivals.waiting].every(({ atoms }) => atoms.values.length > 0);
    const first =
      hasAtoms && suitsDenseGalerkin(model) && !(hasOnlyAtoms(claims) && hasOnlyAtoms(arrivals.waiting))
        ? [byDenseGalerkin]
        : [];
    if (decay === undefined) return [...first, byLadderHeights];
    if (hasJumps(model)) return [...first, byLatticeWalk, byLadderHeights];
    // Where even ruin from 0 is rare, only the lattice's tilt keeps it clear of rounding.
    const isRare = claims.logMgf(decay) > 12;
    return [closedForm, ...first, ...(isRare ? [byLatticeWalk, byLadderHeights] : [byLadderHeights, byLatticeWalk])];
  }
  if (!arrivals.isPoisson || premium.payments) return suitsDenseGalerkin(model) ? [byDenseGalerkin] : [];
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

  const methods = options.method === 'simulation' ? [] : methodsFor(model);
  if (methods.length === 0 && options.method === 'numerical') {
    throw new ModelError(
      '/method',
      'This model can only be simulated: its mean wait or payment is infinite, or its surplus stalls at a premium step. ' +
        'Leave `method` out, or set it to `simulation`.',
      'unsupported-method',
    );
  }
  const levels = sortedDistinct(surplus);
  const settled = settledRuin(model);
  const curve = levels.map((level) => {
    const estimate = settled(level) ?? UNKNOWN;
    // Forced simulation keeps only what is certain or impossible.
    return options.method === 'simulation' && estimate.interval.lower < estimate.interval.upper ? UNKNOWN : estimate;
  });
  const unpaid = model.premium.payments ? 'the reinsurer' : 'the first claim';
  const warnings =
    curve[0].interval.lower === 1 ? [certainRuin(`with no surplus and no premium, ${unpaid} cannot be paid.`)] : [];

  const tolerance = options.tolerance ?? DETERMINISTIC_TOLERANCE;
  const simulatesOften = methods.length === 1 && methods[0] === byDenseGalerkin;
  const work = deterministicBudget(options, context, simulatesOften);
  for (const method of methods) {
    improve(curve, method, model, levels, tolerance, work.share(method === methods.at(-1) ? 1 : 0.7));
  }
  const open = rowsWhere(
    curve,
    (estimate) => estimate === UNKNOWN || needsSimulation(estimate, options, simulatesOften),
  );
  if (open.length > 0 && options.method !== 'numerical') {
    const simulated = simulateRuin(spec, { surplus: open.map((row) => levels[row]) }, options, context);
    simulated.estimates.forEach((estimate, i) => {
      const before = curve[open[i]];
      const settles = simulatesOften && meetsTolerance(estimate, options.tolerance);
      curve[open[i]] = before === UNKNOWN || settles ? estimate : narrower(before, estimate);
    });
    warnings.push(...simulated.warnings);
  }
  removeRises(curve);
  const estimates = surplus.map((u, row) => curve[levels[row] === u ? row : countAtMost(levels, u) - 1]);
  return { estimates, warnings };
}

function rowsWhere(curve: readonly Estimate[], isOpen: (estimate: Estimate) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < curve.length; row++) if (isOpen(curve[row])) rows.push(row);
  return rows;
}

/** Gives a method the rows that still miss the tolerance, and keeps the narrower answer for each. */
function improve(
  curve: Estimate[],
  method: Method,
  model: RiskModel,
  levels: readonly number[],
  tolerance: number,
  work: WorkBudget,
): void {
  const open = rowsWhere(curve, (estimate) => estimate === UNKNOWN || !meetsTolerance(estimate, tolerance));
  const wanted = open.map((row) => levels[row]);
  let found: Estimate[] | undefined;
  // A surplus too far to reach must not cost the nearer ones their answers.
  for (let count = open.length; count > 0 && !found && !work.exhausted; count >>= 1) {
    found = method(model, wanted.slice(0, count), tolerance, work);
  }
  found?.forEach((estimate, i) => {
    const before = curve[open[i]];
    if (estimate.method === UNKNOWN.method) return;
    if (before === UNKNOWN || relativeHalfWidth(estimate) < relativeHalfWidth(before)) curve[open[i]] = estimate;
  });
}

/** Rounding or a change of method can leave tiny rises in a curve that is known to fall. That also bounds what no method reached. */
function removeRises(curve: Estimate[]): void {
  let least = 1;
  for (let row = 0; row < curve.length; row++) {
    const before = curve[row - 1]?.interval;
    if (curve[row] === UNKNOWN && before?.upper < 1)
      curve[row] = estimateBetween(before.upper / 2, 0, before.upper, 'estimate', 'bounds');
    const { probability, interval } = curve[row];
    if (interval.kind === 'confidence') continue;
    if (probability > least && least >= interval.lower) curve[row] = { ...curve[row], probability: least };
    least = curve[row].probability;
  }
}
