import type { Term } from '../operator.js';
import type { Space } from '../space.js';
import { addEdgeFlux } from './edge-flux.js';

/** The flows across the edge between two elements, in money per unit of time. */
export interface Crossing {
  readonly up: number;
  readonly down: number;
  /** The jumps' variance per unit of time, over the narrower element's width. */
  readonly diffusion: number;
}

/** Of the common flow: what its own rounding may act like. */
const MIN_DIFFUSION = 1e-16;

/**
 * Between elements far wider than a claim, premium and claims are two opposite flows. Taken upwind one by one, they would
 * pass an error on to ever higher surpluses and swamp a small ψ there. This takes their common part off the jump at each
 * edge, but for the interior penalty of modes² × diffusion that keeps the scheme stable (Arnold 1982). The true ψ has no
 * jump for the term to act on.
 *
 * @param maxModes Those of the best solution, so that the solutions that check it have the same term.
 * @param crossingBelow The flows across the lower edge of element k.
 */
export function fluxCorrection(maxModes: number, crossingBelow: (space: Space, k: number) => Crossing): Term {
  return (operator) => {
    for (let k = 1; k < operator.space.mesh.length; k++) {
      const { up, down, diffusion } = crossingBelow(operator.space, k);
      const common = Math.min(up, down);
      const cancelled = common - maxModes ** 2 * Math.max(diffusion, MIN_DIFFUSION * common);
      if (!(cancelled > 0)) continue;
      addEdgeFlux(operator, k - 1, 'to', -cancelled);
      addEdgeFlux(operator, k, 'from', -cancelled);
    }
  };
}
