import type { WorkBudget } from '../../context.js';
import { type Estimate, estimateWithin, relativeHalfWidth, SMALLEST_PROBABILITY } from '../../estimate.js';
import { type Basis, basisOf } from '../../fem/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import type { Curve } from './curve.js';

export type CurveSolver = (basis: Basis, tolerance: number, work: WorkBudget) => Curve | undefined;

export interface Refinement {
  readonly tolerance: number;
  readonly method: string;
  /** About -log ψ at the largest surplus. A long fall is cheaper with a high degree on wide panels. */
  readonly eFolds: number;
  /** The relative error per e-fold that every discretisation may share. */
  rounding(curve: Curve): number;
}

const TIGHTENING = 10;
const TIGHTEST = 1e-13;
const HIGHEST_ORDER = 20;
const MOST_E_FOLDS = 1 - Math.log(SMALLEST_PROBABILITY);

/**
 * Solves with ever higher degrees and tighter panels until two curves agree. The finer is returned, within twice their
 * difference, which is mostly the error of the coarser.
 */
export function refine(
  solve: CurveSolver,
  surplus: readonly number[],
  { tolerance, method, eFolds, rounding }: Refinement,
  work: WorkBudget,
): Estimate[] | undefined {
  let panelTolerance = Math.min(Math.max(4 * tolerance, TIGHTEST * TIGHTENING), 1e-3);
  const forLength = Math.log2(Math.min(Math.max(eFolds || 0, 8), 700) / 8);
  const orderFor = (accuracy: number): number => Math.min(16, Math.round(3 - 0.9 * Math.log10(accuracy) + forLength));
  let coarse = solve(basisOf(orderFor(panelTolerance)), panelTolerance, work.share(0.2));
  // Where even the first attempt is too much work, a looser answer is better than none.
  while (!coarse && panelTolerance < 1e-3) {
    panelTolerance = Math.min(1000 * panelTolerance, 1e-3);
    coarse = solve(basisOf(orderFor(panelTolerance)), panelTolerance, work.share(0.25));
  }
  let best: Estimate[] | undefined;
  for (let order = orderFor(panelTolerance) + 1; coarse && order <= HIGHEST_ORDER; order++) {
    panelTolerance = Math.max(panelTolerance / TIGHTENING, TIGHTEST);
    const fine = solve(basisOf(order), panelTolerance, work);
    if (!fine) break;
    const spread = runningSpread(coarse, fine);
    const perEFold = rounding(fine);
    const isRoundingSlight = perEFold * MOST_E_FOLDS < 0.02 * panelTolerance;
    let improvable = false;
    best = surplus.map((u) => {
      const value = fine.at(u);
      const floor = perEFold * (isRoundingSlight ? MOST_E_FOLDS : 1 - Math.log(Math.max(value, SMALLEST_PROBABILITY)));
      const difference = Math.max(Math.abs(value - (coarse as Curve).at(u)), value * spread(u));
      // Curves may agree by luck, so no more is claimed than the panels were made for.
      const error = 2 * difference + fine.errorAt(u) + (floor + panelTolerance / 4) * value;
      // Below what can be stated, the value only tells where the march stopped.
      const estimate = estimateWithin(value + error < SMALLEST_PROBABILITY ? 0 : value, error, 'estimate', method);
      improvable ||= relativeHalfWidth(estimate) > Math.max(tolerance, 2 * floor);
      return estimate;
    });
    if (!improvable) break;
    coarse = fine;
  }
  return best;
}

/**
 * The largest relative difference of two curves at the edges up to just past a point. Errors are carried to the right,
 * and at the point itself two curves may cross by chance.
 */
function runningSpread(coarse: Curve, fine: Curve): (surplus: number) => number {
  const end = coarse.edges[coarse.edges.length - 1];
  let largest = 0;
  const spreads = fine.edges.map((edge) => {
    const value = fine.at(edge);
    const unexplained = edge <= end ? Math.abs(value - coarse.at(edge)) - coarse.errorAt(edge) - fine.errorAt(edge) : 0;
    if (unexplained > 0 && value > SMALLEST_PROBABILITY) largest = Math.max(largest, unexplained / value);
    return largest;
  });
  return (surplus) => spreads[Math.min(countAtMost(fine.edges, surplus), spreads.length - 1)];
}
