import type { WorkBudget } from '../../context.js';
import type { Estimate } from '../../estimate.js';
import type { RiskModel } from '../../model/risk-model.js';
import { estimateOf, gridOf, type Query, tightestOf } from '../query.js';
import type { Goal } from './curve.js';
import { GeneratorCurves } from './curves.js';
import type { WarmStart } from './warm-start.js';

/** Ruin by a horizon from the generator. One solution holds the whole grid around the queries, but is refined for them alone. */
export function byGenerator(
  model: RiskModel,
  queries: readonly Query[],
  work: WorkBudget,
  warmStart?: WarmStart,
): (Estimate | undefined)[] {
  const { levels, times, cellOf } = gridOf(queries);
  const cells = queries.map(cellOf);
  const tolerances = levels.map(() => new Float64Array(times.length));
  for (const [row, [i, j]] of cells.entries()) tolerances[i][j] = queries[row].tolerance;
  const goal: Goal = {
    tolerance: tightestOf(queries),
    isPointwise: true,
    allowed: (i, values) =>
      values.map((value, j) => (tolerances[i][j] ? tolerances[i][j] * Math.abs(value) : Infinity)),
  };
  const generator = new GeneratorCurves(model, levels, warmStart);
  const curves = generator.unsolved(times);
  generator.improve(curves, times, goal, work);
  return cells.map(([i, j]) => estimateOf(curves[i], j));
}
