import type { WorkBudget } from '../../context.js';
import { sortedDistinct } from '../../math/numbers.js';
import type { Point } from '../model.js';
import type { Assembly } from './assembler.js';
import type { Blame } from './blame.js';
import type { Exit } from './exits.js';
import { finiteHorizonShape, LEVEL, ultimateShape, VANISHING } from './far-field.js';
import { type Effort, FirstPeriods, type Setting, type Start } from './first-periods.js';
import { solveIntegralEquation } from './integral-equation.js';
import { MODES } from './legendre.js';
import { panelsBelow } from './mesh.js';
import { type Fields, Period } from './period.js';
import { solveRecursion } from './recursion.js';
import { ROUNDING_PER_PERIOD } from './solution.js';

/** What one mesh says about one point. */
export interface Finding {
  readonly value: number;
  /** How far the solutions with two and four modes fewer, and another end of the range, are from it. */
  readonly differences: readonly [number, number];
  /** What the last modes add where the paths enter the mesh, without cancellation. */
  readonly roughness: number;
  /** Error from rounding and from stopping an iteration. */
  readonly residue: number;
  /** Whether every path was followed to its end. */
  readonly exact: boolean;
  /** Whether the work ran out before the horizon, so that the value is that of a shorter one. */
  readonly cutShort: boolean;
}

export interface Pass {
  readonly findings: readonly Finding[];
  readonly fields: Fields;
  /** Takes a weight for each point. */
  blame(weights: readonly number[]): Blame;
}

/** The starts that the points need, and for each point the number and the probability of each of its starts. */
export function startsOf(
  { model, certain }: Setting,
  points: readonly Point[],
): {
  starts: Start[];
  eachStart(point: Point, visit: (start: number, chance: number) => void): void;
} {
  const { next, transition } = model.chain;
  const starts: Start[] = [];
  const numbers = new Map<number, number[]>();
  for (const { surplus, initialState } of points) {
    if (!numbers.has(surplus)) numbers.set(surplus, []);
    const byState = numbers.get(surplus) as number[];
    for (const state of next[initialState]) if (!certain[state]) byState[state] ??= starts.push({ surplus, state }) - 1;
  }
  return {
    starts,
    eachStart({ surplus, initialState }, visit): void {
      const byState = numbers.get(surplus) as number[];
      for (const state of next[initialState])
        if (!certain[state]) visit(byState[state], transition[initialState][state]);
    },
  };
}

/** The period with all modes, then the two that check it. */
function threePeriods({ model, certain }: Setting, assembly: Assembly, forEver: boolean, work: WorkBudget): Period[] {
  const { mesh } = assembly;
  const solved = panelsBelow(mesh, mesh.reach);
  const shorter = panelsBelow(
    mesh,
    mesh.reach / Math.max(mesh.reach < mesh.farthest ? 6 : 30, (mesh.reach / mesh.base) ** 0.25),
  );
  // The probability falls with the surplus, so within a horizon the two checks bracket whatever lies past the range.
  const shapes = [finiteHorizonShape(model), LEVEL, VANISHING];
  return shapes.map((shape, check) => {
    const panels = forEver && check > 0 ? shorter : solved;
    const byState = certain.map((_, state) =>
      forEver ? ultimateShape(model, certain, state, mesh.edges[panels]) : shape,
    );
    return new Period(model, assembly, MODES - 2 * check, panels, byState, work);
  });
}

/** Solves three times on one mesh. The points are all of ultimate ruin, or none is. */
export function runPass(
  setting: Setting,
  assembly: Assembly,
  points: readonly Point[],
  effortFor: (start: Start) => Effort,
  tolerance: number,
  work: WorkBudget,
): Pass {
  const { model, certain } = setting;
  const forEver = points[0].periods === Infinity;
  const periods = threePeriods(setting, assembly, forEver, work);
  const affordable = Math.max(1, Math.floor(work.remaining / periods.reduce((sum, { cost }) => sum + 1.1 * cost, 0)));
  const horizonOf = (point: Point): number => (forEver ? Infinity : Math.min(point.periods, affordable));
  const horizons = sortedDistinct(points.map(horizonOf));
  const horizonNumbers = new Map(horizons.map((horizon, i) => [horizon, i]));

  const { starts, eachStart } = startsOf(setting, points);
  const exits: (Exit[] | undefined)[] = [];
  const longest = points.reduce((most, point) => Math.max(most, point.periods), 0);
  const followed = starts.map((start, i) =>
    new FirstPeriods(setting, assembly.mesh, longest, effortFor(start), start).follow(i, exits, work),
  );
  const allExits = forEver ? exits.flatMap((due) => due ?? []) : [];
  const [best, ...checks] = periods.map((period) =>
    forEver
      ? solveIntegralEquation(period, certain, allExits, starts.length, Math.max(1e-7 * tolerance, 1e-15))
      : solveRecursion(period, horizons, exits, starts.length),
  );
  const residues = best.residue();

  const findings = points.map((point): Finding => {
    const horizon = horizonOf(point);
    const at = horizonNumbers.get(horizon) as number;
    const { values, roughness: rough } = best.readings[at];
    const row = model.chain.transition[point.initialState];
    let value = forEver ? row.reduce((sum, chance, state) => sum + (certain[state] ? chance : 0), 0) : 0;
    let [first, second, roughness, residue, exact] = [0, 0, 0, 0, true];
    eachStart(point, (start, chance) => {
      const { ruinedBy, exactUntil } = followed[start];
      const seen = Math.min(horizon, ruinedBy.length);
      value += chance * (ruinedBy[seen - 1] + values[start]);
      first += chance * Math.abs(checks[0].readings[at].values[start] - values[start]);
      second += chance * Math.abs(checks[1].readings[at].values[start] - values[start]);
      roughness += chance * rough[start];
      residue += chance * (residues[at][start] + ROUNDING_PER_PERIOD * seen * ruinedBy[seen - 1]);
      exact &&= exactUntil >= horizon;
    });
    return { value, differences: [first, second], roughness, residue, exact, cutShort: horizon < point.periods };
  });
  work.spend(points.length * (500 + 40 * model.chain.size));

  return {
    findings,
    fields: best.fields,
    blame(weights): Blame {
      const byStart = horizons.map(() => new Float64Array(starts.length));
      points.forEach((point, i) => {
        const target = byStart[horizonNumbers.get(horizonOf(point)) as number];
        eachStart(point, (start, chance) => {
          target[start] += weights[i] * chance;
        });
      });
      // Signs that look random keep neighbouring starts from hiding each other's errors.
      const sign = (start: number): number => ((Math.imul(start + 1, 0x9e3779b1) >>> 13) % 3 === 0 ? -1 : 1);
      return checks[0].blame(byStart.map((target) => target.map((weight, start) => weight * sign(start))));
    },
  };
}
