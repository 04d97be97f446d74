import type { Operation } from '../operation.js';

export const ultimateOperations: readonly Operation[] = [];
