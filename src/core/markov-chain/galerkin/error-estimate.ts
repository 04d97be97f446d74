import { type Estimate, estimateBetween, estimateWithin } from '../../estimate.js';
import type { MarkovChainModel, Point } from '../model.js';
import { bothTiny, hasPoles, type Mesh } from './mesh.js';
import type { Finding } from './pass.js';

/** Relative error of a distribution's own functions. */
const EVALUATION_ERROR = 2e-13;

/**
 * Multiples of a finding's signs of error that make its interval. The rougher the solution, the less two more modes
 * gain, and the likelier two solutions agree by chance.
 */
const CAUTION = {
  smooth: { near: 3, far: 0.03, roughness: 1, spare: 2 },
  kinks: { near: 6, far: 0.5, roughness: 2, spare: 3 },
  jumps: { near: 6, far: 3, roughness: 4, spare: 6 },
};

function smoothness({ claims }: MarkovChainModel): keyof typeof CAUTION {
  if (claims.atoms.values.at(-1)) return 'jumps';
  return claims.min > 0 || claims.max < Infinity || claims.kinks.length > 0 ? 'kinks' : 'smooth';
}

export function estimateOf(
  finding: Finding,
  point: Point,
  model: MarkovChainModel,
  mesh: Mesh,
  tolerance: number,
): Estimate {
  const { value, differences, roughness, residue, exact, cutShort } = finding;
  const rounding = residue + EVALUATION_ERROR * Math.abs(value);
  if (exact) return estimateWithin(value, rounding, 'exact', 'enumeration');
  const caution = CAUTION[smoothness(model)];
  let error = caution.near * differences[0] + caution.far * differences[1] + caution.roughness * roughness;
  const first = mesh.edges[1];
  // Two poles at zero decide ruin at scales inside the first panel, where more modes gain next to nothing.
  if (point.surplus < first && hasPoles(model, first)) error += bothTiny(model, first);
  error += rounding;
  // Signs that fall far below the tolerance may have done so by luck.
  error = Math.max(error, Math.min(caution.spare * error, 0.95 * tolerance * value));
  return estimateBetween(value, value - error, cutShort ? 1 : value + error, 'estimate', 'galerkin');
}
