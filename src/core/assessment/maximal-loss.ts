// The maximal aggregate loss M = sup (claims - premium) up to the horizon, both discounted, so that ψ(u) = P(M > u).
// The largest claims are simulated, and the rest replaced by a Brownian motion with their mean and variance (Asmussen
// and Rosiński 2001), whose maximum between claims is drawn exactly. So the cost does not grow with the claim rate.
//
// An assessment needs hundreds of capitals, and the cascade takes 0.2 to 1 s for one with a random rate. This takes
// under a millisecond. `bench/assessment-error.js` measures its error against the cascade; see docs/assessment.md.

import type { Distribution } from '../distributions/distribution.js';
import { claimTable, DEPTH_STEP } from './claim-table.js';
import { LARGE_CLAIMS, type Question, type Scenarios, STEP_SIZE } from './scenarios.js';

/** One insurer that the claims leave possible. Claims and premium are net. */
export interface Insurer {
  readonly claims: Distribution;
  readonly rate: number;
  /** Of each year's factor on the rate. */
  readonly cv: number;
  readonly premium: number;
}

/** The table of claims reaches this much further than the target, for the probability of ruin from a large surplus. */
const RAREST_CLAIM = 1e-5;

/** The gamma variable with mean 1 that has this normal score, by Wilson and Hilferty's cube. */
export function gammaFactor(cv: number, score: number): number {
  const third = Math.min(cv, 2) / 3;
  const root = Math.max(1e-3, 1 - third * third + third * score);
  return root * root * root;
}

function interpolate(table: Float64Array, position: number): number {
  const at = Math.min(position, table.length - 1.5);
  const j = at | 0;
  return table[j] + (at - j) * (table[j + 1] - table[j]);
}

/** One for each path. `typical` is the order of size of a claim. */
export function maximalLosses(
  { claims, rate, cv, premium }: Insurer,
  typical: number,
  { horizon, target }: Question,
  { stretches, weights, factorScores, ends, steps }: Scenarios,
): Float64Array {
  const depth = Math.log1p(rate * horizon);
  const { quantiles, means, squares } = claimTable(claims, typical, depth, depth - Math.log(RAREST_CLAIM * target));
  // The mean of several yearly factors stands for them all.
  const cvs = stretches.map(({ length }) => cv / Math.sqrt(Math.max(1, length)));
  const logCuts = stretches.map(({ length }) => Math.log(LARGE_CLAIMS / length));
  const losses = new Float64Array(weights.length);
  for (let path = 0, part = 0, at = 0; path < losses.length; path++) {
    let loss = 0;
    let highest = 0;
    for (let stretch = 0; stretch < cvs.length; stretch++, part++) {
      const actual = cv > 0 ? rate * gammaFactor(cvs[stretch], factorScores[part]) : rate;
      const logRate = Math.log(actual);
      const cut = Math.max(0, (logRate - logCuts[stretch]) / DEPTH_STEP);
      const drift = actual * interpolate(means, cut) - premium;
      const variance = actual * interpolate(squares, cut);
      const volatility = Math.sqrt(variance);
      for (const end = ends[part]; at < end; at += STEP_SIZE) {
        const move = drift * steps[at] + volatility * steps[at + 1];
        // The bridge passes `highest` only if this holds, which saves most of the roots.
        const gap = highest - loss;
        const spread = variance * steps[at + 2];
        if (4 * gap * (gap - move) < spread) highest = loss + (move + Math.sqrt(move * move + spread)) / 2;
        loss += move;
        const position = (logRate - steps[at + 3]) / DEPTH_STEP;
        if (position > 0) loss += steps[at + 4] * interpolate(quantiles, position);
        if (loss > highest) highest = loss;
      }
    }
    losses[path] = highest;
  }
  return losses;
}

/** The probability of ruin from `surplus`. */
export function ruinFrom(losses: Float64Array, weights: Float64Array, surplus: number): number {
  let sum = 0;
  for (let i = 0; i < losses.length; i++) if (losses[i] > surplus) sum += weights[i];
  return Math.min(1, sum);
}

/**
 * The least surplus from which the mean of these insurers' probabilities of ruin is at most `target`: a weighted
 * quickselect, which keeps only the paths on the right side of each pivot.
 */
export function capitalOf(insurers: readonly Float64Array[], weights: Float64Array, target: number): number {
  let size = insurers.length * weights.length;
  const [losses, masses] = [new Float64Array(size), new Float64Array(size)];
  insurers.forEach((each, i) => {
    losses.set(each, i * weights.length);
    masses.set(weights, i * weights.length);
  });
  let [allowed, capital] = [target * insurers.length, 0];
  while (size > 0) {
    // The golden section is a position that no ordering of the paths favours.
    const pivot = losses[Math.floor(0.618 * size)];
    let [above, level, kept] = [0, 0, 0];
    for (let i = 0; i < size; i++) {
      if (losses[i] > pivot) above += masses[i];
      else if (losses[i] === pivot) level += masses[i];
    }
    const isEnough = above <= allowed;
    if (isEnough) [capital, allowed] = [pivot, allowed - above - level];
    if (allowed < 0) break;
    for (let i = 0; i < size; i++) {
      if (isEnough ? losses[i] >= pivot : losses[i] <= pivot) continue;
      losses[kept] = losses[i];
      masses[kept++] = masses[i];
    }
    size = kept;
  }
  return capital;
}
