import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { CancelQuery } from '../schemas/jobs.js';
import { describeJob, withOutcome } from '../src/jobs/job-json.js';
import { isFinal, type JobRecord } from '../src/jobs/job-store.js';
import type { Jobs } from '../src/jobs/jobs.js';
import { MEGABYTE } from '../src/jobs/limits.js';
import { asRefusal } from '../src/jobs/problem.js';
import type { Service } from '../src/jobs/service.js';
import { Tally } from '../src/jobs/shares.js';
import { jsonBodyOf, sendJson } from './bodies.js';
import { clientOf } from './request-end.js';
import type { Shutdown } from './shutdown.js';

export type JobRequest = FastifyRequest<{ Params: { id: string } }>;

const EVENT_POLL_MS = 150;
/** A caller's streams together ask the store no more often than this, however many there are. */
const MIN_POLL_GAP_MS = 2;
const EVENT_STREAM = 'text/event-stream';
const DONE_ID = 'done';
/** Proxies close a stream that is silent for long. */
const KEEP_ALIVE_MS = 15_000;

export function jobRoutes(app: FastifyInstance, { intake, jobs }: Service, shutdown: Shutdown): void {
  const streams = new Tally();
  const submit = (kind: 'job' | 'batch') => async (request: FastifyRequest, reply: FastifyReply) => {
    const work = await intake.read(kind, { body: jsonBodyOf(request) }, clientOf(reply));
    const job = await jobs.submit(request.owner, work, request.headers['idempotency-key']?.toString());
    request.log.info({ jobId: job.id }, 'job accepted');
    return sendJson(reply.code(202).header('location', `/v1/jobs/${job.id}`), await jobJson(jobs, job));
  };
  app.post('/v1/jobs', submit('job'));
  app.post('/v1/batches', submit('batch'));

  app.get('/v1/jobs/:id', async ({ owner, params }: JobRequest, reply) =>
    sendJson(reply.header('cache-control', 'no-store'), await jobJson(jobs, await jobs.find(owner, params.id))),
  );

  app.delete('/v1/jobs/:id', async ({ owner, params, query }: JobRequest, reply) => {
    const { purge } = intake.validator.checkQuery(CancelQuery, { purge: (query as { purge?: unknown }).purge });
    if (purge) return sendJson(reply, withOutcome(describeJob(await jobs.purge(owner, params.id)), undefined));
    return sendJson(reply, await jobJson(jobs, await jobs.cancel(owner, params.id)));
  });

  app.get('/v1/jobs/:id/events', { exposeHeadRoute: false }, async (request: JobRequest, reply) => {
    const { owner, caller, params, headers } = request;
    const job = await jobs.find(owner, params.id);
    // An EventSource opens an ended stream again, naming the last id that it saw. Only a 204 stops it.
    if (headers['last-event-id'] === DONE_ID && isFinal(job.status)) return reply.code(204).send();
    const stream = Readable.from(
      events(jobs, job, {
        namesEnd: headers.accept?.includes(EVENT_STREAM) ?? false,
        hold: reply.holder(),
        isOver: () => shutdown.isClosing || reply.raw.destroyed,
        pollMs: () => Math.max(EVENT_POLL_MS, MIN_POLL_GAP_MS * streams.of(caller)),
      }),
      { objectMode: false },
    );
    streams.add(caller, 1);
    stream.once('close', () => streams.add(caller, -1));
    reply.headers({ 'content-type': EVENT_STREAM, 'cache-control': 'no-store', 'x-accel-buffering': 'no' });
    return reply.send(stream);
  });
}

async function jobJson(jobs: Jobs, job: JobRecord): Promise<Buffer> {
  const hasOutcome = job.operation !== undefined && job.succeeded + job.failed > 0;
  const [item] = hasOutcome ? await jobs.items(job, 0, 1) : [];
  return withOutcome(describeJob(job), item?.outcome);
}

interface Follower {
  /** Whether the last event has an id. Programs that read the lines by hand expect none. */
  namesEnd: boolean;
  hold(bytes: number): void;
  isOver(): boolean;
  pollMs(): number;
}

/** Polls the store, so that any server can follow any job, and a stream outlasts an outage of the store. */
async function* events(
  jobs: Jobs,
  first: JobRecord,
  { namesEnd, hold, isOver, pollMs }: Follower,
): AsyncGenerator<Buffer | string> {
  let sent: Buffer | undefined;
  let sentAt = performance.now();
  for (let isFirst = true; !isOver(); isFirst = false) {
    try {
      const job = isFirst ? first : await jobs.find(first.owner, first.id);
      const data = await jobJson(jobs, job);
      hold(data.length);
      if (!sent?.equals(data)) {
        [sent, sentAt] = [data, performance.now()];
        const name = isFinal(job.status) ? 'done' : 'progress';
        const id = namesEnd && isFinal(job.status) ? `id: ${DONE_ID}\n` : '';
        const pieces = [Buffer.from(`event: ${name}\ndata: `), data, Buffer.from(`\n${id}\n`)];
        // A large result is not copied once more.
        yield* data.length > MEGABYTE ? pieces : [Buffer.concat(pieces)];
      }
      if (isFinal(job.status)) return;
    } catch (error) {
      if (asRefusal(error).problem.code !== 'store-unavailable') return;
    }
    if (performance.now() > sentAt + KEEP_ALIVE_MS) {
      sentAt = performance.now();
      yield ': waiting\n\n';
    }
    await sleep(pollMs());
  }
}
