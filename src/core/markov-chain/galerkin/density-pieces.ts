import { type Distribution, isDiscrete } from '../../distributions/distribution.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import { MOMENTS, project } from './legendre.js';

/** A stretch on which the density, times the width, is a Legendre series. Its first coefficient is the mass. */
export interface DensityPiece {
  readonly from: number;
  readonly to: number;
  readonly series: Float64Array;
}

/** Twelve digits below the smallest probability that is stated. */
const NEGLIGIBLE_MASS = 1e-312;
/** A density that is noisy would be cut without end. */
const MAX_PIECES = 6000;

/** The part of a law without atoms, up to `reach`, cut until each piece is smooth and has the mass that it should. */
export function densityPieces(law: Distribution, reach: number): DensityPiece[] {
  if (isDiscrete(law)) return [];
  const massOf = continuousMass(law);
  const pieces: DensityPiece[] = [];
  const cut = (from: number, to: number): void => {
    const width = to - from;
    const { mass, noise } = massOf(from, to);
    const series = project((position) => width * law.density(from + width * position), MOMENTS);
    if (series[0] < NEGLIGIBLE_MASS && mass <= noise + NEGLIGIBLE_MASS) return;
    // Rounding of the nodes and of a density taken from its logarithm limits what can be asked.
    const blur = Number.EPSILON * (to / width + Math.abs(Math.log(series[0])));
    const roughness = Math.abs(series[MOMENTS - 1]) + Math.abs(series[MOMENTS - 2]);
    const smooth = roughness <= (1e-12 + 200 * blur) * series[0] + NEGLIGIBLE_MASS && series[0] < Infinity;
    const complete = Math.abs(series[0] - mass) <= (1e-10 + 10 * blur) * mass + noise;
    const tooFine = width <= 1e-13 * to || (from === 0 && (mass < 1e-18 || to < 1e-290));
    const underflows = Math.max(mass, series[0]) / width < 1e-305 && to <= 3 * from;
    if ((smooth && complete) || tooFine || underflows || pieces.length >= MAX_PIECES) {
      const usable = series[0] > 0 && series[0] < Infinity;
      if (!usable || tooFine) series.fill(0)[0] = 1;
      // Beside a pole the distribution function knows the mass better than the density does.
      const factor = !usable || !smooth || tooFine || blur * mass > 100 * noise ? mass / series[0] : 1;
      if (factor > 0) pieces.push({ from, to, series: series.map((value) => value * factor) });
      return;
    }
    const middle = from === 0 ? to / 3 : to > 3 * from ? Math.sqrt(from) * Math.sqrt(to) : from + width / 2;
    cut(from, middle);
    cut(middle, to);
  };
  const end = Math.min(law.max, reach);
  const breakpoints = [law.min, ...law.kinks, law.quantile(0.5), law.tailQuantile(1e-3), end];
  const edges = sortedDistinct(breakpoints.filter((x) => x >= law.min && x <= end));
  for (let i = 1; i < edges.length; i++) cut(edges[i - 1], edges[i]);
  return pieces;
}

/** The probability of (from, to] without its atoms, and the rounding error of that. */
function continuousMass(law: Distribution): (from: number, to: number) => { mass: number; noise: number } {
  const { values, probabilities } = law.atoms;
  const atomsFrom = new Float64Array(values.length + 1);
  for (let i = values.length - 1; i >= 0; i--) atomsFrom[i] = atomsFrom[i + 1] + probabilities[i];
  return (from, to) => {
    const [first, last] = [countAtMost(values, from), countAtMost(values, to)];
    const above = law.tail(from);
    const size = above < 0.5 ? above : law.cdf(to);
    const whole = size - (above < 0.5 ? law.tail(to) : law.cdf(from));
    return {
      mass: Math.max(0, whole - (atomsFrom[first] - atomsFrom[last])),
      noise: 8 * Number.EPSILON * (size + atomsFrom[first] * (last - first)),
    };
  };
}
