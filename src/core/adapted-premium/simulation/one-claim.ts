import type { UnitClaims } from '../claims/unit-claims.js';
import type { Rule } from '../model.js';
import { memoryOf } from '../rules/open-account.js';

interface Setting {
  readonly claims: UnitClaims;
  readonly rule: Rule;
  readonly horizon: number;
}

/** With fewer claims than this on the way to ruin, a tilt is cheap enough. */
const MANY_CLAIMS = 300;
/** Ruin by many small claims must be rarer than by one large one by this exponent, to be left to chance. */
const CREEPING_MARGIN = 7;

/** About the chance that one claim ruins a surplus that is otherwise typical. */
export function byOneClaim({ claims, rule, horizon }: Setting, surplus: number): number {
  const tail = claims.exactTail(surplus);
  return tail && Math.min(1, horizon * tail, rule.loading > 0 ? tail + claims.stopLoss(surplus) / rule.loading : 1);
}

/** Whether ruin takes one huge claim among very many, while the rest only shade the chance of it. */
export function isFarFromRuin({ claims, rule, horizon }: Setting, surplus: number, oneClaim: number): boolean {
  const { loading } = rule;
  if (!(claims.tail(surplus) > 0)) return false;
  const scale = surplus / Math.max(1, claims.localIndex(surplus));
  const duration = Math.min(horizon, loading > 0 ? scale / loading : Infinity);
  if (!(duration > MANY_CLAIMS && duration < Infinity) || -loading * duration > 0.3 * scale) return false;

  const rootMeanSquare = cappedRootMeanSquare(claims, surplus);
  // Under a short memory, only the claims of that memory and the loading on the others move the surplus.
  const remembered = rule.type === 'running-mean' ? Infinity : 2 * (1 + loading) ** 2 * memoryOf(rule);
  const spreadAt = (time: number): number =>
    rootMeanSquare * Math.sqrt(time < remembered ? time : remembered + loading ** 2 * (time - remembered));
  // Under a tail with a low power, a few middling claims are no likelier a way to ruin than two large ones.
  const isLowPower = [0.25, 0.5, 1, 2].every((share) => claims.localIndex(share * surplus) <= 3);
  if (!((spreadAt(duration) / scale) ** 2 < (isLowPower ? 0.5 : 0.05))) return false;
  const last = Math.min(horizon, loading > 0 ? surplus / loading : Infinity);
  const creepingExponent = (time: number): number => (Math.max(0, surplus + loading * time) / spreadAt(time)) ** 2 / 2;
  return [last, Math.min(last, remembered)].every(
    (time) => creepingExponent(time) > CREEPING_MARGIN - Math.log(oneClaim),
  );
}

/** √E min(U, cap)², roughly. */
function cappedRootMeanSquare(claims: UnitClaims, cap: number): number {
  const ratio = 1.2;
  let root = 0;
  for (let size = cap / Math.sqrt(ratio); size > 1e-2; size /= ratio) {
    root = Math.hypot(root, size * Math.sqrt(2 * Math.log(ratio) * claims.exactTail(size)));
  }
  return root;
}
