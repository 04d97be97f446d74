import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import t from 'tap';

/** Far more than a pipe holds. */
const LINES = 20_000;

function logging(ending, lines = LINES) {
  const program = `
    import { createLog } from '#jobs/log';
    const log = createLog('info');
    for (let index = 0; index < ${lines}; index++) log.info({ index }, 'é€');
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

t.test('a reader that never reads does not prevent the exit', async (t) => {
  const child = logging('process.exit(0)');
  t.same(await once(child, 'exit'), [0, null]);
  child.stdout.destroy();
});

t.test('lines wait for a stalled reader within a bound, and those that are dropped are counted', async (t) => {
  const child = logging(
    `for (let index = 0; index < 400; index++) log.info('x'.repeat(1e5)); console.error('all');
                         process.stdin.resume()`,
    0,
  );
  for await (const said of child.stderr) if (String(said).includes('all')) break;
  let output = '';
  for await (const chunk of child.stdout) {
    output += chunk;
    if (chunk.includes('\n') && output.slice(-200).includes('dropped')) child.stdin.end();
  }
  const lines = output.trimEnd().split('\n').map(JSON.parse);
  t.ok(lines.length < 200);
  t.equal(lines.length - 1 + lines.at(-1).lines, 400);
});
