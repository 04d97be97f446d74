import type { AdaptedPremiumModelSpec } from '../../../../schemas/adapted-premium.js';
import type { WorkBudget } from '../../context.js';
import { SMALLEST_PROBABILITY } from '../../estimate.js';
import type { RowBounds } from '../../simulation/confidence.js';
import { pathWorkLimit } from '../../simulation/engine.js';
import { Cells } from '../claims/cells.js';
import { Leaps } from '../claims/leaps.js';
import { UnitClaims } from '../claims/unit-claims.js';
import { type Rule, resolveAdaptedPremiumModel } from '../model.js';
import type { Point } from '../points.js';
import { memoryOf } from '../rules/open-account.js';
import { steer } from '../tilts/steer.js';
import type { Steering } from '../tilts/tilt.js';

/** How some rows are simulated together, as data that can cross threads. */
export interface Plan {
  readonly model: AdaptedPremiumModelSpec;
  /** In mean claims and on the rule's clock, rising in surplus. */
  readonly rows: readonly Point[];
  /** The surplus that the steering is made for. */
  readonly aim: number;
  /** The path drawn towards ruin, if any, that goes with each plain one. */
  readonly companion?: 'tilted' | 'near-miss';
  /** The chance that a plain path is drawn. */
  readonly plainShare: number;
  /** A generous guess at the share of ruin that one large claim causes. */
  readonly oneClaimShare: number;
  /** See `Leaps`. */
  readonly fineness: number;
}

