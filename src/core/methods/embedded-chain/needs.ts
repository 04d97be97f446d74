import { SAFETY } from './errors.js';
import type { Reading } from './pass.js';

/** What the values that miss the tolerance ask of the next mesh. */
export interface Needs {
  /** For each element, how many times too large an error it causes; 0 where it may stay. */
  readonly excess: Float64Array;
  /** For an element, a surplus in it whose own error is too large. */
  readonly wanted: Map<number, number>;
  cutExcess: number;
}

/** Marks the elements that cause a surplus's error. The least blamed may keep half of what is allowed, or a little of it. */
export function askForFiner(
  needs: Needs,
  surplus: number,
  { home, blame }: Pick<Reading, 'home' | 'blame'>,
  allowed: number,
  error: number,
): void {
  let kept = Math.max(0.5 * allowed, 1e-3 * error) / SAFETY;
  for (const k of [...blame.keys()].sort((a, b) => blame[a] - blame[b])) {
    kept -= blame[k];
    if (kept >= 0) continue;
    needs.excess[k] = Math.max(needs.excess[k], 1, (SAFETY * blame[k]) / allowed);
    if (k === home) needs.wanted.set(k, surplus);
  }
}
