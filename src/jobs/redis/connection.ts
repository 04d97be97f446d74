import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { SettingError } from '../settings.js';

export interface RedisAddress {
  /** With Sentinels, its host is the name under which they know the primary. */
  url: string;
  sentinels: readonly string[];
  sentinelPassword?: string;
}

const FIRST_CONTACT_MS = 2000;
const COMMAND_TIMEOUT_MS = 5000;
/** A socket that owes an answer for this long is dropped. BullMQ's own wait for a job lasts up to 5 s. */
const SOCKET_TIMEOUT_MS = 7000;
const SENTINEL_TIMEOUT_MS = 2000;

/** For ever, and at least once a second. */
const retryStrategy = (attempt: number): number => Math.min(100 * attempt, 1000);

/** A connection that finds its way to the primary again, whatever has happened to the last one. */
export function createConnection({ url, sentinels, sentinelPassword }: RedisAddress, options: RedisOptions): Redis {
  const { hostname: name, protocol } = new URL(url);
  const tls = protocol === 'rediss:' ? {} : undefined;
  const throughSentinels: RedisOptions = {
    name,
    sentinels: sentinels.map((address) => {
      const { hostname, port } = new URL(`redis://${address}`);
      return { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port) };
    }),
    sentinelPassword,
    sentinelRetryStrategy: retryStrategy,
    sentinelReconnectStrategy: retryStrategy,
    sentinelCommandTimeout: SENTINEL_TIMEOUT_MS,
    failoverDetector: true,
    enableTLSForSentinelMode: tls !== undefined,
    sentinelTLS: tls,
  };
  return new Redis(url, {
    retryStrategy,
    socketTimeout: SOCKET_TIMEOUT_MS,
    // A primary that has become a replica keeps its sockets open. A new one reaches the new primary.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
    ...(sentinels.length > 0 && throughSentinels),
    ...options,
  } as RedisOptions & { replyMapping?: 'legacy' });
}

/**
 * A connection whose commands fail at once while Redis is away, so that callers get a 503 instead of waiting.
 * A Redis that turns us down stops the start. One that is not there yet does not: direct calls need none.
 */
export async function connect(address: RedisAddress, log: Logger): Promise<Redis> {
  const redis = createConnection(address, {
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    commandTimeout: COMMAND_TIMEOUT_MS,
  });
  logOutages(redis, log);
  const failure = await new Promise<Error | undefined>((resolve) => {
    setTimeout(() => resolve(undefined), FIRST_CONTACT_MS).unref();
    redis.once('ready', () => resolve(undefined)).once('error', resolve);
  });
  if (failure?.name === 'ReplyError') {
    redis.disconnect();
    throw new SettingError(`REDIS_URL: Redis refuses the connection: ${failure.message}`);
  }
  return redis;
}

function logOutages(redis: Redis, log: Logger): void {
  let isAway = false;
  redis.on('error', (error) => {
    // Only the message: the error of a failed login holds the password.
    if (!isAway) log.warn({ cause: error.message }, 'Redis cannot be reached; jobs wait until it can');
    isAway = true;
  });
  redis.on('ready', () => {
    if (isAway) log.info('Redis is back');
    isAway = false;
  });
}
