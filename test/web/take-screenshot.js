// Retakes docs/explorer.png. Run `npm run build` first.
import { fileURLToPath } from 'node:url';
import { startApp } from '../support/service.js';
import { launchBrowser, openTab } from './browser.js';

const closers = [];
try {
  const { url } = await startApp({ teardown: (close) => closers.push(close) }, { operationsModule: undefined });
  const browser = await launchBrowser();
  closers.unshift(() => browser.close());
  const view = { viewport: { width: 1360, height: 870 } };
  const { page, status } = await openTab(browser, `${url}/#view=finite-time`, view);
  await status('done');
  await page.screenshot({ path: fileURLToPath(new URL('../../docs/explorer.png', import.meta.url)) });
} finally {
  for (const close of closers) await close();
}
