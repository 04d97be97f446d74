import { createHash, hash } from 'node:crypto';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { Operation } from '../src/core/operation.js';
import type { Answered, Source } from '../src/jobs/calculator.js';
import { inSlices } from '../src/jobs/intake/intake.js';
import type { Bodies } from '../src/jobs/intake/reader.js';
import { MEGABYTE } from '../src/jobs/limits.js';
import type { Service } from '../src/jobs/service.js';
import { bodyOf, contentTypeOf, JSON_TYPE, jsonBodyOf, mediaTypeOf, sendJson } from './bodies.js';
import { clientOf } from './request-end.js';

/** RFC 9211. */
const CACHE_STATUS: Record<Source, string> = {
  memory: 'lundberg; hit',
  store: 'lundberg; hit; detail=store',
  computed: 'lundberg; fwd=miss; stored',
  collapsed: 'lundberg; fwd=miss; collapsed',
  bypass: 'lundberg; fwd=bypass',
};

const REMEMBERED_SPELLINGS = 10_000;

/** One route for each operation in the table. */
export function operationRoutes(app: FastifyInstance, service: Service): void {
  const { calculator, intake } = service;
  // From the hash of a body as it was sent to that of its normal form: a repeated body is not even parsed.
  const spellings = new LRUCache<string, string>({ max: REMEMBERED_SPELLINGS });

  async function answer<Kind extends 'call' | 'upload'>(
    reply: FastifyReply,
    kind: Kind,
    input: Bodies[Kind],
    spelling?: string,
  ): Promise<void> {
    const { caller, signal } = clientOf(reply);
    const call = await intake.read(kind, input, { caller, signal });
    if (spelling) spellings.set(spelling, call.digest);
    signal.throwIfAborted();
    const { result, abandon } = calculator.answer(call, { lane: 'direct', caller });
    signal.addEventListener('abort', () => abandon(signal.reason));
    send(reply, await result);
  }

  function answerJson(reply: FastifyReply, operation: string, body: Uint8Array, bodyHash: string): Handled {
    const spelling = operation + bodyHash;
    const digest = spellings.get(spelling);
    const remembered = digest && calculator.remembered('direct', digest);
    if (remembered) return send(reply, { answer: remembered, source: 'memory' });
    return answer(reply, 'call', { operation, body }, spelling);
  }

  function handler({ name: operation, upload }: Operation): (request: FastifyRequest, reply: FastifyReply) => Handled {
    const mediaTypes = [JSON_TYPE, ...(upload?.mediaTypes ?? [])];
    return (request, reply) => {
      if (upload && mediaTypeOf(request) !== JSON_TYPE) {
        const contentType = contentTypeOf(request);
        const file = { operation, body: bodyOf(request, mediaTypes), contentType, query: request.query as object };
        return answer(reply, 'upload', file);
      }
      const body = jsonBodyOf(request);
      if (body.length <= MEGABYTE) return answerJson(reply, operation, body, hash('sha256', body, 'base64'));
      return hashInSlices(body).then((bodyHash) => answerJson(reply, operation, body, bodyHash));
    };
  }

  for (const operation of service.operations.values()) {
    const handle = handler(operation);
    // A cached answer is sent without a promise in between; otherwise Fastify must be told that the reply is ours.
    app.post(`/v1/${operation.name}`, (request, reply) => handle(request, reply)?.then(() => reply));
  }
}

type Handled = Promise<void> | undefined;

function send(reply: FastifyReply, { answer, source }: Answered): undefined {
  sendJson(reply.header('cache-status', CACHE_STATUS[source]), answer);
}

async function hashInSlices(body: Uint8Array): Promise<string> {
  const running = createHash('sha256');
  await inSlices(body, (slice) => running.update(slice));
  return running.digest('base64');
}
