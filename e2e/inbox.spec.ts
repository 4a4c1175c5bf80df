import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { startApp } from '../lib/testing/app-server.ts';
import { connectSmtp } from '../lib/testing/smtp-client.ts';
import { alert, deliver, openInTab, signedFor } from './delivery.ts';
import { test as base, downloaded, expect, expectAccessible, expectResult, permalink, verdict } from './fixtures.ts';

const test = base.extend({
  flags: ['', { option: true }],
  app: async ({ dns, flags }, use) => {
    const app = await startApp(
      { DKIM2_DNS_SERVERS: dns.address },
      undefined,
      `--smtp-port 0 ${flags}`.trim().split(' '),
    );
    await use(app);
    app.stop();
  },
  baseURL: ({ app }, use) => use(app.url),
});

const BO = 'bo@reader.example';
const row = (page, text) => page.getByRole('row').filter({ hasText: text });
const verdictCell = (page, text, word) => row(page, text).getByRole('cell', { name: word, exact: true });

const button = (within, name) => within.getByRole('button', { name, exact: true });
const note = (subject) => `From: ann@plain.example\r\nSubject: ${subject}\r\n\r\ntext\r\n`;

async function openInbox(page, address = '/inbox') {
  await page.goto(address);
  await expect(page.getByRole('heading', { name: 'Waiting for mail' })).toBeVisible();
}

test('mail appears as it arrives with its 8-bit body intact, and a replay fails on its envelope', async ({
  page,
  app,
  dns,
}) => {
  const { message, records } = await signedFor(BO);
  Object.assign(dns.zone, records);
  await openInbox(page);
  const fetched = page.waitForResponse(/\/api\/inbox\/./);
  await deliver(app.smtpPort, BO, message);
  await expect(verdictCell(page, BO, 'pass')).toBeVisible();
  expect(await (await page.request.get((await fetched).url())).body()).toEqual(message);

  await deliver(app.smtpPort, 'cy@victim.example', message);
  await expect(verdictCell(page, 'cy@victim', 'fail')).toBeVisible();
  await expect(row(page, 'cy@victim')).toContainText('RCPT TO <cy@victim.example> did not match');
  await expectAccessible(page);

  const tab = await openInTab(row(page, 'cy@victim').getByRole('button'));
  await expectResult(tab, 'FAIL');
  await expect(verdict(tab)).toContainText('RCPT TO <cy@victim.example> did not match');
});

test('a bare LF is not repaired, in the table, in the debugger or in a shared link', async ({ page, app, dns }) => {
  const { message, records } = await signedFor(BO);
  Object.assign(dns.zone, records);
  await openInbox(page);
  const client = await connectSmtp(app.smtpPort);
  const wire = message.toString('latin1').replaceAll('\r\n.', '\r\n..').replace('\r\n..profile', '\n.profile');
  await client.send(wire, 'bounce@author.example', [BO]);
  await expect(verdictCell(page, BO, 'fail')).toBeVisible();
  const tab = await openInTab(row(page, BO).getByRole('button'));
  await expectResult(tab, 'FAIL');
  await tab.getByRole('button', { name: 'Share' }).click();
  const link = await permalink(tab);
  const receiver = await page.context().newPage();
  await receiver.goto(link);
  await expectResult(receiver, 'FAIL');
});

test('mail that is nothing but a link to a valid message does not pass', async ({ page, app }) => {
  const { message, records } = await signedFor(BO);
  const keys = test.info().outputPath('keys.json');
  writeFileSync(keys, JSON.stringify({ ...records, '_domainkey.author.example': [] }));
  const link = execFileSync(process.execPath, ['dist/cli.js', 'link', '--offline', '--keys', keys], { input: message });
  await openInbox(page);
  await deliver(app.smtpPort, BO, link);
  await expect(row(page, BO)).toBeVisible();
  await expect(row(page, BO)).not.toContainText('waiting');
  await expect(row(page, BO).getByRole('cell', { name: /^pass/ })).toHaveCount(0);
});

