import type { MessagePort } from 'node:worker_threads';
import type { Problem } from '../../../schemas/problem.js';
import type { Progress } from '../../core/context.js';
import type { Bodies } from '../intake/reader.js';
import type { StoredItem } from '../job-store.js';

/** Cells of the memory that a thread shares with the pool. A computing thread reads no messages, but sees these. */
export const Signal = {
  /** Set while the pool wants the thread to drop what it is doing. */
  stop: 0,
  /** Counts the deliveries to the thread's inbox. */
  mail: 1,
} as const;

export interface ThreadSetup {
  operationsModule: string;
  engineVersion: string;
  warmUp: boolean;
  workers: number;
  signals: Int32Array;
  /** Where the results of helpers arrive. */
  inbox: MessagePort;
}

export type Task = {
  /** An estimate of the most that the task takes. Left out, it is small. */
  memoryBytes?: number;
} & (
  | { type: 'compute'; operation: string; request: Uint8Array; workLimit: number; reportProgress: boolean }
  | { type: 'read'; kind: keyof Bodies; input: Bodies[keyof Bodies] }
  | { type: 'columns'; items: StoredItem[] }
  | { type: 'csv'; items: StoredItem[]; columns: string[]; header: boolean }
);

/** Chunks that any idle thread may help with. */
export interface Round {
  id: number;
  task: string;
  /** The task's input, serialised into shared memory so that the event loop never copies it. */
  input: Uint8Array;
  /** The same across rounds for as long as the input is. */
  inputId: string;
  first: number;
  count: number;
  /** One shared cell: how many chunks have been claimed. */
  claimed: Int32Array;
}

export interface Delivery {
  roundId: number;
  results: [offset: number, result: Float64Array][];
}

export type ToThread = Task | { type: 'help'; round: Round };

export type TaskEnd =
  { type: 'done'; value: unknown; milliseconds: number } | { type: 'refused'; problem: Problem; cause?: unknown };

export type FromThread =
  | TaskEnd
  | { type: 'ready' }
  | { type: 'progress'; progress: Progress }
  | { type: 'offer'; round: Round }
  | { type: 'helped'; delivery: Delivery };
