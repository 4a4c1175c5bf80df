import { downloaded, expect, expectAccessible, openDebugger, openFiles, test } from './fixtures.ts';
import { delivered } from './mail.ts';

const entry = (text) => `From a@b Fri Dec 18 09:00:00 2026\r\n${text}\r\n`;
const unsigned = (subject) =>
  entry(`From: ann@plain.example\r\nTo: b@c.example\r\nSubject: ${subject}\r\n\r\nHello\r\n`);
const numbered = (length) => Array.from({ length }, (_, index) => unsigned(`Note ${index + 1}.`)).join('');
const rows = (page) => page.getByRole('table', { name: 'Messages' }).locator('tbody tr');

test('the table counts, filters, sorts and exports', async ({ page, dns }) => {
  const [good, bad] = [await delivered(dns), await delivered(dns, { mistake: 'body-relaxed' })];
  await openDebugger(page);
  await openFiles(page, {
    'good.eml': good.message,
    'bad.eml': bad.message,
    'run.mbox': unsigned('=1+1') + unsigned('Zoo'),
  });
  await expect(page.getByRole('status')).toContainText('4 of 4 checked');
  await expect(page.getByRole('row', { name: 'good.eml' })).toContainText(
    /\[team\] Saturday.*author.example → list.example/,
  );
  await expect(page.getByRole('group', { name: 'Count by verdict' }).getByRole('button')).toHaveText([
    'none 2',
    'fail 1',
    'pass 1',
  ]);
  await expectAccessible(page);

  await page.getByRole('button', { name: 'list.example 2' }).click();
  await page.getByRole('button', { name: 'Verdict', exact: true }).click();
  await expect(rows(page)).toHaveText([/^bad.eml/, /^good.eml/]);
  await page.getByRole('button', { name: 'body-relaxed 1' }).click();
  await expect(rows(page)).toHaveText([/^bad.eml/]);
  await page.getByRole('button', { name: 'Show all' }).click();

  await page.getByLabel('Filter the messages').fill('plain.example');
  await expect(rows(page)).toHaveCount(2);
  const csv = (await downloaded(page, 'Export CSV')).toString();
  expect(csv).toContain(`"'=1+1"`);
  expect(csv).not.toContain('good.eml');
  expect((await downloaded(page, 'Export Markdown')).toString()).toMatch(/^\| File \| Draft \| Verdict .*\| Zoo \|/s);
});

test('at 390 px it fits, and keeps its filter, place and focus while a row is open', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openDebugger(page);
  await openFiles(page, { 'run.mbox': numbered(300) });
  await expect(page.getByRole('status')).toContainText('300 of 300 checked');
  await page.getByLabel('Filter the messages').fill('note');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  const scroller = page.getByRole('table').locator('..');
  await scroller.evaluate((element) => element.scrollTo(0, 6000));
  await expect(rows(page).first()).not.toContainText('Note 1.');
  // Rows are measured as they come into sight, which moves the table until all of them are.
  const name = await rows(page).nth(11).getByRole('button').textContent();
  const button = page.getByRole('button', { name, exact: true });
  await button.scrollIntoViewIfNeeded();
  // The row is opened straight after a scroll, so the table is already hidden when the scroll is taken to have ended.
  const before = await button.evaluate(async (element) => {
    const scrolling = element.closest('table').parentElement;
    scrolling.scrollBy(0, 5);
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const { top } = element.getBoundingClientRect();
    element.click();
    return top - scrolling.getBoundingClientRect().top;
  });
  await page.getByRole('button', { name: 'Back to all messages' }).click({ delay: 300 });
  await expect(button).toBeFocused();
  await expect(page.getByLabel('Filter the messages')).toHaveValue('note');
  expect((await button.boundingBox()).y - (await scroller.boundingBox()).y).toBe(before);
});

test('of 10,000 rows only those in sight are on the page, and all can be reached', async ({ page }) => {
  await openDebugger(page);
  await openFiles(page, { 'run.mbox': numbered(10_000) });
  await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '10001', { timeout: 60_000 });
  const byName = page.getByRole('columnheader').first().getByRole('button');
  await byName.click();
  await byName.click();
  await expect(rows(page).first()).toContainText('#10000');
  expect(await rows(page).count()).toBeLessThan(50);
  await page
    .getByRole('table')
    .locator('..')
    .evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(rows(page).last()).toContainText('Note 1.');
});
