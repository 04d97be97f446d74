import { type Estimate, estimateBetween, estimateWithin } from '../../estimate.js';
import { type Reading, totalError } from '../../fem/error-budget.js';
import type { MarkovChainModel, Point } from '../model.js';
import { bothTiny, hasPoles, type Mesh } from './mesh.js';
import type { Comparison } from './mesh-solutions.js';

/** Relative error of a distribution's own functions. */
const EVALUATION_ERROR = 2e-13;

/**
 * Multiples of a comparison's signs of error that make its interval. The rougher the solution, the less two more modes
 * gain, and the likelier two solutions agree by chance.
 */
const SAFETY = {
  smooth: { near: 3, far: 0.03, roughness: 1, spare: 2 },
  kinks: { near: 6, far: 0.5, roughness: 2, spare: 3 },
  jumps: { near: 6, far: 3, roughness: 4, spare: 6 },
};

function smoothness({ claims }: MarkovChainModel): keyof typeof SAFETY {
  if (claims.atoms.values.at(-1)) return 'jumps';
  return claims.min > 0 || claims.max < Infinity || claims.kinks.length > 0 ? 'kinks' : 'smooth';
}

export function readingOf(
  comparison: Comparison,
  point: Point,
  model: MarkovChainModel,
  mesh: Mesh,
  tolerance: number,
): Reading {
  const { value, differences, roughness, residue } = comparison;
  const safety = SAFETY[smoothness(model)];
  let discretisation = safety.near * differences[0] + safety.far * differences[1] + safety.roughness * roughness;
  const first = mesh.edges[1];
  // Two poles at zero decide ruin at scales inside the first element, where more modes gain next to nothing.
  if (point.surplus < first && hasPoles(model, first)) discretisation += bothTiny(model, first);
  const rounding = residue + EVALUATION_ERROR * Math.abs(value);
  // The solutions that are compared also end the range differently, so truncation is in their difference.
  const errors = { discretisation, rounding, timeStepping: 0, truncation: 0, oscillation: 0 };
  return { value, errors, allowed: tolerance * Math.abs(value) };
}

export function estimateOf(
  { exact, cutShort }: Comparison,
  reading: Reading,
  model: MarkovChainModel,
  tolerance: number,
): Estimate {
  const { value, errors } = reading;
  if (exact) return estimateWithin(value, errors.rounding, 'exact', 'enumeration');
  const found = totalError(reading, tolerance);
  // Signs that fall far below the tolerance may have done so by luck.
  const error = Math.max(found, Math.min(SAFETY[smoothness(model)].spare * found, 0.95 * tolerance * value));
  return estimateBetween(value, value - error, cutShort ? 1 : value + error, 'estimate', 'galerkin');
}
