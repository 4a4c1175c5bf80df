import { createHash } from 'node:crypto';
import {
  downloaded,
  expect,
  expectResult,
  openDebugger,
  openExample,
  openTab,
  paste,
  test,
  verdict,
} from './fixtures.ts';
import { delivered } from './mail.ts';

const changes = (page) => page.getByRole('region', { name: 'Changes' });

test('revisions are stepped through by click and by arrow key, and downloaded', async ({ page, dns }) => {
  const { message, stages } = await delivered(dns);
  await openDebugger(page);
  await paste(page, message);
  await expect(page.getByRole('heading', { name: 'm=1 → m=2: changed by list.example (i=2)' })).toBeVisible();
  await expect(changes(page).locator('mark')).toHaveText('[team] ');
  await expect(changes(page)).not.toContainText('Hello all');
  await page.getByRole('button', { name: '6 unchanged lines' }).click();
  await expect(changes(page)).toContainText('Hello all');

  await page.keyboard.press('ArrowLeft');
  await expect(page.getByRole('heading', { name: 'm=1: the original' })).toBeVisible();
  await expect(changes(page)).not.toContainText('[team]');
  expect((await downloaded(page, 'Download .eml')).toString().replace(/^Received.*\r\n/, '')).toBe(
    Buffer.from(stages[0]).toString(),
  );
  await page.getByRole('button', { name: 'Newer' }).click();
  await expect(changes(page)).toContainText('team mailing list');
});

test('the inspector decodes tags and recipes, and they light their bytes', async ({ page }) => {
  await openExample(page, 'A mailing list', 'PASS');
  const signature = page.getByRole('region', { name: 'DKIM2-Signature i=2', exact: true });
  await expect(signature).toContainText(
    /RSA, 2048 bits.*2026-12-18 09:01:00 UTC.*<team-bounces@list.example>.*exploded: This hop sent/s,
  );
  await signature.getByRole('list', { name: 'Tags' }).getByText('<team-bounces@list.example>').hover();
  await expect(page.getByRole('region', { name: 'i=2 as written' }).locator('[data-highlight=true]')).toHaveText(
    /^mf=/,
  );

  const recipe = page.getByRole('region', { name: 'Recipe, back to m=1' });
  await recipe.getByText('Subject: restore').hover();
  await expect(changes(page).locator('[data-highlight=true]')).toHaveText([/Subject: Interop/, /Subject: \[team\]/]);
  await changes(page).getByText('List-Id:').hover();
  await expect(recipe.locator('[data-highlight=true]')).toContainText('List-Id: remove the field');
  await recipe.getByRole('radio', { name: 'JSON' }).check();
  await expect(recipe).toContainText('"b":[{"c":[1,11]}]');
  await recipe.getByRole('radio', { name: 'Base64' }).check();
  await expect(recipe).toContainText('eyJoIjp7');
});

test('from a failing paste to the differing byte', async ({ page, dns }) => {
  await openDebugger(page);
  await paste(page, (await delivered(dns, { mistake: 'header-space-after-colon' })).message);
  await expect(verdict(page)).toContainText('Why: list.example (i=2): a space was hashed after each colon');
  await page.getByRole('button', { name: 'Show the proof' }).click();
  await expect(page.getByRole('region', { name: 'Difference' })).toContainText('comments: first draft\\r\\n');

  await page.getByRole('button', { name: 'Compare with what your own code hashed' }).click();
  await page.getByLabel('What your code hashed').fill('comments: first draft\\r\\ncomments: second');
  await expect(page.getByRole('status', { name: 'Comparison' })).toContainText(
    'offset 9 (line 1, column 10): the debugger has 0x66 (“f”), and yours has 0x20 (space)',
  );
  await expect(page.getByRole('status', { name: 'Comparison' })).toContainText('read as text with escapes');

  await openTab(page, 'Why');
  await page.getByRole('button', { name: 'Compare with what your own code hashed' }).click();
  await expect(page.getByLabel('What your code hashed')).toHaveValue(/^comments: first/);

  const bytes = await downloaded(page, 'Download');
  await expect(page.getByText(createHash('sha256').update(bytes).digest('base64'), { exact: true })).toBeVisible();
  await page.getByLabel('Use a file').setInputFiles({ name: 'mine.bin', mimeType: 'text/plain', buffer: bytes });
  await expect(page.getByRole('status', { name: 'Comparison' })).toContainText(`The same: all ${bytes.length} octets`);
  await page.getByRole('radio', { name: 'Hex' }).check();
  await expect(page.getByRole('region', { name: 'Hashed bytes' })).toContainText('63 6f 6d 6d 65 6e 74 73');
  await page.getByText('What is left out, and why').click();
  await expect(page.getByText('Received: trace fields are added in transit.')).toBeVisible();
});

test('a message of an older family is stepped through like any other', async ({ page }) => {
  await openExample(page, 'An older wire format', 'PASS');
  await expect(page.getByLabel('Draft', { exact: true })).toContainText('clayton-08 (automatic)');
  await expect(changes(page)).toContainText('team mailing list');
  await expect(page.getByText('The variant that matched: fields interleaved')).toBeVisible();
  await page.getByRole('button', { name: 'Older' }).click();
  await expect(changes(page)).toContainText('Subject:Interop on Saturday');
  await openTab(page, 'Hashed bytes');
  await expect(page.getByRole('region', { name: 'Hashed bytes' })).toContainText('subject:Interop on Saturday\\r\\n');
});

test('switching the draft changes the verdict, and the matrix says why', async ({ page }) => {
  await openExample(page, 'Two drafts disagree', 'FAIL');
  await expect(verdict(page)).toContainText('It passes under -00 to -04; from -05 Received-SPF is not hashed');
  await page.getByLabel('Draft', { exact: true }).selectOption('ietf-04');
  await expectResult(page, 'PASS');
  await openTab(page, 'Drafts');
  await page.getByRole('button', { name: 'ietf-05: fail' }).click();
  await expectResult(page, 'FAIL');
});

test('a DKIM1 signature is recovered at m=1', async ({ page }) => {
  await openExample(page, 'DKIM1 beside DKIM2', 'PASS');
  await expect(verdict(page)).toContainText(
    'Broken now, but valid at m=1, before list.example changed the Subject and the body.',
  );
  await page.getByRole('button', { name: 'DKIM1 author.example: fail' }).click();
  await expect(page.getByRole('button', { name: 'm=1', exact: true })).toHaveAttribute('aria-current', 'step');
  await openTab(page, 'Hashed bytes');
  await page.getByLabel('Check', { exact: true }).selectOption('dkim1.header');
  await expect(page.getByRole('region', { name: 'Hashed bytes' })).toContainText('dkim-signature:v=1;');
});

test('a bounce opens its returned message', async ({ page }) => {
  await openExample(page, 'A bounce', 'PASS');
  await expect(verdict(page)).toContainText(
    'The message was sent to <team@list.example>, and list.example signed the bounce.',
  );
  await page.getByRole('button', { name: 'Open the returned message' }).click();
  await expect(page.getByRole('list', { name: 'Hops' })).toContainText('author.example');
  await expectResult(page, 'PASS');
  await page.getByRole('button', { name: 'Back to the bounce' }).click();
  await expect(verdict(page)).toContainText('This is a bounce');
});
