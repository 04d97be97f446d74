import type { WorkBudget } from '../../context.js';
import { type Estimate, relativeHalfWidth, SMALLEST_PROBABILITY } from '../../estimate.js';
import { certainRuinCauses } from '../certain-ruin.js';
import type { Goal, MarkovChainModel, Point } from '../model.js';
import { safeForEver } from '../safe-surplus.js';
import { type Assembly, assembler } from './assembler.js';
import type { Blame } from './blame.js';
import { type Breakpoint, breakpoints } from './breakpoints.js';
import { estimateOf } from './error-estimate.js';
import { splitLaw } from './measure.js';
import { extended, FARTHEST, initialMesh, type Mesh, refined } from './mesh.js';
import { Pass, type Plan } from './pass.js';
import type { Setting } from './setting.js';
import type { Solution } from './solution.js';

const MAX_PANELS = 320;
const MAX_PASSES = 40;
/** Blame, for one point, above which a mesh is not worth solving on in full. */
const HOPELESS = 3;
/** Refinement ends after this many passes in a row that gain nothing. */
const MAX_IDLE_PASSES = 4;

/** Refines a mesh until each point meets the goal, or the work runs out. */
export class GalerkinSolver {
  readonly #laws: Pick<Setting, 'claims' | 'premium'>;
  readonly #breakpoints: Breakpoint[];
  readonly #assemble: (mesh: Mesh) => Assembly;
  /** Whether claims have atoms, so that following the first periods further is a refinement of its own. */
  readonly #branches: boolean;

  constructor(
    private readonly model: MarkovChainModel,
    largestSurplus: number,
    private readonly goal: Goal,
    private work: WorkBudget,
  ) {
    const meter = { spend: (units: number): void => this.work.spend(units) };
    const reach = Math.min(1e10 * FARTHEST * initialMesh(model, [], largestSurplus, true, goal.tolerance).base, 1e300);
    const [claims, premium] = [model.claims, model.premium].map((law) => splitLaw(law, reach, meter));
    this.#laws = { claims, premium };
    this.#breakpoints = breakpoints(model, claims, premium);
    this.#assemble = assembler(model, claims, premium, meter);
    this.#branches = (claims.atomByAtom ?? claims).largeAtoms.values.some((atom) => atom > 0);
  }

