import type { AdaptedPremiumModelSpec } from '../../../../schemas/adapted-premium.js';
import type { WorkBudget } from '../../context.js';
import { SMALLEST_PROBABILITY } from '../../estimate.js';
import { sortedDistinct } from '../../math/numbers.js';
import type { RowBounds } from '../../simulation/confidence.js';
import { pathWorkLimit } from '../../simulation/engine.js';
import { Cells } from '../claims/cells.js';
import { minSurplusToLeap } from '../claims/leaps.js';
import { UnitClaims } from '../claims/unit-claims.js';
import { type Rule, resolveAdaptedPremiumModel } from '../model.js';
import type { Point } from '../points.js';
import { memoryOf } from '../rules/open-account.js';
import { steer } from '../tilts/steer.js';
import type { Steering } from '../tilts/tilt.js';
import { byOneClaim, isFarFromRuin } from './one-claim.js';

/** A plain path follows the model. The others are drawn towards ruin, by a `Tilt` or by a `NearMiss`. */
export const PATH_KINDS = ['plain', 'tilted', 'near-miss'] as const;
export type PathKind = (typeof PATH_KINDS)[number];

/** How some rows are simulated together, as data that can cross threads. */
export interface Plan {
  readonly model: AdaptedPremiumModelSpec;
  /** In mean claims and on the rule's clock, rising in surplus. */
  readonly rows: readonly Point[];
  /** The surplus that the steering is made for. */
  readonly aim: number;
  /** How many paths of each kind make one of the engine's, on average. */
  readonly mix: Readonly<Record<PathKind, number>>;
  /** See `Follower`. */
  readonly patience: number;
  /** A generous guess at the share of ruin that one large claim causes. */
  readonly oneClaimShare: number;
  /** See `ConditionalSums`. */
  readonly countedChance: number;
  /** See `Leaps`. */
  readonly fineness: number;
}

/** Rows that are simulated, or that are too remote for doubles, or whose paths are too long for the work limit. */
export type Group = { readonly rows: readonly Point[] } & (
  | { readonly verdict: 'simulate'; readonly plan: Plan; readonly bounds: RowBounds[] }
  | { readonly verdict: 'remote' | 'too-long'; readonly ceiling: number }
);

interface Parts {
  readonly rule: Rule;
  readonly claims: UnitClaims;
  readonly cells: Cells;
  readonly steering: Steering;
  readonly horizon: number;
}

/** Rows share paths while the rarest is within this exponent of the commonest. */
const GROUP_SPREAD = 2;
/** Forced near misses are shared among a group's surpluses, so each gets too few in a larger one. */
const MAX_FAR_SURPLUSES = 16;
/** Chernoff's bound for the rough sizes is taken to hold for the true ones with this factor. */
const CEILING_MARGIN = 100;
/** Where ruin by one claim is rarer than this, so are near misses, and they are forced. */
const SELDOM_SEEN = 0.01;
const WORK_PER_CLAIM = 250;
/** The claims that one path may hold in memory, and that those of all groups may. */
const MAX_HELD = { path: 1.5e6, all: 5e6 };

/** The paths that suit each way of coming to ruin. */
const APPROACHES = {
  certain: { mix: { plain: 1, tilted: 0, 'near-miss': 0 }, patience: 8 },
  common: { mix: { plain: 1, tilted: 0, 'near-miss': 0 }, patience: 4 },
  commonAndSlow: { mix: { plain: 1, tilted: 0, 'near-miss': 0 }, patience: 2 },
  byManyClaims: { mix: { plain: 0.1, tilted: 1, 'near-miss': 0 }, patience: 2 },
  byOneClaim: { mix: { plain: 1, tilted: 0, 'near-miss': 1 }, patience: 4 },
  eitherWay: { mix: { plain: 1, tilted: 2, 'near-miss': 0 }, patience: 4 },
  rarelyEitherWay: { mix: { plain: 1, tilted: 4, 'near-miss': 0.5 }, patience: 3 },
} as const;

const opened = new WeakMap<Plan, Parts>();

