import { demoKey } from '../lib/lab/demo-key.ts';
import { addFields, appendLines, listEdit } from '../lib/lab/edit.ts';
import { SAMPLE_MESSAGE } from '../lib/lab/sample.ts';
import { signDkim1 } from '../lib/protocol/dkim1/sign.ts';
import { author, chain, hop } from '../lib/testing/chains.ts';
import { downloaded, drop, expect, expectResult, openDebugger, openFiles, test, verdict } from './fixtures.ts';
import { delivered } from './mail.ts';

const changes = (page) => page.getByRole('tabpanel', { name: 'Changes' });
const without = (message, pattern) =>
  Buffer.from(Buffer.from(message).toString('latin1').replace(pattern, ''), 'latin1');

test('a hop that did not sign gets a dashed card, a diff and a recipe, and the original can be had', async ({
  page,
  dns,
}) => {
  const { message } = await delivered(dns);
  await openDebugger(page);
  await openFiles(page, {
    'a.eml': appendLines('-- ', 'Scanned by the gateway')(addFields('Precedence: bulk')(message)),
  });
  await expectResult(page, 'FAIL');
  await expect(page.getByRole('list', { name: 'Hops' })).toContainText(/list.example.*Unsigned hop.*Received/s);
  await expect(changes(page)).toContainText(/Precedence: bulk.*Scanned by the gateway/s);
  await page.keyboard.press('ArrowLeft');
  await expect(page.getByRole('button', { name: 'm=2', exact: true })).toHaveAttribute('aria-current', 'step');
  await expect(changes(page)).toContainText('[team]');
  await expect(changes(page)).not.toContainText('Scanned by the gateway');
  expect(await downloaded(page, 'Download .eml')).toEqual(Buffer.from(message));
  await page.getByRole('button', { name: 'See what it changed' }).click();
  await expect(changes(page)).toContainText(/recipe it should have written/i);
  expect(await downloaded(page, 'Download the message as it was signed')).toEqual(Buffer.from(message));
  await expectResult(page, 'FAIL');
});

test('without a key, nothing is offered as the message that was signed', async ({ page }) => {
  const { message } = await chain([author()]);
  await openDebugger(page);
  await openFiles(page, { 'a.eml': appendLines('-- ', 'Scanned by the gateway')(message) });
  await expect(verdict(page)).toContainText(
    /with these changes undone. No verified signature covers it.*the signature could not be checked/,
  );
  await expect(verdict(page)).toContainText('The m=1 body hash has failed too');
  await page.keyboard.press('ArrowLeft');
  await expect(page.getByRole('heading', { name: /undone, but not proved to be what was signed/ })).toBeVisible();
});

test('the sender’s copy is asked for, and a second file is taken as that copy', async ({ page, dns }) => {
  const withCc = addFields('Cc: someone@else.example');
  const { message } = await delivered(dns, { edit: undefined }, { edit: withCc });
  await openDebugger(page);
  await openFiles(page, { 'a.eml': without(message, /^Cc: .*\r\n/m) });
  await expectResult(page, 'FAIL');
  await expect(verdict(page)).toContainText('a copy from the Sent folder will do');
  await drop(page, 'sent.eml', withCc(SAMPLE_MESSAGE));
  await expect(verdict(page)).toContainText('taken as the sender’s copy');
  await expectResult(page, 'FAIL');
  await expect(changes(page)).toContainText('Cc: someone@else.example');
});

