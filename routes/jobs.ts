import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { describeJob, withOutcome } from '../src/jobs/job-json.js';
import { isFinal, type JobRecord } from '../src/jobs/job-store.js';
import type { Jobs } from '../src/jobs/jobs.js';
import { asRefusal } from '../src/jobs/problem.js';
import type { Service } from '../src/jobs/service.js';
import { jsonBodyOf, sendJson } from './bodies.js';

export type JobRequest = FastifyRequest<{ Params: { id: string } }>;

const EVENT_POLL_MS = 150;
/** Proxies close a stream that is silent for long. */
const KEEP_ALIVE_MS = 15_000;

export function jobRoutes(app: FastifyInstance, { intake, jobs }: Service, closing: AbortSignal): void {
  const submit = (kind: 'job' | 'batch') => async (request: FastifyRequest, reply: FastifyReply) => {
    const work = await intake.read(kind, { body: jsonBodyOf(request) });
    const job = await jobs.submit(request.owner, work, request.headers['idempotency-key']?.toString());
    request.log.info({ jobId: job.id }, 'job accepted');
    return sendJson(reply.code(202).header('location', `/v1/jobs/${job.id}`), await jobJson(jobs, job));
  };
  app.post('/v1/jobs', submit('job'));
  app.post('/v1/batches', submit('batch'));

  app.get('/v1/jobs/:id', async ({ owner, params }: JobRequest, reply) =>
    sendJson(reply.header('cache-control', 'no-store'), await jobJson(jobs, await jobs.find(owner, params.id))),
  );

  app.delete('/v1/jobs/:id', async ({ owner, params }: JobRequest, reply) =>
    sendJson(reply, await jobJson(jobs, await jobs.cancel(owner, params.id))),
  );

  app.get('/v1/jobs/:id/events', { exposeHeadRoute: false }, async ({ owner, params }: JobRequest, reply) => {
    const job = await jobs.find(owner, params.id);
    const isOver = (): boolean => closing.aborted || reply.raw.destroyed;
    reply.headers({ 'content-type': 'text/event-stream', 'cache-control': 'no-store', 'x-accel-buffering': 'no' });
    return reply.send(Readable.from(events(jobs, job, isOver), { objectMode: false }));
  });
}

async function jobJson(jobs: Jobs, job: JobRecord): Promise<Buffer> {
  const hasOutcome = job.operation !== undefined && job.succeeded + job.failed > 0;
  const [item] = hasOutcome ? await jobs.items(job, 0, 1) : [];
  return withOutcome(describeJob(job), item?.outcome);
}

/** Polls the store, so that any server can follow any job, and a stream outlasts an outage of the store. */
async function* events(jobs: Jobs, first: JobRecord, isOver: () => boolean): AsyncGenerator<Buffer | string> {
  let sent: Buffer | undefined;
  let sentAt = performance.now();
  for (let isFirst = true; !isOver(); isFirst = false) {
    try {
      const job = isFirst ? first : await jobs.find(first.owner, first.id);
      const data = await jobJson(jobs, job);
      if (!sent?.equals(data)) {
        [sent, sentAt] = [data, performance.now()];
        const name = isFinal(job.status) ? 'done' : 'progress';
        yield Buffer.concat([Buffer.from(`event: ${name}\ndata: `), data, Buffer.from('\n\n')]);
      }
      if (isFinal(job.status)) return;
    } catch (error) {
      if (asRefusal(error).problem.code !== 'store-unavailable') return;
    }
    if (performance.now() > sentAt + KEEP_ALIVE_MS) {
      sentAt = performance.now();
      yield ': waiting\n\n';
    }
    await sleep(EVENT_POLL_MS);
  }
}
