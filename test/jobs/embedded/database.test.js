import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import t from 'tap';
import { Sqlite } from '#jobs/embedded/database';
import { caller, startApp, temporaryFolder } from '../../support/service.js';

function storeFrom(sql) {
  const dataDir = temporaryFolder();
  const db = new Database(join(dataDir, 'lundberg.sqlite'));
  db.exec(sql);
  db.close();
  return dataDir;
}

t.test("the first release's file opens, and its jobs go on", async (t) => {
  const dataDir = storeFrom(readFileSync(new URL('format-1.sql', import.meta.url), 'utf8'));
  const { url } = await startApp(t, { dataDir, apiKeys: ['key'], jobRetentionHours: 1e6 });
  const job = (number) => caller(url, { 'x-api-key': 'key' }).finished(`00000000-0000-4000-8000-00000000000${number}`);
  t.has(await job(1), { status: 'succeeded', result: { results: [{ tag: 'old' }] } });
  t.has(await job(2), { status: 'succeeded', result: { results: [{ tag: 'new' }] } });
  t.has(
    await job(3),
    { status: 'failed', problem: { code: 'worker-failed' } },
    'but for one that keeps killing its process',
  );
});

t.test('migrations run once, in order, and wholly or not at all', async (t) => {
  const path = join(temporaryFolder(), 'file');
  const steps = ['CREATE TABLE a (x); INSERT INTO a VALUES (1)', 'UPDATE a SET x = x + 1'];
  new Sqlite(path, steps.slice(0, 1)).close();
  t.throws(() => new Sqlite(path, [...steps, 'NOT SQL']), /syntax/);
  for (let opening = 0; opening < 2; opening++) t.same(new Sqlite(path, steps).all('SELECT x FROM a'), [{ x: 2 }]);
});

t.test('a full disk fails one write, and not the next', async (t) => {
  const db = new Sqlite(join(temporaryFolder(), 'file'), ['CREATE TABLE a (x)']);
  const insert = () => db.writeDurably(() => db.run('INSERT INTO a VALUES (?)', new Uint8Array(1e6)));
  db.all('PRAGMA max_page_count = 20');
  t.throws(insert, /full/);
  db.all('PRAGMA max_page_count = 20000');
  t.equal(insert(), 1);
});

t.test('a newer or a damaged file stops the start', async (t) => {
  await t.rejects(startApp(t, { dataDir: storeFrom('PRAGMA user_version = 99') }), /DATA_DIR.*has format 99.*Upgrade/);
  const dataDir = temporaryFolder();
  writeFileSync(join(dataDir, 'lundberg.sqlite'), 'x'.repeat(5000));
  await t.rejects(startApp(t, { dataDir }), /DATA_DIR.*not a database/);
});