test('pasted keys are used, go along to the debugger, and outlast a reload', async ({ page, app }) => {
  const { message, records } = await signedFor(BO);
  await openInbox(page);
  await deliver(app.smtpPort, BO, message);
  await expect(verdictCell(page, BO, 'permerror')).toBeVisible();
  await page.getByText('Keys that are not in DNS').click();
  await page.getByLabel('Key records').fill(JSON.stringify(records));
  await page.getByRole('button', { name: 'Use these keys' }).click();
  await expect(verdictCell(page, BO, 'pass')).toBeVisible();
  await expectResult(await openInTab(row(page, BO).getByRole('button')), 'PASS');
  await page.reload();
  await expect(verdictCell(page, BO, 'pass')).toBeVisible();
});

test('Delete all asks first', async ({ page, app }) => {
  await openInbox(page);
  await deliver(app.smtpPort, BO, note('Kept'));
  const question = page.getByRole('dialog', { name: 'Delete 1 message?' });
  await button(page, 'Delete all').click();
  await expectAccessible(page);
  await button(question, 'Cancel').click();
  await expect(button(page, 'Delete all')).toBeFocused();
  expect((await (await page.request.get('/api/inbox')).json()).messages).toHaveLength(1);
  await button(page, 'Delete all').click();
  await button(question, 'Delete').click();
  await expect(page.getByRole('heading', { name: 'Waiting for mail' })).toBeVisible();
});

test('a row, the filter and the export have the whole envelope and the date, and sort by arrival', async ({
  page,
  app,
}) => {
  const client = await connectSmtp(app.smtpPort);
  await client.send(note('First'), 'sam@bounces.example', ['z@x.example', 'cy@y.example']);
  await client.send(note('Second'), '', ['a@x.example']);
  await page.goto('/inbox');
  await expect(page.getByRole('status', { name: 'Progress' })).toHaveText('2 of 2 checked, 0 passed');
  const { arrivedAt } = (await (await page.request.get('/api/inbox')).json()).messages[1];
  const date = new Date(arrivedAt * 1000).toISOString().replace('T', ' ').replace('.000Z', ' UTC');
  await expect(row(page, 'First')).toContainText(
    `${date}MAIL FROM <sam@bounces.example>RCPT TO <z@x.example>, <cy@y.example>`,
  );
  await button(page, 'Arrival').click();
  await expect(page.locator('tbody tr')).toHaveText([/First/, /Second/]);
  await page.getByLabel('Filter the messages').fill('sam@bounces cy@y');
  await expect(page.locator('tbody tr')).toHaveText([/First/]);
  const [, line] = `${await downloaded(page, 'Export CSV')}`.split('\r\n');
  expect(line).toContain(`"${date}","<sam@bounces.example>","<z@x.example>, <cy@y.example>",`);
});

test('the focus stays on its message, even when new mail pushes that out of sight', async ({ page, app }) => {
  await openInbox(page);
  const client = await connectSmtp(app.smtpPort);
  await client.send(note('Mine'), '', [BO]);
  await row(page, 'Mine').getByRole('button').focus();
  for (let sent = 0; sent < 40; sent++) await client.send(note('Later'), '', [BO]);
  await expect(page.getByRole('status', { name: 'Progress' })).toContainText('41 of 41 checked');
  await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '42');
  await expect(row(page, 'Mine').getByRole('button')).toBeFocused();
});

test('a message that could not be downloaded gets no verdict, and is tried again', async ({ page, app, dns }) => {
  const { message, records } = await signedFor(BO);
  Object.assign(dns.zone, records);
  await openInbox(page);
  await page.route('**/api/inbox/*', (route) => route.abort());
  await deliver(app.smtpPort, BO, message);
  const notice = page.getByText('1 message could not be downloaded. Trying again…');
  await expect(notice).toBeVisible();
  await expect(verdictCell(page, BO, 'waiting')).toBeVisible();
  await page.unroute('**/api/inbox/*');
  await expect(verdictCell(page, BO, 'pass')).toBeVisible();
  await expect(notice).toHaveCount(0);
});

test('Check again sees a key that was published after the mail came', async ({ page, app, dns }) => {
  const { message, records } = await signedFor(BO);
  await openInbox(page);
  await deliver(app.smtpPort, BO, message);
  await expect(verdictCell(page, BO, 'permerror')).toBeVisible();
  Object.assign(dns.zone, records);
  await page.getByRole('button', { name: 'Check again' }).click();
  await expect(verdictCell(page, BO, 'pass')).toBeVisible();
});