  /** The points are all of ultimate ruin, or none is. */
  solve(points: readonly Point[], work: WorkBudget): Estimate[] {
    this.work = work;
    const { model, goal } = this;
    const certain = certainRuinCauses(model).map((cause) => Boolean(cause) && points[0].periods === Infinity);
    const setting = { ...this.#laws, model, certain, safe: safeForEver(model) };
    const top = points.reduce((most, { surplus }) => Math.max(most, surplus), 0);
    let mesh = initialMesh(model, this.#breakpoints, top, points[0].periods === Infinity, goal.tolerance);
    const estimates = new Map<Point, Estimate>();
    let [open, pathWork, hopeless, idle] = [points, this.#branches ? 2e6 : 2e5, false, 0];
    let earlier: { solution: Solution; sizes: Map<Point, number> } | undefined;

    for (let passes = 1; ; passes++) {
      const before = work.remaining;
      const asked = open;
      const pass = new Pass(setting, this.#assemble(mesh), this.#plan(asked, pathWork, earlier), work);
      const roughCost = before - work.remaining;
      const sizes = new Map(
        asked.map((point) => [point, Math.max(Math.abs(pass.value(point)), goal.negligible, SMALLEST_PROBABILITY)]),
      );
      const blameOpen = (): Blame => {
        const stillOpen = new Set(open);
        return pass.blame(asked.map((point) => (stillOpen.has(point) ? 1 / (sizes.get(point) as number) : 0)));
      };
      const isHopeless = ({ panels }: Blame): boolean => Math.max(...panels) > HOPELESS * Math.sqrt(open.length);

      let blame: Blame | undefined = hopeless ? blameOpen() : undefined;
      if (!blame || !isHopeless(blame) || work.remaining < 25 * roughCost || passes >= MAX_PASSES) {
        const outcome = this.#record(pass, asked, mesh, estimates);
        idle = outcome.gained ? 0 : idle + 1;
        open = outcome.open;
        if (open.length === 0 || idle >= MAX_IDLE_PASSES || passes >= MAX_PASSES) break;
        if (work.remaining < before - work.remaining) break;
        if (!blame || open.length < asked.length) blame = blameOpen();
      }
      hopeless = isHopeless(blame);
      if (hopeless) idle = 0;

      // The panels that the work left can pay for, if cost rises as their cube.
      const fullCost = Math.max(before - work.remaining, 3 * roughCost);
      const room =
        Math.floor(Math.min(MAX_PANELS, mesh.panels.length * (work.remaining / fullCost) ** (1 / 3))) -
        mesh.panels.length;
      const next = this.#improved(mesh, blame, room);
      if (next.panels.length === mesh.panels.length && !hopeless && (!this.#branches || work.remaining < fullCost))
        break;
      [mesh, earlier] = [next, { solution: pass.near, sizes }];
      pathWork = Math.min(4 * pathWork, this.#branches ? Infinity : fullCost / 10);
    }
    return points.map((point) => estimates.get(point) as Estimate);
  }

  /** Solves the pass in full, and keeps what it says of each point. */
  #record(
    pass: Pass,
    points: readonly Point[],
    mesh: Mesh,
    estimates: Map<Point, Estimate>,
  ): { open: Point[]; gained: boolean } {
    const { tolerance, negligible } = this.goal;
    const width = ({ interval }: Estimate): number => interval.upper - interval.lower;
    const open: Point[] = [];
    let gained = false;
    pass.findings().forEach((finding, i) => {
      const [known, estimate] = [estimates.get(points[i]), estimateOf(finding, points[i], this.model, mesh, tolerance)];
      gained ||= !known || width(estimate) < 0.8 * width(known);
      // The finer mesh is trusted, unless its work ran out.
      if (!known || !(finding.cutShort || finding.residue > width(known))) estimates.set(points[i], estimate);
      const done = relativeHalfWidth(estimate) <= tolerance || estimate.interval.upper <= negligible;
      if (!done && !finding.cutShort && !finding.exact) open.push(points[i]);
    });
    return { open, gained };
  }

  /** `pathWork` is shared among the starts, to follow the paths that the earlier solution says matter most. */
  #plan(points: readonly Point[], pathWork: number, earlier?: { solution: Solution; sizes: Map<Point, number> }): Plan {
    const least = new Map<number, number>();
    for (const point of points)
      least.set(point.surplus, Math.min(least.get(point.surplus) ?? 1, earlier?.sizes.get(point) ?? 1));
    const limit = Math.min(20 * pathWork, 0.5 * this.work.remaining);
    return {
      points,
      tolerance: this.goal.tolerance,
      earlier: earlier?.solution,
      effortFor: ({ surplus }, starts) => ({
        worth: pathWork / starts,
        limit: Math.min(limit / starts, 1e9),
        guide: earlier && { solution: earlier.solution, probability: least.get(surplus) as number },
      }),
    };
  }

  /** The mesh with about `room` more panels at most: the most blamed are cut, and it is longer if its end is to blame. */
  #improved(mesh: Mesh, blame: Blame, room: number): Mesh {
    if (room <= 0) return mesh;
    const { tolerance } = this.goal;
    const worst = Math.max(...blame.panels);
    const threshold = Math.min(worst / 3, Math.max(1e-4 * worst, (0.5 * tolerance) / Math.sqrt(mesh.panels.length)));
    const cuts = mesh.panels.map(() => 0);
    const blamed = [...cuts.keys()]
      .filter((panel) => blame.panels[panel] > threshold)
      .sort((a, b) => blame.panels[b] - blame.panels[a]);
    const spare = room - 3 * blamed.length;
    for (const panel of blamed.slice(0, room)) {
      cuts[panel] =
        spare > 0 && 4 * mesh.panels.length < room && blame.panels[panel] > Math.max(worst / 10, 1e4 * tolerance)
          ? 2
          : 1;
    }
    const finer = refined(mesh, cuts, this.#breakpoints);
    if (!(blame.range > Math.max(tolerance / 30, worst / 1000)) || mesh.reach >= mesh.farthest) return finer;
    const reach = mesh.reach * Math.max(10, Math.sqrt(mesh.reach / mesh.base));
    return extended(finer, reach, Math.max(...this.model.chain.growth));
  }
}
