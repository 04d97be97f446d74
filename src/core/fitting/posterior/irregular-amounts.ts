import { tally } from '../likelihood/sample.js';
import type { ObservedClaims } from '../read-claims.js';

/** Claims by rising amount, each with its reporting threshold and its limit. */
export type ClaimAmounts = Pick<ObservedClaims, 'amounts' | 'thresholds' | 'limits'>;

/** An amount, before any inflation, that many claims have exactly. */
export interface Tie {
  readonly amount: number;
  readonly count: number;
}

/** The claims, sorted into those that a continuous law can describe and those that it cannot. */
export interface SortedClaims {
  /** All but the tariffs. Under a `pileUp`, it is their limit. */
  readonly regular: ClaimAmounts;
  /** The amounts of the claims that were settled at a tariff, rising. */
  readonly tariffAmounts: Float64Array;
  /** Commonest first. */
  readonly tariffs: readonly Tie[];
  /** At the largest amount, which is therefore taken for a policy limit. */
  readonly pileUp?: Tie;
  /** Claims too large for any tail that fits the others, largest first. They are not among the `regular` ones. */
  readonly outliers: readonly { readonly amount: number; readonly limit: number }[];
}

/** Fewer ties than this come about by chance among rounded amounts. */
const MIN_PILE_UP = 3;
const MIN_TARIFF = 4;
/** Among fewer different amounts, ties at the top show coarse rounding as well as they show a limit. */
const MIN_AMOUNTS_BELOW_LIMIT = 15;
/** A rarer tie does not bend the fit of a tail. */
const MIN_TARIFF_SHARE = 0.01;
/** A tariff is this many times as common as the amounts around it. Rounding makes them all common. */
const TARIFF_CONTRAST = 4;
const NEIGHBOURS = 3;

/** Ties show only in the amounts as they were written. Twelve digits undo the rounding of the index. */
function writtenAmounts({ amounts, indexFactors }: ObservedClaims): Float64Array {
  return indexFactors ? amounts.map((amount, i) => Number((amount / indexFactors[i]).toPrecision(12))) : amounts;
}

export function sortOutTies(claims: ObservedClaims): SortedClaims {
  const { amounts, thresholds, limits, indexFactors } = claims;
  const written = writtenAmounts(claims);
  const isOpen = (i: number): boolean => amounts[i] < limits[i];
  const { values, weights } = indexFactors ? tally(written.filter((_, i) => isOpen(i))) : claims.sample.exact;
  const around = (i: number): number => {
    const near = [...weights.subarray(Math.max(0, i - NEIGHBOURS), i), ...weights.subarray(i + 1, i + 1 + NEIGHBOURS)];
    return near.sort((a, b) => a - b)[near.length >> 1] ?? 0;
  };
  const top = values.length - 1;
  const isPiled =
    top >= MIN_AMOUNTS_BELOW_LIMIT &&
    weights[top] >= MIN_PILE_UP &&
    weights[top] > 2 * weights[top - 1] &&
    written.every((amount) => amount <= values[top]);
  const tariffs: Tie[] = [];
  const least = Math.max(MIN_TARIFF, MIN_TARIFF_SHARE * amounts.length);
  for (let i = 0; i < values.length - Number(isPiled); i++) {
    if (weights[i] >= least && weights[i] >= TARIFF_CONTRAST * around(i)) {
      tariffs.push({ amount: values[i], count: weights[i] });
    }
  }
  const tariffValues = new Set(tariffs.map(({ amount }) => amount));
  const isTariff = (_: number, i: number): boolean => isOpen(i) && tariffValues.has(written[i]);
  const regular = (list: Float64Array): Float64Array =>
    tariffs.length > 0 ? list.filter((value, i) => !isTariff(value, i)) : list;
  const capped = (limit: number, i: number): number =>
    written[i] === values[top] ? amounts[i] : Math.min(limit, values[top] * (indexFactors?.[i] ?? 1));
  return {
    regular: {
      amounts: regular(amounts),
      thresholds: regular(thresholds),
      limits: regular(isPiled ? limits.map(capped) : limits),
    },
    tariffAmounts: tariffs.length > 0 ? amounts.filter(isTariff) : new Float64Array(),
    tariffs: tariffs.sort((a, b) => b.count - a.count),
    outliers: [],
    pileUp: isPiled ? { amount: values[top], count: weights[top] } : undefined,
  };
}

export function withoutLargest(claims: SortedClaims): SortedClaims {
  const { amounts, thresholds, limits } = claims.regular;
  const rest = (list: Float64Array): Float64Array => list.subarray(0, -1);
  return { ...claims, regular: { amounts: rest(amounts), thresholds: rest(thresholds), limits: rest(limits) } };
}
