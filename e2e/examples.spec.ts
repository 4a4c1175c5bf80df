import examples from '../components/debugger/examples.json' with { type: 'json' };
import { expect, expectResult, openDebugger, test } from './fixtures.ts';

test('every example gives its result without DNS, ten years on', async ({ page, dns }) => {
  await page.clock.setFixedTime(new Date('2036-12-20'));
  await openDebugger(page);
  expect(examples.length).toBeGreaterThanOrEqual(8);
  for (const { title, result } of examples) {
    await page.getByRole('button', { name: title }).click();
    await expectResult(page, result.toUpperCase());
    await page.getByRole('button', { name: 'Clear' }).click();
  }
  expect(dns.questions).toEqual([]);
});
