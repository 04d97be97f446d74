import { readFileSync } from 'node:fs';
import t from 'tap';
import { parse } from 'yaml';
import { describeSettings, readSettings } from '#bin/environment';

const { services, volumes } = parse(readFileSync(new URL('../docker-compose.yml', import.meta.url), 'utf8'), {
  merge: true,
});

/** The settings that a service gets where the host sets nothing. */
function settingsOf({ environment }) {
  return readSettings(
    Object.fromEntries(
      Object.entries(environment).map(([name, value]) => [name, value.replace(/\$\{\w+:-(.*)\}/, '$1')]),
    ),
  );
}

t.test('the API and the workers get settings that the command knows, and share one Redis', async (t) => {
  const known = describeSettings().match(/(?<=^ +)[A-Z_]+/gm);
  for (const service of [services.api, services.worker]) {
    t.same(
      Object.keys(service.environment).filter((name) => !known.includes(name)),
      [],
    );
    const { redisUrl, shutdownSeconds } = settingsOf(service);
    t.equal(services[new URL(redisUrl).hostname], services.redis);
    t.ok(Number.parseInt(service.stop_grace_period, 10) > shutdownSeconds);
  }
});

t.test('workers can be scaled and probed, and Redis keeps what it is given', async (t) => {
  t.same(
    [services.worker.command, services.worker.ports, services.worker.container_name],
    [['worker'], undefined, undefined],
  );
  t.ok(settingsOf(services.worker).probePort);
  t.match(services.redis.command.join(' '), /--appendonly yes.*noeviction/);
  t.same(
    services.redis.volumes,
    Object.keys(volumes).map((name) => `${name}:/data`),
  );
  t.equal(services.redis.ports, undefined);
});

t.test('every container has a memory limit, within which the default limits are whole', async (t) => {
  const megabytes = (text) => 1024 * /:-(\d+)g/.exec(text)[1];
  for (const { mem_limit } of [services.api, services.worker]) {
    t.equal(readSettings({ MEMORY_MB: String(megabytes(mem_limit)) }).maxBodyMb, 64);
  }
  const { command, mem_limit } = services.redis;
  t.ok(2 * megabytes(command[command.indexOf('--maxmemory') + 1]) <= megabytes(mem_limit));
});
