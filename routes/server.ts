import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import {
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
  fastify,
  LogController,
} from 'fastify';
import { MEGABYTE } from '../src/jobs/limits.js';
import type { Settings } from '../src/jobs/settings.js';
import { keepBodiesAsBytes } from './bodies.js';
import { answerBrokenHttp, answerUnknownRoutes, sendProblem } from './problems.js';

const REQUEST_TIMEOUT_MS = 300_000;

/** A caller's own id is kept only if it is harmless in a header and a log. */
function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:=-]{1,128}$/.test(given) ? given : randomUUID();
}

class OneLinePerRequest extends LogController {
  /** Neither headers nor the query are logged: a key may be in them. */
  override requestCompleted(error: Error | null | undefined, request: FastifyRequest, reply: FastifyReply): void {
    const { method, url, ip, log } = request;
    const query = url.indexOf('?');
    const path = query < 0 ? url : url.slice(0, query);
    const ms = Math.round(reply.elapsedTime * 100) / 100;
    log.info({ method, path, status: reply.statusCode, ms, ip, err: error ?? undefined }, 'request');
  }
}

/** Fastify without routes: request ids, one log line for each request, and every error as a problem. */
export function createServer(settings: Settings, log: FastifyBaseLogger): FastifyInstance {
  const app = fastify({
    loggerInstance: log,
    logController: new OneLinePerRequest({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestId,
    bodyLimit: settings.maxBodyMb * MEGABYTE,
    requestTimeout: REQUEST_TIMEOUT_MS,
    trustProxy: settings.trustedProxies.length > 0 && settings.trustedProxies,
    return503OnClosing: false,
    frameworkErrors: sendProblem,
    clientErrorHandler: answerBrokenHttp,
  });
  keepBodiesAsBytes(app);
  answerUnknownRoutes(app);
  app.setErrorHandler(sendProblem);
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id);
    done();
  });
  return app;
}
