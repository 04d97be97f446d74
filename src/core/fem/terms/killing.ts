import type { Term } from '../operator.js';

/** -q(u) f(u), for a rate q that is linear with this slope on each element. `rateAt` gets an element's start. */
export function killing(rateAt: (surplus: number) => number, slope: number = 0): Term {
  return (operator) => {
    const { mesh, modes } = operator.space;
    mesh.forEach(({ from, to }, k) => {
      const rise = slope * (to - from);
      const mean = rateAt(from) + rise / 2;
      const { values, start, stride } = operator.block(k, k);
      for (let a = 0, diagonal = start; a < modes; a++, diagonal += stride + 1) {
        values[diagonal] -= mean;
        // A product with u reaches the neighbouring modes.
        if (a > 0) values[diagonal - 1] -= (rise * a) / (4 * a - 2);
        if (a < modes - 1) values[diagonal + 1] -= (rise * (a + 1)) / (4 * a + 6);
      }
    });
  };
}
