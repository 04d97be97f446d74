import { integrate } from '../math/quadrature.js';

/**
 * A continuous law seen as X = value(Z), where Z has a smooth density that dies out quickly on both sides. Singular
 * densities and heavy tails disappear in Z, so one quadrature and one sampler serve every law.
 */
export interface Chart {
  /** Rising. */
  value(z: number): number;
  /** The inverse of `value`, inside the support. */
  coordinate(x: number): number;
  /** The log density of Z. */
  logDensity(z: number): number;
  /** At least three rising points that span the bulk of Z, about as far apart as its features are wide. */
  readonly landmarks: readonly number[];
  /** The range of Z, where it is not the whole line. */
  readonly from?: number;
  readonly to?: number;
}

/** The chart in which Z is the logarithm of the cumulative hazard, -log P(X > x). */
export function hazardChart(valueAtHazard: (hazard: number) => number, logTail: (x: number) => number): Chart {
  return {
    value: (z) => valueAtHazard(Math.exp(z)),
    coordinate: (x) => Math.log(-logTail(x)),
    logDensity: (z) => z - Math.exp(z),
    landmarks: [-1, 0, 1],
  };
}

/** A point on the graph of a function's logarithm. */
export interface Point {
  readonly z: number;
  readonly log: number;
}

export type LogCurve = (z: number) => number;

/** The log of exp(logWeight(x)) times the density of Z. Where x or the weight overflows, it counts as nothing. */
export function weightedCurve(chart: Chart, logWeight: (x: number) => number): LogCurve {
  return (z) => {
    const log = logWeight(chart.value(z)) + chart.logDensity(z);
    return log < Infinity ? log : -Infinity;
  };
}

export function highest(points: readonly Point[]): Point {
  return points.reduce((best, point) => (point.log > best.log ? point : best));
}

/** So far below the top, as a logarithm, a stretch of the curve adds nothing to its integral. */
const NEGLIGIBLE = 60;

/** The landmarks, and points at doubling distances beyond them, to the ends of the chart or `depth` below the top. */
export function outline(chart: Chart, curve: LogCurve, depth: number = NEGLIGIBLE): Point[] {
  const { landmarks, from = -Infinity, to = Infinity } = chart;
  const inside = landmarks.filter((z) => z > from && z < to);
  const seeds = inside.length > 0 ? inside : [from >= landmarks[landmarks.length - 1] ? from : to];
  const points = seeds.map((z) => ({ z, log: curve(z) }));
  let top = highest(points).log;
  for (const [end, direction] of [
    [to, 1],
    [from, -1],
  ]) {
    let last = points[points.length - 1];
    for (let step = landmarks[1] - landmarks[0]; last.z !== end && step < 1e15; step *= 2) {
      const z = step < Math.abs(end - last.z) ? last.z + direction * step : end;
      const point = { z, log: curve(z) };
      points.push(point);
      top = Math.max(top, point.log);
      if (!Number.isFinite(end) && point.log < top - depth && point.log <= last.log) break;
      last = point;
    }
    points.reverse();
  }
  return points;
}

const MAX_NEW_POINTS = 1500;

/** Halves cells, pass after pass, until the pass's rule asks for no more. Cell i lies between points i and i + 1. */
export function refine(
  curve: LogCurve,
  start: Point[],
  rule: (points: readonly Point[]) => (cell: number) => boolean,
): Point[] {
  let points = start;
  while (points.length < start.length + MAX_NEW_POINTS) {
    const isCoarse = rule(points);
    const finer = [points[0]];
    for (let cell = 0; cell + 1 < points.length; cell++) {
      const z = (points[cell].z + points[cell + 1].z) / 2;
      if (z > points[cell].z && z < points[cell + 1].z && isCoarse(cell)) finer.push({ z, log: curve(z) });
      finer.push(points[cell + 1]);
    }
    if (finer.length === points.length) break;
    points = finer;
  }
  return points;
}

/** Whether point i is a peak (sign 1) or a trough (sign -1) more than `height` away from a point beside it. */
export function isSharpTurn(points: readonly Point[], i: number, sign: 1 | -1, height: number): boolean {
  const last = points.length - 1;
  const drop = (j: number): number => sign * (points[i].log - points[Math.max(0, Math.min(last, j))].log);
  if (!(drop(i - 1) >= 0 && drop(i + 1) >= 0)) return false;
  // An end has one neighbour, and a peak may hide between the two, so the next one is asked as well.
  const steepest = Math.max(drop(i === last ? i - 2 : i - 1), drop(i === 0 ? 2 : i + 1), drop(i - 1), drop(i + 1));
  return steepest > height + 1e-14 * Math.abs(points[i].log);
}

/** Points that find every peak of the curve, however narrow or remote, and follow its slopes down. */
export function trace(curve: LogCurve, start: Point[]): Point[] {
  return refine(curve, start, (points) => {
    const top = highest(points).log;
    return (cell) => {
      if (isSharpTurn(points, cell, 1, 4) || isSharpTurn(points, cell + 1, 1, 4)) return true;
      const [left, right] = [points[cell].log, points[cell + 1].log];
      const depth = top - Math.max(left, right);
      return depth < 35 && Math.abs(left - right) > 6 + 3 * depth + 1e-14 * Math.abs(top);
    };
  });
}

/** The top of a curve, and integration of f(z) exp(curve(z) - top) over the stretch that matters. */
function survey(chart: Chart, curve: LogCurve): { peak: Point; integral(f: (z: number) => number): number } {
  const points = trace(curve, outline(chart, curve));
  const peak = highest(points);
  const matters = (point: Point): boolean => point.log >= peak.log - NEGLIGIBLE;
  const edges = points
    .slice(Math.max(0, points.findIndex(matters) - 1), points.findLastIndex(matters) + 2)
    .map(({ z }) => z);
  // Large logarithms carry rounding noise, which no refinement removes.
  const noise = 2e-15 * (Math.abs(peak.log) + Math.abs(chart.logDensity(peak.z))) * (1 + Math.abs(peak.z));
  const height = (z: number): number => Math.exp(Math.min(30, curve(z) - peak.log));
  return { peak, integral: (f) => integrate((z) => f(z) * height(z), edges, 1e-13 + noise) };
}

/** log E exp(logWeight(X)), for a smooth weight of any size. */
export function logExpectation(chart: Chart, logWeight: (x: number) => number): number {
  const { peak, integral } = survey(chart, weightedCurve(chart, logWeight));
  const area = integral(() => 1);
  return area > 0 ? peak.log + Math.log(area) : peak.log;
}

/** The mean of the law tilted by exp(sx). */
export function tiltedMeanOf(chart: Chart, s: number): number {
  const tilted = weightedCurve(chart, (x) => s * x);
  const plain = survey(chart, tilted);
  const area = plain.integral(() => 1);
  if (!(area > 0)) return chart.value(plain.peak.z);
  if (Math.abs(plain.peak.log) > 500) {
    // The difference of two such logarithms would lose digits, and a tilt this strong leaves the law narrow.
    return plain.integral((z) => Math.min(chart.value(z), 1e290)) / area;
  }
  return Math.exp(logExpectation(chart, (x) => s * x + Math.log(x)) - plain.peak.log) / area;
}
