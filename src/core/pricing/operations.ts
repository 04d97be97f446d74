import type { Operation } from '../operation.js';
import { capitalOperations } from './capital-operations.js';

export const pricingOperations: readonly Operation[] = [...capitalOperations];
