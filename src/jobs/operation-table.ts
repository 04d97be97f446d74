import type { Operation } from '../core/operation.js';

export type OperationTable = ReadonlyMap<string, Operation>;

/** Tables are named by module, so that every thread can load the same one. */
export const CORE_OPERATIONS = new URL('../core/operations.js', import.meta.url).href;

export async function loadOperations(moduleUrl: string): Promise<OperationTable> {
  const { operations }: { operations: readonly Operation[] } = await import(moduleUrl);
  const table = new Map(operations.map((operation) => [operation.name, operation]));
  if (table.size < operations.length) throw new Error('Two operations have the same name');
  return table;
}
