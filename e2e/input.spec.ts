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
  paste,
  test,
  verdict,
  whenSaved,
} from './fixtures.ts';
import { delivered } from './mail.ts';

test('a real paste is checked with keys from DNS, and follows edits', async ({ page, dns, context }) => {
  const { message } = await delivered(dns);
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openDebugger(page);
  await page.evaluate(
    (text) => navigator.clipboard.writeText(text),
    Buffer.from(message).toString().replaceAll('\r\n', '\n'),
  );
  await page.getByLabel('Raw message').press('ControlOrMeta+V');
  await expectResult(page, 'PASS');
  await expect(verdict(page)).toContainText('Line endings were changed to CRLF');
  await expect(page.getByRole('button', { name: 'RCPT TO: not checked' })).toBeVisible();

  await openTab(page, 'Source');
  await page.getByLabel('Raw message').press('ControlOrMeta+End');
  await page.keyboard.type('PS');
  await expectResult(page, 'FAIL');
  await expect(verdict(page)).toContainText('1 line (“PS”) was added');
  expect(dns.questions).toHaveLength(2);
});

test('typing from nothing keeps the caret as the box folds away', async ({ page }) => {
  await openDebugger(page);
  await page.getByLabel('Raw message').click();
  await page.keyboard.type('From: a@b.example\nTo: c@d.example\n\nhi', { delay: 40 });
  await expectResult(page, 'NONE');
  await expect(page.getByLabel('Raw message')).toHaveValue('From: a@b.example\nTo: c@d.example\n\nhi');
});

test('a file is read as octets, and keeps them through an edit', async ({ page, dns }) => {
  const { message } = await delivered(dns, {}, { edit: appendLines('caf\xe9 \xff\x80') });
  await openDebugger(page);
  await openFiles(page, { 'latin1.eml': message });
  await expectResult(page, 'PASS');
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText('caf\\xE9 \\xFF\\x80');
  await openTab(page, 'Source');
  await page.getByLabel('Raw message').press('ControlOrMeta+Home');
  await page.keyboard.type('X-Note: 1\n');
  await expectResult(page, 'PASS');
  await openTab(page, 'Message');
  expect(await downloaded(page, 'Download .eml')).toEqual(Buffer.concat([Buffer.from('X-Note: 1\r\n'), message]));

  await paste(page, message);
  await expectResult(page, 'FAIL');
  await expect(verdict(page)).toContainText('open the .eml file instead');
});

test('headers alone are incomplete, with grey body hashes', async ({ page, dns }) => {
  const { message } = await delivered(dns);
  await openDebugger(page);
  await drop(page, 'headers.txt', Buffer.from(message).toString().split('\r\n\r\n')[0]);
  await expectResult(page, 'INCOMPLETE');
  for (const name of [
    'm=1 header hash: pass',
    'm=1 body hash: not checked',
    'm=2 body hash: not checked',
    'i=2 signature: pass',
  ]) {
    await expect(page.getByRole('button', { name })).toBeVisible();
  }
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText('[team]');
});

test('a lone recipe is explained', async ({ page }) => {
  await openDebugger(page);
  await paste(page, `r=${btoa('{"b":[{"c":[1,4]}]}')}`);
  await expect(page.getByRole('region', { name: 'Recipe' })).toContainText('Body: keep lines 1 to 4');
});

test('what is not mail is named, and nothing of the user’s is lost', async ({ page }) => {
  await openExample(page, 'A single hop', 'PASS');
  await drop(page, 'scan.pdf', '%PDF-1.7');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('scan.pdf: This is a PDF');
  await expectResult(page, 'PASS');

  await paste(page, 'Dear all, why does this fail?');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('no mail header fields');
  await expectResult(page, 'PASS');

  await page.getByRole('button', { name: 'Clear' }).click();
  for (const text of ['Dear all', 'Dear all, why does this fail?']) {
    await paste(page, text);
    await expect(page.getByLabel('Raw message')).toHaveValue(text);
  }
  for (const program of ['Gmail', 'Outlook', 'Apple Mail', 'Thunderbird', 'Fastmail'])
    await expect(page.getByText(program, { exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'Restore the last message' }).click();
  await expectResult(page, 'PASS');
});

test('settings that are kept for the next message say so', async ({ page, dns }) => {
  const { message } = await delivered(dns);
  await openDebugger(page);
  await paste(page, message);
  await page.getByLabel('Draft', { exact: true }).selectOption('mail-version');
  await expectResult(page, 'PERMERROR');
  await paste(page, message);
  await expect(verdict(page)).toContainText('Kept from the last message: the draft.');
  await page.getByRole('button', { name: 'Reset the settings' }).click();
  await expectResult(page, 'PASS');
});

test('a reload keeps the work, and one click clears it', async ({ page }) => {
  await openExample(page, 'A replay', 'FAIL');
  await page.getByRole('button', { name: 'Older' }).click();
  await whenSaved(page);
  await page.reload();
  await expect(verdict(page)).toContainText('RCPT TO <victim@elsewhere.example> did not match');
  await expect(page.getByRole('button', { name: 'm=1', exact: true })).toHaveAttribute('aria-current', 'step');
  expect(new URL(page.url()).hash).toBe('');
  await page.getByRole('button', { name: 'Clear' }).click();
  await expect.poll(() => page.evaluate(() => sessionStorage.length)).toBe(0);
});

test('an example’s time and envelope do not pass to the next message', async ({ page, dns }) => {
  await openExample(page, 'A replay', 'FAIL');
  await paste(page, (await delivered(dns)).message);
  await expectResult(page, 'PASS');
});

test('several files and an mbox give one table, whose rows open', async ({ page, dns }) => {
  const [good, bad] = [await delivered(dns), await delivered(dns, { mistake: 'body-relaxed' })];
  const entry = ({ message }) => `From a@b Fri Dec 18 09:00:00 2026\r\n${Buffer.from(message)}\r\n`;
  await openDebugger(page);
  await openFiles(page, { 'good.eml': good.message, 'run.mbox': entry(good) + entry(bad), 'a.pdf': '%PDF-1.7' });
  await expect(page.getByRole('status', { name: 'Progress' })).toHaveText('4 of 4 checked, 2 passed');
  await expect(page.getByRole('row', { name: 'run.mbox #2' })).toContainText(/ietf-\d+\s*fail\s*body-relaxed/);
  await expect(page.getByRole('row', { name: 'a.pdf' })).toContainText('This is a PDF');
  await page.getByRole('button', { name: 'run.mbox #2' }).click();
  await expectResult(page, 'FAIL');
  await page.getByLabel('Draft', { exact: true }).selectOption('mail-version');
  await page.goBack();
  await expect(page.getByRole('button', { name: 'run.mbox #2' })).toBeFocused();
  await expect(page.getByRole('status', { name: 'Progress' })).toHaveText('4 of 4 checked, 2 passed');
  await page.getByRole('button', { name: 'good.eml' }).click();
  await expectResult(page, 'PASS');
  await page.getByRole('button', { name: 'Back to all messages' }).click();
  await expect(page.getByRole('row')).toHaveCount(5);
});
