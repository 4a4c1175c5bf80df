import { downloaded, expect, expectResult, test } from './fixtures.ts';

async function breakHop(page, number, breakage) {
  const hop = page.getByRole('region', { name: `Hop ${number}`, exact: true });
  const toggle = hop.getByRole('button', { name: new RegExp(`^Hop ${number}`) });
  if ((await toggle.getAttribute('aria-expanded')) === 'false') await toggle.click();
  await hop.getByLabel('Break it').selectOption(breakage);
  return hop;
}

test('the first signature is removed without renumbering, and each hop reports its own break', async ({ page }) => {
  await page.goto('/lab');
  await expectResult(page, 'PASS');
  await expect(await breakHop(page, 1, 'tamper-strip')).toContainText('reports PERMERROR: DKIM2-Signature i=1 missing');
  await expect(await breakHop(page, 2, 'tamper-body')).toContainText('reports FAIL: Message-Instance m=2 body hash');
  await expectResult(page, 'PERMERROR');
  const message = `${await downloaded(page, 'Download the message')}`;
  expect(message.match(/^DKIM2-Signature: i=\d+/gm)).toEqual(['DKIM2-Signature: i=2']);
});
