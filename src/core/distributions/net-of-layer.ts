import type { Distribution } from './distribution.js';
import { PiecewiseLinear } from './piecewise-linear.js';
import { transformed } from './transformed.js';

/** The law of X - min(max(X - retention, 0), limit): what an excess-of-loss layer leaves. */
export function netOfLayer(distribution: Distribution, retention: number, limit: number = Infinity): Distribution {
  return transformed(distribution, PiecewiseLinear.netOf([{ retention, limit, share: 1 }]));
}
