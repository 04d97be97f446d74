import type { Element } from '../mesh.js';
import type { Term } from '../operator.js';

/**
 * `rate` × w(u), for a function w given by its Legendre coefficients on an element. For ruin by a claim, w is the claims'
 * tail; in Gerber and Shiu (1998) it is the expected penalty of a claim that finds the surplus at u.
 */
export function source(coefficientsOn: (element: Element) => Float64Array, rate: number = 1): Term {
  return ({ space: { mesh, modes }, source: sum }) => {
    mesh.forEach((element, k) => {
      const coefficients = coefficientsOn(element);
      for (let a = 0; a < modes; a++) sum[k * modes + a] += rate * coefficients[a];
    });
  };
}
