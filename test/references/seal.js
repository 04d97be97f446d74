// Ruin by a horizon with Poisson claims S on the whole numbers and a constant premium c, by Seal's (1974) formula. A
// ruined path ends below 0, or rises through 0 for the last time at some t_k = (k - u)/c:
//   ψ(u, T) = P(S(T) > u + cT) + Σ P(S(t_k) = k) φ(T - t_k),   φ(t) = E (ct - S(t))⁺ / ct   (Takács).
import { around, extrapolated } from './bounds.js';
import { alignedStep, cellIntegrals, commonSpan } from './lattice.js';
import { poissonWeights, remembering } from './numerics.js';

/** Products in the convolutions of one request: about a tenth of a second. */
const WORK = 5e7;
/** The terms left out have a Poisson weight below 1e-30. */
const LEFT_OUT = 1e-29;
/** exp(-count) must not underflow. */
const MAX_CLAIM_COUNT = 600;

/** For n = 0, 1, ... claims: P(S = k), P(S ≤ k) and E(S; S ≤ k). `tails[k]` is P(X > k) for one claim. */
function convolutionPowers(tails, count) {
  const size = tails.length;
  let mass = Float64Array.from(tails, (_, k) => Number(k === 0));
  return Array.from({ length: count }, () => {
    const power = { mass, below: new Float64Array(size), moment: new Float64Array(size) };
    const next = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      power.below[k] = (k ? power.below[k - 1] : 0) + mass[k];
      power.moment[k] = (k ? power.moment[k - 1] : 0) + k * mass[k];
      const weight = (k ? tails[k - 1] : 1) - tails[k];
      if (weight > 0) for (let j = k; j < size; j++) next[j] += weight * mass[j - k];
    }
    mass = next;
    return power;
  });
}

function latticeRuin(tails, powers, claimRate, premium, surplus, horizon) {
  const end = surplus + premium * horizon;
  const top = Math.floor(end);
  let [ruin, beyond] = [0, 0];
  for (const [n, weight] of poissonWeights(claimRate * horizon).entries()) {
    ruin += weight * beyond;
    for (let k = 0; k <= top; k++) beyond += powers[n].mass[k] * tails[top - k];
  }
  for (let k = Math.floor(surplus) + 1; k <= top; k++) {
    const left = end - k;
    const [before, after] = [(claimRate * (k - surplus)) / premium, (claimRate * left) / premium];
    let [atZero, survives, early, late] = [0, 0, Math.exp(-before), Math.exp(-after)];
    for (let n = 0; n < powers.length; n++) {
      const { mass, below, moment } = powers[n];
      atZero += early * mass[k];
      survives += late * (below[top - k] - (left > 0 ? moment[top - k] / left : 0));
      early *= before / (n + 1);
      late *= after / (n + 1);
    }
    ruin += atZero * survives;
  }
  return ruin;
}

/** Exact for claims on a lattice. Others are spread over the two nearest points of finer and finer ones. */
export function seal({ claims, claimRate, isPoisson, premiumRate }, { surplus, horizon }, effort = 1) {
  const longest = Math.max(...horizon);
  if (!isPoisson || !(premiumRate > 0) || claimRate * longest > MAX_CLAIM_COUNT) return undefined;
  const count = poissonWeights(claimRate * longest).length;
  const range = Math.max(...surplus) + premiumRate * longest;
  const onLattice = (span, tailsOf) => {
    const tails = tailsOf(Math.floor(range / span) + 2);
    const powers = convolutionPowers(tails, count);
    return (row) => latticeRuin(tails, powers, claimRate, premiumRate / span, row.surplus / span, row.horizon);
  };

  const span = claims.atoms && commonSpan(claims.breakpoints);
  if (span && (range / span) * count * (claims.atoms.length + 30) < WORK * effort) {
    const ruin = onLattice(span, (length) => Float64Array.from({ length }, (_, k) => claims.tail((k + 0.5) * span)));
    return (row) => around(ruin(row), LEFT_OUT);
  }
  const wanted = (8 * range) / Math.sqrt((2 * WORK * effort) / count);
  const step = alignedStep(wanted, [...claims.breakpoints, ...surplus], claims.breakpoints);
  if (!(step < 1.5 * Math.min(claims.mean, range)) || claims.tail(step / 2) < 0.2) return undefined;
  const level = remembering((h) => onLattice(h, (length) => cellIntegrals(claims, h, length).map((area) => area / h)));
  return (row) => {
    const { lower, upper } = extrapolated([1, 2, 4, 8].map((parts) => level(step / parts)(row)));
    return { lower, upper: upper + LEFT_OUT };
  };
}
