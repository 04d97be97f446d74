import type { Operation } from '../operation.js';

export const diffusionLimitOperations: readonly Operation[] = [];
