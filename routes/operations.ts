import { createHash, hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { Operation } from '../src/core/operation.js';
import type { Answered, Source } from '../src/jobs/calculator.js';
import type { Call } from '../src/jobs/intake/reader.js';
import { MEGABYTE } from '../src/jobs/limits.js';
import { refusal } from '../src/jobs/problem.js';
import type { Service } from '../src/jobs/service.js';
import { bodyOf, contentTypeOf, JSON_TYPE, jsonBodyOf, mediaTypeOf, sendJson } from './bodies.js';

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

  async function answer(reply: FastifyReply, call: Call): Promise<void> {
    const { result, abandon } = calculator.answer('direct', call);
    const hangUp = (): void => abandon(refusal('request-timeout', 'The caller hung up.'));
    if (reply.raw.destroyed) hangUp();
    else reply.raw.once('close', hangUp);
    send(reply, await result.finally(() => reply.raw.off('close', hangUp)));
  }

  function answerJson(reply: FastifyReply, operation: string, body: Uint8Array, bodyHash: string): Handled {
    const spelling = operation + bodyHash;
    const digest = spellings.get(spelling);
    const remembered = digest && calculator.remembered('direct', digest);
    if (remembered) return send(reply, { answer: remembered, source: 'memory' });
    return intake.read('call', { operation, body }).then((call) => {
      spellings.set(spelling, call.digest);
      return answer(reply, call);
    });
  }

  function handler({ name: operation, upload }: Operation): (request: FastifyRequest, reply: FastifyReply) => Handled {
    const mediaTypes = [JSON_TYPE, ...(upload?.mediaTypes ?? [])];
    return (request, reply) => {
      if (upload && mediaTypeOf(request) !== JSON_TYPE) {
        const contentType = contentTypeOf(request);
        const file = { operation, body: bodyOf(request, mediaTypes), contentType, query: request.query as object };
        return intake.read('upload', file).then((call) => answer(reply, call));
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

/** Other requests get their turn between the slices. */
async function hashInSlices(body: Uint8Array): Promise<string> {
  const running = createHash('sha256');
  for (let start = 0; start < body.length; start += MEGABYTE) {
    running.update(body.subarray(start, start + MEGABYTE));
    await nextTurn();
  }
  return running.digest('base64');
}
