import type { Operation } from '../operation.js';

export const riskPathOperations: readonly Operation[] = [];
