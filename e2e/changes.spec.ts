import { appendLines, editBody } from '../lib/lab/edit.ts';
import { author, chain, hop, list } from '../lib/testing/chains.ts';
import { base64, base64Part, mail, reencodedByList } from '../lib/testing/mime-mail.ts';
import { expect, expectAccessible, openDebugger, openFiles, openTab, test } from './fixtures.ts';

const changes = (page) => page.getByRole('region', { name: 'Changes', exact: true });

async function open(page, dns, signed) {
  const { message, records } = await signed;
  Object.assign(dns.zone, records);
  await openDebugger(page);
  await openFiles(page, { 'mail.eml': message });
}

test('changes open decoded, with a sentence and both trees, and Raw is one click away', async ({ page, dns }) => {
  await open(page, dns, reencodedByList());
  await expect(changes(page)).toContainText(
    /^list.example \(i=2\) .*wrapped the body in multipart\/mixed, added 1 line at the end/,
  );
  await expect(changes(page)).toContainText(/Subject: Café\s*same text, new encoding/);
  await expect(changes(page)).toContainText(/Parts before.*iso-8859-1.*Parts after.*multipart\/mixed/);
  await expect(changes(page).locator('[data-kind=added]', { hasText: 'Footer' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('radio', { name: 'Raw' }).check();
  await expect(changes(page)).toContainText('=?iso-8859-1?Q?Caf=E9?=');
  await expect(changes(page)).not.toContainText('Footer');
  await openTab(page, 'Message');
  await expect(page.getByRole('radio', { name: 'Raw' })).toBeChecked();
});

test('a word that changed deep inside a line of HTML is marked, and the HTML is not rendered', async ({
  page,
  dns,
}) => {
  const html = (word) => `${'<p>Filler</p>'.repeat(3000)}<img src="x" alt="${word}">${'<p>More</p>'.repeat(3000)}`;
  const edit = editBody(() => base64(html('after')));
  await open(page, dns, chain([author(), list({ edit })], mail(base64Part('text/html', html('before')))));
  await expect(changes(page).locator('mark')).toHaveText(['before', 'after']);
  await expect(changes(page).locator('img')).toHaveCount(0);
});

test('the message is decoded, and each line names its hop', async ({ page, dns }) => {
  await open(page, dns, reencodedByList());
  await openTab(page, 'Message');
  const row = (text) => page.getByRole('region', { name: 'Rebuilt message' }).locator('[data-kind]', { hasText: text });
  await expect(row('Café at nine').getByTitle('Written by author.example (i=1)', { exact: true })).toBeVisible();
  await expect(row('Footer').getByTitle('Written by list.example (i=2)', { exact: true })).toBeVisible();
  await expectAccessible(page);
});

test('any two revisions can be compared', async ({ page, dns }) => {
  await open(
    page,
    dns,
    chain([author(), list(), hop('reader.example', 'inbox.example', { edit: appendLines('Scanned') })]),
  );
  const added = changes(page).locator('[data-kind=added]');
  await expect(added).toHaveText([/Scanned/]);
  await page.getByLabel('Compare with').selectOption('1');
  await expect(page.getByRole('heading', { name: 'm=1 → m=3' })).toBeVisible();
  await expect(added).toContainText([/\[team\]/, /team mailing list/, /Scanned/]);
});

test('a hop that did not sign has its own diff, and its recipe can be copied', async ({ page, dns, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const sent = mail(base64Part('text/plain', 'Hello\r\n'));
  await open(page, dns, chain([author({ tamper: editBody(() => base64('Hello\r\nFooter\r\n')) })], sent));
  await expect(changes(page).locator('[data-kind=added]')).toHaveText([/Footer/]);
  await expectAccessible(page);
  const copied = async (name) => {
    await page.getByRole('button', { name }).click();
    await expect(page.getByRole('button', { name })).toContainText('Copied');
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const json = `{"b":[{"d":["${btoa('Hello\r\n')}"]}]}`;
  expect(await copied('Copy the recipe as JSON')).toBe(json);
  expect(await copied('Copy the recipe as an r= tag')).toBe(`r=${btoa(json)}`);
  await page.getByText('The recipe it should have written').click();
  await expect(page.getByText('Body: restore 1 line, with base64 that reads “Hello”')).toBeVisible();
  await page.getByRole('radio', { name: 'Raw' }).check();
  await expect(changes(page)).toContainText(btoa('Hello\r\nFooter\r\n'));

  await page.getByRole('button', { name: 'm=1', exact: true }).click();
  await expect(page.getByRole('heading', { name: 'm=1: as author.example (i=1) signed it' })).toBeVisible();
  await expect(changes(page)).toContainText(btoa('Hello\r\n'));
});
