import type { LineSummary, RiskSummary } from '../../../schemas/risk-model.js';
import { finiteOrNull } from '../math/numbers.js';
import { adjustmentCoefficient } from './adjustment-coefficient.js';
import type { Line, RiskModel } from './risk-model.js';

export function summarizeRiskModel(model: RiskModel): RiskSummary {
  const lines = model.lines.flatMap((line) =>
    line.name === undefined ? [] : [{ name: line.name, ...figuresOf(line) }],
  );
  return {
    ...figuresOf(model),
    adjustmentCoefficient: finiteOrNull(adjustmentCoefficient(model)),
    ...(lines.length > 0 && { lines }),
  };
}

/** Means, and the tail of one claim. They hold under every feature. */
function figuresOf({ claims, arrivals, premium, loading }: Line): Omit<LineSummary, 'name'> {
  const { meanRate, cededRate, expenseRate } = premium;
  const beforeExpenses = meanRate + (expenseRate ?? 0);
  return {
    premiumRate: finiteOrNull(meanRate),
    ...((cededRate ?? expenseRate) !== undefined && {
      grossPremiumRate: finiteOrNull(beforeExpenses + (cededRate ?? 0)),
    }),
    ...(cededRate !== undefined && { cededPremiumRate: cededRate, netPremiumRate: finiteOrNull(beforeExpenses) }),
    ...(expenseRate !== undefined && { expenseRate: finiteOrNull(expenseRate) }),
    loading: claims.mean === Infinity ? null : finiteOrNull(loading),
    meanClaim: finiteOrNull(claims.mean),
    claimRate: arrivals.rate > 0 ? arrivals.rate : null,
    tail: claims.tailClass,
    tailIndex: finiteOrNull(claims.tailIndex),
  };
}
