// Ultimate ruin with Poisson claims and a premium c(x) that depends on the surplus, interest included (Harrison and
// Resnick 1976; Asmussen and Petersen 1988):
//   c(x) g(x) = λ (P(X > x) + ∫₀ˣ P(X > x - y) g(y) dy),   ψ(u) = ∫ᵤ^∞ g / (1 + ∫₀^∞ g).
// g is taken as constant in each cell, and the equation is integrated over the cell.
import { between, extrapolated } from './bounds.js';
import { upperQuantile } from './distributions.js';
import { alignedStep, cellIntegrals } from './lattice.js';
import { remembering, sum } from './numerics.js';

/** Cells of the finest grid. The solution takes their square. */
const CELLS = 4096;

/** The integral of g over each cell. */
function cellMasses({ claims, claimRate, steps, force }, step, count) {
  const areas = cellIntegrals(claims, step, count);
  const upperShares = cellIntegrals(claims, step, count, (position) => position);
  const kernel = areas.map((area, d) => area - upperShares[d] + (d ? upperShares[d - 1] : 0));
  const masses = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const middle = (i + 0.5) * step;
    const premium = steps.findLast(({ from }) => from <= middle).rate + force * middle;
    let total = areas[i];
    for (let j = 0; j < i; j++) total += kernel[i - j] * masses[j];
    masses[i] = total / (premium / claimRate - kernel[0]);
  }
  return masses;
}

/** The integral of g from `x` to the end of the grid. */
const massAbove = (masses, step, x) => sum(masses, (mass, i) => mass * Math.min(1, Math.max(0, i + 1 - x / step)));

/** Without interest, the equation integrated over all x gives ∫₀^∞ g from the part of g below the last step. */
function totalMass({ claims, claimRate, steps }, masses, step) {
  const last = steps.at(-1).rate;
  const excess = sum(masses, (mass, i) => mass * (steps.findLast(({ from }) => from <= (i + 0.5) * step).rate - last));
  return (claimRate * claims.mean - excess) / (last - claimRate * claims.mean);
}

/** With interest the grid reaches to where g has died out, which a rough solution shows, or as far as it can. */
function reachWithInterest(model, least, effort) {
  const farthest = (CELLS * Math.sqrt(effort) * upperQuantile(model.claims.tail, 0.4)) / 8;
  for (let range = least + upperQuantile(model.claims.tail, 1e-10); range < farthest; range *= 1.4) {
    const [step, masses] = [range / 512, cellMasses(model, range / 512, 512)];
    if (massAbove(masses, step, 0.9 * range) < 1e-8 * massAbove(masses, step, least)) return range;
  }
  return farthest > 8 * least ? farthest : Infinity;
}

/**
 * With interest, what lies beyond the grid is not proved small. It is continued as a geometric series over doublings of
 * x, whose ratio lies between the last one seen and its limit 2^-tailIndex. Both ends are widened by half.
 */
function massBeyond({ claims }, masses) {
  const [last, before] = [2, 4].map((n) =>
    sum(masses.subarray(Math.floor(masses.length / n), Math.floor((2 * masses.length) / n))),
  );
  const ratios = [last / before || 0, 2 ** -claims.tailIndex].sort((a, b) => a - b);
  return ratios.map((ratio, end) => (ratio < 1 ? ((0.5 + end) * last * ratio) / (1 - ratio) : Number.MAX_VALUE));
}

export function volterra(model, { surplus }, effort = 1) {
  const { claims, claimRate, isPoisson, steps, lumps, force } = model;
  if (!isPoisson || lumps || steps.some(({ rate }) => rate <= 0)) return undefined;
  if (force === 0 && steps.at(-1).rate <= claimRate * claims.mean) return () => between(1, 1);
  const levels = steps.map(({ from }) => from);
  const least = Math.max(...surplus, ...levels, claims.mean);
  const range = force > 0 ? reachWithInterest(model, least, effort) : least;
  const corners = [...levels, ...claims.breakpoints];
  const step = alignedStep((8 * range) / (CELLS * Math.sqrt(effort)), [...corners, ...surplus], corners, levels);
  const isOnGrid = (x) => Math.abs(x / step - Math.round(x / step)) < 1e-9;
  const isResolved = steps.every(({ rate }) => step < rate / claimRate) && claims.tail(step / 2) > 0.2;
  if (!isResolved || !levels.every(isOnGrid)) return undefined;

  const solve = remembering((parts) => cellMasses(model, step / parts, parts * Math.ceil(range / step)));
  function ruin(u, parts, end) {
    const [masses, h] = [solve(parts), step / parts];
    const beyond = force > 0 ? massBeyond(model, solve(8))[end] : totalMass(model, masses, h) - sum(masses);
    return (massAbove(masses, h, u) + beyond) / (1 + sum(masses) + beyond);
  }
  return (row) => {
    const [low, high] = [0, 1].map((end) => extrapolated([1, 2, 4, 8].map((parts) => ruin(row.surplus, parts, end))));
    // Without interest, what lies beyond the grid is a difference, and only as good as the quadrature.
    const error = force > 0 ? 0 : 1e-11;
    return between(low.lower - error, high.upper + error);
  };
}
