import type { Operation } from '../operation.js';

export const adaptedPremiumOperations: readonly Operation[] = [];
