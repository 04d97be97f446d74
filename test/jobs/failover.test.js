import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import t from 'tap';
import { startRedis, startSentinelGroup, withoutRedis } from '../support/processes.js';
import { eventually, newFile, startApp } from '../support/service.js';

// They mostly wait for timeouts.
t.jobs = 4;

/** One address, like a DNS name or a virtual IP, whose new connections go to `target`. */
async function movableAddress(t, target) {
  const sockets = [];
  const address = { target, silence: () => sockets.map((socket) => socket.unpipe().pause()) };
  const server = createServer((near) => {
    const far = connect(address.target.port, '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => [server.close(), ...sockets.map((socket) => socket.destroy())]);
  return Object.assign(address, { url: `redis://127.0.0.1:${server.address().port}` });
}

/** Submits jobs all through `disturb`, and until some are accepted after it. Every accepted one must succeed. */
async function losesNothing(t, options, disturb) {
  const api = await startApp(t, { jobLeaseSeconds: 2, ...options });
  const until = newFile();
  const ids = [await eventually(() => api.submit('test/spin', { milliseconds: 600_000, until }))];
  await api.jobOnce(ids[0], ({ status }) => status === 'running');
  let enough = Number.POSITIVE_INFINITY;
  const submitting = eventually(async () => {
    const id = await api.submit('test/spin', { milliseconds: 0 });
    return id && ids.push(id) > enough;
  });
  await disturb();
  enough = ids.length + 3;
  writeFileSync(until, '');
  await submitting;
  const statuses = new Set();
  for (const id of ids) statuses.add((await api.finished(id)).status);
  t.same([...statuses], ['succeeded']);
  t.equal((await api.get('/readyz')).status, 200);
  await api.app.close();
}

t.test('a primary that becomes a replica is left, though it keeps its sockets', { skip: withoutRedis }, async (t) => {
  const old = await startRedis('--repl-diskless-sync-delay', '0');
  const next = await startRedis('--replicaof', '127.0.0.1', old.port);
  t.teardown(() => Promise.all([old.stop(), next.stop()]));
  await eventually(async () => (await old.call('INFO', 'replication')).includes('state=online'));
  const address = await movableAddress(t, old);
  await losesNothing(t, { redisUrl: address.url }, async () => {
    await old.call('FAILOVER');
    await eventually(async () => (await next.call('ROLE'))[0] === 'master');
    address.target = next;
  });
});

t.test('a socket that falls silent is dropped', { skip: withoutRedis }, async (t) => {
  const redis = await startRedis();
  t.teardown(redis.stop);
  const address = await movableAddress(t, redis);
  await losesNothing(t, { redisUrl: address.url }, address.silence);
});

for (const [name, disturb] of [
  ['the primary is killed', (_group, primary) => primary.stop()],
  ['a failover is ordered, and the old primary goes on taking writes', (group) => group.failOver()],
]) {
  t.test(`Sentinel: ${name}`, { skip: withoutRedis }, async (t) => {
    const group = await startSentinelGroup();
    t.teardown(group.stop);
    await losesNothing(t, { redisUrl: group.url, redisSentinels: [group.sentinel] }, async () => {
      const before = await group.settled();
      await disturb(group, before);
      await eventually(async () => (await group.primary()) !== before);
    });
  });
}
