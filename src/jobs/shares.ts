/** A total for each caller. A caller whose total is 0 takes no memory. */
export class Tally {
  readonly #totals = new Map<string, number>();

  of(caller: string): number {
    return this.#totals.get(caller) ?? 0;
  }

  add(caller: string, amount: number): void {
    const total = this.of(caller) + amount;
    if (total === 0) this.#totals.delete(caller);
    else this.#totals.set(caller, total);
  }
}

/** A lone caller may take three quarters, the next three quarters of the rest, and so on. */
export const HELD_PER_FREE = 3;

/**
 * How much more of a shared resource a caller may take, who has `held` of it while `free` is unused. Nobody holds more
 * than a multiple of what is left, so there is always room for another caller, however many there are. These are the
 * dynamic thresholds that network switches use for their buffers.
 */
export function shareLeft(held: number, free: number): number {
  return (HELD_PER_FREE * free - held) / (HELD_PER_FREE + 1);
}
