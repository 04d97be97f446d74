import { hash, pbkdf2Sync, timingSafeEqual } from 'node:crypto';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { refusal } from '../src/jobs/problem.js';
import type { Settings } from '../src/jobs/settings.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Fingerprint of the caller's API key. Empty where the service has no keys. */
    owner: string;
    /** Among whom the service is shared: the owner, or else the address. */
    readonly caller: string;
  }
}

const RATE_WINDOW_MS = 60_000;

/** Puts API keys and the rate limit, where they are set, before every route of a scope and before its body is read. */
export async function guard(scope: FastifyInstance, settings: Pick<Settings, 'apiKeys' | 'rateLimit'>): Promise<void> {
  const hasKeys = settings.apiKeys.length > 0;
  scope.decorateRequest('owner', '');
  scope.decorateRequest('caller', {
    getter(): string {
      // A socket that has closed has no address.
      return this.owner || normalizeIP(this.ip ?? '');
    },
  });
  if (hasKeys) identifyCallers(scope, settings.apiKeys);
  // Between the two, so that wrong keys count against their address.
  if (settings.rateLimit > 0) await limitRate(scope, settings.rateLimit);
  if (hasKeys) requireKey(scope);
}

function presentedKey({ headers }: FastifyRequest): string {
  return headers['x-api-key']?.toString() ?? /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
}

function identifyCallers(scope: FastifyInstance, apiKeys: readonly string[]): void {
  const known = apiKeys.map((key) => ({
    digest: hash('sha256', key, 'buffer'),
    // This is stored with jobs, so it is made slow to guess from, and must never change.
    owner: pbkdf2Sync(key, 'lundberg job owner', 20_000, 16, 'sha256').toString('hex'),
  }));
  scope.addHook('onRequest', (request, _reply, done) => {
    // Digests have one length, and all are compared, so the time taken says nothing about any key.
    const presented = hash('sha256', presentedKey(request), 'buffer');
    for (const { digest, owner } of known) if (timingSafeEqual(digest, presented)) request.owner = owner;
    done();
  });
}

function requireKey(scope: FastifyInstance): void {
  scope.addHook('onRequest', (request, reply, done) => {
    if (request.owner) return done();
    reply.header('www-authenticate', 'Bearer');
    const fault = presentedKey(request) ? 'The API key is not known.' : 'The request has no API key.';
    done(refusal('unauthorized', `${fault} Send one as "Authorization: Bearer KEY" or as "X-API-Key: KEY".`));
  });
}

async function limitRate(scope: FastifyInstance, max: number): Promise<void> {
  await scope.register(rateLimit, {
    global: false,
    max,
    timeWindow: RATE_WINDOW_MS,
    keyGenerator: (request) => request.caller,
    errorResponseBuilder: (_request, { after }) =>
      refusal('rate-limited', `The limit is ${max} requests a minute. Try again in ${after}, or send a batch.`),
  });
  scope.addHook('onRequest', scope.rateLimit());
}
