import type { WorkBudget } from '../../context.js';
import { SMALLEST_PROBABILITY } from '../../estimate.js';
import { integralToEnd } from '../../fem/legendre.js';
import { legendreSeries } from '../../math/legendre.js';
import { countAtMost } from '../../math/numbers.js';
import type { LossEquation } from './equation.js';
import { March, UNDERFLOW } from './march.js';
import { type Bounds, remainingMass } from './remainder.js';

/** A ruin curve from one discretisation. */
export interface Curve {
  /** The edges of its panels, from 0. */
  readonly edges: readonly number[];
  at(surplus: number): number;
  /** The error that the discretisation can see by itself. What it cannot see, only another one shows. */
  errorAt(surplus: number): number;
}

const FURTHEST = 1e290;

/** The curve, accurate at the rising points `wanted`, or undefined if the work runs out first. */
export function solveCurve(
  equation: LossEquation,
  wanted: readonly number[],
  tolerance: number,
  work: WorkBudget,
): Curve | undefined {
  const march = new March(equation, wanted, tolerance, work);
  const largest = wanted[wanted.length - 1];
  const constantFrom = equation.slope === 0 ? equation.steps[equation.steps.length - 1].from : Infinity;
  const lastNeeded = Math.min(Math.max(largest, constantFrom), FURTHEST);
  let massPastLargest = 0;
  let [unchecked, patience] = [0, 1];
  for (;;) {
    if (march.end >= lastNeeded) return curveOf(march, remainingMass(march));
    if (!march.advance(lastNeeded)) return undefined;
    const { left, coefficients } = march.panels[march.panels.length - 1];
    const share = coefficients[0] / march.total;
    // Rescaling changes no share by much once the mass past `largest` matters, and a wrong one only delays the end.
    if (left >= largest) massPastLargest += share;
    const vanished = share < 1e-3 * SMALLEST_PROBABILITY;
    // The bounds on the rest differ by no less than about its square, and cost more than a panel.
    if (!vanished && (left < largest || share * share > tolerance * massPastLargest || ++unchecked < patience))
      continue;
    [unchecked, patience] = [0, patience + 1];
    const rest = remainingMass(march);
    const known = march.panels.reduce((sum, panel) => sum + (panel.left >= largest ? panel.coefficients[0] : 0), 0);
    const allowed = Math.max(0.1 * tolerance * (known + rest.lower), 0.1 * SMALLEST_PROBABILITY * march.total);
    // What has underflowed cannot be followed further, though a later step might make it grow again.
    if (rest.upper - rest.lower <= allowed || share <= 100 * UNDERFLOW) return curveOf(march, rest);
  }
}

function curveOf(march: March, rest: Bounds): Curve {
  const { panels, atom, total, end } = march;
  const { kernel } = march.equation;
  const edges = [0, ...panels.map(({ right }) => right)];
  const restError = (rest.upper - rest.lower) / 2;
  const above = new Float64Array(edges.length);
  above[panels.length] = restError < Infinity ? rest.lower + restError : rest.lower;
  for (let i = panels.length - 1; i >= 0; i--) above[i] = above[i + 1] + panels[i].coefficients[0];
  const whole = total + above[panels.length];
  const integrals = panels.map(({ smooth }) => integralToEnd(smooth));
  const ownErrors = panels.map(({ smooth }) => march.ownError(smooth));
  return {
    edges,
    at(surplus: number): number {
      const index = countAtMost(edges, surplus) - 1;
      if (index === panels.length) return above[index] / whole / (surplus > end ? 2 : 1);
      const { left, right, income } = panels[index];
      const exactPart = kernel.rough ? (atom * kernel.mass(surplus, right)) / income : 0;
      return (
        (above[index + 1] + legendreSeries(integrals[index], (surplus - left) / (right - left)) + exactPart) / whole
      );
    },
    errorAt(surplus: number): number {
      // Past the end, all that is known is that the curve falls.
      if (surplus > end) return (restError + above[panels.length] / 2) / whole;
      const index = countAtMost(edges, surplus) - 1;
      return (restError + (surplus > edges[index] ? ownErrors[index] : 0)) / whole;
    },
  };
}
