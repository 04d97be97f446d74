// Stores that each release wrote by itself; see make-fixtures.js.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import t from 'tap';
import { CORE_OPERATIONS } from '#jobs/operation-table';
import { BACKENDS } from '../../support/backends.js';
import { caller, startApp } from '../../support/service.js';

async function restore({ files = {}, commands }, { dataDir, redisUrl }) {
  for (const [name, base64] of Object.entries(files)) writeFileSync(join(dataDir, name), base64, 'base64');
  if (!commands) return;
  const redis = new Redis(redisUrl);
  for (const command of commands) await redis.call(...command);
  redis.disconnect();
}

/** With exponential claims of mean 1 and a loading of 0.25. */
const ruin = (surplus) => 0.8 * Math.exp(-0.2 * surplus);

for (const backend of BACKENDS) {
  for (const file of readdirSync(import.meta.dirname).filter((name) => name.endsWith(`-${backend.name}.json.gz`))) {
    t.test(file, { skip: backend.skip }, async (t) => {
      const stored = JSON.parse(gunzipSync(readFileSync(join(import.meta.dirname, file))));
      const { options } = await backend.create(t);
      await restore(stored, options);
      const settings = { operationsModule: CORE_OPERATIONS, apiKeys: ['key', 'other'], jobRetentionHours: 1e6 };
      const { url } = await startApp(t, { ...options, ...settings });
      const api = caller(url, { 'x-api-key': 'key' });

      for (const [path, text] of Object.entries(stored.answers)) t.equal((await api.get(path)).text, text, path);
      t.equal((await caller(url, { 'x-api-key': 'other' }).get(`/v1/jobs/${stored.queued}`)).status, 404);
      const { key, body, id } = stored.idempotent;
      t.equal((await api.post('/v1/jobs', body, { headers: { 'idempotency-key': key } })).json.id, id);

      const isNear = ({ result }, value, error) => Math.abs(result.results[0].probability - value) < error;
      t.ok(isNear(await api.finished(stored.queued), ruin(0), 1e-6), 'the queued job runs');
      const { batch } = await api.finished(stored.cutShort);
      const { items } = (await api.get(batch.results)).json;
      t.same([isNear(items[0], ruin(3), 1e-12), isNear(items[2], ruin(4), 1e-12)], [true, true], 'the batch goes on');
      t.ok(isNear(items[1], ruin(0), 0.02), 'with the item that was under way');
    });
  }
}
