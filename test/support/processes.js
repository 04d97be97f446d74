import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';
import { eventually, temporaryFolder } from './service.js';

export const REAL_COMMAND = fileURLToPath(new URL('../../dist/bin/lundberg.js', import.meta.url));
export const TEST_COMMAND = fileURLToPath(new URL('command.js', import.meta.url));

/** For tap's `skip`. In CI a missing Redis is a failure instead. */
export const withoutRedis =
  process.env.CI !== 'true' && spawnSync('redis-server', ['--version']).error ? 'redis-server is not installed' : false;

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

// Ctrl-C or a timeout would otherwise leave them running.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A child that inherits no settings. `ended` gives its exit code. */
export function launch(program, words, environment = {}, options = {}) {
  const child = spawn(program, words, { env: { PATH: process.env.PATH, ...environment }, ...options });
  children.add(child);
  let output = '';
  let isOver = false;
  const collect = (text) => {
    output += text;
  };
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', collect);
  child.on('error', collect);
  const ended = new Promise((resolve) =>
    child.on('close', (code) => {
      children.delete(child);
      isOver = true;
      resolve(code);
    }),
  );
  return {
    pid: child.pid,
    ended,
    output: () => output,
    signal: (name) => child.kill(name),
    stop: (name = 'SIGKILL') => {
      child.kill(name);
      return ended;
    },
    says: (pattern) =>
      eventually(() => {
        if (isOver && !pattern.test(output)) throw new Error(`${program} ended: ${output}`);
        return pattern.exec(output);
      }),
  };
}

/** The `lundberg` command in a process of its own, once it is ready. */
export async function startCommand(words, environment, command = TEST_COMMAND) {
  const settings = { PORT: '0', WORKERS: '1', DATA_DIR: temporaryFolder(), ...environment };
  const child = launch(process.execPath, [command, ...words], settings);
  await child.says(/"msg":"ready"/);
  return { ...child, url: /listening at (http:[^"]+)/.exec(child.output())?.[1] };
}

/** A Redis of our own that writes everything to disk. It can be killed and started again on the same port. */
export async function startRedis(...extraWords) {
  const port = await freePort();
  const words = ['--port', port, '--bind', '127.0.0.1', '--dir', temporaryFolder(), '--save', '', ...extraWords];
  let server;
  const start = async () => {
    server = launch('redis-server', [...words, '--appendonly', 'yes', '--appendfsync', 'always']);
    await server.says(/Ready to accept connections/);
  };
  await start();
  const url = `redis://127.0.0.1:${port}`;
  return { url, port, start, stop: () => server.stop(), signal: (name) => server.signal(name), call: commandsTo(url) };
}

/** Sends one command on a connection of its own. */
const commandsTo =
  (url) =>
  async (...words) => {
    const redis = new Redis(url, { retryStrategy: null, protocol: 2 }).on('error', () => {});
    return redis.call(...words).finally(() => redis.disconnect());
  };

/** A primary, a replica and a Sentinel. `settled()` waits until a failover would succeed, and gives the primary. */
export async function startSentinelGroup(...extraWords) {
  const words = ['--repl-diskless-sync-delay', '0', ...extraWords];
  const first = await startRedis(...words);
  const nodes = [first, await startRedis(...words, '--replicaof', '127.0.0.1', first.port)];
  await eventually(async () => (await first.call('INFO', 'replication')).includes('state=online'));
  const [port, file] = [await freePort(), join(temporaryFolder(), 'sentinel.conf')];
  const watching = [
    `monitor main 127.0.0.1 ${first.port} 1`,
    'down-after-milliseconds main 2500',
    'failover-timeout main 4000',
  ];
  writeFileSync(file, [`port ${port}`, 'bind 127.0.0.1', ...watching.map((line) => `sentinel ${line}`)].join('\n'));
  const sentinel = launch('redis-server', [file, '--sentinel']);
  await sentinel.says(/\+slave/);
  const ask = (...question) => commandsTo(`redis://127.0.0.1:${port}`)('SENTINEL', ...question);
  const primary = async () => {
    const [, primaryPort] = await ask('GET-MASTER-ADDR-BY-NAME', 'main');
    return nodes.find((node) => node.port === Number(primaryPort));
  };
  const settled = async () => {
    await eventually(async () =>
      /flags slave .*master-link-status ok/.test((await ask('REPLICAS', 'main')).flat().join(' ')),
    );
    return primary();
  };
  const stop = () => Promise.all([sentinel, ...nodes].map((each) => each.stop()));
  await settled();
  return {
    url: 'redis://main',
    sentinel: `127.0.0.1:${port}`,
    primary,
    settled,
    failOver: () => ask('FAILOVER', 'main'),
    stop,
  };
}
