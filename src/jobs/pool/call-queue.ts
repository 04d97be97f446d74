export interface QueuedCall {
  caller: string;
  /** It is slow for certain, and slow to stop. */
  readonly isLarge: boolean;
}

/** A call that has run this long may be preempted. It is also the longest that another caller waits for a place. */
export const QUICK_MS = 100;

/**
 * Decides which direct call runs next. Callers take turns, those with the fewest calls running first.
 *
 * Turns alone would leave a quick call waiting for slow ones that have begun. So one place beyond the workers is a
 * reserve, which no call that is known to be slow may take, and a caller with less than a fair share may preempt a call
 * that has proved slow. That call begins again later, which changes no byte of its answer. A caller's only
 * call is preempted only in the reserve, so every call ends.
 */
export class CallQueue<Call extends QueuedCall> {
  /** By caller, in the order of their turns. */
  readonly #waiting = new Map<string, Call[]>();
  /** When each began, in that order. */
  readonly #running = new Map<Call, number>();
  readonly #preempted = new WeakSet<Call>();
  #inReserve?: Call;
  waiting = 0;

  constructor(private readonly workers: number) {}

  get freePlaces(): number {
    return this.workers + 1 - this.#running.size;
  }

  add(call: Call): void {
    const calls = this.#waiting.get(call.caller) ?? [];
    calls.splice(this.#preempted.has(call) ? 0 : calls.length, 0, call);
    this.#waiting.set(call.caller, calls);
    this.waiting++;
  }

  /** False unless the call was waiting. */
  remove(call: Call): boolean {
    const calls = this.#waiting.get(call.caller) ?? [];
    const position = calls.indexOf(call);
    if (position < 0) return false;
    calls.splice(position, 1);
    if (calls.length === 0) this.#waiting.delete(call.caller);
    this.waiting--;
    return true;
  }

  removeAll(): Call[] {
    return [...this.#waiting.values()].flat().filter((call) => this.remove(call));
  }

  /** Another caller wants the same answer. The call waits in the name of whichever has fewer under way. */
  share(call: Call, caller: string): void {
    const load = (each: string): number => (this.#waiting.get(each)?.length ?? 0) + this.#runningOf(each).length;
    if (load(caller) + 1 >= load(call.caller) || !this.remove(call)) return;
    call.caller = caller;
    this.add(call);
  }

  /** The call to refuse when too many wait: the newest of the caller who has most. */
  excess(newcomer: Call): Call | undefined {
    let longest = this.#waiting.get(newcomer.caller) ?? [];
    for (const calls of this.#waiting.values()) if (calls.length > longest.length) longest = calls;
    return longest.at(-1);
  }

  /** The call that should begin now, if any. `fits` says whether there is memory for a large one. */
  next(fits: (call: Call) => boolean): Call | undefined {
    if (this.freePlaces === 0) return undefined;
    const onlyQuick = this.freePlaces === 1 && !this.#inReserve;
    return this.#inTurn((call) => !call.isLarge || (!onlyQuick && fits(call)), onlyQuick);
  }

  begin(call: Call, now: number): void {
    this.remove(call);
    const rest = this.#waiting.get(call.caller);
    if (rest && this.#waiting.delete(call.caller)) this.#waiting.set(call.caller, rest);
    this.#running.set(call, now);
    if (this.freePlaces === 0 && !call.isLarge && !this.#preempted.has(call)) this.#inReserve = call;
  }

  end(call: Call): void {
    this.#running.delete(call);
    if (this.#inReserve === call) this.#inReserve = undefined;
  }

  /** The call to preempt, if a waiting caller is owed its place, and from when that may be done. */
  toPreempt(): { call: Call; from: number } | undefined {
    const claimant = this.freePlaces === 0 && this.#inTurn((call) => !call.isLarge, true);
    if (!claimant) return undefined;
    const held = this.#runningOf(claimant.caller).length;
    let victim = held === 0 ? this.#inReserve : undefined;
    let most = held + 2;
    for (const call of this.#running.keys()) {
      const count = this.#runningOf(call.caller).length;
      if (count >= most && !call.isLarge) [victim, most] = [call, count];
    }
    return victim && { call: victim, from: (this.#running.get(victim) as number) + QUICK_MS };
  }

  /** Puts a call that was preempted first in its caller's line. The place that it leaves is the reserve. */
  putBack(call: Call): void {
    this.#inReserve = undefined;
    this.#preempted.add(call);
    this.add(call);
  }

  #runningOf(caller: string): Call[] {
    return [...this.#running.keys()].filter((call) => call.caller === caller);
  }

  #inTurn(mayBegin: (call: Call) => boolean, onlyQuick: boolean): Call | undefined {
    let chosen: Call | undefined;
    let fewest = Number.POSITIVE_INFINITY;
    for (const [caller, calls] of this.#waiting) {
      // The calls behind a preempted one are probably slow too, and would only be preempted in their turn.
      if (onlyQuick && this.#preempted.has(calls[0])) continue;
      const running = this.#runningOf(caller).length;
      const call = running < fewest && calls.find(mayBegin);
      if (call) [chosen, fewest] = [call, running];
      if (fewest === 0) break;
    }
    return chosen;
  }
}
