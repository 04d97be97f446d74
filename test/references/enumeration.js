// Ruin within n periods under Markov-chain interest, for discrete claims Y and premiums X, from both ends. The first
// periods follow every path. For the rest, ψ_n(u) = P(Z_n > u), where Z_n is the least surplus that survives them:
//   Z_n = max(0, (Z_{n-1} - gain) / (1 + I)),   gain = X (1 + I) - Y, or X - Y with the premium at the end.
// Where Z has too many values they are merged, once upwards and once downwards, which gives proved bounds. Merging to
// the mean would be narrower, but with so many atoms its error cannot be told from the change between two resolutions.
import { between } from './bounds.js';
import { remembering } from './numerics.js';

/** Values of Z made in all, and paths followed from all surpluses: each some hundredths of a second. */
const [BACKWARD_WORK, FORWARD_WORK] = [6e6, 2e6];
/** With fewer values of Z, the bounds are wider than a naive simulation's. */
const MIN_VALUES = 1000;
/** A surplus within this share of a mean claim is 0 in decimals, and no ruin. */
const TIE = 1e-11;

/** Two laws with rising `values`, as one. */
function merge(a, b) {
  const [values, weights] = [0, 1].map(() => new Float64Array(a.values.length + b.values.length));
  let count = 0;
  for (let i = 0, j = 0; i < a.values.length || j < b.values.length; ) {
    const isFirst = j === b.values.length || (i < a.values.length && a.values[i] <= b.values[j]);
    const value = isFirst ? a.values[i] : b.values[j];
    if (count === 0 || value > values[count - 1]) values[count++] = value;
    weights[count - 1] += isFirst ? a.weights[i++] : b.weights[j++];
  }
  return { values: values.subarray(0, count), weights: weights.subarray(0, count) };
}

const mergeAll = (laws) =>
  laws.length === 1
    ? laws[0]
    : merge(mergeAll(laws.slice(0, laws.length >> 1)), mergeAll(laws.slice(laws.length >> 1)));

/** At most about `limit` values: each run of neighbours moves to its highest or lowest. Small values have short runs. */
function coarsen({ values, weights }, limit, isUpwards) {
  const gap = Math.sqrt(values.at(-1)) / limit;
  const [kept, keptWeights] = [[], []];
  for (let first = 0, at = 0; first < values.length; first = at) {
    const end = values[first] > 0 ? (Math.sqrt(values[first]) + gap) ** 2 : 0;
    let weight = 0;
    for (; at < values.length && values[at] <= end; at++) weight += weights[at];
    kept.push(values[isUpwards ? at - 1 : first]);
    keptWeights.push(weight);
  }
  return { values: Float64Array.from(kept), weights: Float64Array.from(keptWeights) };
}

/** The law of Z one period earlier, from the state whose `moves` these are. */
function stepBack(moves, laws) {
  return mergeAll(
    moves.map(({ next, growth, gain, weight }) => {
      const { values, weights } = laws[next];
      const earlier = { values: new Float64Array(values.length), weights: new Float64Array(values.length) };
      for (let at = 0; at < values.length; at++) {
        earlier.values[at] = Math.max(0, (values[at] - gain) / growth);
        earlier.weights[at] = weight * weights[at];
      }
      return earlier;
    }),
  );
}

/** P(Z > u) as a function of u. */
function tailOf({ values, weights }) {
  const tails = new Float64Array(values.length + 1);
  for (let at = values.length - 1; at >= 0; at--) tails[at] = tails[at + 1] + weights[at];
  return (u) => {
    let [low, high] = [0, values.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[middle] > u) high = middle;
      else low = middle + 1;
    }
    return tails[low];
  };
}

export function enumeration({ claims, premium, rates, transition, isPaidAtStart }, { surplus, periods }, effort = 1) {
  if (!claims.atoms || !premium.atoms || !periods) return undefined;
  const movesFrom = transition.map((chances) =>
    rates
      .flatMap((rate, next) =>
        premium.atoms.flatMap((income) =>
          claims.atoms.map((claim) => ({
            next,
            growth: 1 + rate,
            gain: income.value * (isPaidAtStart ? 1 + rate : 1) - claim.value,
            weight: chances[next] * income.weight * claim.weight,
          })),
        ),
      )
      .filter(({ weight }) => weight > 0),
  );
  const branches = Math.max(2, ...movesFrom.map((moves) => moves.length));
  const depth = Math.floor(Math.log((FORWARD_WORK * effort) / surplus.length) / Math.log(branches));
  const backSteps = Math.max(...periods) - depth;
  const limit = (BACKWARD_WORK * effort) / (branches * rates.length * Math.max(3, backSteps - depth));
  if (limit < MIN_VALUES) return undefined;
  const tie = TIE * claims.mean;

  function follow(tails, u, state, steps) {
    if (u < -tie) return 1;
    if (steps === 0) return tails[state](u + tie);
    let total = 0;
    for (const { next, growth, gain, weight } of movesFrom[state])
      total += weight * follow(tails, u * growth + gain, next, steps - 1);
    return total;
  }
  const [lower, upper] = [false, true].map((isUpwards) => {
    const lawsOver = remembering((n) => {
      if (n === 0) return rates.map(() => ({ values: Float64Array.of(0), weights: Float64Array.of(1) }));
      const later = lawsOver(n - 1).map((law) => (law.values.length > limit ? coarsen(law, limit, isUpwards) : law));
      return movesFrom.map((moves) => stepBack(moves, later));
    });
    const tailsOver = remembering((n) => lawsOver(n).map(tailOf));
    return (row) => {
      const steps = Math.min(depth, Math.ceil(row.periods / 2));
      return follow(tailsOver(row.periods - steps), row.surplus, row.initialState, steps);
    };
  });
  return (row) => between(lower(row), upper(row));
}
