import type { Distribution } from '../../distributions/distribution.js';
import { hasOnlyAtoms, stepOf } from './lattice.js';

/** P(worst loss > k steps) for k from 0. */
export interface LatticeTail {
  readonly step: number;
  readonly tail: Float64Array;
}

/** One way for a claim less the premium before it to turn out. */
export interface Step {
  readonly loss: number;
  readonly probability: number;
}

/** What rounding to a lattice may hide of ψ near one surplus. */
export interface Staircase {
  /** The lattice steps over which a jump is spread. */
  readonly blur: number;
  /** How far apart evenly spaced jumps may be. Blurred, they look like a slope, and every lattice agrees on it. */
  readonly period: number;
}

const MOST_STEPS = 200_000;

/** All of them, if they can be listed. */
export function firstSteps(claims: Distribution, income: Distribution): Step[] | undefined {
  const count = claims.atoms.values.length * income.atoms.values.length;
  if (count > MOST_STEPS || !hasOnlyAtoms(claims) || !hasOnlyAtoms(income)) return undefined;
  return [...claims.atoms.values].flatMap((claim, i) =>
    Array.from(income.atoms.values, (premium, j) => ({
      loss: claim - premium,
      probability: claims.atoms.probabilities[i] * income.atoms.probabilities[j],
    })),
  );
}

export function onLattice({ step, tail }: LatticeTail, surplus: number): number {
  return tail[Math.floor((surplus / step) * (1 + 1e-14))] ?? 0;
}

/** A lattice point stands for half a step to either side. */
export function betweenPoints({ step, tail }: LatticeTail, surplus: number): number {
  const position = surplus / step - 0.5;
  const index = Math.min(Math.max(0, Math.floor(position)), tail.length - 2);
  const [near, far] = [tail[index], tail[index + 1]];
  return near > 0 && far > 0 ? near * (far / near) ** (position - index) : 0;
}

/**
 * ψ from a lattice that the amounts were rounded to, after a first step taken exactly. That step makes the largest
 * jumps of ψ exact, and averages the others: those that fall on the surplus add up, and the rest mostly cancel.
 */
export function readRounded(
  fine: LatticeTail,
  coarse: LatticeTail,
  surplus: number,
  { blur, period }: Staircase,
  steps: readonly Step[],
): { value: number; error: number } {
  let [value, change, jumps, squares, stairs] = [0, 0, 0, 0, 0];
  for (const { loss, probability } of steps) {
    const left = surplus - loss;
    // A surplus that is 0 but for rounding survives.
    if (left < -1e-8 * fine.step) {
      value += probability;
      continue;
    }
    const later = betweenPoints(fine, left);
    const [near, wide] = [massAround(fine, left, blur), massAround(fine, left, 4 * blur)];
    const jump = near.mass - (wide.mass * near.points) / wide.points;
    stairs += probability * Math.abs(near.mass) * Math.min(1, period / (near.points * fine.step));
    value += probability * later;
    change += probability * (later - betweenPoints(coarse, left));
    jumps += probability * jump;
    squares += (probability * jump) ** 2;
  }
  return { value, error: 2 * Math.abs(change) + 2.5 * Math.abs(jumps) + Math.sqrt(squares) + stairs };
}

function massAround({ step, tail }: LatticeTail, surplus: number, steps: number): { mass: number; points: number } {
  const to = Math.min(tail.length - 1, Math.ceil(surplus / step + steps));
  const from = Math.min(to - 1, Math.max(0, Math.floor(surplus / step - steps)));
  return { mass: tail[from] - tail[to], points: to - from };
}

/** For a walk that gains `drift` a claim on its way to ruin, and varies by `spread`. */
export function staircaseOf(claims: Distribution, drift: number, spread: number): (surplus: number) => Staircase {
  const { values, probabilities } = claims.atoms;
  const atomShare = probabilities.reduce((sum, probability) => sum + probability, 0);
  const effectiveAtoms = atomShare ** 2 / probabilities.reduce((sum, probability) => sum + probability ** 2, 0);
  const [range, largest] = [values[values.length - 1] - values[0] || values[0], values[values.length - 1]];
  const step = stepOf([...values]) ?? 0;
  return (surplus) => {
    const claimsToRuin = Math.min((surplus / spread) ** 2, surplus / drift) || 0;
    // A few atoms always lie near the multiples of some step (Dirichlet), and look so until many claims have added up.
    const nearStep = range / (20 + 20 * claimsToRuin) ** Math.max(0, effectiveAtoms / 2 - 1);
    return {
      blur: 3 + 1.5 * Math.sqrt(claimsToRuin),
      period: values.length === 0 ? 0 : Math.max(step, nearStep) * atomShare ** (surplus / largest || 0),
    };
  };
}
