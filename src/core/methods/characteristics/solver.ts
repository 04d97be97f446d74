import type { WorkBudget } from '../../context.js';
import { SMALLEST_PROBABILITY } from '../../estimate.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { typicalClaim } from '../../fem/typical-size.js';
import type { RiskModel } from '../../model/risk-model.js';
import { kinkFloor } from '../generator/curve.js';
import { surplusWithoutClaims } from '../growth.js';
import { classesBy, type Found, type Query } from '../query.js';
import { march } from './march.js';

/** Not 2: on nested grids a kink can keep the same error, which no difference would show. */
const REFINEMENT = 1.63;
const FIRST_STEPS_PER_CLAIM = 8;

/**
 * Ruin for a few claims with interest or premium steps, by marching along characteristics with ever shorter steps and
 * Richardson's extrapolation. Verified against Seal's formula, the Galerkin solver and simulation.
 * Gives nothing for a query that the budget does not reach, or where some premium rate is 0.
 */
export function alongCharacteristics<Q extends Query>(
  model: RiskModel,
  queries: readonly Q[],
  work: WorkBudget,
): Map<Q, Found> {
  const found = new Map<Q, Found>();
  if (queries.length === 0 || model.premium.steps.some(({ rate }) => rate === 0)) return found;
  const claimSize = typicalClaim(model);
  const tail = new TailMoments(model.claims, 2, claimSize);
  const reach = ({ surplus, horizon }: Query): number =>
    Math.max(8 * claimSize, surplusWithoutClaims(model, surplus, horizon));
  const classes = classesBy(queries, ({ horizon }) => horizon).flatMap((shared) => classesBy(shared, reach));
  const claimTime = Math.min(
    1 / model.arrivals.rate,
    claimSize / Math.max(...model.premium.steps.map(({ rate }) => rate)),
  );
  classes.forEach((shared, index) => {
    const budget = work.share(Math.min(1, 2 / (classes.length - index + 1)));
    const history = new Map<Q, number[]>(shared.map((query) => [query, []]));
    let open = shared;
    let step = Math.min(claimTime / FIRST_STEPS_PER_CLAIM, shared[0].horizon / 2) / Math.SQRT2;
    for (; open.length > 0; step /= REFINEMENT) {
      const results = march(model, tail, open, step, budget);
      if (!results) break;
      open = open.filter((query, i) => {
        const values = history.get(query) ?? [];
        values.push(results[i].value);
        // A step brings at most a claim or two, so too few steps leave a far surplus at 0.
        if (values.length < 4 || !values.slice(-4).every((value) => value > 0)) return true;
        const { value, error } = extrapolate(values.slice(-4));
        const rounding = 3 * results[i].error;
        found.set(query, { value, error: Math.max(error + rounding, kinkFloor(query.tolerance) * value) });
        return error > rounding && error + rounding > Math.max(query.tolerance * value, SMALLEST_PROBABILITY - value);
      });
    }
  });
  return found;
}

function extrapolate(values: readonly number[]): Found {
  const [oldest, older, value] = values.slice(1).map((fine, i) => fine + (fine - values[i]) / (REFINEMENT ** 2 - 1));
  // Kinks between grid points give errors of no fixed sign, so two differences are taken, and a part of the correction.
  const correction = Math.abs(value - values[values.length - 1]);
  return { value, error: Math.max(4 * Math.abs(value - older), 2 * Math.abs(value - oldest)) + correction / 60 };
}
