import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import t from 'tap';
import { caller, eventually, newFile, startApp } from '../support/service.js';

const SPIN = '/v1/test/spin';
const WAITING = 'lundberg_tasks_waiting{lane="direct"}';
const statusesOf = async (calls) => (await Promise.all(calls)).map(({ status }) => status);

for (const [name, options, headersOf, deaf] of [
  ['keys', { apiKeys: ['1', '2', '3'] }, (who) => ({ 'x-api-key': who }), false],
  ['addresses', { trustedProxies: ['127.0.0.1'] }, (who) => ({ 'x-forwarded-for': `192.0.2.${who}` }), true],
]) {
  t.test(`with one worker and a full queue, quick calls pass the slow ones of other ${name}`, async (t) => {
    const api = await startApp(t, { ...options, maxQueuedCalls: 4 });
    const [first, second, quiet] = ['1', '2', '3'].map((who) => caller(api.url, headersOf(who)));
    const [until, oldest] = [newFile(), newFile()];
    const slow = (who, tag, trace) => who.post(SPIN, { milliseconds: 600_000, until, deaf, tag, trace });
    const calls = [slow(first, 'a', oldest)];
    await eventually(() => existsSync(oldest));
    calls.push(...[...'bcde'].map((tag) => slow(first, tag)), slow(second, 'f'));
    await eventually(async () => (await api.metric(WAITING)) === 4);

    t.equal((await quiet.post(SPIN, { milliseconds: 0 })).status, 200);
    const items = [{ operation: 'test/spin', request: { milliseconds: 0 } }];
    t.equal((await quiet.post('/v1/batches', { items })).status, 202);
    writeFileSync(until, '');
    t.same((await statusesOf(calls)).toSorted(), [200, 200, 200, 200, 200, 503], 'one made room in the queue');
    t.equal((await calls.at(-1)).status, 200, 'and it was of the caller with most');
    t.equal(readFileSync(oldest, 'utf8'), 'run\n', 'the oldest call was not disturbed');
  });
}

t.test('stalled transfers keep out neither small requests nor other callers, and are cut off for room', async (t) => {
  const api = await startApp(t, { maxBodyMb: 1, memoryMb: 256, trustedProxies: ['127.0.0.1'], cache: false });
  const stall = (length, body) => {
    const socket = connect(new URL(api.url).port, '127.0.0.1').on('error', () => {});
    socket.write(`POST ${SPIN} HTTP/1.1\r\nhost: x\r\ncontent-type: application/json\r\n`);
    socket.write(`content-length: ${length}\r\n\r\n${body}`);
    t.teardown(() => socket.destroy());
  };
  const sockets = [];
  api.app.server.on('connection', (socket) => sockets.push(socket));
  for (let upload = 0; upload < 4; upload++) stall(2 ** 20, ' '.repeat(2 ** 20 - 1));
  const download = '{"milliseconds":0,"padding":2e7}';
  stall(download.length, download);
  await eventually(
    () => sockets.filter((socket) => socket.bytesRead > 2 ** 20 || socket.bytesWritten > 2e7).length === 5,
  );
  const stalled = [...sockets];

  const sized = (bytes, headers) => api.post(SPIN, '{"milliseconds":0}'.padEnd(bytes), { headers });
  t.equal((await sized(60_000)).status, 200);
  t.equal((await sized(900_000, { 'x-forwarded-for': '192.0.2.1' })).status, 200);
  await eventually(async () => (await sized(900_000)).status === 200);
  t.equal(stalled.filter(({ destroyed }) => destroyed).length, 1, 'one upload made room');
  await eventually(async () => (await api.post(SPIN, { milliseconds: 0, padding: 300_000 })).status === 200);
  t.equal(stalled.filter(({ destroyed }) => destroyed).length, 2, 'and then the download');
});
