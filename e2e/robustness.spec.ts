import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { addFields, appendLines, editBody } from '../lib/lab/edit.ts';
import { expect, expectResult, openDebugger, openFiles, openTab, paste, test } from './fixtures.ts';
import { delivered } from './mail.ts';

const MARKUP = '<img src=/leak onerror=alert(1)><script>alert(1)</script>';

test('only DNS names leave the page, and markup stays text', async ({ page, context, dns, baseURL }) => {
  const { message, records } = await delivered(dns, {
    edit: (sent) => appendLines(`${MARKUP} \x1b[2J \xe2\x80\xae`)(addFields(`__proto__: ${MARKUP}`)(sent)),
  });
  // The service worker fetches every file ahead, for use with no network. This is about what a visit itself needs.
  await page.addInitScript(() => Object.defineProperty(navigator, 'serviceWorker', { value: undefined }));
  const requests = [];
  const scripts = [];
  context.on('request', (request) => requests.push(`${request.method()} ${request.url().replace(baseURL, '/')}`));
  context.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  await openDebugger(page);
  await paste(page, message);
  await expectResult(page, 'PASS');
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText(`${MARKUP} \\x1B[2J \\u{202E}`);
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText(`__proto__: ${MARKUP}`);
  for (const tab of await page.getByRole('tab').all()) await tab.click();
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByLabel('Permalink')).toHaveValue(/#v1/);

  const ownFile = /^GET \/(?:icon\.svg|(?:_next\/static|workers)\/[\w./~-]+(?:#.*)?)?$/;
  expect(requests.filter((request) => !ownFile.test(request)).sort()).toEqual(
    Object.keys(records).map((name) => `GET /api/dns?name=${name}`),
  );
  expect(
    (await Promise.all(scripts)).filter((script) => script.includes('COMPSIG')),
    'post-quantum code loads on demand',
  ).toEqual([]);
});

test('a crashed worker is restarted, and the input is kept', async ({ page, dns }) => {
  await openDebugger(page);
  await paste(page, (await delivered(dns)).message);
  await expectResult(page, 'PASS');
  const restarted = page.waitForEvent('worker');
  for (const worker of page.workers()) {
    await worker.evaluate(() => void setTimeout(() => reportError(new Error('on purpose'))));
  }
  await restarted;
  await expectResult(page, 'PASS');
  await openTab(page, 'Hashed bytes');
  await expect(page.getByRole('region', { name: 'Hashed bytes' })).toContainText('subject:[team]');
});

test('a large message is virtualised, and new input replaces work under way', async ({ page, dns }) => {
  const lines = Array.from({ length: 200_000 }, (_, index) => `line ${index + 1} ${'x'.repeat(60)}\r\n`).join('');
  const { message } = await delivered(dns, {}, { edit: editBody(() => lines) });
  await openDebugger(page);
  await openFiles(page, { 'large.eml': message });
  await expectResult(page, 'PASS');
  await openTab(page, 'Message');
  const view = page.getByRole('region', { name: 'Rebuilt message' });
  await expect(view).toContainText('line 1 x');
  await view.press('End');
  await expect(view).toContainText('To leave, write to');
  expect(await view.locator('[data-kind]').count()).toBeLessThan(200);

  await openFiles(page, { 'damaged.eml': editBody((body) => `#${body}`)(message) });
  await expect(page.getByRole('heading', { name: 'FAIL' })).toBeVisible();
  await paste(page, (await delivered(dns, { nullRecipe: true })).message);
  await expectResult(page, 'PERMERROR');
});

test('an oversized file is refused before it is read', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'dkim2-e2e-'));
  const file = join(folder, 'huge.eml');
  writeFileSync(file, '');
  truncateSync(file, 5 * 2 ** 30);
  await openDebugger(page);
  await page.getByLabel('Open files').setInputFiles(file);
  await expect(page.getByRole('main').getByRole('alert')).toContainText('limit of 100 MiB');
  rmSync(folder, { recursive: true });
});
