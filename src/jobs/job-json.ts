import type { Job } from '../../schemas/jobs.js';
import { isFinal, type JobRecord, type StoredItem } from './job-store.js';

/** A job without its outcome. */
export function describeJob(job: JobRecord): Job {
  const { id, status, operation, total, succeeded, failed, createdAt, finishedAt } = job;
  const running = status === 'running' ? job.progress : undefined;
  const fraction = (succeeded + failed) / total || running?.fraction || 0;
  const results = `/v1/batches/${id}/results`;
  return {
    id,
    status,
    progress: Math.min(1, Math.max(0, fraction)),
    operation,
    batch: operation ? undefined : { total, succeeded, failed, results, csv: `${results}.csv` },
    estimate:
      running?.estimate && Object.values(running.estimate).every(Number.isFinite) ? running.estimate : undefined,
    createdAt: new Date(createdAt).toISOString(),
    finishedAt: finishedAt === undefined ? undefined : new Date(finishedAt).toISOString(),
  };
}

export function describeItem({ index, head, outcome }: StoredItem, job: Pick<JobRecord, 'status'>): object {
  const undone = isFinal(job.status) ? 'cancelled' : 'pending';
  const done = outcome?.succeeded ? 'succeeded' : 'failed';
  return { index, label: head.label, operation: head.operation, status: outcome ? done : undone };
}

/** Adds `result` or `problem` to an object. The stored bytes are spliced in, since parsing them could take long. */
export function withOutcome(fields: object, outcome: StoredItem['outcome']): Buffer {
  if (!outcome) return Buffer.from(JSON.stringify(fields));
  return splice(fields, outcome.succeeded ? 'result' : 'problem', [outcome.json]);
}

export function pageJson(job: JobRecord, items: StoredItem[], next: string | null): Buffer {
  const entries = items.flatMap((item, position) => [
    Buffer.from(position > 0 ? ',' : ''),
    withOutcome(describeItem(item, job), item.outcome),
  ]);
  return splice({ total: job.total, next }, 'items', [Buffer.from('['), ...entries, Buffer.from(']')]);
}

function splice(fields: object, name: string, json: Uint8Array[]): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(fields).slice(0, -1)},"${name}":`), ...json, Buffer.from('}')]);
}
