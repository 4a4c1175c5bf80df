// The debugger never loses or swaps what the user put in.
import { readFileSync } from 'node:fs';
import { appendLines, editBody } from '../lib/lab/edit.ts';
import { startJmapServer } from '../lib/testing/jmap-server.ts';
import { openInTab, signIn } from './delivery.ts';
import {
  drop,
  expect,
  expectResult,
  openDebugger,
  openExample,
  openFiles,
  openTab,
  paste,
  permalink,
  test,
  verdict,
  whenSaved,
} from './fixtures.ts';
import { delivered, linkTo, mboxOf } from './mail.ts';

const { hash: FAILING_LINK } = new URL(readFileSync('lib/share/pinned/v1.link.txt', 'utf8'));
const FILLER = `${'a confidential line '.repeat(3)}\r\n`;

const button = (page, name) => page.getByRole('button', { name, exact: true });
const selectedTab = (page, name) => page.getByRole('tab', { name, selected: true });
const progress = (page) => page.getByRole('status', { name: 'Progress' });
const replaced = (message, from, to) =>
  Buffer.from(Buffer.from(message).toString('latin1').replace(from, to), 'latin1');
const large = (dns) => delivered(dns, {}, { edit: editBody(() => FILLER.repeat(35_000)) });

test('Back from a second link, or from a lesson’s message, shows the first link', async ({ page, dns }) => {
  await page.goto(`/${FAILING_LINK}`);
  await expect(verdict(page)).toContainText('Download the message as it was signed');
  await page.getByRole('button', { name: /^m=1 header hash/ }).click();
  await expect(page.getByLabel('Check', { exact: true })).toHaveValue('m1.header');
  await page.goto(`/${linkTo(await delivered(dns))}`);
  await expectResult(page, 'PASS');
  await page.goBack();
  await expectResult(page, 'FAIL');

  await page.goto('/learn/custody');
  await expectResult(page, 'PASS');
  await button(page, 'Open in the debugger').click();
  await expect(verdict(page)).toContainText('This example brings its own keys');
  await page.goBack();
  await page.goBack();
  await expectResult(page, 'FAIL');
  await expect(page.getByLabel('Check', { exact: true })).toHaveValue('m1.header');
});

test('a paste after “Compare with mine” goes into that box, which a reload keeps', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openExample(page, 'A tampered body', 'FAIL');
  await page.evaluate(() => navigator.clipboard.writeText('from:ann@author.example\n'));
  await openTab(page, 'Hashed bytes');
  await button(page, 'Compare with mine').click();
  const mine = page.getByLabel('What your code hashed');
  await expect(mine).toBeFocused();
  await page.keyboard.press('ControlOrMeta+V');
  await page.getByRole('radio', { name: 'Hex' }).check();
  await page.keyboard.press('ControlOrMeta+V');
  await expect(mine).toHaveValue('from:ann@author.example\n'.repeat(2));
  await whenSaved(page);
  await page.reload();
  await expect(mine).toHaveValue('from:ann@author.example\n'.repeat(2));
  await expectResult(page, 'FAIL');
});

test('a pasted recipe, and typing over the source, can be undone', async ({ page }) => {
  await openExample(page, 'A tampered body', 'FAIL');
  await paste(page, `r=${btoa('{"b":[{"c":[1,4]}]}')}`);
  await button(page, 'Back to the last message').click();
  await expectResult(page, 'FAIL');
  await openTab(page, 'Source');
  await page.getByLabel('Raw message').fill('x');
  await button(page, 'Restore the last message').click();
  await expectResult(page, 'FAIL');
});

test('a sender’s copy of the same size is compared, and the same file again is not', async ({ page, dns }) => {
  const { message } = await delivered(dns, { edit: undefined }, { edit: appendLines('The code is 4711-0815.') });
  const damaged = replaced(message, '4711-0815', '9262-3344');
  await openDebugger(page);
  await openFiles(page, { 'received.eml': damaged });
  await expectResult(page, 'FAIL');
  await drop(page, 'again.eml', damaged);
  await expect(async () => {
    await openTab(page, 'Source');
    await expect(page.getByText('again.eml')).toBeVisible({ timeout: 500 });
  }).toPass();
  await expectResult(page, 'FAIL');
  await drop(page, 'sent.eml', message);
  await expect(verdict(page)).toContainText('taken as the sender’s copy');
  await whenSaved(page);
  await page.reload();
  await expect(verdict(page)).toContainText('taken as the sender’s copy');
  await expectResult(page, 'FAIL');
});

test('a link opens on the Problems or Drafts tab from which it was shared', async ({ page }) => {
  await openExample(page, 'A tampered body', 'FAIL');
  for (const tab of ['Problems', 'Drafts']) {
    await openTab(page, tab);
    await button(page, 'Share').click();
    const receiver = await page.context().newPage();
    await receiver.goto(await permalink(page));
    await expect(selectedTab(receiver, tab)).toBeVisible();
    await receiver.close();
    await page.keyboard.press('Escape');
  }
});

