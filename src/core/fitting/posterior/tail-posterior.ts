// Bayesian model averaging over tails: three families above each of several thresholds. Above one threshold the
// families are weighed by their marginal likelihoods. Thresholds see different claims, so they are weighed by how well
// each predicts the same ones: the sizes of the largest, given all the rest.

import { logSumExp } from '../../math/logarithms.js';
import { LOG_SQRT_TWO_PI } from '../../math/normal.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import { maximizeFrom } from '../likelihood/maximize.js';
import type { ClaimAmounts } from './irregular-amounts.js';
import { type LifeTable, lifeTable, tableLogLikelihood } from './life-table.js';
import { logIndexPrior, TAIL_FAMILIES, type TailFamily, type TailLaw } from './tail-families.js';

/** One family above one threshold. */
export interface TailCandidate {
  readonly family: TailFamily;
  readonly threshold: number;
  /** Claims above the threshold. */
  readonly count: number;
  readonly weight: number;
}

/** A candidate with its parameters. */
export interface Tail {
  readonly candidate: TailCandidate;
  readonly law: TailLaw;
  /** The loss that is exceeded once in `REMOTENESS` histories as long as this one, before any limit. */
  readonly remoteLoss: number;
}

export interface TailPosterior {
  readonly candidates: readonly TailCandidate[];
  /** By rising `remoteLoss`. The weights add up to 1. */
  readonly tails: readonly (Tail & { readonly weight: number })[];
  /** The likeliest of the tails that have the median `remoteLoss`. */
  readonly central: Tail;
}

/** The thresholds have these multiples of √n claims above them, as a tail should thin out while the sample grows. */
const TAIL_COUNTS = [1.5, 3, 6, 12, 24, 48];
const MAX_TAIL_SHARE = 0.85;
/** A threshold has this part of the prior of the one above it: the lower it is, the less it is about the tail. */
const PRIOR_DECAY = 0.8;
/** Capital at 0.5% turns on the claim of one year in 200, and a history has five to ten years. */
export const REMOTENESS = 30;
/** Two parameters need this many different amounts above a threshold. */
export const MIN_TAIL_AMOUNTS = 5;
/** Beyond this, a truncated law loses digits, and is as good as a Pareto, which the first family has. */
const MAX_DEPTH = 60;
const SHAPE_CELLS = 24;
/** Cells whose log-posterior is further below the highest are dropped, and the grid is drawn closer. */
const NEGLIGIBLE = 10;
const MAX_ZOOMS = 4;
/** Gauss-Hermite rule for the logarithm of the index, given the shape. */
const INDEX_RULE = [
  [-2.85697, 0.011257],
  [-1.355626, 0.222076],
  [0, 0.533334],
  [1.355626, 0.222076],
  [2.85697, 0.011257],
];

/** One cell of the shape, with the logarithm of the index integrated out by Laplace's method. */
interface Cell {
  readonly shape: number;
  readonly logIndex: number;
  readonly deviation: number;
  readonly logMass: number;
}

const midpoints = (from: number, to: number): number[] =>
  Array.from({ length: SHAPE_CELLS }, (_, i) => from + ((i + 0.5) * (to - from)) / SHAPE_CELLS);

function shapeCells(family: TailFamily, table: LifeTable): Cell[] {
  let [from, to] = family.range;
  const logPriorMass = logSumExp(midpoints(from, to).map(family.logPrior)) + Math.log(to - from);
  const deaths = table.deaths.reduce((sum, each) => sum + each, 1);
  const start = Math.log(deaths / table.exposures.reduce((sum, each) => sum + each, 0));
  const step = 1 / Math.sqrt(deaths);
  const cellAt = (shape: number): Cell => {
    const logPosterior = (logIndex: number): number =>
      tableLogLikelihood(table, family.law(shape, Math.exp(logIndex))) + logIndexPrior(logIndex);
    const { at, value } = maximizeFrom(logPosterior, start, 0.5, 0.02 * step);
    const deviation = step / Math.sqrt(2 * value - logPosterior(at - step) - logPosterior(at + step));
    const logMass = value + LOG_SQRT_TWO_PI + Math.log(deviation * (to - from)) + family.logPrior(shape) - logPriorMass;
    const isUsable = Number.isFinite(logMass) && family.law(shape, Math.exp(at)).depth < MAX_DEPTH;
    return { shape, logIndex: at, deviation, logMass: isUsable ? logMass : -Infinity };
  };
  for (let zoom = 0; ; zoom++) {
    const cells = midpoints(from, to).map(cellAt);
    const highest = Math.max(...cells.map(({ logMass }) => logMass));
    const kept = cells.filter(({ logMass }) => logMass > highest - NEGLIGIBLE);
    if (kept.length === 0 || kept.length > SHAPE_CELLS / 2 || zoom === MAX_ZOOMS) return kept;
    const width = (to - from) / SHAPE_CELLS;
    [from, to] = [Math.max(from, kept[0].shape - width), Math.min(to, kept[kept.length - 1].shape + width)];
  }
}

const logEvidence = (family: TailFamily, cells: readonly Cell[]): number =>
  cells.length === 0 ? -Infinity : Math.log(family.prior) + logSumExp(cells.map(({ logMass }) => logMass));

