import { normalDensity, normalTail } from '../../math/normal.js';
import { ModelError } from '../../model-error.js';
import type { Diffusion } from '../model.js';

/** With the lag and the volatility as units: ruin is w(t) - w(t - 1) > start + drift t for some t up to `horizon`. */
export interface DelayedProblem {
  readonly start: number;
  readonly drift: number;
  readonly horizon: number;
}

export interface Stretch extends DelayedProblem {
  /** A bound on the chance of ruin at the times left out. */
  readonly omitted: number;
}

/** The most lags that one path covers, and that those of all rows do. */
const MAX_LAGS = { path: 20_000, all: 400_000 };
/** What may be left beyond the end of a path, as a share of the probability. */
const NEGLIGIBLE = 1e-6;

/** The request in units of the lag and the volatility. */
export function inLags(model: Diffusion, lag: number, surplus: number, horizon: number): DelayedProblem {
  const root = Math.sqrt(lag);
  const drift = (model.drift / model.volatility) * root;
  if (!(Math.abs(drift) < 1e100)) {
    throw new ModelError(
      '/rule/lag',
      'The drift over one lag dwarfs the volatility beyond the range of numbers. Shorten `lag`.',
    );
  }
  return { start: surplus / model.volatility / root, drift, horizon: Math.max(horizon / lag, 1e-200) };
}

/** The paper's bound, at the time when the barrier is lowest. */
export function lowerBound({ start, drift, horizon }: DelayedProblem): number {
  return normalTail(drift < 0 ? start + drift * horizon : start);
}

/** A time by which ruin has surely come, judged by the independent values at whole lags; else Infinity. */
export function surelyRuinedBy({ start, drift }: DelayedProblem): number {
  for (let lags = 1; lags < 1e6; lags *= 2) {
    if (lags * normalTail(start + Math.max(0, drift) * lags) > 25) return lags;
  }
  return Infinity;
}

/** The exact chance of passing a level within one lag (Slepian 1961). */
function chanceInOneLag(level: number): number {
  if (level > 40) return 0;
  const [tail, density] = [normalTail(level), normalDensity(level)];
  return level > 0 ? tail * (2 - tail) + density * (level * (1 - tail) + density) : 1;
}

/** A bound on the chance of passing the barrier between two times: a sum over blocks of lags, at their lowest level. */
export function chanceBetween({ start, drift }: DelayedProblem, from: number, to: number): number {
  if (!(to > from)) return 0;
  const lowest = start + (drift && drift * (drift < 0 ? to : from));
  const lags = Math.ceil(to - from);
  const block = Math.min(lags, Math.ceil(0.02 / Math.abs(drift)));
  let total = 0;
  for (let done = 0; done < lags && total < 1; done += block) {
    const term = Math.min(block, lags - done) * chanceInOneLag(lowest + Math.abs(drift) * done);
    if (term <= 1e-17 * total) break;
    total += term;
  }
  return Math.min(1, total);
}

/** The stretch of time that matters, as a problem of its own. */
export function relevantStretch(problem: DelayedProblem, rows: number = 1): Stretch {
  const { start, drift, horizon } = problem;
  const allowed = NEGLIGIBLE * lowerBound(problem);
  // The process is stationary, so a falling barrier is followed only from where it comes within reach.
  const stretchOf = (lags: number): Stretch => {
    const offset = drift < 0 ? Math.max(0, horizon - lags) : 0;
    const omitted = drift < 0 ? chanceBetween(problem, 0, offset) : chanceBetween(problem, lags, horizon);
    return { start: start + drift * offset, drift, horizon: Math.min(lags, horizon), omitted };
  };
  const most = Math.min(MAX_LAGS.path, Math.ceil(MAX_LAGS.all / rows));
  let lags = 1;
  while (lags < most && stretchOf(lags).omitted > allowed) lags = Math.min(most, Math.ceil(1.3 * lags));
  return stretchOf(lags);
}
