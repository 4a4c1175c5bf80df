import { createHash } from 'node:crypto';
import { MISTAKE_CODES } from '../lib/causes/catalogue/catalogue.ts';
import { DRAFT_IDS } from '../lib/protocol/dkim2/drafts/ids.ts';
import { RESULTS, STANDARD_STRINGS } from '../lib/protocol/dkim2/problems.ts';
import { PROBLEM_MEANINGS } from '../lib/reference/results.ts';
import { anchors, EARLY_TAGS, explainTag, FLAGS, REFERENCE_PATH, TAGS } from '../lib/reference/tags.ts';
import { expect, expectAccessible, openDebugger, test } from './fixtures.ts';

const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test('the course reads from the index to the reference, on a narrow screen', async ({ page }) => {
  test.slow();
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto('/learn');
  await expectAccessible(page);
  const lessons = page.getByRole('list', { name: 'Lessons' }).getByRole('link');
  await expect(lessons).toHaveCount(9);
  await lessons.first().click();
  for (let number = 1; number <= 9; number++) {
    await expect(page.getByText(`Lesson ${number} of 9`)).toBeVisible();
    await expect(page.getByRole('figure')).toHaveAttribute('aria-busy', 'false');
    expect(await overflow(page), `lesson ${number}`).toBe(0);
    await expectAccessible(page);
    await page.getByRole('link', { name: /^Next/ }).press('Enter');
  }
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Reference');
  expect(await overflow(page)).toBe(0);
  await expectAccessible(page);
});

test('the reference has every entry that the debugger can link to, once', async ({ page }) => {
  await page.goto(REFERENCE_PATH);
  const entries = await page.evaluate(() =>
    [...document.querySelectorAll('[id]')].map((at) => [at.id, at.textContent]),
  );
  const texts = new Map(entries);
  expect(texts.size).toBe(entries.length);

  const tagSets = [...Object.entries(TAGS).map(([kind, tags]) => ({ kind, tags })), ...EARLY_TAGS];
  for (const { kind, tags } of tagSets) {
    const explained = tags.flatMap(({ name }) => DRAFT_IDS.flatMap((draft) => explainTag(kind, name, draft) ?? []));
    expect(explained.length).toBeGreaterThanOrEqual(tags.length);
    expect(explained.filter(({ anchor, meaning }) => !texts.get(anchor)?.includes(meaning))).toEqual([]);
  }
  for (const [code, { text }] of Object.entries(STANDARD_STRINGS)) {
    expect(texts.get(anchors.problem(code)), code).toContain(text);
    expect(texts.get(anchors.problem(code)), code).toContain(PROBLEM_MEANINGS[code]);
  }
  const others = [
    ...MISTAKE_CODES.map(anchors.mistake),
    ...RESULTS.map(anchors.result),
    ...[...FLAGS.keys()].map(anchors.flag),
  ];
  expect(others.filter((id) => !texts.has(id))).toEqual([]);
});

test('an explanation in the debugger leads to its entry', async ({ page, context }) => {
  await openDebugger(page);
  await page.getByRole('button', { name: 'A single hop' }).click();
  const opened = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Signing domain' }).click();
  const entry = (await opened).locator(':target');
  await expect(entry).toContainText('d= Signing domain');
  await expect(entry).toBeInViewport();
});

test('a figure signs and hashes without WebCrypto', async ({ page, context }) => {
  const remove = 'delete Crypto.prototype.subtle;';
  await page.addInitScript(remove);
  // Init scripts do not reach workers.
  await context.route('**/*.js*', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: remove + (await response.text()) });
  });
  await page.goto('/learn/hashes');
  // Long enough that WebCrypto would be used if it were there.
  const line = 'long '.repeat(1000);
  await page.getByRole('textbox', { name: 'Body' }).fill(line);
  const hash = createHash('sha256').update(`${line}\r\n`).digest('base64');
  await expect(page.getByRole('region', { name: 'Body hash' })).toContainText(hash);
  expect(await Promise.all([page, ...page.workers()].map((host) => host.evaluate(() => typeof crypto.subtle)))).toEqual(
    ['undefined', 'undefined'],
  );
});

test('the debugger loads nothing of the course', async ({ page }) => {
  const responses = [];
  page.on('response', (response) => responses.push(response));
  await openDebugger(page);
  await page.getByRole('button', { name: 'A single hop' }).click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toBeVisible();
  const texts = await Promise.all(responses.map((response) => response.text().catch(() => '')));
  expect(texts.some((text) => text.includes('Hashed bytes'))).toBe(true);
  expect(texts.filter((text) => /dkim2-learn-|Lunch on Friday|Things to try|\.prose/.test(text))).toEqual([]);
});
