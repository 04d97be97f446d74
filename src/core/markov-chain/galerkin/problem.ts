import type { MarkovChainModel } from '../model.js';
import type { SplitLaw } from './measure.js';

/** What stays the same from one mesh to the next. */
export interface Problem {
  readonly model: MarkovChainModel;
  readonly claims: SplitLaw;
  readonly premium: SplitLaw;
  /** By state, a surplus from which ruin is impossible. */
  readonly safe: readonly number[];
  /** By state, whether ruin counts as having happened on getting there. */
  readonly certain: readonly boolean[];
}
