import { findRoot } from '../../math/roots.js';
import type { PanelCurve } from '../horizons/panel-curves.js';

/** A quantity and the limits within which it lies. `upper` is Infinity where none is known. */
export interface Bracket {
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
}

export function bracket(value: number, error: number): Bracket {
  return { value, lower: Math.max(0, value - error), upper: value + error };
}

export function quotient(above: Bracket, below: Bracket): Bracket {
  return { value: above.value / below.value, lower: above.lower / below.upper, upper: above.upper / below.lower };
}

export function relativeWidth({ value, lower, upper }: Bracket): number {
  const width = (upper - lower) / 2 / value;
  return width >= 0 ? width : Infinity;
}

/** The time at which the curve reaches `level` times `total`, its value at `horizon`, which may be Infinity. */
export function quantileOf(curve: PanelCurve, total: Bracket, horizon: number, level: number): Bracket {
  const { edges } = curve;
  const end = Math.min(horizon, edges[edges.length - 1]);
  // The curve rises, so any crossing by its upper limit is too early and any by its lower limit too late.
  const crossing = (side: number, target: number): number => {
    const excess = (time: number): number => {
      const [value, error] = curve.at(time);
      return (side === 0 ? value : value + side * error) - level * target;
    };
    if (!(excess(end) >= 0)) return side > 0 ? end : horizon;
    const panel = edges.findIndex((edge) => edge >= end || excess(edge) >= 0);
    return panel === 0 ? 0 : findRoot(excess, edges[panel - 1], Math.min(end, edges[panel]), 1e-13);
  };
  const value = crossing(0, total.value);
  return {
    value,
    lower: Math.min(value, crossing(1, total.lower)) * (1 - 1e-12),
    upper: Math.min(horizon, Math.max(value, crossing(-1, total.upper)) * (1 + 1e-12)),
  };
}

/**
 * E[τ; τ ≤ horizon] = t ψ(t) - ∫₀ᵗ ψ at t = horizon. Its error grows with t, so long after the last ruins it is known
 * better from an earlier t below and from `forEver`, E[τ; τ < ∞], above.
 */
export function partialMean(curve: PanelCurve, horizon: number, forEver: Bracket | undefined): Bracket {
  let [integral, integralError, lower] = [0, 0, 0];
  let last = bracket(0, 0);
  for (let panel = 0; curve.edges[panel] < horizon; panel++) {
    const time = Math.min(horizon, curve.edges[panel + 1]);
    const [part, partError] = curve.integralOver(panel, time);
    const [value, error] = curve.at(time);
    integral += part;
    integralError += partError;
    last = bracket(time * value - integral, time * error + integralError);
    if (last.lower > lower) lower = last.lower;
  }
  const upper = Math.max(lower, Math.min(last.upper, forEver?.upper ?? Infinity));
  return { value: last.value >= lower && last.value <= upper ? last.value : (lower + upper) / 2, lower, upper };
}
