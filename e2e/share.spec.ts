import { readFileSync } from 'node:fs';
import { appendLines } from '../lib/lab/edit.ts';
import {
  downloaded,
  drop,
  expect,
  expectResult,
  openDebugger,
  openExample,
  openFiles,
  openTab,
  permalink,
  test,
  verdict,
} from './fixtures.ts';
import { delivered } from './mail.ts';

/** Clicks a copy button, and reads the clipboard as a user would: by pasting. */
async function copied(page, name) {
  await page.getByRole('button', { name }).click();
  await expect(page.getByRole('button', { name })).toContainText('Copied');
  const other = await page.context().newPage();
  await other.setContent('<textarea></textarea>');
  await other.getByRole('textbox').press('ControlOrMeta+V');
  const text = await other.getByRole('textbox').inputValue();
  await other.close();
  return text;
}

for (const [host, secure] of [
  ['127.0.0.1', true],
  ['plain.test', false],
]) {
  test(`a link shows the same a year later with DNS down, ${secure ? 'with' : 'without'} WebCrypto and the clipboard API`, async ({
    page,
    browser,
    dns,
    baseURL,
  }) => {
    const { message } = await delivered(
      dns,
      { tamper: appendLines('more \xfe') },
      { edit: appendLines('caf\xe9 \xff') },
    );
    await openDebugger(page, baseURL.replace('127.0.0.1', host));
    expect(await page.evaluate(() => [Boolean(crypto.subtle), Boolean(navigator.clipboard)])).toEqual([secure, secure]);
    // Without its Received field, only the clock says when it was delivered.
    await page.clock.setFixedTime(new Date('2026-12-18T10:00Z'));
    await openFiles(page, { 'bad.eml': Buffer.from(message).subarray(Buffer.from(message).indexOf('DKIM2')) });
    await expectResult(page, 'FAIL');
    await expect(verdict(page)).toContainText('as of 2026-12-18 10:00 UTC');
    await page.getByRole('button', { name: 'm=1', exact: true }).click();
    await openTab(page, 'Hashed bytes');
    const bytes = await downloaded(page, 'Download');
    await page.getByRole('button', { name: 'Share' }).click();
    await expect(page.getByRole('dialog')).toContainText(/recipes restore.*rt= name.*\d characters/s);
    const link = await copied(page, 'Copy link');
    expect([link.length < 4000, new URL(page.url()).hash]).toEqual([true, '']);

    dns.close();
    const receiver = await (await browser.newContext()).newPage();
    const requests = [];
    receiver.context().on('request', (request) => requests.push(request.url()));
    await receiver.clock.setFixedTime(new Date('2027-12-20'));
    await receiver.goto(link);
    await expectResult(receiver, 'FAIL');
    await expect(verdict(receiver)).toContainText(
      /m=2 body hash sha256 mismatch.*as of 2026-12-18 10:00 UTC.*the sender’s claim/s,
    );
    await expect(receiver.getByRole('button', { name: 'm=1', exact: true })).toHaveAttribute('aria-current', 'step');
    await expect(receiver.getByRole('region', { name: 'Hashed bytes' })).toContainText('caf\\xE9 \\xFF\\r\\n');
    expect(await downloaded(receiver, 'Download')).toEqual(bytes);
    expect(requests.filter((url) => url.includes('/api/'))).toEqual([]);

    await receiver.getByRole('button', { name: 'Check again with live DNS' }).click();
    await expectResult(receiver, 'TEMPERROR');
    await expect(verdict(receiver)).toContainText('could not be looked up');
    await receiver.context().close();
  });
}

test('a version 1 link opens, and one cut short says so', async ({ page }) => {
  const { hash } = new URL(readFileSync('lib/share/pinned/v1.link.txt', 'utf8'));
  await page.goto(`/${hash.slice(0, 500)}`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText('This link was cut short');
  await page.getByLabel('Raw message').press('ControlOrMeta+End');
  await page.keyboard.insertText(`\n> ${hash.slice(500)}`);
  await expectResult(page, 'FAIL');
  await expect(page.getByLabel('Check', { exact: true })).toHaveValue('m2.body');
});

test('a headers-only link, a case file and the report can be taken away', async ({ page }) => {
  await openExample(page, 'A tampered body', 'FAIL');
  await page.getByRole('button', { name: 'Share' }).click();
  expect(await copied(page, 'Copy as Markdown')).toMatch(/^\*\*DKIM2:\*\* `FAIL: Message-Instance m=2 body hash/);
  expect(await copied(page, 'Copy as 72-column text')).toMatch(/^FAIL: /);
  expect(JSON.parse(await downloaded(page, 'Download JSON')).diagnoses[0].code).toBe('body-appended');
  const caseFile = await downloaded(page, 'Download a case file');
  const whole = await permalink(page);
  await page.getByRole('radio', { name: 'Headers only' }).check();
  await expect(page.getByLabel('Permalink')).toHaveValue(new RegExp(`^(?!${whole.slice(0, 200)})http`));

  await page.goto(await permalink(page));
  await expectResult(page, 'INCOMPLETE');
  await drop(page, 'case.dkim2.json', caseFile);
  await expectResult(page, 'FAIL');
  expect(new URL(page.url()).hash).toBe('');
});

test('a link that is too long for chat is warned of', async ({ page }) => {
  await openExample(page, 'Post-quantum', 'PASS');
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('chat tools');
});
