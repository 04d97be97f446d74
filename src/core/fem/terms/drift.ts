import type { Flow } from '../../model/flow.js';
import type { Term } from '../operator.js';
import { addEdgeFlux } from './edge-flux.js';

/**
 * (c(u) + δu) f′(u), by the upwind discontinuous Galerkin method (Reed and Hill 1973). The mesh needs an edge at each premium
 * step, and where the speed changes sign.
 *
 * @param timeUnit The term is per this much time.
 * @param only Leaves out the elements on which the surplus moves the other way.
 */
export function drift(flow: Flow, timeUnit: number = 1, only?: 'up' | 'down'): Term {
  const slope = flow.interestForce * timeUnit;
  return (operator) => {
    const { mesh, modes } = operator.space;
    mesh.forEach(({ from, to }, k) => {
      const width = to - from;
      const speed = flow.speed(from) * timeUnit + (slope * width) / 2;
      const rises = speed > 0;
      if (speed === 0 || only === (rises ? 'down' : 'up')) return;
      const { values, start, stride } = operator.block(k, k);
      for (let a = 0; a < modes; a++) {
        values[start + a * stride + a] += a * slope;
        for (let b = a + 1; b < modes; b++) {
          values[start + a * stride + b] += (2 * a + 1) * ((b - a) & 1 ? (2 * speed) / width : slope);
        }
      }
      addEdgeFlux(operator, k, rises ? 'to' : 'from', Math.abs(speed) + (slope * width) / 2);
    });
  };
}
