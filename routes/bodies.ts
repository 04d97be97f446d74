import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { excerpt } from '../src/jobs/intake/json.js';
import { refusal } from '../src/jobs/problem.js';

export const JSON_TYPE = 'application/json';
/** An upload's first media types are the ones to recommend. The others are what careless programs send. */
export const USUAL_FILE_TYPES = 2;

/** Bodies reach the handlers as bytes, since parsing a large one would hold up the event loop. */
export function keepBodiesAsBytes(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  for (const type of [JSON_TYPE, '*']) {
    app.addContentTypeParser(type, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  }
}

/** A body without a type counts as plain bytes (RFC 9110, section 8.3). */
export function contentTypeOf(request: FastifyRequest): string {
  return request.headers['content-type'] || 'application/octet-stream';
}

export function mediaTypeOf(request: FastifyRequest): string {
  const header = contentTypeOf(request);
  return header === JSON_TYPE ? header : header.split(';', 1)[0].trim().toLowerCase();
}

export function bodyOf(request: FastifyRequest, mediaTypes: readonly string[] = [JSON_TYPE]): Uint8Array {
  const mediaType = mediaTypeOf(request);
  if (mediaTypes.includes(mediaType)) return (request.body as Buffer | undefined) ?? new Uint8Array();
  const given = request.headers['content-type'] ? `, not ${excerpt(mediaType)}` : '';
  const usual = mediaTypes.slice(0, 1 + USUAL_FILE_TYPES).join(' or ');
  throw refusal('unsupported-media-type', `Send the body with Content-Type: ${usual}${given}.`);
}

/** An option in the query beside a JSON body would otherwise be ignored without a word. */
export function jsonBodyOf(request: FastifyRequest): Uint8Array {
  const body = bodyOf(request);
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
