// Ultimate ruin for any waits, light-tailed claims and a constant premium. The maximal aggregate loss M has (Spitzer 1956)
//   E z^M = exp Σ_{k>0} c_k (z^k - 1),   where Σ_k c_k z^k = -log(1 - E z^(claim - income)).
// Each amount is split between its two neighbours on a lattice so that its mean is kept, which is of second order.
import { between, extrapolated } from './bounds.js';
import { upperQuantile } from './distributions.js';
import { alignedStep, cellIntegrals } from './lattice.js';
import { integrateFromZero, sum } from './numerics.js';

/** Points of the finest lattice. */
const POINTS = 2 ** 16;
/** The lattice is so long that what wraps around is this many powers of e below ψ. */
const E_FOLDS = 25;

/** The discrete Fourier transform in place, by Cooley and Tukey. `sign` 1 inverts it, but for the factor of the length. */
function fourier(real, imaginary, sign) {
  const size = real.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [real[i], real[j], imaginary[i], imaginary[j]] = [real[j], real[i], imaginary[j], imaginary[i]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const [cos, sin] = [Math.cos((Math.PI * k) / half), sign * Math.sin((Math.PI * k) / half)];
      for (let i = k, j = k + half; i < size; i += 2 * half, j += 2 * half) {
        const x = real[j] * cos - imaginary[j] * sin;
        const y = real[j] * sin + imaginary[j] * cos;
        real[j] = real[i] - x;
        imaginary[j] = imaginary[i] - y;
        real[i] += x;
        imaginary[i] += y;
      }
    }
  }
  return [real, imaginary];
}

/** P(M > k steps) for each k. A law is given by the mean of its tail over each cell, and is tilted by `tilt` a step. */
function tailsOfMaximum(claims, income, size, tilt) {
  const [[a, b], [c, d]] = [claims, income].map((tails, side) => {
    const masses = new Float64Array(size);
    for (let k = 0; k <= tails.length; k++)
      masses[(side ? -k : k) & (size - 1)] +=
        ((tails[k - 1] ?? 1) - (tails[k] ?? 0)) * Math.exp(tilt * (side ? -k : k));
    return fourier(masses, new Float64Array(size), -1);
  });
  const [x, y] = [a.map((_, k) => 1 - a[k] * c[k] + b[k] * d[k]), a.map((_, k) => a[k] * d[k] + b[k] * c[k])];
  const logs = [x.map((_, k) => -Math.log(x[k] ** 2 + y[k] ** 2) / 2), x.map((_, k) => Math.atan2(y[k], x[k]))];
  const series = fourier(...logs, 1)[0].map((term, k) => (k > 0 && k < size / 2 ? term / size : 0));
  const logSurvival = -sum(series, (term, k) => term * Math.exp(-tilt * k));
  const [p, q] = fourier(series, new Float64Array(size), -1);
  const [masses] = fourier(
    ...[Math.cos, Math.sin].map((part) => p.map((_, k) => Math.exp(p[k] + logSurvival) * part(q[k]))),
    1,
  );
  const tails = new Float64Array(size / 2);
  for (let k = size / 2 - 1; k > 0; k--) tails[k - 1] = tails[k] + (masses[k] / size) * Math.exp(-tilt * k);
  return tails;
}

const atomsOf = ({ tail, breakpoints }) => breakpoints.filter((x) => tail(x * (1 - 1e-12)) - tail(x) > 1e-9);

/** Just under the root of Lundberg's equation, if the claims' tail is negligible past `end` even at that tilt. */
function adjustmentCoefficient(claims, income, [end, incomeEnd]) {
  const mgf = ({ tail, breakpoints }, r, to) =>
    1 + r * integrateFromZero((x) => Math.exp(r * x) * tail(x), to, breakpoints);
  const most = (claims.tail(1.01 * end) > 0 ? 25 : 200) / end;
  const isPast = (r) => mgf(claims, r, end) * mgf(income, -r, incomeEnd) > 1;
  if (!isPast(most)) return undefined;
  let root = most;
  while (isPast(root / 2)) root /= 2;
  while (isPast(root)) root /= 1.05;
  return root;
}

export function spitzer({ claims, waits, claimRate, premiumRate }, { surplus }, effort = 1) {
  if (!(premiumRate > claimRate * claims.mean) || claims.tailIndex < Infinity) return undefined;
  const income = {
    tail: (x) => waits.tail(x / premiumRate),
    breakpoints: waits.breakpoints.map((time) => time * premiumRate),
  };
  const ends = [claims, income].map(({ tail }) => upperQuantile(tail, 1e-22));
  const decay = adjustmentCoefficient(claims, income, ends);
  // Under the tilt R / 2, rounding grows against ψ as exp(R u / 2).
  if (!decay || decay * Math.max(...surplus) > 16) return undefined;
  const length = 2 * (Math.max(...surplus) + (E_FOLDS + Math.log1p(1 / (decay * claims.mean))) / decay);
  const atoms = [atomsOf(claims), atomsOf(income)];
  const corners = [0, ...claims.breakpoints, ...income.breakpoints];
  const step = alignedStep((8 * length) / (POINTS * effort), [...corners, ...surplus], corners, [0, ...atoms.flat()]);
  const isOnGrid = (x) => Math.abs(x / step - Math.round(x / step)) < 1e-6;
  // Where both laws have atoms ψ jumps, and splitting an atom would smear that.
  const jumps = atoms.every((list) => list.length > 0);
  if ((jumps && ![...atoms.flat(), ...surplus].every(isOnGrid)) || step > claims.mean / 2) return undefined;

  const size = 2 ** Math.ceil(Math.log2(length / step));
  const areas = [claims, income].map((law, side) =>
    cellIntegrals(law, step / 8, 8 * Math.ceil(Math.min(ends[side], 2 * length) / step + 1)),
  );
  const levels = [1, 2, 4, 8].map((parts) => {
    const [h, joined] = [step / parts, 8 / parts];
    const means = areas.map((list) =>
      Float64Array.from(
        { length: list.length / joined },
        (_, k) => sum(list.subarray(k * joined, (k + 1) * joined)) / h,
      ),
    );
    const tails = tailsOfMaximum(...means, size * parts, (decay * h) / 2);
    // Each is the mean of ψ over a cell. Those to the right are used, since ψ is continuous from there.
    return (u) => {
      const k = Math.floor(u / h + 1e-6);
      const t = u / h - k - 0.5;
      return (
        tails[k] + t * (tails[k + 1] - tails[k]) + ((t * (t - 1)) / 2) * (tails[k + 2] - 2 * tails[k + 1] + tails[k])
      );
    };
  });
  const isAligned = corners.every(isOnGrid);
  return ({ surplus: u }) => {
    const { lower, upper } = extrapolated(
      levels.map((at) => at(u)),
      isAligned && isOnGrid(u) ? 0 : 1,
    );
    const error = 1e-10 * Math.exp((-decay * u) / 2);
    return between(lower - error, upper + error);
  };
}
