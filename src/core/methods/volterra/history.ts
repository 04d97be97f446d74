import { addPoint, type Panel, type Span, toCoefficients } from '../../fem/legendre.js';
import { legendreSeries } from '../../math/legendre.js';
import { zeros } from '../../math/small-arrays.js';
import type { Convolution } from './convolution.js';

/** Panels that end within this share of the way to the target may be merged. */
const DISTANT = 1 / 16;

/**
 * What the solved panels send to the next one. Those near 0 are also kept merged into one, which serves as well wherever
 * the kernel is smooth. A heavy tail then costs the same for each decade of surplus, not more and more.
 */
export class History {
  #merged?: Panel;
  #mergedCount = 0;

  /** @param negligible The share of the sum so far below which a panel is passed over. */
  constructor(
    private readonly panels: readonly Panel[],
    private readonly convolution: Convolution,
    private readonly negligible: number,
  ) {}

  /** Adds the moments on the target. `total` is at least the mass of all the panels. */
  addTo(target: Span, total: number, moments: Float64Array): void {
    const { kernel } = this.convolution;
    const merged = this.#mergedFor(target);
    for (let i = this.panels.length - 1; i >= (merged ? this.#mergedCount : 0); i--) {
      const source = this.panels[i];
      const atMost = kernel.massAtMost(target.left - source.right, target.right - target.left);
      if (total * atMost <= this.negligible * moments[0]) return;
      if (Math.abs(source.coefficients[0]) * atMost <= 0.1 * this.negligible * moments[0]) continue;
      this.convolution.addFromPanel(source, target, moments);
    }
    if (merged) this.convolution.addFromPanel(merged, target, moments);
  }

  /** Call after the panels' coefficients have changed. */
  forget(): void {
    this.#merged = undefined;
    this.#mergedCount = 0;
  }

  #mergedFor({ left, right }: Span): Panel | undefined {
    while (this.panels[this.#mergedCount]?.right <= DISTANT * left) {
      const next = this.panels[this.#mergedCount++];
      this.#merged = this.#merged ? this.#join(this.#merged, next) : next;
    }
    const width = this.#merged?.right;
    return width && this.convolution.kernel.isSmoothOn(left - width, right, 4 * width) ? this.#merged : undefined;
  }

  /** The polynomial with the same moments as two neighbours from 0 have together. */
  #join(first: Panel, second: Panel): Panel {
    const { nodes, weights } = this.convolution.kernel.basis.inner;
    const moments = zeros(nodes.length);
    for (const { left, right, coefficients } of [first, second]) {
      for (let i = 0; i < nodes.length; i++) {
        const place = (left + (right - left) * nodes[i]) / second.right;
        addPoint(moments, place, weights[i] * legendreSeries(coefficients, nodes[i]));
      }
    }
    return { left: 0, right: second.right, coefficients: toCoefficients(moments) };
  }
}