export function openPlan(plan: Plan): Parts {
  const horizon = Math.max(...plan.rows.map((row) => row.horizon));
  return opened.get(plan) ?? partsFor(plan.model, plan.aim, horizon);
}

/** A claim above the surplus and one premium is likely to ruin by itself, so the tilt need not tell larger ones apart. */
function capFor(rule: Rule, surplus: number): number {
  return 1.02 * surplus + (rule.type === 'running-mean' ? 0.1 : 2 + rule.loading);
}

function partsFor(spec: AdaptedPremiumModelSpec, aim: number, horizon: number): Parts {
  const { rule, claims: law } = resolveAdaptedPremiumModel(spec);
  const claims = UnitClaims.of(law);

  const cells = new Cells(claims, capFor(rule, aim));
  return { rule, claims, cells, steering: steer(rule, cells, aim, horizon), horizon };
}

/** Splits rows, rising in surplus, into groups that are about equally rare. */
export function planGroups(
  spec: AdaptedPremiumModelSpec,
  points: readonly Point[],
  fineness: number,
  work: WorkBudget,
): Group[] {
  const affordable = Math.min(MAX_HELD.path, pathWorkLimit(work) / WORK_PER_CLAIM);
  let held = 0;
  const budget = work.share(0.5);
  const { workToStart } = UnitClaims.of(resolveAdaptedPremiumModel(spec).claims);
  if (workToStart > budget.remaining) return [{ verdict: 'too-long', rows: points, ceiling: 1 }];
  work.spend(workToStart);
  const groups: Group[] = [];
  for (let open = points; open.length > 0; ) {
    if (budget.exhausted) return [...groups, { verdict: 'too-long', rows: open, ceiling: 1 }];
    const horizon = Math.max(...open.map((row) => row.horizon));
    const lead = open.find((row) => row.horizon === horizon) as Point;
    const maxClaims = Math.min(affordable, MAX_HELD.all - held);
    const group = planGroup(spec, lead, open, { fineness, maxClaims, budget });
    if (group.verdict === 'simulate') held += claimsHeld(group.plan);
    const taken = new Set(group.rows);
    groups.push(group);
    open = open.filter((row) => !taken.has(row));
  }
  return groups;
}

function claimsHeld(plan: Plan): number {
  const { rule, steering } = openPlan(plan);
  return plan.mix.tilted > 0 ? steering.length : memoryOf(rule);
}

/**
 * Where ruin is common, counting it is as good as summing chances, and cheaper. Where the loss lingers near ruin, it is
 * the steadier way for common claims. But a tilted path may come near ruin just once, and must not miss by luck.
 */
function countedChanceFor(approach: keyof typeof APPROACHES, rule: Rule): number {
  if (approach === 'certain' || approach === 'commonAndSlow') return 0;
  return APPROACHES[approach].mix.tilted === 0 && (rule.type === 'running-mean' || memoryOf(rule) > 10) ? 0.02 : 1;
}

