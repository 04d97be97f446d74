import t from 'tap';
import { localContext } from '#core/context';
import { operations } from '../../support/operations.js';
import { eventually, startApp } from '../../support/service.js';

const CHUNKS = '/v1/test/chunks';
const one = await startApp(t, { workers: 1, cache: false });
const three = await startApp(t, { workers: 3, cache: false });

const alone = ({ rounds, count }) =>
  operations.find(({ name }) => name === 'test/chunks').run({ rounds, count, terms: 100 }, localContext()).results[0]
    .sums;
const rowOf = async (api, request) => (await api.post(CHUNKS, request)).json.results[0];

t.test('one worker and many give the same bytes, also under load', async (t) => {
  const requests = [
    [1, 0],
    [1, 1],
    [40, 2],
    [3, 7],
    [1, 300],
  ].map(([rounds, count]) => ({ rounds, count, chunkMs: 0.5 }));
  const together = await Promise.all(requests.map((request) => three.post(CHUNKS, request)));
  for (const [index, request] of requests.entries()) {
    const { text, json } = await one.post(CHUNKS, request);
    t.same(json.results[0].sums, alone(request));
    t.equal((await three.post(CHUNKS, request)).text, text);
    t.equal(together[index].text, text);
  }
});

t.test('a round is spread over as many threads as there are workers, and no more', async (t) => {
  const request = { rounds: 2, count: 20, chunkMs: 5, countThreads: true };
  t.equal((await rowOf(one, request)).threads, 1);
  t.equal(await eventually(async () => (await rowOf(three, { ...request, rounds: 1 })).threads === 3), true);
  const job = await three.finished(await three.submit('test/chunks', request));
  t.ok(job.result.results[0].threads > 1, 'a job gets helpers too');
});

t.test('the first chunk that fails decides the error, whoever meets which', async (t) => {
  for (const api of [one, three, three, three]) {
    t.match(await api.post(CHUNKS, { rounds: 2, count: 8, chunkMs: 2, failFrom: 11 }), {
      status: 422,
      text: 'Chunk 11 failed',
    });
  }
});

t.test('a helper that hangs or dies changes nothing', async (t) => {
  for (const helper of ['dies', 'hangs']) {
    const request = { rounds: 3, count: 10, chunkMs: 5, helper, countThreads: true };
    t.strictSame(await rowOf(three, request), { sums: alone(request), threads: 1 }, helper);
  }
  t.ok((await three.metric('lundberg_thread_crashes_total')) > 0);
});
