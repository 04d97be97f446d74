import type { Axis, Coordinates, Hazard, Law, Problem } from './family.js';
import { maximizeFrom, maximizeOver, type Peak } from './maximize.js';
import { type Sample, weightedSum } from './sample.js';

export interface Optimum {
  readonly coordinates: Coordinates;
  readonly value: number;
  /** Set where the search ended at an edge: the rest of "The likelihood still rises as ...". */
  readonly boundary?: string;
}

/**
 * A truncated fit can go on gaining by moving ever more of the losses below the threshold. It is stopped where the
 * share above is exp(-100), so that its parameters and its tail remain ordinary numbers.
 */
const DEEPEST_THRESHOLD = 100;
const MAX_SCAN_POINTS = 40;

function tooDeep(depth: number): string | undefined {
  return depth > 0.999 * DEEPEST_THRESHOLD ? 'almost all losses move below the reporting threshold' : undefined;
}

export function lawOf(problem: Problem, coordinates: Coordinates): Law {
  if ('law' in problem) return problem.law(coordinates);
  const { logRate, cumulative } = problem.hazard(coordinates);
  const logFactor = coordinates[problem.axes.length];
  const factor = Math.exp(logFactor);
  return {
    logDensity: (x, logX) => logFactor + logRate(x, logX) - factor * cumulative(x, logX),
    logTail: (x, logX) => -factor * cumulative(x, logX),
  };
}

function logShareAboveLowest(law: Law, { threshold }: Sample): number {
  return threshold > 0 ? law.logTail(threshold, Math.log(threshold)) : 0;
}

/** Of the logarithms of the claims: that of the claims is less by the sum of the uncensored logarithms. */
export function logLikelihood(law: Law, sample: Sample): number {
  return (
    weightedSum(sample.exact, law.logDensity) +
    weightedSum(sample.censored, law.logTail) -
    weightedSum(sample.thresholds, law.logTail)
  );
}

function evaluateLaw(law: Law, sample: Sample, coordinates: Coordinates): Optimum {
  const depth = -logShareAboveLowest(law, sample);
  const penalty = sample.count * Math.max(0, depth - DEEPEST_THRESHOLD) ** 2;
  return { coordinates, value: logLikelihood(law, sample) - penalty, boundary: tooDeep(depth) };
}

/** The best factor is the uncensored claims over the hazard that all claims were exposed to. */
function evaluateHazard({ logRate, cumulative, floor }: Hazard, sample: Sample, coordinates: Coordinates): Optimum {
  const { exact, censored, thresholds, threshold } = sample;
  const before = threshold > 0 ? cumulative(threshold, Math.log(threshold)) : 0;
  const exposure =
    weightedSum(exact, cumulative) + weightedSum(censored, cumulative) - weightedSum(thresholds, cumulative);
  const free = Math.max(exact.count / exposure, floor?.factor ?? 0);
  const factor = before > 0 ? Math.min(free, DEEPEST_THRESHOLD / before) : free;
  return {
    coordinates: [...coordinates, Math.log(factor)],
    value: exact.count * Math.log(factor) + weightedSum(exact, logRate) - factor * exposure,
    boundary: factor === floor?.factor ? floor.boundary : tooDeep(factor * before),
  };
}

function searchAxis(axis: Axis, profile: (x: number) => number): Peak {
  if ('start' in axis) return maximizeFrom(profile, axis.start, axis.stride);
  const { from, to, points = Math.min(Math.ceil(to - from) + 1, MAX_SCAN_POINTS) } = axis;
  const peak = maximizeOver(profile, from, to, points);
  if (!axis.whole || peak.edge) return peak;
  const [below, above] = [Math.floor, Math.ceil].map((round) => Math.log(round(Math.exp(peak.at))));
  const at = profile(above) > profile(below) ? above : below;
  return { at, value: profile(at), edge: at === from ? 'low' : undefined };
}

/**
 * Maximises one coordinate at a time, each over the profile of those inside it. That follows the long curved ridges
 * of truncated likelihoods to their ends, where a search in all coordinates at once would stall and report a peak.
 */
export function findOptimum(problem: Problem, sample: Sample, outer: Coordinates = []): Optimum {
  if (outer.length === problem.axes.length) {
    return 'law' in problem
      ? evaluateLaw(problem.law(outer), sample, outer)
      : evaluateHazard(problem.hazard(outer), sample, outer);
  }
  const axis = problem.axes[outer.length](outer);
  const inside = (x: number): Optimum => findOptimum(problem, sample, [...outer, x]);
  const { at, edge } = searchAxis(axis, (x) => inside(x).value);
  const optimum = inside(at);
  return edge && 'from' in axis ? { ...optimum, boundary: axis[edge] } : optimum;
}
