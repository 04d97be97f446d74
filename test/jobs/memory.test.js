import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { availableResources } from '#jobs/container';
import { measure, parseJson } from '#jobs/intake/json';
import { JsonScanner } from '#jobs/json-scanner';
import { memoryToParse, planMemory } from '#jobs/memory';
import { withDefaults } from '#jobs/settings';
import { MODEL } from '../support/operations.js';
import { startApp, temporaryFolder } from '../support/service.js';

function resourcesWith(groups, files) {
  const root = temporaryFolder();
  const all = Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]);
  for (const [path, text] of [['proc/self/cgroup', groups], ...all]) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return availableResources(root);
}

t.test('the quotas of control groups are read, in both versions and from the groups above', async (t) => {
  const half = { cores: 1, memoryMb: 512 };
  t.same(resourcesWith('0::/', { 'cpu.max': '50000 100000', 'memory.max': 2 ** 29 }), half);
  const nested = { 'a/b/cpu.max': '100000 100000', 'a/b/memory.max': 'max', 'a/memory.max': 2 ** 29 };
  t.same(resourcesWith('0::/a/b', nested), half);
  const first = {
    'cpu,cpuacct/cpu.cfs_quota_us': 50_000,
    'cpu,cpuacct/cpu.cfs_period_us': 100_000,
    'memory/memory.limit_in_bytes': 2 ** 29,
  };
  t.same(resourcesWith('4:memory:/docker/1f\n2:cpu,cpuacct:/docker/1f', first), half);
  const machine = resourcesWith('', {});
  t.equal(machine.cores, availableParallelism());
  t.same(resourcesWith('0::/', { 'cpu.max': 'max 100000', 'memory.max': 'max' }), machine);
  const unlimited = { ...first, 'cpu,cpuacct/cpu.cfs_quota_us': -1, 'memory/memory.limit_in_bytes': 2 ** 63 };
  t.same(resourcesWith('4:memory:/\n2:cpu,cpuacct:/', unlimited), machine);
});

t.test('defaults follow the resources, and with plenty of memory any body of 64 MB has room', async (t) => {
  t.has(withDefaults({}, { cores: 64, memoryMb: 512 }), { workers: 1, maxBodyMb: 14, cacheMemoryMb: 16 });
  t.has(withDefaults({}, { cores: 2, memoryMb: 2048 }), { workers: 2, maxBodyMb: 64, cacheMemoryMb: 32 });
  t.has(withDefaults({ memoryMb: 512, maxBodyMb: 30 }, { cores: 4, memoryMb: 1e5 }), { workers: 1, maxBodyMb: 30 });
  t.has(withDefaults({}, { cores: 64, memoryMb: 8192 }), { workers: 8, maxBodyMb: 64 });
  t.has(withDefaults({ cacheMemoryMb: 1e6, workers: 256 }, { cores: 64, memoryMb: 8192 }), { maxBodyMb: 64 });
  t.ok(memoryToParse(Buffer.from('1,')) * 2 ** 25 < planMemory(8192, 8, 32).workingBytes);
});

t.test('a small server refuses by what a request would become', async (t) => {
  const api = await startApp(t, { memoryMb: 256 });
  const tooMuch = { status: 422, json: { code: 'limit-exceeded', detail: /takes about \d+ MB of memory/ } };
  t.match(await api.post('/v1/test/echo', `[${'1,'.repeat(1.5e6)}`), tooMuch, 'before it is parsed');
  t.equal((await api.post('/v1/test/spin', '{"milliseconds":0}'.padEnd(3e6))).status, 200, 'and not by its size');
  const request = { model: MODEL, surplus: Array(50_000).fill(1) };
  t.match(await api.post('/v1/test/echo', request), tooMuch);
  t.match((await api.finished(await api.submit('test/echo', request))).problem, tooMuch.json);
});

t.test('a list that is too long is never parsed, and spoils only its own part of the body', async (t) => {
  const body = parseJson(Buffer.from(`[{"a":"[,\\"","values":[${'1,'.repeat(5e6)}[2]]},{"values":[3]}]`));
  t.ok(JSON.stringify(body).length < 100);
  t.throws(() => measure(body[0], ''), /^\/values: It has 5000001 entries/);
  t.same(body[1], { values: [3] });
});

t.test('the scanner finds every object and list, however the bytes are cut', async (t) => {
  const containersOf = (value) =>
    typeof value === 'object' && value !== null ? [...Object.values(value).flatMap(containersOf), value] : [];
  const tricky = fc.string({ unit: fc.constantFrom(...'"\\[]{},é') });
  const values = fc.array(fc.oneof(fc.jsonValue({ maxDepth: 3 }), tricky, fc.dictionary(tricky, tricky)));
  const faults = fc
    .sample(fc.tuple(values, fc.integer({ min: 1, max: 9 })), { seed: 1, numRuns: 200 })
    .filter(([value, step]) => {
      const json = Buffer.from(JSON.stringify(value));
      const found = [];
      const scanner = new JsonScanner({
        onClose: ({ start, end, commas }) => found.push([json.toString('utf8', start, end), commas]),
      });
      for (let start = 0; start < json.length; start += step) scanner.scan(json.subarray(start, start + step));
      const expected = containersOf(value).map((each) => [
        JSON.stringify(each),
        Math.max(0, Object.keys(each).length - 1),
      ]);
      return JSON.stringify(found) !== JSON.stringify(expected);
    });
  t.same(faults, []);
});
