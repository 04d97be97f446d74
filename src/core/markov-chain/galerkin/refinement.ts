import type { WorkBudget } from '../../context.js';
import {
  type Estimate,
  estimateBetween,
  estimateWithin,
  relativeHalfWidth,
  SMALLEST_PROBABILITY,
} from '../../estimate.js';
import type { MarkovChainModel, Point } from '../model.js';
import { safeForEver } from '../safe-surplus.js';
import { assembler } from './assembler.js';
import type { Blame } from './blame.js';
import { type Breakpoint, breakpoints } from './breakpoints.js';
import type { Effort, Setting, Start } from './first-periods.js';
import { splitLaw } from './measure.js';
import { bothTiny, extended, FARTHEST, initialMesh, type Mesh, refined } from './mesh.js';
import { type Finding, type Pass, runPass, startsOf } from './pass.js';

const MAX_PANELS = 320;
const MAX_PASSES = 40;
/** Relative error of a distribution's own functions. */
const EVALUATION_ERROR = 2e-13;

/** A point is done when its interval meets the relative tolerance, or lies below `negligible`. */
export interface Goal {
  readonly tolerance: number;
  readonly negligible: number;
}

/** Solves for points that are all of ultimate ruin, or none. `certain` marks the states that count as ruin. */
export type GalerkinSolver = (points: readonly Point[], certain: readonly boolean[], work: WorkBudget) => Estimate[];

/**
 * Multiples of a finding's signs of error that make its interval. The rougher the solution, the less two more modes
 * gain, and the likelier two solutions agree by chance.
 */
const CAUTION = {
  smooth: { near: 3, far: 0.03, roughness: 1 },
  kinks: { near: 6, far: 0.5, roughness: 2 },
  jumps: { near: 6, far: 3, roughness: 4 },
};

function smoothness({ claims }: MarkovChainModel): keyof typeof CAUTION {
  if (claims.atoms.values.at(-1)) return 'jumps';
  return claims.min > 0 || claims.max < Infinity || claims.kinks.length > 0 ? 'kinks' : 'smooth';
}

function estimateOf(finding: Finding, point: Point, setting: Setting, mesh: Mesh): Estimate {
  const { value, differences, roughness, residue, exact, cutShort } = finding;
  const rounding = residue + EVALUATION_ERROR * Math.abs(value);
  if (exact && !cutShort) return estimateWithin(value, rounding, 'exact', 'enumeration');
  const caution = CAUTION[smoothness(setting.model)];
  let error = caution.near * differences[0] + caution.far * differences[1] + caution.roughness * roughness;
  const first = mesh.edges[1];
  if (point.surplus < first && first < 1e-30 * mesh.step) error += bothTiny(setting.model, first);
  error += rounding;
  return estimateBetween(value, value - error, cutShort ? 1 : value + error, 'estimate', 'galerkin');
}

/** The mesh with the most blamed panels cut, and longer if its end is to blame. */
function improved(
  mesh: Mesh,
  blame: Blame,
  model: MarkovChainModel,
  kinks: readonly Breakpoint[],
  tolerance: number,
): Mesh {
  const worst = Math.max(...blame.panels);
  const threshold = Math.min(worst / 3, Math.max(1e-4 * worst, (0.3 * tolerance) / mesh.panels.length));
  const room = MAX_PANELS - mesh.panels.length;
  const cutoff = Math.max(threshold, blame.panels.toSorted().at(-Math.floor(room / 2) - 1) ?? 0);
  const cuts = Array.from(blame.panels, (share) =>
    share > cutoff ? (share > 3000 * tolerance && room > 200 ? 2 : 1) : 0,
  );
  const finer = refined(mesh, cuts, kinks);
  if (!(blame.range > tolerance / 30) || mesh.reach >= mesh.farthest || room <= 0) return finer;
  const reach = mesh.reach * Math.max(10, Math.sqrt(mesh.reach / mesh.base));
  return extended(finer, reach, Math.max(...model.chain.growth));
}

/** How far to follow each start: further with every pass, and guided by the last one. */
function efforts(
  setting: Setting,
  points: readonly Point[],
  worth: number,
  work: WorkBudget,
  last?: { pass: Pass; mesh: Mesh; values: number[] },
): (start: Start) => Effort {
  const count = startsOf(setting, points).starts.length;
  const limit = Math.min((20 * worth) / count, (0.5 * work.remaining) / count, 1e9);
  const least = new Map<number, number>();
  points.forEach(({ surplus }, i) => {
    least.set(surplus, Math.min(least.get(surplus) ?? 1, Math.max(last?.values[i] ?? 1, SMALLEST_PROBABILITY)));
  });
  return ({ surplus }) => ({
    worth: last ? worth / count : limit,
    limit,
    guide: last && { mesh: last.mesh, fields: last.pass.fields, probability: least.get(surplus) as number },
  });
}

/** A solver that refines its mesh until each point meets the tolerance or the work runs out. */
export function galerkinSolver(
  model: MarkovChainModel,
  largestSurplus: number,
  { tolerance, negligible }: Goal,
  budget: WorkBudget,
): GalerkinSolver {
  let current = budget;
  const meter = { spend: (units: number): void => current.spend(units) };
  const typical = initialMesh(model, [], largestSurplus, true, tolerance);
  const lawReach = Math.min(1e10 * FARTHEST * typical.base, 1e300);
  const [claims, premium] = [model.claims, model.premium].map((law) => splitLaw(law, lawReach, meter));
  const kinks = breakpoints(model, claims, premium);
  const assemble = assembler(model, claims, premium, meter);
  const safe = safeForEver(model);
  const branches = claims.largeAtoms.values.some((atom) => atom > 0);

  return (points, certain, work) => {
    current = work;
    const setting = { model, claims, premium, safe, certain };
    const estimates: Estimate[] = [];
    let open = points.map((_, i) => i);
    const top = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
    let mesh = initialMesh(model, kinks, top, points[0].periods === Infinity, tolerance);
    let worth = branches ? 1e6 : 1e5;
    let last: Parameters<typeof efforts>[4];
    for (let passes = 1; passes <= MAX_PASSES; passes++) {
      const before = work.remaining;
      const asked = open.map((i) => points[i]);
      const assembly = assemble(mesh);
      const pass = runPass(setting, assembly, asked, efforts(setting, asked, worth, work, last), tolerance, work);
      const widths = open.map((row, i) => {
        const estimate = estimateOf(pass.findings[i], points[row], setting, mesh);
        if (!(pass.findings[i].cutShort && estimates[row])) estimates[row] = estimate;
        return pass.findings[i].cutShort || estimate.interval.upper <= negligible
          ? 0
          : Math.abs(relativeHalfWidth(estimate));
      });
      const isOpen = (_: unknown, i: number): boolean => !(widths[i] <= tolerance);
      const cost = before - work.remaining;
      if (!widths.some(isOpen) || work.remaining < 1.5 * cost) break;
      const values = pass.findings.map(({ value, differences }) =>
        Math.max(Math.abs(value), differences[0], SMALLEST_PROBABILITY),
      );
      const blame = pass.blame(values.map((value, i) => (isOpen(value, i) ? 1 / value : 0)));
      const next = improved(mesh, blame, model, kinks, tolerance);
      const growth = (next.panels.length / mesh.panels.length) ** 2.5;
      if (growth * cost > work.remaining || (growth === 1 && !branches)) break;
      last = { pass, mesh, values: values.filter(isOpen) };
      open = open.filter(isOpen);
      mesh = next;
      worth = Math.min(4 * worth, branches ? Infinity : cost / 10);
    }
    return estimates;
  };
}
