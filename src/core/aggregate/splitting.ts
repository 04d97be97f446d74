// Far in a tail, the total may get there in ways that need different tilts. Then the tail is written as a sum of
// positive terms, each of which is inverted by itself.

import { log1pMinusX, logSumExp } from '../math/logarithms.js';
import { Counts } from './counts.js';
import { FIRST_NODE } from './stencil.js';
import type { LatticeTotal } from './tilt.js';

export interface Summand extends LatticeTotal {
  readonly logWeight: number;
  /** A limit on the probability of the outcomes that it is about, before its weight. */
  readonly probability: number;
}

/** Between two caps, a lognormal tail of 1e-100 departs from its tangent by less than the rounding can bear. */
const CAP_RATIO = Math.SQRT2;
/** The factor's density falls by the exponential of this across a band, which is about what one tilt loses there. */
const BAND_WIDTH = 8;
/** Below this node the stencils of the smallest claims overlap. */
const MIN_CAP = 8;

/** By bands of the shared factor, since the product of two gamma factors has no exponential moment. */
export function splitByFactor(whole: Summand): Summand[] {
  const { sources, draws } = whole.counts;
  const { rule, variance } = draws[0];
  if (!rule) return [whole];
  const bands = new Map<number, number[]>();
  rule.values.forEach((factor, node) => {
    const band = factor > 1 ? Math.floor(-log1pMinusX(factor - 1) / variance / BAND_WIDTH) : 0;
    if (!bands.get(band)?.push(node)) bands.set(band, [node]);
  });
  return [...bands.values()].map((nodes) => {
    const logWeight = logSumExp(nodes.map((node) => rule.logWeights[node]));
    const values = Float64Array.from(nodes, (node) => rule.values[node]);
    const logWeights = Float64Array.from(nodes, (node) => rule.logWeights[node] - logWeight);
    return { ...whole, logWeight, counts: new Counts(sources, [{ ...draws[0], rule: { values, logWeights } }]) };
  });
}

/**
 * By what each higher cap on the claims adds. Between the normal range of many claims and that of one large claim
 * (Nagaev 1979), Chernoff's bound is far from the tail, and it is close to each of these terms.
 */
export function splitByLargestClaim(whole: Summand, lowestCap: number, expectedClaims: number): Summand[] {
  const summands: Summand[] = [];
  let { tails } = whole;
  const length = tails.reduce((most, each) => Math.max(most, each.length), 0);
  for (let cap = length / CAP_RATIO; cap >= Math.max(lowestCap, MIN_CAP); cap /= CAP_RATIO) {
    const end = Math.round(cap) - FIRST_NODE;
    const increments = tails.map((each) => each.slice().fill(0, 0, end));
    const beyond = tails.reduce((most, each) => Math.max(most, Math.abs(each[end] ?? 0)), 0);
    tails = tails.map((each) => each.subarray(0, end));
    summands.push({ ...whole, tails, increments, probability: Math.min(1, expectedClaims * beyond) });
  }
  return [...summands, { ...whole, tails }];
}
