import { type Distribution, isDiscrete } from '../distributions/distribution.js';
import { commonSpan } from '../math/lattice.js';
import { type MarkovChainModel, typicalStep } from './model.js';

/** An atom below this probability is one of hundreds. */
export const LIGHT_ATOM = 0.004;
/** From this many light atoms on, two periods make a quarter of a million sums, each far below any tolerance. */
const MIN_SAMPLE_SIZE = 500;
/** Interest of less than this share of the span in a period takes scores of periods to blur the steps of ψ. */
const BLURRING_INTEREST = 0.02;

function atomMass({ atoms: { values, probabilities } }: Distribution, above: number): number {
  return probabilities.reduce((sum, probability, atom) => sum + (values[atom] > above ? probability : 0), 0);
}

/**
 * A bound on the sum of the jumps of ψ. A jump needs a run of periods with atoms for both the premium and the claims,
 * which ends with claims above 0.
 */
export function totalJump({ claims, premium }: MarkovChainModel): number {
  const last = atomMass(claims, 0) * atomMass(premium, -1);
  return last && Math.min(1, last / Math.max(0, 1 - atomMass(claims, -1) * atomMass(premium, -1)));
}

/** The largest amount of which every claim and premium is a whole multiple, if there is one of a useful size. */
export function latticeSpan({ claims, premium }: MarkovChainModel): number | undefined {
  if (!isDiscrete(claims) || !isDiscrete(premium)) return undefined;
  return commonSpan([...claims.atoms.values, ...premium.atoms.values]);
}

/** Whether the law is a long list of observations. Some may be repeated often, as fixed tariffs are. */
function isSample(law: Distribution): boolean {
  const light = law.atoms.probabilities.filter((probability) => probability < LIGHT_ATOM);
  return light.length >= MIN_SAMPLE_SIZE && 3 * light.reduce((sum, each) => sum + each, 0) >= atomMass(law, 0);
}

/**
 * Whether the jumps of ψ are dense and tiny once a few periods are followed exactly, so that a sample acts as the law
 * that it came from. Not so if its sums fall on a coarse lattice and a rate near 0 leaves them there.
 */
export function hasDenseJumps(model: MarkovChainModel, tolerance: number): boolean {
  if (!isSample(model.claims) && !isSample(model.premium)) return false;
  const [span, step] = [latticeSpan(model) ?? 0, typicalStep(model)];
  const { rates } = model.chain;
  if (span <= 0.1 * tolerance * step || rates.every((rate) => rate === 0)) return true;
  return rates.every((rate) => Math.abs(rate) * step >= BLURRING_INTEREST * span);
}
