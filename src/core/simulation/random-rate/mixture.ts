import type { RiskModel } from '../../model/risk-model.js';
import type { Candidate } from './candidates.js';
import { type Proposal, plainProposal } from './proposal.js';

/** A way to ruin that is this many e-folds rarer than the likeliest adds less than any tolerance of simulation. */
export const NEGLIGIBLE_E_FOLDS = 8;
/** Each proposal costs a term in every weight. */
const MAX_PROPOSALS = 60;
/** Ruin that is aimed at some time mostly comes before this many times it. */
export const DURATION_FACTOR = 4;
/** The weight of the model's own law, beside 1 for the likeliest candidate. It bounds the weights of unforeseen paths. */
const PLAIN_WEIGHT = 0.3;
/** Less where it must run far past the usual time of ruin. */
const LONG_PLAIN_WEIGHT = 0.04;
/** Record falls are not tilted. Where the tilt times the surplus is above this, their weights spread too far. */
const MAX_UNTILTED_E_FOLDS = 8;
/** Following claims is dear, so it is done only for a way to ruin that is within this many e-folds of the likeliest. */
const MAIN_E_FOLDS = 1.5;

export function bestOf(candidates: readonly Candidate[]): number {
  return Math.max(...candidates.map(({ logChance }) => logChance));
}

/** The candidates that matter to some row, likeliest first, each with its chance over the best of its row. */
export function worthwhile(byRow: readonly (readonly Candidate[])[]): Candidate[] {
  return byRow
    .flatMap((candidates) => {
      const best = bestOf(candidates);
      return candidates.map((each) => ({ ...each, logChance: each.logChance - best }));
    })
    .filter(({ logChance }) => logChance > -NEGLIGIBLE_E_FOLDS)
    .sort((a, b) => b.logChance - a.logChance);
}

/**
 * Proposals whose paths are followed claim by claim, with shares that are still to be scaled.
 *
 * @param reach The longest time for which a path can be followed.
 * @param isCheap Whether paths can well be followed that far, whatever the candidates say.
 */
export function followedToTheEnd(
  model: RiskModel,
  candidates: readonly Candidate[],
  reach: number,
  isCheap: boolean,
): Proposal[] {
  const kept = candidates.filter(({ time }) => time <= reach).slice(0, MAX_PROPOSALS);
  const needed = kept.length > 0 ? Math.max(...kept.map(({ time }) => DURATION_FACTOR * time)) : reach;
  const longest = isCheap ? reach : Math.min(reach, needed);
  const plain = { ...plainProposal(model, longest), share: isCheap ? PLAIN_WEIGHT : LONG_PLAIN_WEIGHT };
  return [plain, ...kept.map((each) => proposalOf(each, longest))];
}

/** The same where paths end by their record falls. Those need only the factors changed, unless a tilt is steep. */
export function endedByRecordFalls(
  model: RiskModel,
  candidates: readonly Candidate[],
  reach: number,
  surplus: number,
): Proposal[] {
  const steep = candidates.filter(
    ({ tilt, boost, time, logChance }) =>
      boost === 0 && tilt * surplus > MAX_UNTILTED_E_FOLDS && logChance > -MAIN_E_FOLDS && time <= reach,
  );
  const longest = Math.min(reach, Math.max(0, ...steep.map(({ time }) => DURATION_FACTOR * time)));
  const plain = { ...plainProposal(model, longest), share: PLAIN_WEIGHT };
  // Many candidates differ only in what is dropped here. As copies they would crowd out those with high factors.
  const proposals = new Map<Candidate | string, Proposal>([[plain.means.join(), plain]]);
  for (const each of candidates) {
    const proposal = proposalOf(each, longest);
    const { means, share } = proposal;
    if (each.time <= longest) proposals.set(each, proposal);
    else proposals.set(means.join(), { ...plain, means, share: share + (proposals.get(means.join())?.share ?? 0) });
  }
  return [...proposals.values()].slice(0, MAX_PROPOSALS);
}

/** The chances are rough, so their root hedges. */
function proposalOf({ time, logChance, ...change }: Candidate, longest: number): Proposal {
  return { ...change, duration: Math.min(longest, DURATION_FACTOR * time), share: Math.exp(logChance / 2) };
}
