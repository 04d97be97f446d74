import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { engineVersion } from '#jobs/engine-version';
import { temporaryFolder } from '../support/service.js';

t.test('the version changes with any code or library that the operations reach, and with nothing else', async (t) => {
  const folder = temporaryFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const library = (name, version, dependencies) =>
    write(`node_modules/${name}/package.json`, JSON.stringify({ name, version, dependencies }));
  const version = (root = folder) => engineVersion([pathToFileURL(join(root, 'table.js')).href]);
  write('table.js', "import {\n  a,\n} from './a.js';\nimport 'node:fs';");
  write('a.js', "export * from './deep/b.js';\nimport f from '@scope/special/lib/f.js';");
  write('deep/b.js', "import '../a.js';\nexport const a = 1;");
  library('@scope/special', '1.0.0', { inner: '*' });
  library('inner', '1.0.0');

  const versions = [version()];
  write('unused.js', '1');
  const elsewhere = temporaryFolder();
  cpSync(folder, elsewhere, { recursive: true });
  t.equal(version(elsewhere), versions[0]);

  const changes = [
    () => write('deep/b.js', "import '../a.js';\nexport const a = 2;"),
    () => library('@scope/special', '1.0.1', { inner: '*' }),
    () => library('inner', '1.0.1'),
  ];
  for (const change of changes) {
    change();
    versions.push(version());
  }
  t.equal(new Set(versions).size, 4);
});
