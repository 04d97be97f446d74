import { Transform } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { SMALL_BODY_BYTES } from '../src/jobs/limits.js';
import { refusal } from '../src/jobs/problem.js';

/** So many bodies of the largest size may be held at once. */
const LARGEST_BODIES_HELD = 4;

/** Bounds the memory that large bodies take together, from their first byte until they are answered. */
export function boundHeldBodies(scope: FastifyInstance, maxBodyBytes: number): void {
  let held = 0;
  scope.addHook('preParsing', ({ headers }, reply, payload, done) => {
    const mayBeLarge = headers['transfer-encoding'] || Number(headers['content-length']) > SMALL_BODY_BYTES;
    if (!mayBeLarge || reply.raw.destroyed) return done(null, payload);
    let own = 0;
    const meter = new Transform({
      transform: (chunk: Buffer, _encoding, next) => {
        own += chunk.length;
        held += chunk.length;
        if (own <= SMALL_BODY_BYTES || held <= LARGEST_BODIES_HELD * maxBodyBytes) return next(null, chunk);
        next(refusal('queue-full', 'Too many large requests are under way. Try again shortly.'));
      },
    });
    // Fastify stops listening once it has refused the body for another reason.
    meter.on('error', () => {});
    reply.raw.once('close', () => {
      meter.destroy();
      held -= own;
    });
    done(null, payload.pipe(meter));
  });
}
