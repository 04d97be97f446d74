import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import t from 'tap';

/** Far more than a pipe holds. */
const LINES = 20_000;

function logging(ending) {
  const program = `
    import { createLog } from '#jobs/log';
    const log = createLog('info');
    for (let index = 0; index < ${LINES}; index++) log.info({ index }, 'é€');
    console.error('logged');
    ${ending}`;
  return spawn(process.execPath, ['--input-type=module', '--eval', program], { cwd: import.meta.dirname, env: {} });
}

for (const [name, ending] of [
  ['an exit', 'process.exit(0)'],
  ['an uncaught error', "setImmediate(() => { throw new Error('Fault'); })"],
  ['the end of all work', ''],
]) {
  t.test(`a slow reader holds nothing up, and gets every line in order after ${name}`, async (t) => {
    const child = logging(ending);
    await once(child.stderr, 'data');
    const lines = (await text(child.stdout)).trimEnd().split('\n').map(JSON.parse);
    t.equal(lines.length, LINES);
    t.ok(lines.every(({ index, msg }, position) => index === position && msg === 'é€'));
  });
}

t.test('a reader that goes away does no harm', async (t) => {
  const child = logging('');
  child.stdout.destroy();
  t.same(await once(child, 'exit'), [0, null]);
});
