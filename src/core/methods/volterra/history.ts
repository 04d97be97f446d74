import { addPoint, toCoefficients } from '../../fem/legendre.js';
import type { Element } from '../../fem/mesh.js';
import { legendreSeries } from '../../math/legendre.js';
import { gaussLegendre } from '../../math/quadrature.js';
import { zeros } from '../../math/small-arrays.js';
import type { Convolver } from './convolver.js';
import type { Density } from './density.js';

/** Elements that end within this share of the way to the target may be merged: a power tail then loses 60 times in each mode. */
const DISTANT = 1 / 16;

/**
 * What the solved elements send to the next one. Those near 0 are also kept merged into one, which serves as well wherever
 * the kernel is smooth. A heavy tail then costs the same for each decade of surplus, not more and more.
 */
export class History {
  #merged?: Density;
  #mergedCount = 0;

  /** @param negligible The share of the sum so far below which an element is passed over. */
  constructor(
    private readonly elements: readonly Density[],
    private readonly convolver: Convolver,
    private readonly negligible: number,
  ) {}

  /** Adds the moments on the target. `total` is at least the mass of all the elements. */
  addTo(target: Element, total: number, moments: Float64Array): void {
    const { kernel } = this.convolver;
    const merged = this.#mergedFor(target);
    for (let i = this.elements.length - 1; i >= (merged ? this.#mergedCount : 0); i--) {
      const source = this.elements[i];
      const atMost = kernel.massAtMost(target.from - source.to, target.to - target.from);
      if (total * atMost <= this.negligible * moments[0]) return;
      if (Math.abs(source.coefficients[0]) * atMost <= 0.1 * this.negligible * moments[0]) continue;
      this.convolver.addFromDensity(source, target, moments);
    }
    if (merged) this.convolver.addFromDensity(merged, target, moments);
  }

  /** Call after the elements' coefficients have changed. */
  forget(): void {
    this.#merged = undefined;
    this.#mergedCount = 0;
  }

  #mergedFor({ from, to }: Element): Density | undefined {
    while (this.elements[this.#mergedCount]?.to <= DISTANT * from) {
      const next = this.elements[this.#mergedCount++];
      this.#merged = this.#merged ? this.#join(this.#merged, next) : next;
    }
    const width = this.#merged?.to;
    return width && this.convolver.kernel.isSmoothOn(from - width, to, 2 * width) ? this.#merged : undefined;
  }

  /** The polynomial with the same moments as two neighbours from 0 have together. */
  #join(first: Density, second: Density): Density {
    const { nodes, weights } = gaussLegendre(this.convolver.modes);
    const moments = zeros(nodes.length);
    for (const { from, to, coefficients } of [first, second]) {
      for (let i = 0; i < nodes.length; i++) {
        const place = (from + (to - from) * nodes[i]) / second.to;
        addPoint(moments, place, weights[i] * legendreSeries(coefficients, nodes[i]));
      }
    }
    return { from: 0, to: second.to, coefficients: toCoefficients(moments) };
  }
}
