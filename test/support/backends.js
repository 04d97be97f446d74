import { join } from 'node:path';
import Database from 'libsql';
import { startRedis, withoutRedis } from './processes.js';
import { temporaryFolder } from './service.js';

/**
 * `create(t)` gives an empty store: `options` for `buildApp`, the same as an `environment`, and `refuseWrites()`,
 * which gives the function that ends the refusal.
 */
export const BACKENDS = [
  {
    name: 'embedded',
    skip: false,
    async create() {
      const dataDir = temporaryFolder();
      const refuseWrites = async () => {
        const rival = new Database(join(dataDir, 'lundberg.sqlite'), { timeout: 10_000 });
        rival.exec('BEGIN IMMEDIATE');
        return async () => rival.exec('ROLLBACK');
      };
      return { options: { dataDir }, environment: { DATA_DIR: dataDir }, refuseWrites };
    },
  },
  {
    name: 'Redis',
    skip: withoutRedis,
    async create(t) {
      const redis = await startRedis();
      t.teardown(redis.stop);
      const limitMemory = (bytes) => redis.call('CONFIG', 'SET', 'maxmemory', bytes);
      const refuseWrites = async () => {
        await limitMemory(1);
        return () => limitMemory(0);
      };
      return {
        redis,
        options: { redisUrl: redis.url, jobLeaseSeconds: 2 },
        environment: { REDIS_URL: redis.url, JOB_LEASE_SECONDS: '2' },
        refuseWrites,
      };
    },
  },
];