for (const host of ['127.0.0.1', 'plain.test']) {
  test(`2 MB outlasts a reload and a visit to Learn on ${host}, and no other tab can read it`, async ({
    page,
    context,
    dns,
    baseURL,
  }) => {
    const address = baseURL.replace('127.0.0.1', host);
    const uploads = [];
    context.on('request', (request) => request.method() !== 'GET' && uploads.push(request.url()));
    await openDebugger(page, address);
    await openFiles(page, { 'large.eml': (await large(dns)).message });
    await expectResult(page, 'PASS');
    await openTab(page, 'Keys');
    await whenSaved(page);
    await page.reload();
    await expectResult(page, 'PASS');
    await page.getByRole('link', { name: 'Learn', exact: true }).click();
    await page.getByRole('link', { name: 'Debug', exact: true }).click();
    await expectResult(page, 'PASS');
    await expect(selectedTab(page, 'Keys')).toBeVisible();

    await page.close();
    const next = await context.newPage();
    await openDebugger(next, address);
    await expect(next.getByLabel('Raw message')).toHaveValue('');
    const left = await next.evaluate(async () => {
      const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await resultOf(indexedDB.open('dkim2-debugger'));
      const chunks = await resultOf(database.transaction('encrypted').objectStore('encrypted').getAll());
      const text = await new Blob(chunks).text();
      return [text.length > 1_000_000, text.includes('confidential'), localStorage.length, sessionStorage.length];
    });
    expect([left, uploads]).toEqual([[true, false, 0, 0], []]);
  });
}

test('a table of 2 MB keeps its draft and filter through a row and a reload', async ({ page, dns }) => {
  await openDebugger(page);
  await openFiles(page, { 'run.mbox': mboxOf([(await large(dns)).message, (await delivered(dns)).message]) });
  await expect(progress(page)).toContainText('2 of 2 checked, 2 passed');
  await page.getByLabel('Draft', { exact: true }).selectOption('mail-version');
  await expect(progress(page)).toContainText('2 of 2 checked, 0 passed');
  await page.getByLabel('Filter the messages').fill('#2');
  await button(page, 'run.mbox #2').click();
  await expectResult(page, 'PERMERROR');
  await whenSaved(page);
  await page.reload();
  await button(page, 'Back to all messages').click();
  await expect(progress(page)).toContainText('2 of 2 checked, 0 passed');
  await expect(page.getByLabel('Draft', { exact: true })).toHaveValue('mail-version');
  await expect(page.getByLabel('Filter the messages')).toHaveValue('#2');
});

test('what the browser will not store is said, before and after the reload', async ({ page, dns }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'serviceWorker', { value: undefined }));
  await page.route('**/workers/vault-worker-*', (route) => route.abort());
  await openDebugger(page);
  await openFiles(page, { 'large.eml': (await large(dns)).message });
  await expect(page.getByText('If you reload or leave this page, you lose the message.')).toBeVisible();
  await page.reload();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Could not bring back the message.');
});

test('files that are saved from two messages with one Subject have different names', async ({ page, dns }) => {
  const { message } = await delivered(dns);
  const names = [];
  const save = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
    names.push(download.suggestedFilename());
  };
  await openDebugger(page);
  for (const [content, result] of [
    [message, 'PASS'],
    [appendLines('PS')(message), 'FAIL'],
  ]) {
    await paste(page, content);
    await expectResult(page, result);
    await openTab(page, 'Message');
    await save('Download .eml');
    await openTab(page, 'Hashed bytes');
    await save('Download');
    await button(page, 'Share').click();
    await save('Download a case file');
    await save('Download JSON');
    await page.keyboard.press('Escape');
  }
  expect(new Set(names).size).toBe(8);
  expect(names.filter((name) => !name.startsWith('team-Saturday'))).toEqual([]);
});

test('keys that are given for one message of a mailbox stay for the next', async ({ page }) => {
  const jmap = await startJmapServer();
  const { message, records } = await delivered({ zone: {} });
  jmap.mail = ['Lunch', 'Tea'].map((subject) => ({ subject, octets: message }));
  await page.goto('/mailbox');
  await signIn(page, jmap.url, 'API token', { Token: 'good-token' });
  const first = await openInTab(button(page, 'Lunch'));
  await expectResult(first, 'PERMERROR');
  await paste(first, JSON.stringify(records));
  await expectResult(first, 'PASS');
  const second = await openInTab(button(page, 'Tea'));
  await expectResult(second, 'PASS');
  await expect(verdict(second)).toContainText('rests on a pasted key');
  jmap.close();
});
