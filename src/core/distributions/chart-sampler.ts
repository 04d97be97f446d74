import { AliasTable } from '../math/alias-table.js';
import { type Chart, highest, isSharpTurn, outline, type Point, refine, trace, weightedCurve } from './chart.js';
import type { Sampler } from './distribution.js';

/** The most of the total area by which one cell's ceiling may pass its floor. It leaves about 2% of draws rejected. */
const CELL_SLACK = 2e-4;

/** The areas under the higher and the lower end of each cell, with the top of the curve at 1. */
function cellAreas(points: readonly Point[]): { ceilings: number[]; floors: number[] } {
  const top = highest(points).log;
  const areas = (pick: (a: number, b: number) => number): number[] =>
    points.slice(1).map(({ z, log }, i) => (z - points[i].z) * Math.exp(pick(log, points[i].log) - top));
  return { ceilings: areas(Math.max), floors: areas(Math.min) };
}

/**
 * Draws from the law tilted by exp(sx), by rejection from a step function over the density of Z. The steps are cut at
 * every peak and trough, so each cell's ends bound the density inside it.
 */
export function chartSampler(chart: Chart, s: number): Sampler {
  const curve = weightedCurve(chart, (x) => (s === 0 ? 0 : s * x));
  const tight = refine(curve, trace(curve, outline(chart, curve)), (points) => {
    const { ceilings, floors } = cellAreas(points);
    const slack = CELL_SLACK * ceilings.reduce((sum, area) => sum + area, 0);
    return (cell) => ceilings[cell] - floors[cell] > slack;
  });
  const points = refine(curve, tight, (points) => {
    const turns = (i: number): boolean => isSharpTurn(points, i, 1, 1e-9) || isSharpTurn(points, i, -1, 1e-9);
    return (cell) => turns(cell) || turns(cell + 1);
  });
  const { ceilings, floors } = cellAreas(points);
  if (!floors.some((area) => area > 0)) {
    // The law is narrower than the spacing of doubles.
    const only = chart.value(highest(points).z);
    return () => only;
  }
  const cells = new AliasTable(ceilings);
  const edges = Float64Array.from(points, ({ z }) => z);
  const logCeilings = Float64Array.from(ceilings, (_, i) => Math.max(points[i].log, points[i + 1].log));
  const sureShares = Float64Array.from(ceilings, (area, i) => floors[i] / area);
  return (random) => {
    for (;;) {
      const cell = cells.draw(random);
      const width = edges[cell + 1] - edges[cell];
      const height = random.uniform();
      // Under the floor the height is uniform and has no other use, so it serves as the position.
      if (height < sureShares[cell]) return chart.value(edges[cell] + (width * height) / sureShares[cell]);
      const z = edges[cell] + width * random.uniform();
      if (height < Math.exp(curve(z) - logCeilings[cell])) return chart.value(z);
    }
  };
}
