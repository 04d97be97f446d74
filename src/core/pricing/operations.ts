import type { Operation } from '../operation.js';

export const pricingOperations: readonly Operation[] = [];
