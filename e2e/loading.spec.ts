import { readFileSync } from 'node:fs';
import { startApp } from '../lib/testing/app-server.ts';
import { startSlowProxy } from '../lib/testing/slow-proxy.ts';
import { expect, expectResult, openTab, paste, test } from './fixtures.ts';

const { hash: LINK } = new URL(readFileSync('lib/share/pinned/v1.link.txt', 'utf8'));

test('a link needs one worker, and few enough files for two rounds of six', async ({ page, baseURL }) => {
  const proxy = await startSlowProxy(baseURL, 100);
  await page.addInitScript(() => Object.defineProperty(navigator, 'serviceWorker', { value: undefined }));
  await page.goto(proxy.url + LINK);
  await expectResult(page, 'FAIL');
  const paths = proxy.requests.map(({ path }) => path).filter((path) => path !== '/' && path !== '/icon.svg');
  const html = await (await fetch(baseURL)).text();
  proxy.stop();
  expect(paths.length).toBeLessThanOrEqual(12);
  expect(
    paths.filter((path) => !html.includes(path)),
    'files that only a script names',
  ).toEqual([]);
  expect(page.workers()).toHaveLength(1);
});

test('after one visit, the debugger and any link open with no server', async ({ page }) => {
  const app = await startApp();
  await page.goto(app.url);
  await page.evaluate(() => navigator.serviceWorker.ready);
  app.stop();
  const session = await page.context().newCDPSession(page);
  await session.send('Network.clearBrowserCache');

  const offline = await page.context().newPage();
  await offline.goto(app.url + LINK);
  await expectResult(offline, 'FAIL');
  await openTab(offline, 'Message');
  await expect(offline.getByRole('region', { name: 'Rebuilt message' })).toContainText('From:');
  // Its algorithm is loaded on demand, and the first visit never asked for it.
  await paste(offline, readFileSync('public/examples/post-quantum.dkim2.json'));
  await expectResult(offline, 'PASS');
});

test('a paste that comes before the scripts do is not lost', async ({ page }) => {
  let resolve = () => {};
  const pasted = new Promise((done) => {
    resolve = done;
  });
  await page.route('**/_next/**/*.js', (route) => pasted.then(() => route.continue()));
  const started = page.waitForEvent('worker');
  await page.goto('/', { waitUntil: 'commit' });
  await started;
  await paste(page, 'From: a@b.example\nSubject: Early\n\nHello');
  resolve();
  await expect(page.getByLabel('Checked message')).toContainText('Early');
});
