import type { Problem } from '../../schemas/problem.js';
import type { NewJob, Outcome } from './job-store.js';
import { problem } from './problem.js';

/** What bounds a job's bytes: its own limit, its owner's, or its owner's share of what the store has left. */
export type Bound = 'job' | 'owner' | 'store';

/** The tightest bound, and how many more bytes it allows. */
export interface Room {
  bound: Bound;
  bytes: number;
}

export interface Unstored {
  index: number;
  bound: Bound;
}

/** What a store spends on an item besides its contents: keys, counters and a share of the queue. */
export const ITEM_OVERHEAD_BYTES = 256;

export function bytesOf({ items }: NewJob): number {
  return items.reduce(
    (sum, { head, request }) => sum + Buffer.byteLength(JSON.stringify(head)) + request.length + ITEM_OVERHEAD_BYTES,
    0,
  );
}

/** Problems are short and always stored, so that a job can always end. */
export function fitInto({ bound, bytes }: Room, outcomes: Outcome[]): { fitting: Outcome[]; unstored: Unstored[] } {
  const fitting: Outcome[] = [];
  const unstored: Unstored[] = [];
  let left = bytes;
  for (const outcome of outcomes) {
    if (outcome.succeeded && outcome.json.length > left) {
      unstored.push({ index: outcome.index, bound });
    } else {
      fitting.push(outcome);
      left -= outcome.json.length;
    }
  }
  return { fitting, unstored };
}

const PURGE = 'Purge jobs that you have collected, with DELETE /v1/jobs/{id}?purge=true, and send it again.';

const CAUSES: Record<Bound, string> = {
  job: 'the job would pass its limit of stored bytes (MAX_JOB_MB). Ask for fewer rows, or split the batch.',
  owner: `your jobs would pass their limit of stored bytes (MAX_KEY_MB). ${PURGE}`,
  store: `your jobs would pass their share of what the store has left. ${PURGE}`,
};

export function storageProblem(what: 'result' | 'request', bound: Bound): Problem {
  return problem('storage-exceeded', `The ${what} was not stored, since ${CAUSES[bound]}`);
}
