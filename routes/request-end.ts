import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Client } from '../src/jobs/pool/pool.js';
import { refusal } from '../src/jobs/problem.js';
import type { RequestDurations } from './request-durations.js';

/** The status that nginx logs for a caller who left before the answer began. */
const HUNG_UP = 499;

/** Calls `listener` once, when the answer has been sent or the connection is lost. */
export function whenOver({ raw, request }: FastifyReply, listener: () => void): void {
  const { socket } = request.raw;
  if (raw.destroyed || socket.destroyed) {
    listener();
  } else if (raw.socket) {
    raw.once('close', listener);
  } else {
    // A pipelined request that still waits for its turn hears nothing of its connection.
    const end = (): void => {
      raw.off('close', end);
      socket.off('close', end);
      listener();
    };
    raw.once('close', end);
    socket.setMaxListeners(0).once('close', end);
  }
}

/** One log line and one timing for each request, however it ends. */
export function recordRequests(app: FastifyInstance, durations: RequestDurations): void {
  app.addHook('onRequest', ({ method, url, ip, log, routeOptions }, reply, done) => {
    whenOver(reply, () => {
      const { raw, elapsedTime } = reply;
      const status = raw.headersSent ? raw.statusCode : HUNG_UP;
      // The route's pattern, never the path: a caller must not be able to make new series.
      durations.observe(method, routeOptions.url ?? 'unknown', status, elapsedTime / 1000);
      // Neither headers nor the query are logged: a key may be in them.
      const query = url.indexOf('?');
      const path = query < 0 ? url : url.slice(0, query);
      const ms = Math.round(elapsedTime * 100) / 100;
      log.info({ method, path, status, ms, ip, hungUp: !raw.writableEnded || undefined }, 'request');
    });
    done();
  });
}

/** The caller of a request, for work that should stop when nobody waits for it. */
export function clientOf(reply: FastifyReply): Client {
  const hangUp = new AbortController();
  whenOver(reply, () => {
    if (!reply.raw.writableEnded) hangUp.abort(refusal('request-timeout', 'The caller hung up.'));
  });
  return { caller: reply.request.caller, signal: hangUp.signal };
}
