import type { Formula } from '../approximation.js';
import { adaptedAdjustmentCoefficient } from './adjustment-coefficient.js';
import type { AdaptedPremiumModel } from './model.js';

/** Asmussen (1999), as functions of the surplus. Both are about ruin for ever. */
export const adaptedPremiumFormulas: readonly Formula<AdaptedPremiumModel, number>[] = [
  {
    name: 'asmussen-exponent',
    forModel(model) {
      const exponent = adaptedAdjustmentCoefficient(model) ?? Infinity;
      return exponent < Infinity ? (surplus) => Math.exp(-exponent * surplus) : undefined;
    },
  },
  {
    // Theorem 1: the fixed premium's asymptotic value is an asymptotic lower bound under any rule.
    name: 'embrechts-veraverbeke',
    forModel({ claims, rule }) {
      const applies = claims.mgfLimit === 0 && rule.loading > 0;
      return applies ? (surplus) => claims.stopLoss(surplus) / claims.mean / rule.loading : undefined;
    },
  },
];
