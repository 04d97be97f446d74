import { existsSync, readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { startApp } from './support/service.js';

const root = new URL('../', import.meta.url);
const pages = [
  'README.md',
  ...readdirSync(new URL('docs/', root))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(new URL(path, root), 'utf8');

/** Each block that is one curl command, with the JSON block that directly follows it, if any. */
function examplesIn(text) {
  return [...text.matchAll(/```sh\n(curl [^`]*?)```\n(?:\n```json\n([^`]*?)```)?/g)].map(([, command, printed]) => {
    const file = command.match(/--data-binary @(\S+)/)?.[1];
    return {
      path: command.match(/http:\/\/127\.0\.0\.1:3000([^\s']*)/)[1],
      body: file ? read(file) : command.match(/ -d '([^']*)'/)[1],
      // What curl sends unless it is told otherwise.
      type: command.match(/Content-Type: ([^']*)/)?.[1] ?? 'application/x-www-form-urlencoded',
      printed,
    };
  });
}

/** Where an abridged answer differs from the real one. A number may be rounded to the digits that it shows. */
function differences(printed, real, pointer = '') {
  if (printed?.digits !== undefined) {
    const [, decimals = '', exponent = 0] = printed.digits.match(/^-?\d+(?:\.(\d+))?(?:e(.+))?$/);
    const isRounding =
      typeof real === 'number' && Math.abs(real - printed.digits) <= 0.5000001 * 10 ** (exponent - decimals.length);
    return isRounding ? [] : [`${pointer} is ${real}, not ${printed.digits}`];
  }
  if (typeof printed !== 'object' || printed === null)
    return printed === real ? [] : [`${pointer} is ${real}, not ${printed}`];
  if (Array.isArray(printed) && printed.length === 0 && real?.length !== 0) return [`${pointer} is not empty`];
  return Object.entries(printed).flatMap(([key, part]) => differences(part, real?.[key], `${pointer}/${key}`));
}

const withDigitsKept = (json) =>
  JSON.parse(json.replace(/"[^"]*"|(-?\d[\d.e+-]*)/g, (text, digits) => (digits ? `{"digits":"${digits}"}` : text)));

t.test('the example requests run, and give the numbers printed beside them', async (t) => {
  const api = await startApp(t, { operationsModule: new URL('dist/src/core/operations.js', root).href });
  t.ok(examplesIn(read('README.md')).filter(({ printed }) => printed).length >= 4);
  for (const page of pages) {
    for (const { path, body, type, printed } of examplesIn(read(page))) {
      const { status, json, text } = await api.post(path, body, { headers: { 'content-type': type } });
      t.ok(status < 300, `${page}: ${path}`, status < 300 ? {} : { text });
      if (printed) t.same(differences(withDigitsKept(printed), json), [], `${page}: the answer of ${path}`);
    }
  }
});

t.test('every link and every named source file exists', async (t) => {
  for (const page of pages) {
    const text = read(page);
    const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
      ([, link]) => new URL(link, new URL(page, root)),
    );
    const files = [...text.matchAll(/`((?:src|test|bench|schemas|routes|scripts|examples|web)\/[\w./-]*)`/g)];
    const missing = [...links, ...files.map(([, file]) => new URL(file, root))].filter((url) => !existsSync(url));
    t.same(
      missing.map(({ pathname }) => pathname),
      [],
      page,
    );
  }
});
