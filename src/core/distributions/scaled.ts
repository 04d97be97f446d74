import { Affine } from './affine.js';
import { Discrete } from './discrete.js';
import type { Distribution } from './distribution.js';
import { mapLaw } from './structure.js';

/** The law of factor · X, for a factor of 0 or more: what a quota share leaves. */
export function scaled(distribution: Distribution, factor: number): Distribution {
  if (factor === 1) return distribution;
  if (factor === 0) return new Discrete([0]);
  return mapLaw(
    distribution,
    (x) => factor * x,
    (law) => new Affine(law, factor, factor * law.min),
  );
}
