import type { Operation } from '../operation.js';
import { capitalOperations } from './capital/operations.js';
import { loadingOperations } from './loading/operations.js';
import { retentionOperations } from './retention/operations.js';

export const pricingOperations: readonly Operation[] = [
  ...capitalOperations,
  ...loadingOperations,
  ...retentionOperations,
];
