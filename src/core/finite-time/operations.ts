import type { Operation } from '../operation.js';

export const finiteTimeOperations: readonly Operation[] = [];
