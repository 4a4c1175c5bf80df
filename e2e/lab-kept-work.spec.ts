// The lab never loses or swaps what the user put in.
import { generateKeyPairSync } from 'node:crypto';
import { openCase } from '../lib/share/open.ts';
import { downloaded, drop, expect, expectResult, test, verdict, whenSaved } from './fixtures.ts';
import { button, hop, openFile, openLab, unfold } from './lab.ts';

const ownMessage = (lines = 1) =>
  Buffer.from(
    `From: al@own.example\r\nTo: di@far.example\r\nSubject: Mine\r\n\r\n${'My own words.\r\n'.repeat(lines)}`,
  );

test('after a reload or the debugger, an own key is asked for, and no practice key stands in', async ({ page }) => {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
  const name = 'mine._domainkey.author.example';
  const notice = page.getByRole('alert').filter({ hasText: `${name} must be imported again` });
  async function dropKeyAndExpectItToSign() {
    await drop(page, 'key.pem', pem);
    await expect(page.getByRole('region', { name })).toContainText('It signs at hop 1');
    await page.keyboard.press('Escape');
    await expectResult(page, 'PASS');
    const [record] = openCase(await downloaded(page, 'Download as a case')).keys[name].records;
    expect(record).toContain(Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url').toString('base64'));
  }

  await openLab(page);
  await button(page, 'Keys').click();
  await page.getByLabel('Selector').fill('mine');
  await page.getByRole('radio', { name: 'Import' }).check();
  await dropKeyAndExpectItToSign();

  await whenSaved(page);
  await page.reload();
  await expect(notice).toBeVisible();
  await expect(verdict(page)).toBeHidden();
  await button(page, 'Import it again').click();
  await dropKeyAndExpectItToSign();

  await button(page, 'Open in the debugger').click();
  await expect(verdict(page)).toContainText('The keys came from the lab');
  await page.getByRole('link', { name: 'Lab', exact: true }).click();
  await expect(notice).toBeVisible();
  await button(page, 'Use a practice key').click();
  await expectResult(page, 'PASS');
});

test('a message of 2 MB and its hops go to the debugger, and are there on the way back', async ({ page }) => {
  await openLab(page);
  await openFile(page, 'large.eml', ownMessage(140_000));
  await expect(hop(page, 1)).toContainText('own.example');
  await button(page, 'Plain forward').click();
  await expect(page.getByRole('list', { name: 'Hops' })).toContainText('i=3');
  await whenSaved(page);
  await button(page, 'Open in the debugger').click();
  await expect(page.getByLabel('Checked message')).toContainText('Mine');
  await page.goBack();
  await expect(page.getByRole('region', { name: 'Message', exact: true })).toContainText('large.eml');
  await expect(hop(page, 3)).toContainText('Plain forward');
  await expectResult(page, 'PASS');
});

test('an own message is signed for its To, without the edit to the last one, which Back restores', async ({ page }) => {
  await openLab(page);
  const sent = hop(page, 2).getByLabel('Message as this hop sends it');
  await sent.fill((await sent.inputValue()).replace('at ten', 'at midnight'));
  await expectResult(page, 'PASS');
  await openFile(page, 'mine.eml', ownMessage());
  await expect(sent).toHaveValue(/My own words/);
  await expectResult(page, 'PASS');
  const signed = `${await downloaded(page, 'Download the message')}`;
  expect([signed.includes('My own words'), signed.includes('midnight')]).toEqual([true, false]);
  expect(signed.replace(/\s/g, '')).toContain(`rt=${btoa('<di@far.example>')}`);
  await page.goBack();
  await expect(sent).toHaveValue(/at midnight/);
});

test('“Start over” clears a box that holds something invalid', async ({ page }) => {
  await openLab(page);
  await unfold(page, 'Hop 1');
  await hop(page, 1).getByLabel('Signing domain').fill('no domain');
  await expect(hop(page, 1)).toContainText('is not a domain name');
  await button(page, 'Start over').click();
  await expect(hop(page, 1).getByLabel('Signing domain')).toHaveValue('author.example');
});