test('goes on after a flood and an aborted DATA, and says when the server has gone', async ({ page, app, dns }) => {
  await openInbox(page);
  const clients = await Promise.all(Array.from({ length: 100 }, () => connectSmtp(app.smtpPort)));
  const admitted = clients.filter(({ greeting }) => greeting.startsWith('220'));
  expect(admitted).toHaveLength(20);
  for (const client of admitted) {
    for (let round = 0; round < 5; round++) await client.send('Subject: flood\r\n\r\ntext\r\n', '', ['f@x.example']);
    await client.begin();
    client.socket.end('Subject: aborted\r\n\r\nhalf of a');
    await client.reply();
  }
  const { message, records } = await signedFor(BO);
  Object.assign(dns.zone, records);
  await deliver(app.smtpPort, BO, message);
  await expect(verdictCell(page, BO, 'pass')).toBeVisible();
  await expect(page.getByRole('heading', { name: '101 messages' })).toBeVisible();
  app.stop();
  await expect(alert(page)).toContainText('The server does not answer');
});

test('on loopback, another name for the server is refused', async ({ page, app }) => {
  await page.goto(`${app.url.replace('127.0.0.1', 'plain.test')}inbox`);
  await expect(alert(page)).toContainText('answers only at localhost');
});

test.describe('on every address', () => {
  test.use({ flags: '--host 0.0.0.0' });

  test('one visitor cannot read the mail of another', async ({ page, browser, app, dns }) => {
    const other = await browser.newPage();
    // Plain HTTP, as at a hackathon table.
    const inbox = `${app.url.replace('127.0.0.1', 'plain.test')}inbox`;
    await openInbox(page, inbox);
    await openInbox(other, inbox);
    const addressOf = (visitor) => visitor.getByText(/^\w{20}@plain\.test$/).innerText();
    const [mine, theirs] = [await addressOf(page), await addressOf(other)];

    const { message, records } = await signedFor(mine, 'Private');
    Object.assign(dns.zone, records);
    const fetched = page.waitForResponse(/\/api\/inbox\/./);
    await deliver(app.smtpPort, mine, message);
    await deliver(app.smtpPort, theirs, 'Subject: Theirs\r\n\r\ntext\r\n');
    await expect(verdictCell(page, 'Private', 'pass')).toBeVisible();
    await expect(row(other, theirs)).toBeVisible();
    await expect(other.getByRole('heading', { name: '1 message' })).toBeVisible();
    const tryToRead = (url) =>
      fetch(url, { headers: { 'x-inbox-secret': localStorage.getItem('dkim2-inbox-secret') } }).then(
        ({ status }) => status,
      );
    const url = (await fetched).url();
    expect([await page.evaluate(tryToRead, url), await other.evaluate(tryToRead, url)]).toEqual([200, 404]);

    await (await connectSmtp(app.smtpPort)).send(note('For both'), '', [theirs, mine]);
    await expect(row(page, 'For both')).toContainText(`<${mine}> and 1 address of other visitors`);
    expect((await page.content()) + (await downloaded(page, 'Export CSV'))).not.toContain(theirs);

    await button(page, 'New address').click();
    await expect(page.getByRole('dialog')).toContainText('You will lose the 2 messages');
    await page.keyboard.press('Escape');
    await page.reload();
    await expect(page.getByRole('heading', { name: '2 messages' })).toBeVisible();
    await button(page, 'New address').click();
    await button(page, 'Replace').click();
    await expect(page.getByRole('heading', { name: 'Waiting for mail' })).toBeVisible();
    expect(await addressOf(page)).not.toBe(mine);
    await other.close();
  });
});

test.describe('with --shared-inbox', () => {
  test.use({ flags: '--host 0.0.0.0 --shared-inbox' });

  test('every visitor sees all mail', async ({ page, app }) => {
    await deliver(app.smtpPort, BO, 'Subject: For all\r\n\r\ntext\r\n');
    await page.goto(`${app.url.replace('127.0.0.1', 'plain.test')}inbox`);
    await expect(row(page, BO)).toBeVisible();
  });
});

base('without the flag, /inbox says how to turn it on', async ({ page }) => {
  await page.goto('/inbox');
  await expect(page.getByText('dkim2-debugger serve --smtp-port 2525')).toBeVisible();
});
