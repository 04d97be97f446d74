import { zeros } from '../../math/small-arrays.js';
import type { Operator } from '../operator.js';

/**
 * Adds `speed` × (f beyond the edge - f before it) at one end of element k: what a surplus that leaves the element there at
 * this speed finds. Below 0 it finds ruin, which is 1, and past the mesh 0.
 */
export function addEdgeFlux(operator: Operator, k: number, end: 'from' | 'to', speed: number): void {
  const { mesh, modes, atStart, atEnd } = operator.space;
  const [next, inside, outside] = end === 'to' ? [k + 1, atEnd, atStart] : [k - 1, atStart, atEnd];
  const rate = speed / (mesh[k].to - mesh[k].from);
  const lift = zeros(modes);
  for (let a = 0; a < modes; a++) lift[a] = (2 * a + 1) * inside[a] * rate;
  if (next < 0) for (let a = 0; a < modes; a++) operator.source[a] += lift[a];
  else if (next < mesh.length) operator.addFlux(k, next, lift, outside);
  for (let a = 0; a < modes; a++) lift[a] = -lift[a];
  operator.addFlux(k, k, lift, inside);
}
