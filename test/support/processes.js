import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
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
  return { url: `redis://127.0.0.1:${port}`, start, stop: () => server.stop(), signal: (name) => server.signal(name) };
}
