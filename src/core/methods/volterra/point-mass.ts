import type { WorkBudget } from '../../context.js';
import type { Kernel } from '../../fem/convolution.js';
import { addPoint, clear, weightsFromMoments } from '../../fem/legendre.js';
import { gaussLegendre } from '../../math/quadrature.js';
import { zeros } from '../../math/small-arrays.js';
import type { VolterraKernel } from './kernel.js';

/** The kernel is taken in stretches that grow by this much, each of which loses that many roundings of its far end. */
const STRETCH_GROWTH = 16;
/** A share of the kernel's mass whose rounding no longer matters. */
const NEGLIGIBLE = 1e-8;

/**
 * A kernel less a point mass at 0. On a range far longer than the kernel, it acts almost as that point mass, and the
 * solution depends on the small difference. Kept apart, the difference keeps its digits however small the loading is.
 */
export class KernelLessPointMass implements Kernel {
  /** The mass that was left out of the last range from 0. */
  pointMass = 0;

  /** @param core The distance within which most of the kernel's mass lies. */
  constructor(
    private readonly kernel: VolterraKernel,
    private readonly core: number,
    private readonly work: WorkBudget,
  ) {}

  moments(start: number, length: number, out: Float64Array): void {
    const { kernel } = this;
    if (start === 0) this.pointMass = 0;
    if (start > 0 || 4 * this.core >= length) {
      kernel.moments(start, length, out);
      return;
    }
    const rule = gaussLegendre(out.length);
    const [moments, weights] = [zeros(out.length), zeros(out.length)];
    const addStretch = (from: number, to: number, add: typeof addPoint): void => {
      kernel.moments(from, to - from, moments);
      weightsFromMoments(moments, rule, weights);
      const share = (to - from) / length;
      for (let i = 0; i < out.length; i++) add(out, from / length + share * rule.nodes[i], share * weights[i]);
      this.work.spend(5 * out.length ** 2);
    };
    clear(out);
    let from = 0;
    for (let to = this.core; 4 * to < length; to *= STRETCH_GROWTH) {
      addStretch(from, to, addChange);
      from = to;
      // The sum of the weights would carry the rounding of the kernel's values into the loading.
      this.pointMass = kernel.mass(0, from);
      if (kernel.massAtMost(from, from) <= NEGLIGIBLE * this.pointMass) break;
    }
    addStretch(from, length, addPoint);
  }
}

/** Adds weight × (Lₙ(t) - Lₙ(0)) to each `moments[n]`, keeping its relative accuracy for a tiny t. */
function addChange(moments: Float64Array, t: number, weight: number): void {
  // Both are for the mirror image, which is 1 at 0: the change, and its step from one degree to the next.
  let change = 0;
  let step = 0;
  for (let n = 1; n < moments.length; n++) {
    step = ((n - 1) * step - (4 * n - 2) * t * (weight + change)) / n;
    change += step;
    moments[n] += n % 2 ? -change : change;
  }
}
