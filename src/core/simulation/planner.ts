import type { Context } from '../context.js';
import { SIMULATION_TOLERANCE } from '../estimate.js';
import { ModelError } from '../model-error.js';
import type { BigClaimPlan } from './big-claims/big-claim-paths.js';
import { Schedule } from './big-claims/checkpoints.js';
import type { RowBounds } from './confidence.js';
import { pathWorkLimit, type SimulationOptions, simulate } from './engine.js';
import { type Estimator, ruinTask } from './estimator.js';
import type { Problem } from './problem.js';
import { MOST_LOGGED_EVENTS } from './risk/event-log.js';
import { limitedIncome } from './risk/process.js';
import { type Row, RowSet } from './risk/rows.js';
import { type TiltDesign, TiltDesigner } from './tilting/design.js';

/** An estimator, and what is known beforehand of each of its rows. */
export interface Group {
  readonly estimator: Estimator;
  readonly bounds: RowBounds[];
  /** Whether its probabilities are far below the range of doubles. */
  readonly isRemote?: boolean;
}

/** A row joins a group if that multiplies its variance by at most about this. */
const SHARING_LOSS = 3;
/** A claim is big if its tail is at most this many times that of a claim that ruins by itself. */
const BIG_CLAIM_RATIO = 100;
/** The most that the tail at the surplus may vary within a group that shares a cutoff. */
const TAIL_RANGE = 8;
/** Light-tailed claims are split like heavy ones where that lowers the largest score this much. */
const SPLIT_GAIN = 30;
const REMOTE_LOG_BOUND = -1000;
const PILOT = { maxPaths: 400, tolerance: 0.5, workShare: 0.02 };
const WORK_PER_ROW = 2e3;
const WORK_PER_GROUP = 1e6;

/** Chooses an estimator for each row, and lets rows share paths where that is cheaper. */
export class Planner {
  readonly #designers = new Map<number, TiltDesigner>();
  #largestSurplus = 0;

  constructor(
    private readonly problem: Problem,
    private readonly options: SimulationOptions,
    private readonly context: Context,
    /** Whether a path may end in a bracket for later ruin. Sample paths cannot. */
    private readonly mayBracket: boolean = true,
  ) {}

