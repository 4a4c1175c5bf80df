// The table while keys are slow to come, refused or missing.
import { readFile } from 'node:fs/promises';
import { demoKey } from '../lib/lab/demo-key.ts';
import { signDkim1 } from '../lib/protocol/dkim1/sign.ts';
import { startApp } from '../lib/testing/app-server.ts';
import { test as base, expect, expectResult, openDebugger, openFiles, verdict } from './fixtures.ts';

const test = base.extend({
  rate: [300, { option: true }],
  baseURL: async ({ dns, rate }, use) => {
    const app = await startApp({ DKIM2_DNS_SERVERS: dns.address, DKIM2_DNS_RATE: `${rate}` });
    await use(app.url);
    app.stop();
  },
});

const key = await demoKey('author.example');
const progress = (page) => page.getByRole('status', { name: 'Progress' });
const waitNotice = (page) => page.getByRole('status', { name: 'Rate limit' });

/** A sound DKIM1 message from a domain of this number, whose key is in the test's DNS. */
async function signedBy(dns, number) {
  const domain = `d${number}.example`;
  dns.zone[`${key.selector}._domainkey.${domain}`] = key.record;
  return Buffer.from(await signDkim1(Buffer.from(`From: ann@${domain}\r\nSubject: Hi\r\n\r\nHello\r\n`), domain, key));
}

async function openMbox(page, dns, numbers) {
  const messages = await Promise.all(numbers.map((number) => signedBy(dns, number)));
  await openFiles(page, {
    'run.mbox': messages.map((text) => `From a@b Fri Dec 18 09:00:00 2026\r\n${text}\r\n`).join(''),
  });
}

test.describe('at 120 look-ups a minute', () => {
  test.use({ rate: 120 });

  test('sound mail from more domains than that all passes, and each key is asked for once', async ({ page, dns }) => {
    const answered = [];
    page.on(
      'response',
      (response) => response.url().includes('/api/dns') && response.ok() && answered.push(response.url()),
    );
    const domains = [...Array(130).keys()];
    await openDebugger(page);
    await openMbox(page, dns, [...domains, ...domains]);
    await expect(progress(page)).toHaveText('260 of 260 checked, 260 passed (260 with DKIM1 only)', {
      timeout: 60_000,
    });
    expect(answered).toHaveLength(130);
  });
});

test.describe('at 1 look-up a minute', () => {
  test.use({ rate: 1 });

  test('the table says that it waits, and an export says that it is partial', async ({ page, dns }) => {
    await openDebugger(page);
    await openMbox(page, dns, [1, 2, 3]);
    await expect(waitNotice(page)).toContainText(/Waiting (60|5\d) seconds/);
    await expect(progress(page)).toHaveText('1 of 3 checked, 1 passed (1 with DKIM1 only)');
    await page.getByRole('button', { name: 'DKIM1 pass 1' }).click();
    const [file] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Export CSV').click()]);
    expect(file.suggestedFilename()).toMatch(/^messages-\d{4}-\d\d-\d\d-\d{6}-partial\.csv$/);
    expect(await readFile(await file.path(), 'utf8')).toContain('Partial export: 2 of 3 messages had not been checked');
  });
});

test('one message waits too, and then gets its real verdict', async ({ page, dns }) => {
  await page.route('**/api/dns?*', (route) => route.fulfill({ status: 429, headers: { 'retry-after': '1' } }));
  await openDebugger(page);
  await openFiles(page, { 'one.eml': await signedBy(dns, 1) });
  await expect(waitNotice(page)).toBeVisible();
  await expect(verdict(page)).toContainText('CHECKING');
  await page.unroute('**/api/dns?*');
  await expectResult(page, 'DKIM1 PASS');
  await expect(waitNotice(page)).toHaveCount(0);
});

test('only the rows whose look-up failed are checked again', async ({ page, dns }) => {
  const SERVFAIL = 2;
  dns.amend = (reply, { questions }) =>
    questions[0].name.endsWith('d2.example') ? { ...reply, flags: reply.flags | SERVFAIL, answers: [] } : reply;
  await openDebugger(page);
  await openMbox(page, dns, [1, 2]);
  await expect(progress(page)).toContainText('2 of 2 checked, 1 passed');
  await expect(page.getByText('A DNS look-up failed for 1 message.')).toBeVisible();
  await expect(page.getByText('Some keys are not in DNS')).toHaveCount(0);
  dns.amend = (reply) => reply;
  dns.questions.length = 0;
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(progress(page)).toContainText('2 of 2 checked, 2 passed');
  expect(dns.questions.map(({ name }) => name)).toEqual([`${key.selector}._domainkey.d2.example`]);
});
