import { expect, expectAccessible, expectResult, openDebugger, openExample, openFiles, test } from './fixtures.ts';

test('the start screen, the table and a missing page', async ({ page }) => {
  await openDebugger(page);
  await page.getByText('How to get the raw source').click();
  await expectAccessible(page);
  await openFiles(page, { 'a.eml': 'From: a@b.example\nTo: c@d.example\n\nhi', 'b.eml': '' });
  await expect(page.getByRole('status')).toContainText('2 of 2');
  await expectAccessible(page);
  await page.goto('/nowhere');
  await expectAccessible(page);
});

test('every tab of a failing message, and the share dialog', async ({ page }) => {
  test.slow();
  await openExample(page, 'A tampered body', 'FAIL');
  const [views, details] = await Promise.all(
    ['Views of the message', 'Details'].map((name) => page.getByRole('tablist', { name }).getByRole('tab').all()),
  );
  for (const [index, tab] of details.entries()) {
    await tab.click();
    await views[index]?.click();
    await expectAccessible(page);
  }
  await page.getByRole('button', { name: 'Share' }).click();
  await expectAccessible(page);
});

for (const [title, result] of [
  ['DKIM1 beside DKIM2', 'PASS'],
  ['A null recipe', 'PERMERROR'],
  ['Headers only', 'INCOMPLETE'],
]) {
  test(`${result} at 390 px, without sideways scrolling`, async ({ page }) => {
    await page.setViewportSize({ width: 390, height: 800 });
    await openExample(page, title, result);
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
}

test('from an example to its link by keyboard alone', async ({ page }) => {
  const activate = async (target) => {
    for (
      let presses = 0;
      presses < 120 && !(await target.evaluate((element) => element === document.activeElement));
      presses++
    )
      await page.keyboard.press('Tab');
    await expect(target).toBeFocused();
    await page.keyboard.press('Enter');
  };
  await openDebugger(page);
  await activate(page.getByRole('button', { name: 'A tampered body' }));
  await expectResult(page, 'FAIL');
  await activate(page.getByRole('button', { name: 'Show the proof' }));
  await expect(page.getByRole('region', { name: 'Difference' })).toContainText('scanned for viruses');
  await page.keyboard.press('ArrowLeft');
  await expect(page.getByRole('button', { name: 'm=2', exact: true })).toHaveAttribute('aria-current', 'step');
  await activate(page.getByRole('button', { name: 'Share' }));
  await expect(page.getByLabel('Permalink')).toHaveValue(/#v1/);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'Share' })).toBeFocused();
});

test('the chosen theme outlasts a reload', async ({ page }) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await openDebugger(page);
  const light = await background();
  await page.getByRole('button', { name: 'Switch between light and dark' }).click();
  const dark = await background();
  await page.reload();
  expect([dark === light, await background()]).toEqual([false, dark]);
});
