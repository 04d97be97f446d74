import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import t from 'tap';
import { EventSource } from 'undici';
import { eventually, startApp } from '../support/service.js';

const lines = [];
const api = await startApp(t, { maxBodyMb: 1 }, pino({}, { write: (line) => lines.push(JSON.parse(line)) }));
const open = () => connect(new URL(api.url).port, '127.0.0.1');
const post = (id, length, more = '') =>
  `POST /v1/test/spin HTTP/1.1\r\nhost: x\r\nx-request-id: ${id}\r\ncontent-type: application/json\r\n` +
  `${more}content-length: ${length}\r\n\r\n`;
const linesOf = (id) => lines.filter(({ requestId }) => requestId === id);

t.test('a caller who hangs up gets one log line and is counted, at whatever stage', async (t) => {
  const endless = (id) => post(id, 32) + `{"milliseconds":6e5,"tag":"${id[0]}"}`.padEnd(32);
  const [uploading, waiting] = [open(), open()];
  let arrived = 0;
  api.app.server.on('request', () => arrived++);
  uploading.write(`${post('uploading', 100_000)}{`);
  waiting.write(endless('waiting') + endless('pipelined'));
  await eventually(() => arrived === 3);
  const running = () => api.metric('lundberg_tasks_running{lane="direct"}');
  await eventually(async () => (await running()) === 2);
  for (const socket of [uploading, waiting]) socket.destroy();
  await eventually(async () => (await running()) === 0 && linesOf('uploading').length > 0);
  for (const id of ['uploading', 'waiting', 'pipelined']) {
    t.match(linesOf(id), { length: 1, 0: { status: 499, hungUp: true, ip: '127.0.0.1', path: '/v1/test/spin' } }, id);
  }
  const series = 'lundberg_http_request_duration_seconds_count{method="POST",route="/v1/test/spin",status="499"}';
  t.equal(await api.metric(series), 3);
});

t.test('a caller who sends all of an oversize body before reading gets the 413, without keep-alive too', async (t) => {
  const body = Buffer.alloc(24e6);
  for (const head of [
    post('close', body.length, 'connection: close\r\n'),
    post('old', body.length).replace('1.1', '1.0'),
  ]) {
    const socket = open().pause();
    socket.write(head);
    t.error(await new Promise((resolve) => socket.on('error', resolve).write(body, resolve)));
    t.match(await text(socket), /^HTTP\/1.1 413 .*"code":"body-too-large".*}$/s);
  }
});

t.test('an EventSource gets `done` once, and then stops', async (t) => {
  const id = await api.submit('test/spin', { milliseconds: 0 });
  const source = new EventSource(`${api.url}/v1/jobs/${id}/events`, { node: { reconnectionTime: 10 } });
  let done = 0;
  source.addEventListener('done', () => done++);
  while (source.readyState !== EventSource.CLOSED && done < 2) await once(source, 'error');
  source.close();
  t.equal(done, 1);
});
