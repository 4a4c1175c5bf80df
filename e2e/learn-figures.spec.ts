import { createHash, createPublicKey, verify } from 'node:crypto';
import { demoKey } from '../lib/lab/demo-key.ts';
import { expect, expectAccessible, expectResult, test, verdict } from './fixtures.ts';

const sha256 = (text) => createHash('sha256').update(text).digest('base64');
const region = (page, name) => page.getByRole('region', { name, exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const choose = (page, name) => page.getByRole('radio', { name, exact: true }).check();
const type = (page, name, text) => page.getByRole('textbox', { name, exact: true }).fill(text);
const heading = (page, name) => page.getByRole('heading', { name, exact: true });

async function expectInDebugger(page, result, text) {
  await expect(page.getByRole('figure')).toHaveAttribute('aria-busy', 'false');
  await expectAccessible(page);
  await button(page, 'Open in the debugger').click();
  await page.waitForURL('/');
  await expectResult(page, result);
  await expect(page.getByRole('main')).toContainText(text);
}

test.afterEach(({ dns }) => expect(dns.questions).toEqual([]));

test('why: DKIM1 fails list mail and passes a replay, and DKIM2 does the reverse', async ({ page }) => {
  await page.goto('/learn/why');
  await choose(page, 'Through a list');
  await expect(heading(page, 'DKIM1 fail')).toBeVisible();
  await expect(heading(page, 'DKIM2 pass')).toBeVisible();
  await expect(region(page, 'The message')).toContainText('Subject: [team] Lunch on Friday');
  await page.keyboard.press('ArrowRight');
  await expect(heading(page, 'DKIM1 pass')).toBeVisible();
  await expect(heading(page, 'DKIM2 fail')).toBeVisible();
  await expectInDebugger(page, 'FAIL', 'RCPT TO <vic@elsewhere.example> did not match');
});

test('fields: a hop that changes nothing adds a signature but no instance', async ({ page }) => {
  await page.goto('/learn/fields');
  await choose(page, 'Bo’s forwarder');
  await choose(page, 'Signature i=3');
  const written = region(page, 'The field as written');
  await expect(written).toContainText('i=3; m=2;');
  await page.getByRole('list', { name: 'Tags' }).getByText('<bo@home.example>').hover();
  await expect(written.locator('[data-highlight=true]')).toHaveText(`rt=${btoa('<bo@home.example>')}`);
  await page.getByLabel('The list edits the message').uncheck();
  await expect(written).toContainText('i=3; m=1;');
  await expect(page.getByRole('radio', { name: /^Instance/ })).toHaveCount(1);
  await expectInDebugger(page, 'PASS', 'i=3; m=1;');
});

test('hashes: the canonical form and the hash follow the typing, and the text is kept', async ({ page }) => {
  await page.goto('/learn/hashes');
  await expect(region(page, 'Header hash')).toContainText('pass');
  await type(page, 'Header', 'To: a\nnot a field');
  await expect(page.getByRole('figure').getByRole('alert')).toContainText('Line 2 of the header, “not a field”');
  await expect(region(page, 'Header hash')).toHaveCount(0);
  await expect(button(page, 'Open in the debugger')).toBeDisabled();

  const typed = 'SUBJECT :  Voilà \n\tdone\nX-Spam: no\nFrom: ann@author.example';
  await type(page, 'Header', typed);
  await type(page, 'Body', 'two  spaces\n\n\n');
  await expect(region(page, 'Canonical header')).toHaveText(
    String.raw`1from:ann@author.example\r\n2subject:Voilà done\r\n`,
  );
  await expect(region(page, 'Header hash')).toContainText(sha256('from:ann@author.example\r\nsubject:Voilà done\r\n'));
  await expect(region(page, 'Header hash')).toContainText('fail');
  await expect(region(page, 'Body hash')).toContainText(sha256('two  spaces\r\n'));
  await expectInDebugger(page, 'FAIL', 'm=1 header hash sha256 mismatch');

  await page.goto('/learn/hashes');
  await expect(page.getByRole('textbox', { name: 'Header' })).toHaveValue(typed);
  await button(page, 'Reset').click();
  await expect(region(page, 'Header hash')).toContainText('pass');
});

test('recipes: each step lights the lines it copies, until the hash matches', async ({ page }) => {
  await page.goto('/learn/recipes');
  const hash = region(page, 'Body hash of m=1');
  const opening = 'Hello all,\r\n\r\nLunch is at noon. The menu:\r\n';
  for (let step = 0; step < 3; step++) await button(page, 'Next step').press('Enter');
  await expect(page.getByRole('status', { name: 'Step' })).toHaveText('Step 3 of 5. Body: keep lines 2 to 4');
  const lit = region(page, 'm=2, as the list sent it').locator('[data-highlight=true]');
  await expect(lit).toHaveText(['2Hello all,', '3', '4Lunch is at noon. The menu:']);
  await expect(hash).toContainText(`so far${sha256(opening)}`);
  await expect(hash).toContainText('no match yet');
  for (let step = 0; step < 2; step++) await button(page, 'Next step').press('Enter');
  await expect(hash).toContainText(`so far${sha256(`${opening}https://cafe.example/menu\r\n\r\nAnn\r\n`)}`);
  await expect(hash).toContainText('pass');

  await page.getByText('Change what the list does').last().click();
  await type(page, 'The body as the list sends it', 'An advertisement\nHello all,');
  await expect(region(page, 'The whole recipe')).toContainText('Body: keep line 2');
  await page.getByLabel('null recipe').check();
  await expect(hash).toContainText('not checked');
  await expectInDebugger(page, 'PERMERROR', 'm=2 has a null recipe');
});

test('signatures: the input shown is the one that was signed', async ({ page }) => {
  await page.goto('/learn/signatures');
  const input = region(page, 'Signing input');
  const shown = async () => (await input.locator('[dir=ltr]').allTextContents()).join('').replaceAll('\\r\\n', '\r\n');
  await expect(input).toContainText('dkim2-signature:i=2');
  const annsValue = /ed25519-sha256:([^;]+);/.exec(await shown())[1];
  await choose(page, 'i=1 author.example');
  await expect(input.locator('[dir=ltr]')).toHaveCount(2);
  const digest = sha256(await shown());
  await expect(region(page, 'Digest of the signing input')).toContainText(digest);
  const x = Buffer.from((await demoKey('author.example')).publicKey).toString('base64url');
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
  expect(verify(null, Buffer.from(digest, 'base64'), key, Buffer.from(annsValue, 'base64'))).toBe(true);

  await choose(page, 'Add a line');
  await expect(button(page, 'm=2 body hash: fail')).toBeVisible();
  await expect(button(page, 'i=2 signature: pass')).toBeVisible();
  await button(page, 'Show the proof').click();
  await expect(page.getByRole('dialog')).toContainText('Please pay in advance');
  await page.keyboard.press('Escape');
  await choose(page, 'Add a line and mend the hash');
  await expect(button(page, 'm=2 body hash: pass')).toBeVisible();
  await button(page, 'i=2 signature: fail').click();
  await expect(page.getByRole('dialog')).toContainText('DKIM2-Signature');
  await page.keyboard.press('Escape');
  await expectInDebugger(page, 'FAIL', 'i=2 selector ed25519 incorrect signature');
});

test('custody: a replay fails, signed or not', async ({ page }) => {
  await page.goto('/learn/custody');
  await expectResult(page, 'PASS');
  await page.getByRole('slider').press('End');
  await expect(verdict(page)).toContainText('i=1 signature expired');
  await page.getByRole('slider').press('Home');
  await type(page, 'Real RCPT TO', 'cy@');
  await expect(page.getByRole('figure').getByRole('alert')).toContainText('RCPT TO “cy@” is not an address');
  await expect(verdict(page)).toHaveCount(0);
  await choose(page, 'Replayed and signed');
  await expect(verdict(page)).toContainText('i=3 mf= does not match the rt= of i=2');
  await choose(page, 'Delivered to Bo');
  await expect(page.getByLabel('Real RCPT TO')).toHaveValue('cy@');
  await type(page, 'Real RCPT TO', 'cy@reader.example');
  await expect(verdict(page)).toContainText('RCPT TO <cy@reader.example> did not match');
  await expect(button(page, 'i=2 signature: pass')).toBeVisible();
  await expectInDebugger(page, 'FAIL', 'RCPT TO <cy@reader.example> did not match');
});

test('from: a subdomain may sign until the policy forbids it', async ({ page }) => {
  await page.goto('/learn/from');
  await type(page, 'First signing domain', 'spammer.example');
  await expect(verdict(page)).toContainText('i=1 matching From is not authentic');
  await type(page, 'First signing domain', 'mail.author.example');
  await expectResult(page, 'PASS');
  await page.getByLabel('publishes f=strict').check();
  await expectResult(page, 'FAIL');
  await expectInDebugger(page, 'FAIL', 'From author.example forbids subdomain signing');
});

test('bounces: a forged message and a stranger’s signature both show', async ({ page }) => {
  await page.goto('/learn/bounces');
  await expect(heading(page, 'Do the two belong together? pass')).toBeVisible();
  await page.getByLabel('With a forged Subject').check();
  await expect(region(page, 'What it returns')).toContainText('m=2 header hash sha256 mismatch');
  await choose(page, 'A spammer');
  await expect(heading(page, 'Do the two belong together? fail')).toBeVisible();
  await expect(heading(page, 'The bounce’s own signature pass')).toBeVisible();
  await expectInDebugger(page, 'PASS', 'but spammer.example signed the bounce');
});

test('history: the verdict depends on the draft', async ({ page }) => {
  await page.goto('/learn/history');
  await choose(page, 'An older format');
  await expect(region(page, 'The first signature')).toContainText('i=1; v=1;');
  await expect(verdict(page)).toContainText('under draft clayton-08');
  await choose(page, 'An automatic message');
  await expectResult(page, 'FAIL');
  await button(page, 'Check under ietf-07').click();
  await expectResult(page, 'PASS');
  await expectInDebugger(page, 'PASS', 'author.example');
});
