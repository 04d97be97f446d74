import type { Rule } from '../model.js';
import type { Account } from './account.js';
import { MovingWindowAccount } from './moving-window.js';
import { RunningMeanAccount } from './running-mean.js';
import { WeightedHistoryAccount } from './weighted-history.js';

export function openAccount(rule: Rule): Account {
  switch (rule.type) {
    case 'running-mean':
      return new RunningMeanAccount(rule.loading);
    case 'moving-window':
      return new MovingWindowAccount(rule.loading, rule.window);
    case 'weighted-history':
      return new WeightedHistoryAccount(rule.loading, rule.weights);
  }
}

/** The claims or periods that the rule looks back on at time 0. */
export function memoryOf(rule: Rule): number {
  return rule.type === 'running-mean' ? 0 : rule.type === 'moving-window' ? rule.window : rule.weights.length;
}
