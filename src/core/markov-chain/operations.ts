import type { Operation } from '../operation.js';

export const markovChainOperations: readonly Operation[] = [];
