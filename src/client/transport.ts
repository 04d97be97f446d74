import { setTimeout as sleep } from 'node:timers/promises';
import { type Dispatcher, request } from 'undici';
import { ownProblem, ProblemError } from './problem-error.js';

export interface ClientOptions {
  /** Where the service is, such as `http://127.0.0.1:3000`. */
  url: string | URL;
  apiKey?: string;
  /** How often to try again after a 429, 502, 503, 504 or a lost connection. The default is 5. */
  retries?: number;
  /** For a proxy, a private certificate authority or other timeouts. */
  dispatcher?: Dispatcher;
}

export interface CallOptions {
  signal?: AbortSignal;
}

export interface Message extends CallOptions {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
}

const DEFAULT_RETRIES = 5;
const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 10_000;
const MAX_TIMER_MS = 2 ** 31 - 1;
const PASSING_STATUSES = [429, 502, 503, 504];
const LOST_CONNECTION = /^(ECONN|EPIPE|ETIMEDOUT|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_(SOCKET|CONNECT_TIMEOUT))/;

/** Gives the text of a successful answer. Every message of this API is safe to send twice. */
export async function send(options: ClientOptions, { path, signal, ...message }: Message): Promise<string> {
  const { url, apiKey, retries = DEFAULT_RETRIES, dispatcher } = options;
  const target = String(url).replace(/\/+$/, '') + path;
  const headers = { ...message.headers, ...(apiKey && { authorization: `Bearer ${apiKey}` }) };
  for (let attempt = 0; ; attempt++) {
    let leastWaitMs = 0;
    try {
      const response = await request(target, { ...message, headers, signal, dispatcher });
      const text = await response.body.text();
      if (response.statusCode < 300) return text;
      leastWaitMs = retryAfterMs(response.headers['retry-after']);
      throw problemOf(response, text);
    } catch (error) {
      if (attempt >= retries || !mayPass(error)) throw error;
    }
    // Spread at random, so that callers who failed together do not come back together.
    const backoffMs = Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** attempt) * (0.5 + Math.random() / 2);
    await sleep(Math.min(MAX_TIMER_MS, leastWaitMs + backoffMs), undefined, { signal });
  }
}

function mayPass(error: unknown): boolean {
  if (error instanceof ProblemError) return PASSING_STATUSES.includes(error.status);
  return LOST_CONNECTION.test(String((error as NodeJS.ErrnoException | undefined)?.code));
}

/** The header holds seconds or a date. */
function retryAfterMs(header: string | string[] | undefined): number {
  const text = String(header);
  return Math.max(0, (/^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now()) || 0);
}

function problemOf({ statusCode, headers }: Dispatcher.ResponseData, text: string): ProblemError {
  if (headers['content-type']?.includes('application/problem+json')) return new ProblemError(JSON.parse(text));
  return ownProblem('http-error', statusCode, `HTTP ${statusCode}: ${text.slice(0, 200)}`);
}
