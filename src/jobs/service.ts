import type { Logger } from 'pino';
import { Calculator } from './calculator.js';
import { engineVersion } from './engine-version.js';
import { Intake } from './intake/intake.js';
import { MEGABYTE } from './limits.js';
import { CORE_OPERATIONS, loadOperations, type OperationTable } from './operation-table.js';
import { Pool } from './pool/pool.js';
import { ResultCache } from './result-cache.js';
import type { Settings } from './settings.js';

export interface ServiceOptions extends Settings {
  /** URL of a module that exports another table of `operations`. */
  operationsModule?: string;
  warmUp?: boolean;
}

/** Everything below HTTP. */
export interface Service {
  readonly operations: OperationTable;
  readonly engineVersion: string;
  readonly pool: Pool;
  readonly intake: Intake;
  readonly cache?: ResultCache;
  readonly calculator: Calculator;
  close(): Promise<void>;
}

export async function startService(options: ServiceOptions, log: Logger): Promise<Service> {
  const { operationsModule = CORE_OPERATIONS, warmUp = true, workers, maxQueuedCalls } = options;
  const version = engineVersion([operationsModule, new URL('./pool/compute.js', import.meta.url).href]);
  const [operations, pool] = await Promise.all([
    loadOperations(operationsModule),
    Pool.start({ operationsModule, engineVersion: version, warmUp, workers, maxQueuedCalls, log }),
  ]);
  const intake = new Intake(operations, pool);
  if (warmUp) for (const { request } of operations.values()) intake.validator.prepare(request);
  const cache = options.cache ? new ResultCache(options.cacheMemoryMb * MEGABYTE) : undefined;
  const calculator = new Calculator(pool, cache, version);
  return { operations, engineVersion: version, pool, intake, cache, calculator, close: () => pool.close() };
}
