import type { MarkovChainSummary } from '../../../schemas/markov-chain.js';
import type { Formula } from '../approximation.js';
import type { Distribution } from '../distributions/distribution.js';
import type { Point } from './model.js';

/** The formulas' constants are those of the summary. `forEver` says whether the rows are of ultimate ruin. */
interface Summarized {
  claims: Distribution;
  summary: MarkovChainSummary;
  forEver: boolean;
}

export const markovChainFormulas: readonly Formula<Summarized, Point>[] = [
  {
    name: 'hien',
    forModel({ claims, summary: { hienCoefficients, hienLimit }, forEver }) {
      if (!hienCoefficients || !hienLimit || (forEver && hienLimit.every((limit) => limit === null))) return undefined;
      const byHorizon = new Map(hienCoefficients.map(({ periods, values }) => [periods, values]));
      return ({ surplus, periods, initialState }) =>
        ((byHorizon.get(periods) ?? hienLimit)[initialState] ?? Infinity) * claims.tail(surplus);
    },
  },
  {
    name: 'lundberg-bound',
    forModel({ summary: { adjustmentCoefficient } }) {
      return adjustmentCoefficient === null ? undefined : ({ surplus }) => Math.exp(-adjustmentCoefficient * surplus);
    },
  },
];