function planGroup(
  spec: AdaptedPremiumModelSpec,
  lead: Point,
  open: readonly Point[],
  { fineness, maxClaims, budget }: { fineness: number; maxClaims: number; budget: WorkBudget },
): Group {
  const { rule } = resolveAdaptedPremiumModel(spec);
  const partsAt = (aim: number): Parts => {
    budget.spend(
      rule.type === 'running-mean' ? 1.5e6 : 6e6 + (rule.type === 'weighted-history' ? 4e4 * memoryOf(rule) : 0),
    );
    return partsFor(spec, aim, lead.horizon);
  };
  if (memoryOf(rule) > maxClaims) return { verdict: 'too-long', rows: open, ceiling: 1 };
  let parts = partsAt(Math.min(lead.surplus, 1e250));
  const { claims, steering } = parts;
  const logBound = steering.logBound(lead.surplus, lead.horizon);
  const roughBound = Math.exp(logBound) + byOneClaim(parts, capFor(rule, lead.surplus));
  const oneClaim = Math.min(roughBound, byOneClaim(parts, lead.surplus));
  // The running mean's bound is for one claim number, not for their sum.
  const margin = CEILING_MARGIN * (rule.type === 'running-mean' ? 1 + steering.length : 1);
  const ceiling = Math.min(1, margin * roughBound) || 1;
  const later = open.filter((row) => row.surplus >= lead.surplus);
  if (roughBound < SMALLEST_PROBABILITY) return { verdict: 'remote', rows: later, ceiling: 0 };

  const isFar = oneClaim < 0.1 && isFarFromRuin(parts, lead.surplus, oneClaim);
  const farthest = Math.min(
    2 * lead.surplus,
    sortedDistinct(later.map(({ surplus }) => surplus))[MAX_FAR_SURPLUSES - 1] ?? Infinity,
  );
  // Where one claim does most of the work, the plain paths serve a wider range.
  const spread = claims.law.mgfLimit === 0 && oneClaim > roughBound / 1000 ? 2 * GROUP_SPREAD : GROUP_SPREAD;
  const drops = new Map<number, number>();
  const rows = later.filter(({ surplus, horizon }) => {
    if (isFar) return surplus <= farthest && horizon >= lead.horizon / 8;
    const bySurplus = steering.exponent * (surplus - lead.surplus);
    if (bySurplus > spread || surplus > 2 * lead.surplus + 10) return false;
    if (!drops.has(horizon)) drops.set(horizon, logBound - steering.logBound(lead.surplus, horizon));
    return horizon === lead.horizon || bySurplus + (drops.get(horizon) as number) <= spread;
  });
  const aim = Math.min(rows[rows.length - 1].surplus, 1e250);
  if (aim > lead.surplus) parts = partsAt(aim);

  const depth = parts.steering.exponent * aim;
  // Only paths given ruin come here where ruin is certain, and they need no tilt.
  const isUnending = lead.horizon === Infinity && rule.loading <= 0;
  const isRare = !isUnending && (depth > 1.5 || logBound < -1.5) && oneClaim < 0.1;
  const isTilted = isRare && !isFar;
  if (isTilted && !(parts.steering.length <= maxClaims)) return { verdict: 'too-long', rows, ceiling };
  const oneClaimShare =
    oneClaim > 0 ? (isFar ? 1 : Math.min(1, 1000 * oneClaim * Math.exp(-Math.min(0, logBound)))) : 0;
  // A tilt covers ruin by one claim where the tail is light and the rule's memory short, and else only near the surplus.
  const isCovered =
    oneClaimShare < 1 ||
    (rule.type !== 'running-mean' && claims.law.tailClass === 'light' && claims.localIndex(aim) > 0.7 * depth);
  const eitherWay = oneClaim < SELDOM_SEEN ? 'rarelyEitherWay' : 'eitherWay';
  const rareWay = isFar ? 'byOneClaim' : isCovered ? 'byManyClaims' : eitherWay;
  const commonWay = rule.type === 'running-mean' && lead.horizon === Infinity ? 'commonAndSlow' : 'common';
  const approach = isFar || isRare ? rareWay : isUnending || oneClaim > 0.5 ? 'certain' : commonWay;
  const plan: Plan = {
    model: spec,
    rows,
    aim,
    ...APPROACHES[approach],
    oneClaimShare,
    countedChance: countedChanceFor(approach, rule),
    fineness,
  };
  opened.set(plan, parts);
  const plausibleScore = approach === 'byManyClaims' ? Math.min(1, Math.exp(logBound)) / 100 : 0;
  // Leaps matter only where ruin takes one large claim.
  const leapError = isFar || claims.law.mgfLimit === 0 ? fineness ** 2 : 0;
  const firstLeap = minSurplusToLeap(claims, fineness);
  const bounds = rows.map(({ surplus, horizon }) => ({
    plausibleScore,
    ceiling,
    // A path is exact until its surplus is high enough to leap.
    bias: leapError * Math.min(oneClaim, byOneClaim({ ...parts, horizon }, Math.max(surplus, firstLeap))),
  }));
  return { verdict: 'simulate', rows, plan, bounds };
}
