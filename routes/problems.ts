import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { finished, PassThrough, type Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { suggestion } from '../src/jobs/intake/explain.js';
import { excerpt } from '../src/jobs/intake/json.js';
import { MEGABYTE } from '../src/jobs/limits.js';
import { asRefusal, problem, Refusal, refusal } from '../src/jobs/problem.js';

export const PROBLEM_TYPE = 'application/problem+json';

const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'POST', 'DELETE'];
const RETRY_AFTER_SECONDS = 1;

/** Answers any error as problem+json. */
export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { problem, cause } = fromFastify(error, request) ?? asRefusal(error);
  if (cause !== undefined) request.log.error({ err: cause, code: problem.code }, problem.title);
  if (problem.status === 503) reply.header('retry-after', RETRY_AFTER_SECONDS);
  // The rest of the body is read and dropped: closing on a caller who is still sending would lose them the answer.
  request.raw.unpipe().resume();
  reply.removeHeader('connection');
  reply.code(problem.status).header('x-request-id', request.id).header('content-type', PROBLEM_TYPE);
  const body = Buffer.from(JSON.stringify(problem));
  if (reply.raw.shouldKeepAlive || request.raw.complete) reply.send(body);
  else reply.header('content-length', body.length).send(endingWith(request.raw, body));
}

/** Node closes a connection that is not kept alive as soon as the answer ends, so the end waits for the request's. */
function endingWith(request: Readable, body: Buffer): Readable {
  const answer = new PassThrough();
  answer.write(body);
  finished(request, () => answer.end());
  return answer;
}

function fromFastify(error: unknown, request: FastifyRequest): Refusal | undefined {
  if (error instanceof Refusal) return undefined;
  const { statusCode = 500, code } = error as { statusCode?: number; code?: string };
  if (statusCode === 413) {
    const limit = request.routeOptions.bodyLimit / MEGABYTE;
    return refusal('body-too-large', `The body is over the limit of ${limit} MB. Split the request.`);
  }
  if (statusCode === 414) return refusal('not-found', 'There is nothing at so long a path.');
  if (statusCode === 415) return refusal('unsupported-media-type', 'The Content-Type header is malformed.');
  if (statusCode < 500) return refusal('invalid-request', `The request is malformed (${code}).`);
  return undefined;
}

/** Tells a wrong method (405) from a wrong path (404). Call it before any route is added. */
export function answerUnknownRoutes(app: FastifyInstance): void {
  const paths = new Set<string>();
  app.addHook('onRoute', ({ url }) => void paths.add(url));
  app.setNotFoundHandler((request, reply) => {
    const [url] = request.url.split('?', 1);
    const allowed = METHODS.filter((method) => app.findRoute({ method, url }));
    // A route that matches and still ends here is one that serves files, and lacks this one.
    if (allowed.length === 0 || allowed.includes(request.method)) {
      const hint = suggestion(
        url,
        [...paths].filter((path) => path.startsWith('/v1/')),
      );
      throw refusal('not-found', `There is nothing at ${excerpt(url)}.${hint} /docs lists the routes.`);
    }
    reply.header('allow', allowed.join(', '));
    throw refusal('method-not-allowed', `${excerpt(url)} takes ${allowed.join(' or ')}, not ${request.method}.`);
  });
}

/** For a request so broken that it never reaches a route. */
export function answerBrokenHttp(error: NodeJS.ErrnoException, socket: Socket): void {
  if (error.code === 'ECONNRESET' || !socket.writable) {
    socket.destroy();
    return;
  }
  let answer = problem('invalid-request', 'The request is not valid HTTP.');
  if (error.code === 'HPE_HEADER_OVERFLOW') answer = problem('headers-too-large', 'Shorten the URL or the headers.');
  if (error.code === 'ERR_HTTP_REQUEST_TIMEOUT') answer = problem('request-timeout', 'Send the request faster.');
  const body = JSON.stringify(answer);
  const head = `HTTP/1.1 ${answer.status} ${STATUS_CODES[answer.status]}\r\ncontent-type: ${PROBLEM_TYPE}\r\n`;
  socket.end(`${head}content-length: ${body.length}\r\nconnection: close\r\n\r\n${body}`, () => socket.destroy());
}
