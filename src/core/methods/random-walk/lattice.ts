import type { Distribution } from '../../distributions/distribution.js';
import { AtomTail } from '../../fem/atom-tail.js';
import { gaussLegendre } from '../../math/quadrature.js';

/** The largest step of which every value of both laws is a multiple, if they have only atoms and there is one. */
export function commonStep(laws: readonly Distribution[]): number | undefined {
  return laws.every(hasOnlyAtoms) ? stepOf(laws.flatMap(({ atoms }) => [...atoms.values])) : undefined;
}

export function stepOf(values: readonly number[]): number | undefined {
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  if (largest === 0) return undefined;
  let parts = 1;
  for (const value of values) {
    const denominator = denominatorOf((value / largest) * parts, 4e-15 * parts, 1e7 / parts);
    if (denominator === undefined) return undefined;
    parts *= denominator;
  }
  return largest / parts;
}

export function hasOnlyAtoms({ atoms, max }: Distribution): boolean {
  const total = atoms.probabilities.reduce((sum, probability) => sum + probability, 0);
  return max === atoms.values[atoms.values.length - 1] && total > 1 - 1e-11;
}

/** The least whole number that makes x whole, but for an error in x of `slack`; by continued fractions. */
function denominatorOf(x: number, slack: number, most: number): number | undefined {
  let [before, current, rest] = [0, 1, x % 1];
  while (current <= most) {
    if (Math.abs(x * current - Math.round(x * current)) <= slack * current) return current;
    [before, current] = [current, Math.floor(1 / rest) * current + before];
    rest = (1 / rest) % 1;
  }
  return undefined;
}

/**
 * The law on multiples of `step`, wrapped around `size` points and weighted by exp(tilt x - shift), as interleaved
 * complex numbers. Mass between two points is shared so that E exp(kept x) stays, and with it the rate at which ruin
 * decays. Undefined if the law is far longer than the lattice.
 */
export function tiltedLattice(
  law: Distribution,
  { step, size }: { step: number; size: number },
  { kept, tilt, shift }: { kept: number; tilt: number; shift: number },
): Float64Array | undefined {
  const lattice = new Float64Array(2 * size);
  const add = (index: number, mass: number): void => {
    if (mass > 0) lattice[2 * (index % size)] += Math.exp(Math.log(mass) + tilt * index * step - shift);
  };
  const { values, probabilities } = law.atoms;
  for (let i = 0; i < values.length; i++) {
    const position = values[i] / step;
    const index = Math.floor(position * (1 + 1e-14));
    const offset = position - index < 1e-14 * position ? 0 : position - index;
    const upper = Math.expm1(kept * offset * step) / Math.expm1(kept * step);
    add(index, probabilities[i] * (1 - upper));
    add(index + 1, probabilities[i] * upper);
  }
  if (hasOnlyAtoms(law)) return lattice;

  const { nodes, weights } = gaussLegendre(2);
  const atoms = new AtomTail(law.atoms, gaussLegendre(2));
  // Both fall by the mass between two points, and each keeps its digits on its own side of the median.
  const fromAbove = (x: number): number => law.tail(x) - atoms.at(x);
  const allAtoms = atoms.at(-1);
  const fromBelow = (x: number): number => allAtoms - atoms.at(x) - law.cdf(x);
  const middle = Math.floor(law.quantile(0.5) / step);
  const nodeWeights = weights.map(
    (w, i) => (w * kept * step * Math.exp(kept * step * nodes[i])) / Math.expm1(kept * step),
  );
  const first = Math.floor(law.min / step);
  // By Markov's inequality, the weighted law has next to nothing past this.
  const end = Math.min(law.max, kept > 0 ? (law.logMgf(kept) - shift + 36) / (kept - tilt) : (shift - 36) / tilt);
  let above = 0;
  for (let index = first; index < first + 4 * size; index++) {
    const rest = index < middle ? fromBelow : fromAbove;
    if (index === first || index === middle) above = rest(index * step);
    const next = rest((index + 1) * step);
    let upper = 0;
    for (let i = 0; i < nodes.length; i++) upper += nodeWeights[i] * (rest((index + nodes[i]) * step) - next);
    add(index, above - next - upper);
    add(index + 1, upper);
    above = next;
    if (index * step >= end || (next === 0 && law.tail(index * step) === 0)) return lattice;
  }
  return undefined;
}
