import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { type FastifyBaseLogger, type FastifyInstance, fastify, LogController } from 'fastify';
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

/** Fastify without routes: request ids, and every error as a problem. */
export function createServer(settings: Settings, log: FastifyBaseLogger): FastifyInstance {
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestId,
    bodyLimit: settings.maxBodyMb * MEGABYTE,
    requestTimeout: REQUEST_TIMEOUT_MS,
    keepAliveTimeout: settings.keepAliveSeconds * 1000,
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
