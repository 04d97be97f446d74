// Ultimate ruin with Poisson claims on the whole numbers and a constant premium. With Y the claims while one unit of
// premium comes in, exactly (Dickson and Waters 1991):
//   ψ(0) = E Y,   ψ(n) = Σ_{j<n} P(Y > j) ψ(n - j) + Σ_{j≥n} P(Y > j).
import { around } from './bounds.js';
import { commonSpan, inSpans } from './lattice.js';
import { sum } from './numerics.js';

/** The recursion takes the square of this. */
const MAX_POINTS = 8000;
/** Y has less than one claim on average, so more than this many have a chance below 1e-32. */
const MAX_CLAIMS = 30;

/** Panjer's (1981) recursion for a compound Poisson sum. */
function compoundPoisson(count, sizes, length) {
  const mass = new Float64Array(length);
  mass[0] = Math.exp(-count * sum(sizes, ({ size, weight }) => (size > 0 ? weight : 0)));
  for (let k = 1; k < length; k++)
    for (const { size, weight } of sizes) if (size <= k) mass[k] += ((count * size * weight) / k) * mass[k - size];
  return mass;
}

/** The sum of the entries after each. */
function tailsOf(mass) {
  const tails = new Float64Array(mass.length);
  for (let k = mass.length - 2; k >= 0; k--) tails[k] = tails[k + 1] + mass[k + 1];
  return tails;
}

export function latticeUltimate({ claims, claimRate, isPoisson, premiumRate }, { surplus }) {
  if (!claims.atoms || !isPoisson || !(premiumRate > claimRate * claims.mean)) return undefined;
  const span = commonSpan(claims.breakpoints);
  const sizes = inSpans(claims.atoms, span);
  const top = Math.floor(Math.max(...surplus) / span) + 1;
  if (Math.max(top, (sizes.at(-1).size * sizes.length) / MAX_CLAIMS) > MAX_POINTS) return undefined;
  const claimsWhile = (units) =>
    compoundPoisson((claimRate * span * units) / premiumRate, sizes, top + MAX_CLAIMS * sizes.at(-1).size);

  const tails = tailsOf(claimsWhile(1));
  const stopLoss = tailsOf(tails);
  const ruin = new Float64Array(top + 1);
  for (let n = 1; n <= top; n++) {
    let total = stopLoss[n - 1];
    for (let j = 1; j < n; j++) total += tails[j] * ruin[n - j];
    ruin[n] = total / (1 - tails[0]);
  }
  // A row first waits for the premium that would take it to the next whole number.
  return (row) => {
    const whole = Math.floor(row.surplus / span);
    const first = claimsWhile(whole + 1 - row.surplus / span);
    return around(sum(first, (mass, j) => mass * (j > whole ? 1 : ruin[whole + 1 - j])));
  };
}
