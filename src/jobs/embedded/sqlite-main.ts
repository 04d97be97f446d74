import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { collectLargeBuffers } from '../garbage.js';
import type { StoreLimits } from '../job-store.js';
import { Sqlite } from './database.js';
import { JobTables } from './job-tables.js';
import { PartHolders } from './part-holders.js';
import { ResultTable } from './result-table.js';

export interface SqliteSetup {
  path: string;
  limits: StoreLimits;
}

export interface Tables {
  jobs: JobTables;
  holders: PartHolders;
  results: ResultTable;
}

export interface Query {
  id: number;
  table: keyof Tables;
  method: string;
  values: unknown[];
}

export type Reply = { id: number; value: unknown } | { id: number; failure: string };

const { path, limits }: SqliteSetup = workerData;
const port = parentPort as MessagePort;
let db: Sqlite | undefined;
let tables: Tables | undefined;

function open(): Tables {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  db = new Sqlite(path);
  const [results, holders] = [new ResultTable(db, limits.maxResultBytes), new PartHolders(db)];
  return { jobs: new JobTables(db, limits, results, holders), holders, results };
}

function answer({ id, table, method, values }: Query): Reply {
  try {
    tables ??= open();
    return { id, value: Reflect.apply(Reflect.get(tables[table], method), tables[table], values) };
  } catch (error) {
    return { id, failure: (error as Error).message };
  }
}

function close(): void {
  tables?.holders.close();
  db?.close();
  port.close();
}

port.on('message', (query: Query | 'close') => {
  if (query === 'close') return close();
  port.postMessage(answer(query));
  setImmediate(collectLargeBuffers);
});
