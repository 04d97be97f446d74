import type { Operation } from '../operation.js';

export const fittingOperations: readonly Operation[] = [];
