import type { WorkBudget } from '../../context.js';
import type { TailMoments } from '../../fem/tail-moments.js';
import { countAtMost } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';
import { premiumRateAt, surplusWithoutClaims } from '../growth.js';
import type { Found, Query } from '../query.js';
import { matchedTails } from '../seal/lattice-claims.js';
import { ClaimAverage } from './claim-average.js';
import { CubicInterpolation, cubicAt } from './cubic.js';

const MOST_POINTS = 400_000;
/** Points kept beyond those that the queries can reach, for the cubics. */
const MARGIN = 8;
const [POINT_WORK, SET_UP_WORK, QUERY_WORK] = [8, 600, 250];

/** The claim tail, averaged over the time in which a surplus without claims rises between two levels. */
function averageTail(model: RiskModel, tail: TailMoments, from: number, to: number, scratch: Float64Array): number {
  const growth = (level: number): number => premiumRateAt(model, level) + model.interestForce * level;
  const step = model.premium.steps.find((each) => each.from > from && each.from < to)?.from;
  if (step === undefined) {
    tail.moments(from, to - from, scratch);
    return scratch[0];
  }
  const [before, after] = [(step - from) / growth(from), (to - step) / growth(step)];
  const sum =
    before * averageTail(model, tail, from, step, scratch) + after * averageTail(model, tail, step, to, scratch);
  return sum / (before + after);
}

/**
 * Conditions on the first claim, along the path x(s) of a surplus without claims:
 *
 *   ψ(u, t) = ∫₀ᵗ λ exp(-λs) [(1 - ψ(0, t - s)) F̄(x(s)) + E ψ(max(0, x(s) - X), t - s)] ds.
 *
 * The grid's points are one time step apart on that path, so kinks travel without being smoothed. The first term is
 * integrated over its jumps and the second, which is continuous, by trapezoids: the error goes as the step squared.
 * Undefined if the budget does not pay for it.
 */
export function march(
  model: RiskModel,
  tail: TailMoments,
  queries: readonly Query[],
  step: number,
  work: WorkBudget,
): Found[] | undefined {
  const { rate } = model.arrivals;
  const steps = Math.ceil(queries.reduce((most, { horizon }) => Math.max(most, horizon), 0) / step);
  const highest = queries.reduce((most, { surplus }) => Math.max(most, surplus), 0);
  const span = step * Math.min(...model.premium.steps.map((each) => each.rate));
  const reach = (left: number): number => surplusWithoutClaims(model, highest, (left + MARGIN) * step);
  const size = Math.ceil(reach(steps) / span) + MARGIN;
  const queryWork = queries.reduce(
    (sum, { horizon }) => sum + (horizon / step + 1) * (QUERY_WORK + 10 * model.premium.steps.length),
    0,
  );
  if (!(size <= MOST_POINTS && size * (SET_UP_WORK + steps * POINT_WORK) + queryWork <= work.remaining))
    return undefined;
  const tailWorkBefore = tail.work;
  const claimAverage = new ClaimAverage(matchedTails(model.claims, tail, span, size));
  const cost = size * (SET_UP_WORK + steps * POINT_WORK) + steps * claimAverage.work + queryWork;
  if (cost > work.remaining) return undefined;

  const lattice = Float64Array.from({ length: size }, (_, i) => i * span);
  const points = [0];
  while (points[points.length - 1] < lattice[size - 1])
    points.push(surplusWithoutClaims(model, 0, points.length * step));
  const path = Float64Array.from(points);
  const scratch = new Float64Array(2);
  const tails = path.subarray(1).map((to, k) => averageTail(model, tail, path[k], to, scratch));
  const [toLattice, toPath] = [new CubicInterpolation(path, lattice), new CubicInterpolation(lattice, path)];
  const psi = new Float64Array(path.length);
  const onLattice = new Float64Array(size);
  const afterClaim = new Float64Array(path.length);
  const [noClaim, claim] = [Math.exp(-rate * step), -Math.expm1(-rate * step)];
  let [earlier, later] = [new Float64Array(size), new Float64Array(size)];
  const sums = queries.map(() => 0);

  for (let done = 0; done < steps; done++) {
    const count = Math.min(path.length - 1, countAtMost(path, reach(steps - done)));
    const latticeCount = Math.min(size, Math.ceil(path[count] / span) + 3);
    // Euler's step is near enough for the claims' term at the new time, which then corrects it.
    const survivalBefore = 1 - psi[0];
    const survivalRise = -(noClaim * psi[1] + claim * (survivalBefore * tails[0] + afterClaim[1]) - psi[0]);
    const survival = survivalBefore + survivalRise / 2;
    for (let k = 0; k < count; k++) psi[k] = noClaim * psi[k + 1] + claim * (survival * tails[k] + afterClaim[k + 1]);
    toLattice.apply(psi, onLattice, latticeCount);
    claimAverage.apply(onLattice, later, latticeCount);
    for (let k = 0; k < count; k++) psi[k] -= (claim / 2) * afterClaim[k + 1];
    toPath.apply(later, afterClaim, count);
    for (let k = 0; k < count; k++) psi[k] += (claim / 2) * afterClaim[k];

    const survivalAfter = 1 - psi[0];
    queries.forEach(({ surplus, horizon }, i) => {
      const last = horizon - done * step;
      if (last <= 0) return;
      const first = Math.max(0, last - step);
      const share = Math.min(1, last / step);
      const [from, to] = [surplusWithoutClaims(model, surplus, first), surplusWithoutClaims(model, surplus, last)];
      const atStart =
        share * cubicAt(later, from / span) + (share < 1 ? (1 - share) * cubicAt(earlier, from / span) : 0);
      const ruinous =
        (survivalBefore + (share * (survivalAfter - survivalBefore)) / 2) * averageTail(model, tail, from, to, scratch);
      sums[i] +=
        -Math.exp(-rate * first) *
        Math.expm1(-rate * share * step) *
        (ruinous + (atStart + cubicAt(earlier, to / span)) / 2);
    });
    [earlier, later] = [later, earlier];
  }
  work.spend(cost + tail.work - tailWorkBefore);
  return sums.map((value, i) => ({
    value,
    error: 1e-15 * steps * Math.abs(value) + claimAverage.rounding * rate * queries[i].horizon * psi[0],
  }));
}
