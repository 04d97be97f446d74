import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { excerpt } from '../src/jobs/intake/json.js';
import { refusal } from '../src/jobs/problem.js';

export const JSON_TYPE = 'application/json';

/** Bodies reach the handlers as bytes, since parsing a large one would hold up the event loop. */
export function keepBodiesAsBytes(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  for (const type of [JSON_TYPE, '*']) {
    app.addContentTypeParser(type, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  }
}

export function mediaTypeOf(request: FastifyRequest): string {
  const header = request.headers['content-type'] ?? '';
  return header === JSON_TYPE ? header : header.split(';', 1)[0].trim().toLowerCase();
}

export function bodyOf(request: FastifyRequest, mediaTypes: readonly string[] = [JSON_TYPE]): Uint8Array {
  const mediaType = mediaTypeOf(request);
  if (mediaTypes.includes(mediaType)) return (request.body as Buffer | undefined) ?? new Uint8Array();
  const given = mediaType ? `, not ${excerpt(mediaType)}` : '';
  throw refusal('unsupported-media-type', `Send the body with Content-Type: ${mediaTypes.join(' or ')}${given}.`);
}

/** An option in the query beside a JSON body would otherwise be ignored without a word. */
export function jsonBodyOf(request: FastifyRequest, mediaTypes?: readonly string[]): Uint8Array {
  const body = bodyOf(request, mediaTypes);
  for (const name in request.query as object) {
    throw refusal(
      'invalid-request',
      `With a JSON body, options go in the body: remove ?${excerpt(name)} from the URL.`,
    );
  }
  return body;
}

/** Sends bytes that are JSON already. */
export function sendJson(reply: FastifyReply, json: Uint8Array): FastifyReply {
  return reply.header('content-type', 'application/json; charset=utf-8').send(json);
}
