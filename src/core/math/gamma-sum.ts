import { integrate } from './quadrature.js';
import { findRoot } from './roots.js';

export interface GammaTerm {
  readonly shape: number;
  readonly scale: number;
}

/** Steeper than 45°, so that the integrand falls from the saddle point on, and not upright, so that exp(-tx) damps it. */
const [COS, SIN] = [0.5, Math.sqrt(0.75)];
/** The integrand is followed down by this many e-folds. */
const E_FOLDS = 40;
const TOLERANCE = 1e-10;

/**
 * P(X₁ + ... + Xₙ > x) for independent gamma variables, to about nine digits however small it is. It inverts the
 * moment generating function M, as (1 / π) Im ∫ M(t) exp(-tx) / t dt along a ray from the integrand's saddle point.
 */
export function gammaSumTail(terms: readonly GammaTerm[], x: number): number {
  if (!(x > 0)) return 1;
  // In units of the largest scale, M has its first pole at 1.
  const unit = Math.max(...terms.map(({ scale }) => scale));
  const level = x / unit;
  const scaled = terms.map(({ shape, scale }) => ({ shape, scale: scale / unit }));
  const slope = (t: number): number =>
    scaled.reduce((sum, { shape, scale }) => sum + (shape * scale) / (1 - scale * t), -level - 1 / t);
  if (level === Infinity) return 0;
  const saddle = Math.min(1 - Number.EPSILON, findRoot(slope, 0, 1));
  const logPeak = scaled.reduce((sum, { shape, scale }) => sum - shape * Math.log1p(-scale * saddle), -saddle * level);
  if (Math.exp(logPeak) === 0) return 0;
  const tilted = scaled.map(({ shape, scale }) => ({ shape, scale: scale / (1 - scale * saddle) }));
  const logIntegrand = (distance: number): [logSize: number, angle: number] => {
    const [re, im] = [COS * distance, SIN * distance];
    let logSize = -re * level - Math.log(Math.hypot(saddle + re, im));
    let angle = Math.PI / 3 - im * level - Math.atan2(im, saddle + re);
    for (const { shape, scale } of tilted) {
      logSize -= (shape / 2) * Math.log1p(scale * (scale * distance * distance - 2 * re));
      angle += shape * Math.atan2(scale * im, 1 - scale * re);
    }
    return [logSize, angle];
  };
  const width = tilted.reduce((sum, { shape, scale }) => sum + (shape + 1) * scale * scale, saddle ** -2) ** -0.5;
  const edges = [0, width];
  for (let end = width; logIntegrand(end)[0] + Math.log(end * (saddle / width)) > -E_FOLDS; edges.push(end)) end *= 4;
  const integrand = (distance: number): number => {
    const [logSize, angle] = logIntegrand(distance);
    return Math.exp(logSize) * Math.sin(angle);
  };
  return Math.min(1, (Math.exp(logPeak) * integrate(integrand, edges, TOLERANCE)) / Math.PI);
}
