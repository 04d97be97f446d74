import type { Distribution } from './distribution.js';
import { PiecewiseLinear } from './piecewise-linear.js';
import { transformed } from './transformed.js';

/** The law of factor · X, for a factor of 0 or more. */
export function scaled(distribution: Distribution, factor: number): Distribution {
  return transformed(distribution, PiecewiseLinear.affine(factor));
}