/** Rising. Each has enough different uncensored amounts above it. */
function thresholdsOf({ amounts, limits }: ClaimAmounts): number[] {
  const open = amounts.filter((amount, i) => amount < limits[i]);
  let highest = open.length - 1;
  for (let distinct = 0; distinct < MIN_TAIL_AMOUNTS && highest >= 0; distinct++) {
    for (const value = open[highest]; open[highest] === value; ) highest--;
  }
  if (highest < 0) return [];
  return sortedDistinct(
    TAIL_COUNTS.map((multiple) => {
      const above = Math.round(Math.min(multiple * Math.sqrt(open.length), MAX_TAIL_SHARE * open.length));
      const at = Math.min(highest, open.length - 1 - above);
      const isTied = open[at] === open[at - 1] || open[at] === open[at + 1];
      // A rounded amount stands for those up to halfway to the next.
      return isTied ? (open[at] + open[countAtMost(open, open[at])]) / 2 : open[at];
    }),
  );
}

function tailOf(candidate: TailCandidate, shape: number, logIndex: number): Tail {
  const law = candidate.family.law(shape, Math.exp(logIndex));
  const remoteLoss = candidate.threshold * Math.exp(law.reach(Math.log(REMOTENESS * candidate.count)));
  return { candidate, law, remoteLoss };
}

/** The entry at which the weights, in the order given, pass `level` of their sum. */
export function weightedQuantile<T extends { readonly weight: number }>(entries: readonly T[], level: number): T {
  let left = level * entries.reduce((sum, { weight }) => sum + weight, 0);
  for (const entry of entries) {
    left -= entry.weight;
    if (left < 0) return entry;
  }
  return entries[entries.length - 1];
}

interface Fitted {
  readonly candidate: TailCandidate;
  readonly cells: readonly (Cell & { readonly weight: number })[];
}

/** Follows each candidate's likeliest index along its shapes to where it has the median's `remoteLoss`. */
function centralTail(fitted: readonly Fitted[], median: Tail): Tail {
  let [central, highest] = [median, 0];
  for (const { candidate, cells } of fitted) {
    const gaps = cells.map((cell) =>
      Math.log(tailOf(candidate, cell.shape, cell.logIndex).remoteLoss / median.remoteLoss),
    );
    for (let i = 1; i < cells.length; i++) {
      const share = gaps[i - 1] / (gaps[i - 1] - gaps[i]);
      const between = (field: keyof (typeof cells)[number]): number =>
        cells[i - 1][field] + share * (cells[i][field] - cells[i - 1][field]);
      const density = between('weight') / Math.abs(gaps[i - 1] - gaps[i]);
      if (!(share >= 0 && share <= 1 && density > highest)) continue;
      [central, highest] = [tailOf(candidate, between('shape'), between('logIndex')), density];
    }
  }
  return central;
}

/** Undefined where the claims have too few different amounts for a tail. */
export function tailPosterior(claims: ClaimAmounts, asked?: number): TailPosterior | undefined {
  const thresholds = asked === undefined ? thresholdsOf(claims) : [asked];
  const highest = thresholds[thresholds.length - 1];
  const fits = thresholds
    .map((threshold, rank) => {
      const fit = (end: number): Cell[][] => {
        const table = lifeTable(claims, threshold, end);
        return TAIL_FAMILIES.map((family) => shapeCells(family, table));
      };
      const evidenceOf = (cells: Cell[][]): number =>
        logSumExp(TAIL_FAMILIES.map((each, i) => logEvidence(each, cells[i])));
      const cells = fit(Infinity);
      const evidence = evidenceOf(cells);
      const prediction = evidence - (threshold < highest ? evidenceOf(fit(highest)) : 0);
      return {
        threshold,
        cells,
        evidence,
        score: Number.isFinite(prediction) ? prediction - rank * Math.log(PRIOR_DECAY) : -Infinity,
      };
    })
    .filter(({ score }) => score > -Infinity);
  if (fits.length === 0) return undefined;
  const total = logSumExp(fits.map(({ score }) => score));
  const fitted = fits.flatMap(({ threshold, cells, evidence, score }) =>
    TAIL_FAMILIES.map((family, i): Fitted => {
      const weightOf = (logMass: number): number => Math.exp(score - total + logMass - evidence);
      const count = claims.amounts.length - countAtMost(claims.amounts, threshold);
      return {
        candidate: { family, threshold, count, weight: weightOf(logEvidence(family, cells[i])) },
        cells: cells[i].map((cell) => ({ ...cell, weight: family.prior * weightOf(cell.logMass) })),
      };
    }).filter(({ cells }) => cells.length > 0),
  );
  const tails = fitted
    .flatMap(({ candidate, cells }) =>
      cells.flatMap(({ shape, logIndex, deviation, weight }) =>
        INDEX_RULE.map(([z, share]) => ({
          ...tailOf(candidate, shape, logIndex + z * deviation),
          weight: weight * share,
        })),
      ),
    )
    .filter(({ law, remoteLoss }) => law.depth < 2 * MAX_DEPTH && remoteLoss < Infinity)
    .sort((a, b) => a.remoteLoss - b.remoteLoss);
  return {
    candidates: fitted.map(({ candidate }) => candidate),
    tails,
    central: centralTail(fitted, weightedQuantile(tails, 0.5)),
  };
}
