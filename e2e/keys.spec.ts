import { keyFor } from '../lib/testing/chains.ts';
import { expect, expectResult, openDebugger, openFiles, openTab, paste, test, verdict } from './fixtures.ts';
import { delivered } from './mail.ts';

const LIST_KEY = 'ed25519._domainkey.list.example';

test('a post-quantum key comes from DNS, through an alias and over TCP', async ({ page, dns }) => {
  const key = await keyFor('list.example', 'mldsa44');
  const { message } = await delivered(dns, { keys: [[key]] });
  Object.assign(dns.zone, {
    'mldsa44._domainkey.list.example': { cname: 'key.host.example' },
    'key.host.example': key.record,
  });
  await openDebugger(page);
  await paste(page, message);
  await expectResult(page, 'PASS');
  await openTab(page, 'Keys');
  await expect(page.getByRole('listitem', { name: 'mldsa44._domainkey.list.example' })).toContainText(
    /from DNS.*k=mldsa44.*ML-DSA-44/,
  );
});

test('hashes show while keys are awaited, and the keys are asked for together', async ({ page, dns }) => {
  const { message } = await delivered(dns);
  dns.mode = 'silent';
  await openDebugger(page);
  await paste(page, message);
  await expect(page.getByRole('button', { name: 'm=1 body hash: pass' })).toBeVisible();
  await expect(verdict(page)).toContainText('CHECKING');
  await expect(page.getByRole('button', { name: 'i=1 signature: not checked' })).toBeVisible();
  await expect.poll(() => new Set(dns.questions.map(({ name }) => name)).size, { timeout: 3000 }).toBe(2);
  await expectResult(page, 'TEMPERROR');
});

test('with DNS down the hashes are still checked, and a refetch recovers', async ({ page, dns }) => {
  const { message } = await delivered(dns);
  dns.mode = 'servfail';
  await openDebugger(page);
  await paste(page, message);
  await expectResult(page, 'TEMPERROR');
  await expect(verdict(page)).toContainText('public key ed25519 could not be fetched');
  await expect(page.getByRole('button', { name: 'm=2 header hash: pass' })).toBeVisible();
  dns.mode = 'answer';
  await openTab(page, 'Keys');
  for (const button of await page.getByRole('button', { name: 'Refetch' }).all()) await button.click();
  await expectResult(page, 'PASS');
});

test('a pasted key stands in for DNS, is called a claim, and can be checked against DNS', async ({ page, dns }) => {
  const { message, records } = await delivered(dns);
  delete dns.zone[LIST_KEY];
  await openDebugger(page);
  await paste(page, message);
  await expect(verdict(page)).toContainText('public key ed25519 does not exist');
  await page.getByRole('button', { name: 'Paste a key' }).click();
  await page.getByRole('listitem', { name: LIST_KEY }).getByRole('button', { name: 'Paste a record' }).click();
  await page.getByLabel(`Record for ${LIST_KEY}`).fill('not a key');
  await page.getByRole('button', { name: 'Use this record' }).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('No key record was found');
  await page.getByLabel(`Record for ${LIST_KEY}`).fill(`${LIST_KEY}. 300 IN TXT "${records[LIST_KEY]}"`);
  await page.getByRole('button', { name: 'Use this record' }).click();
  await expectResult(page, 'PASS');
  await expect(verdict(page)).toContainText('rests on a pasted key');

  await page.getByRole('button', { name: 'Check again with live DNS' }).click();
  await expectResult(page, 'PERMERROR');
  await expect(verdict(page)).toContainText(`${LIST_KEY} is not in DNS. With the given keys the result was pass.`);
  await page.getByRole('button', { name: 'Use the given keys again' }).click();
  await expectResult(page, 'PASS');
});

test('the delivery time, the envelope and trust are settings', async ({ page, dns }) => {
  await openDebugger(page);
  await paste(page, (await delivered(dns, { nullRecipe: true })).message);
  await page.getByRole('button', { name: 'Trust a domain’s null recipes' }).click();
  await page.getByLabel('Domains trusted').fill('list.example');
  await expectResult(page, 'LOCALPASS');
  await page.getByRole('textbox', { name: 'RCPT TO' }).fill('other@reader.example');
  await expect(verdict(page)).toContainText('RCPT TO <other@reader.example> did not match');
  await page.getByLabel('Delivery time').fill('soon');
  await expect(page.getByLabel('Delivery time')).toHaveAccessibleDescription(/not a date/);
  await page.getByLabel('Delivery time').fill('2027-03-01');
  await expect(verdict(page)).toContainText('i=1 signature expired');
});

test('keys may be pasted or dropped anywhere, and outlast examples, lessons and reloads', async ({ page }) => {
  const { message, records } = await delivered({ zone: {} });
  await openDebugger(page);
  await openFiles(page, {
    'mail.eml': message,
    'keys.json': JSON.stringify(Object.fromEntries(Object.entries(records).slice(0, 1))),
  });
  await expect(verdict(page)).toContainText('i=2 public key ed25519 does not exist');
  await page.getByRole('button', { name: 'Paste a key' }).click();
  await expect(page.getByLabel('Key records')).toBeFocused();
  await paste(page, `${LIST_KEY} IN TXT "${records[LIST_KEY]}"`);
  await expectResult(page, 'PASS');

  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('menuitem', { name: 'A replay' }).click();
  await expectResult(page, 'FAIL');
  await page.goto('/learn/custody');
  await expectResult(page, 'PASS');
  await page.getByRole('button', { name: 'Open in the debugger' }).click();
  await expect(page.getByRole('button', { name: 'Share' })).toBeEnabled();
  await paste(page, message);
  await expect(verdict(page)).toContainText('rests on a pasted key');
  await expectResult(page, 'PASS');
});
