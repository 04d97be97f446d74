import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { SettingError } from '../settings.js';

const FIRST_CONTACT_MS = 2000;
const COMMAND_TIMEOUT_MS = 5000;

/** For ever, and at least once a second. */
export const retryStrategy: RedisOptions['retryStrategy'] = (attempt) => Math.min(100 * attempt, 1000);

/**
 * A connection whose commands fail at once while Redis is away, so that callers get a 503 instead of waiting.
 * A Redis that turns us down stops the start. One that is not there yet does not: direct calls need none.
 */
export async function connect(url: string, log: Logger): Promise<Redis> {
  const redis = new Redis(url, {
    retryStrategy,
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