  get #isLight(): boolean {
    return this.problem.model.claims.mgfLimit > 0;
  }

  /** The rows must be distinct. Each is in exactly one group. */
  plan(rows: readonly Row[]): Group[] {
    // A tilt is never worse than counting, so for light tails there is nothing to find out.
    const groups = this.#isLight ? [] : this.planCommon(rows, Math.max(0.02, 0.25 / Math.sqrt(rows.length)));
    const common = new Set(groups.flatMap(({ estimator }) => estimator.rows));
    let left = rows.filter((row) => !common.has(row)).sort((a, b) => b.surplus - a.surplus || a.horizon - b.horizon);
    this.#largestSurplus = left[0]?.surplus ?? 0;
    const budget = this.context.work.share(0.5);
    while (left.length > 0) {
      const group = this.#rareGroup(left);
      budget.spend(WORK_PER_GROUP + 20 * left.length);
      if (groups.length > 100 && (budget.exhausted || this.context.work.exhausted)) throw tooManyRows(rows.length);
      groups.push(group);
      const taken = new Set(group.estimator.rows);
      left = left.filter((row) => !taken.has(row));
    }
    return groups;
  }

  /** Groups that just count ruined paths, for the rows where a short trial finds ruin at least this likely. */
  planCommon(rows: readonly Row[], likely: number): Group[] {
    const { context } = this;
    const work = context.work.share(PILOT.workShare);
    const quiet: Context = { work, report: () => {}, runChunks: (...task) => context.runChunks(...task) };
    const groups: Group[] = [];
    for (const band of this.#bands(rows)) {
      const { estimator, bounds } = this.#countingGroup(band);
      const trial = { task: ruinTask, setup: estimator, rows: bounds, method: '', streamFamily: 1 };
      const estimates = simulate(trial, { ...PILOT, seed: this.options.seed }, quiet);
      const common = band.filter((_, index) => estimates[index].probability >= likely);
      if (common.length === 0) break;
      groups.push(this.#countingGroup(common));
    }
    return groups;
  }

  /** The sets of rows that can be counted on the same paths, by rising surplus. */
  #bands(rows: readonly Row[]): Row[][] {
    const { process, randomHorizon } = this.problem;
    // Without a horizon, a path from a larger surplus must be followed for longer.
    const isOpenEnded = !randomHorizon && rows.some(({ horizon }) => horizon === Infinity);
    const bands: Row[][] = [];
    let reach = -1;
    for (const row of rows.toSorted((a, b) => a.surplus - b.surplus)) {
      if (row.surplus > reach) {
        bands.push([]);
        if (!process.flow.isLinear) reach = row.surplus;
        else reach = isOpenEnded ? 4 * (row.surplus + 10 * process.typicalClaim) : Infinity;
      }
      bands[bands.length - 1].push(row);
    }
    return bands;
  }

  #countingGroup(rows: readonly Row[]): Group {
    const big = this.#bigClaimPlan(rows, Infinity, true, 0);
    const isPlain =
      !this.problem.randomHorizon && big.checkpoints.length === 0 && rows.every(({ horizon }) => horizon < Infinity);
    const estimator = { problem: this.problem.spec, rows, big: isPlain ? undefined : big };
    return { estimator, bounds: rows.map(() => (isPlain ? { maxScore: 1 } : { plausibleScore: 1 })) };
  }

  /** A group for the first of the rows, with those of the others that it serves well. */
  #rareGroup(rows: readonly Row[]): Group {
    const [lead] = rows;
    const cutoff = this.#chooseCutoff(lead);
    const isSplit = cutoff < Infinity;
    const designer = cutoff > 0 ? this.#designer(cutoff) : undefined;
    const design = designer?.design(lead);
    const isRemote = (row: Row): boolean =>
      (design?.logBound(row) ?? 0) < REMOTE_LOG_BOUND &&
      (!isSplit || this.problem.model.claims.logTail(row.surplus) < REMOTE_LOG_BOUND);
    const leadIsRemote = isRemote(lead);
    const serves = (row: Row): boolean => {
      this.context.work.spend(WORK_PER_ROW);
      if (leadIsRemote) return isRemote(row);
      if (isSplit && cutoff > 0 && this.#tailAt(row) > TAIL_RANGE * this.#tailAt(lead)) return false;
      if (!design || !designer) return true;
      if (isSplit && design.logBound(row) <= Math.log(this.#singleClaimRisk(row))) return true;
      return design.logBound(row) <= designer.design(row).logBound(row) + Math.log(SHARING_LOSS);
    };
    const members = [lead];
    for (let index = 1, [surplus, isServed] = [lead.surplus, true]; index < rows.length; index++) {
      if (rows[index].surplus < surplus) {
        if (!isServed || !this.problem.process.flow.isLinear) break;
        [surplus, isServed] = [rows[index].surplus, false];
      }
      if (!serves(rows[index])) continue;
      members.push(rows[index]);
      isServed = true;
    }
    return { ...this.#group(members, cutoff, design), isRemote: leadIsRemote };
  }

  #group(rows: readonly Row[], cutoff: number, design: TiltDesign | undefined): Group {
    const weights = rows.map((row) => (design ? Math.exp(Math.min(0, design.logBound(row))) : 0));
    const mostNeeded = rows.reduce(
      (most, row, index) => Math.max(most, weights[index] / this.#singleClaimRisk(row)),
      0,
    );
    const chance = cutoff === Infinity || !(mostNeeded < 0.25) ? 1 : Math.max(1 / 32, 4 * mostNeeded);
    return {
      estimator: {
        problem: this.problem.spec,
        rows,
        big: cutoff < Infinity ? this.#bigClaimPlan(rows, cutoff, !design, weights[0]) : undefined,
        tilt: design && { steerings: design.steerings, chance },
      },
      bounds: weights.map((weight) => ({ plausibleScore: weight / chance })),
    };
  }

  /** Infinity to tilt all claims, 0 to tilt none. */
  #chooseCutoff(row: Row): number {
    const { claims } = this.problem.process;
    const tail = BIG_CLAIM_RATIO * this.#tailAt(row);
    const cutoff =
      tail > claims.tail(0) / 2 ? 0 : Math.min(claims.tailQuantile(Math.max(tail, 1e-306)), this.#level(row));
    if (!this.#isLight) return cutoff;
    const tilted = this.#designer(Infinity).design(row).logBound(row);
    const single = Math.log(SPLIT_GAIN * this.#singleClaimRisk(row));
    if (!(tail > 0 && single < tilted)) return Infinity;
    // Without a tilt, the split is only better if claims seldom add up to ruin, which the tilt at the surplus shows.
    const small =
      this.#level(row) > 0
        ? this.#designer(cutoff || this.#level(row))
            .design(row)
            .logBound(row)
        : -Infinity;
    return Math.log(SPLIT_GAIN) + small < tilted ? cutoff : Infinity;
  }

  /** The least surplus that the first claim can meet. */
  #level({ surplus }: Row): number {
    const { flow, waiting } = this.problem.process;
    return Math.max(surplus, Math.min(1e300, flow.advance(surplus, waiting.min)));
  }

  #tailAt(row: Row): number {
    return this.problem.process.claims.tail(this.#level(row));
  }

  /** Roughly the chance that one claim ruins by itself, erring low. */
  #singleClaimRisk(row: Row): number {
    const { process, randomHorizon } = this.problem;
    const { claims, waiting, flow } = process;
    const level = this.#level(row);
    const tail = claims.tail(level);
    if (tail === 0) return 0;
    const rise = Math.max(0, claims.tailQuantile(tail / 2) - level) + process.typicalClaim;
    const drift = limitedIncome(process, flow.speed(level), level + rise) - claims.limitedMean(level + rise);
    const horizon = randomHorizon?.tailQuantile(0.5) ?? row.horizon;
    const inTime = horizon === Infinity ? horizon : horizon / waiting.limitedMean(horizon) - 1 + waiting.cdf(horizon);
    return Math.min(1, tail * Math.min(inTime / 2 || 0, drift > 0 ? rise / drift : Infinity));
  }

  #designer(cutoff: number): TiltDesigner {
    const { problem } = this;
    const designer =
      this.#designers.get(cutoff) ??
      new TiltDesigner(
        problem.process,
        problem.tilts(cutoff),
        this.#largestSurplus,
        problem.randomHorizon,
        this.context.work,
      );
    this.#designers.set(cutoff, designer);
    return designer;
  }

  #bigClaimPlan(rows: readonly Row[], cutoff: number, countsSmall: boolean, smallRisk: number): BigClaimPlan {
    const { process, randomHorizon, far } = this.problem;
    const { work } = this.context;
    const schedule = new Schedule(process, new RowSet(rows, randomHorizon), far);
    const eventsPerClaim = 1 + (process.payments?.rate ?? 0) * process.waiting.limitedMean(1e3 * process.typicalWait);
    const mostClaims = (reach: number): number =>
      Math.min(
        MOST_LOGGED_EVENTS,
        Math.min(pathWorkLimit(work), work.remaining / 2000 / reach) / process.workPerEvent,
      ) /
      (2 * eventsPerClaim);
    const open = schedule.open();
    const tolerance = this.options.tolerance ?? SIMULATION_TOLERANCE;
    const closed = this.mayBracket ? schedule.closed(tolerance, mostClaims, smallRisk) : undefined;
    const checkpoints = closed && schedule.cost(closed) < schedule.cost(open) ? closed : open;
    const lateTail = randomHorizon?.tail(schedule.riskTime()) ?? 1;
    return { cutoff, countsSmall, checkpoints, horizonStrata: Math.min(40, 2 + Math.floor(-Math.log2(lateTail))) };
  }
}

function tooManyRows(count: number): ModelError {
  return new ModelError(
    '/surplus',
    `Simulating ${count} rows of this model would pass the work limit. Ask for fewer, or send the request as a job.`,
    'limit-exceeded',
  );
}