/** Rows that are simulated, or that are too remote for doubles, or whose paths are too long for the work limit. */
export type Group = { readonly rows: readonly Point[] } & (
  | { readonly verdict: 'simulate'; readonly plan: Plan; readonly bounds: RowBounds[] }
  | { readonly verdict: 'remote' | 'too-long' }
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
const WORK_PER_CLAIM = 250;
const MOST_SCRIPTED_CLAIMS = 1.5e6;

const opened = new WeakMap<Plan, Parts>();

export function openPlan(plan: Plan): Parts {
  const horizon = Math.max(...plan.rows.map((row) => row.horizon));
  return opened.get(plan) ?? partsFor(plan.model, plan.aim, horizon);
}

function partsFor(spec: AdaptedPremiumModelSpec, aim: number, horizon: number): Parts {
  const { rule, claims: law } = resolveAdaptedPremiumModel(spec);
  const claims = UnitClaims.of(law);
  // A claim above the surplus and one premium is likely to ruin by itself, so the tilt need not tell larger ones apart.
  const cells = new Cells(claims, 1.02 * aim + 2 + rule.loading);
  return { rule, claims, cells, steering: steer(rule, cells, aim, horizon), horizon };
}

/** Splits rows, rising in surplus, into groups that are about equally rare. */
export function planGroups(
  spec: AdaptedPremiumModelSpec,
  points: readonly Point[],
  fineness: number,
  work: WorkBudget,
): Group[] {
  const mostClaims = Math.min(MOST_SCRIPTED_CLAIMS, pathWorkLimit(work) / WORK_PER_CLAIM);
  const budget = work.share(0.5);
  const groups: Group[] = [];
  for (let open = points; open.length > 0; ) {
    if (budget.exhausted) return [...groups, { verdict: 'too-long', rows: open }];
    const horizon = Math.max(...open.map((row) => row.horizon));
    const lead = open.find((row) => row.horizon === horizon) as Point;
    const group = planGroup(spec, lead, open, { fineness, mostClaims, budget });
    const taken = new Set(group.rows);
    groups.push(group);
    open = open.filter((row) => !taken.has(row));
  }
  return groups;
}

function planGroup(
  spec: AdaptedPremiumModelSpec,
  lead: Point,
  open: readonly Point[],
  { fineness, mostClaims, budget }: { fineness: number; mostClaims: number; budget: WorkBudget },
): Group {
  const { rule } = resolveAdaptedPremiumModel(spec);
  const partsAt = (aim: number): Parts => {
    budget.spend(
      rule.type === 'running-mean' ? 1.5e6 : 6e6 + (rule.type === 'weighted-history' ? 4e4 * memoryOf(rule) : 0),
    );
    return partsFor(spec, aim, lead.horizon);
  };
  if (memoryOf(rule) > mostClaims) return { verdict: 'too-long', rows: open };
  let parts = partsAt(Math.min(lead.surplus, 1e250));
  const { claims, steering } = parts;
  const logBound = steering.logBound(lead.surplus, lead.horizon);
  const oneClaim = byOneClaim(parts, lead.surplus);
  const later = open.filter((row) => row.surplus >= lead.surplus);
  if (Math.max(Math.exp(logBound), oneClaim) < SMALLEST_PROBABILITY) return { verdict: 'remote', rows: later };

  const isFar = isFarFromRuin(parts, lead.surplus, new Leaps(claims, rule.loading, fineness));
  const drops = new Map<number, number>();
  const rows = later.filter(({ surplus, horizon }) => {
    if (isFar) return surplus === lead.surplus && horizon >= lead.horizon / 8;
    const bySurplus = steering.exponent * (surplus - lead.surplus);
    if (bySurplus > GROUP_SPREAD || surplus > 2 * lead.surplus + 10) return false;
    if (!drops.has(horizon)) drops.set(horizon, logBound - steering.logBound(lead.surplus, horizon));
    return horizon === lead.horizon || bySurplus + (drops.get(horizon) as number) <= GROUP_SPREAD;
  });
  const aim = Math.min(rows[rows.length - 1].surplus, 1e250);
  if (aim > lead.surplus) parts = partsAt(aim);

  const depth = parts.steering.exponent * aim;
  const isRare = (depth > 1.5 || logBound < -2.5) && oneClaim < 0.1;
  const companion = isFar ? 'near-miss' : isRare ? 'tilted' : undefined;
  if (companion === 'tilted' && !(parts.steering.length <= mostClaims)) return { verdict: 'too-long', rows };
  const oneClaimShare =
    oneClaim > 0 ? (isFar ? 1 : Math.min(1, 1000 * oneClaim * Math.exp(-Math.min(0, logBound)))) : 0;
  const plainShare = companion === 'tilted' && oneClaimShare < 1 ? 0.1 : 1;
  const plan: Plan = { model: spec, rows, aim, companion, plainShare, oneClaimShare, fineness };
  opened.set(plan, parts);
  const plausibleScore = plainShare < 1 ? Math.min(1, Math.exp(logBound)) / 100 : 0;
  // Leaps matter only where ruin takes one large claim.
  const leapError = isFar || claims.law.mgfLimit === 0 ? fineness ** 2 : 0;
  const bounds = rows.map(({ surplus, horizon }) => ({
    plausibleScore,
    bias: leapError * byOneClaim({ ...parts, horizon }, surplus),
  }));
  return { verdict: 'simulate', rows, plan, bounds };
}

/** About the chance that one claim ruins a surplus that is otherwise typical. */
function byOneClaim({ claims, rule, horizon }: Parts, surplus: number): number {
  const tail = claims.exactTail(surplus);
  return tail && Math.min(1, horizon * tail, rule.loading > 0 ? tail + claims.stopLoss(surplus) / rule.loading : 1);
}

/** Whether ruin takes one huge claim among very many, while the rest hardly move the chance of it. */
function isFarFromRuin({ claims, rule, horizon }: Parts, surplus: number, leaps: Leaps): boolean {
  if (!(claims.tail(surplus) > 0)) return false;
  const scale = surplus / Math.max(1, claims.localIndex(surplus));
  const duration = Math.min(horizon, rule.loading > 0 ? scale / rule.loading : Infinity);
  if (!(duration > 300) || -rule.loading * duration > 0.3 * scale) return false;
  // Under a short memory, only the claims of that memory and the loading on the others move the surplus.
  const moving = rule.type === 'running-mean' ? duration : memoryOf(rule) + duration * rule.loading ** 2;
  return (moving / scale) * (leaps.secondMomentUpTo(surplus) / scale) < 0.05;
}
