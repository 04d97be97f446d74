import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { PageQuery } from '../schemas/batches.js';
import { batchCsv } from '../src/jobs/batch-csv.js';
import { pageJson } from '../src/jobs/job-json.js';
import { isFinal, type JobRecord } from '../src/jobs/job-store.js';
import { refusal } from '../src/jobs/problem.js';
import type { Service } from '../src/jobs/service.js';
import { sendJson } from './bodies.js';
import type { JobRequest } from './jobs.js';
import { clientOf } from './request-end.js';

export function batchResultRoutes(app: FastifyInstance, { intake, jobs, pool }: Service): void {
  async function findBatch({ owner, params }: JobRequest): Promise<JobRecord> {
    const job = await jobs.find(owner, params.id);
    if (job.operation) throw refusal('not-found', `This is a single job. Its result is at /v1/jobs/${job.id}.`);
    return job;
  }

  app.get('/v1/batches/:id/results', async (request: JobRequest, reply) => {
    const { offset, limit } = intake.validator.checkQuery(PageQuery, request.query as object);
    const batch = await findBatch(request);
    const items = await jobs.items(batch, offset, limit);
    const end = offset + items.length;
    const next = end < batch.total ? `/v1/batches/${batch.id}/results?offset=${end}&limit=${limit}` : null;
    return sendJson(reply.header('cache-control', 'no-store'), pageJson(batch, items, next));
  });

  app.get('/v1/batches/:id/results.csv', async (request: JobRequest, reply) => {
    const batch = await findBatch(request);
    if (!isFinal(batch.status)) {
      throw refusal('batch-unfinished', `Wait for the batch, or read what is done at /v1/batches/${batch.id}/results.`);
    }
    const lines = await batchCsv(batch, jobs, pool, { ...clientOf(reply), hold: reply.holder() });
    reply.header('content-type', 'text/csv; charset=utf-8');
    reply.header('content-disposition', `attachment; filename="batch-${batch.id}.csv"`);
    return reply.send(Readable.from(lines, { objectMode: false }));
  });
}