test('the verdict does not wait for the search, which can be cancelled and made harder', async ({ page, dns }) => {
  const lines = Array.from({ length: 4000 }, (_, line) => `Line ${line} of a long message, which nobody can guess`);
  const { message } = await delivered(dns, {}, { edit: appendLines(...lines) });
  await openDebugger(page);
  await openFiles(page, { 'a.eml': without(message, '77 of') });
  await expectResult(page, 'FAIL');
  await page.getByRole('button', { name: 'Search harder' }).click();
  await expect(page.getByRole('progressbar', { name: 'Search for a cause' })).toBeVisible();
  await expect(verdict(page).getByRole('heading', { name: 'FAIL' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel the search' }).click();
  await expect(verdict(page)).toContainText('The search for a cause was cancelled.');
});

test('mail with only DKIM1 leads with that outcome, both faults, its cause and what it covers', async ({
  page,
  dns,
}) => {
  const key = await demoKey('mail.author.example', 'ed25519-sha256');
  dns.zone[`${key.selector}._domainkey.mail.author.example`] = key.record;
  const signed = await signDkim1(SAMPLE_MESSAGE, 'mail.author.example', key);
  await openDebugger(page);
  await openFiles(page, { 'a.eml': signed });
  await expectResult(page, 'DKIM1 PASS');
  await expect(verdict(page)).toContainText(
    /relaxed rule only. h= covers From, To, Subject.*does not cover Content-Type.*no DKIM2 signature/,
  );
  await openFiles(page, { 'b.eml': listEdit('team', 'list.example')(signed) });
  await expectResult(page, 'DKIM1 FAIL');
  await expect(verdict(page)).toContainText(
    /body hash does not match, and the signature does not verify.*Why:.*tagged the Subject/,
  );
});

test('the receiver’s envelope is one click away, and marked as unsigned', async ({ page, dns }) => {
  const { message } = await delivered(dns);
  await openDebugger(page);
  await openFiles(page, {
    'a.eml': addFields('Return-Path: <bounce@list.example>', 'Delivered-To: victim@elsewhere.example')(message),
  });
  await expectResult(page, 'PASS');
  await page.getByRole('button', { name: 'Check with this envelope' }).click();
  await expectResult(page, 'FAIL');
  await expect(verdict(page)).toContainText(
    /RCPT TO <victim@elsewhere.example> did not match.*the receiver’s unsigned word/,
  );
  await expect(page.getByRole('button', { name: 'MAIL FROM: pass' })).toBeVisible();
  await page.getByRole('button', { name: 'Stop using it' }).click();
  await expectResult(page, 'PASS');
});

test('a long chain fits a laptop’s screen, and the panes can be resized or maximised', async ({ page, dns }) => {
  const domainOf = (index) => `hop${index}.example`;
  const later = Array.from({ length: 8 }, (_, index) =>
    hop(domainOf(index), domainOf(index + 1), { edit: appendLines(`Footer ${index}`) }),
  );
  const { message, records } = await chain([
    author({ route: { mailFrom: 'a@author.example', rcptTo: [`to@${domainOf(0)}`] } }),
    ...later,
  ]);
  Object.assign(dns.zone, records);
  await page.setViewportSize({ width: 1366, height: 768 });
  await openDebugger(page);
  await openFiles(page, { 'a.eml': addFields('Received: by mx; Fri, 18 Dec 2026 09:05:00 +0000')(message) });
  await expectResult(page, 'PASS');
  const hops = page.getByRole('list', { name: 'Hops' });
  expect(
    await hops.evaluate((list) => [list.scrollWidth - list.clientWidth, list.scrollHeight - list.clientHeight]),
  ).toEqual([0, 0]);
  await page.getByRole('button', { name: 'hop2.example (i=4): pass' }).click();
  await expect(page.getByRole('button', { name: 'm=4 body hash: pass' })).toBeVisible();

  const before = await changes(page).boundingBox();
  expect(before.height).toBeGreaterThan(400);
  await page.getByRole('separator', { name: 'Resize the panes' }).press('ArrowRight');
  await expect.poll(async () => (await changes(page).boundingBox()).width).toBeGreaterThan(before.width);
  await page.getByRole('button', { name: 'Maximise the message' }).click();
  await expect
    .poll(() => changes(page).boundingBox())
    .toMatchObject({
      width: expect.closeTo(1324, -1),
      height: expect.closeTo(660, -2),
    });
  await page.keyboard.press('Escape');
  await expectResult(page, 'PASS');
});
