// Who the page blames, and how it shows a recipe's repair.
import { HAND_RECORDS } from '../lib/testing/hand-reports.ts';
import { FOOTER, handSigned, KEY, NOW, octets } from '../lib/testing/hand-signer.ts';
import { expect, expectResult, openDebugger, openFiles, test, verdict } from './fixtures.ts';

const DELIVERED = `Received: by mx.b.example; ${new Date(NOW * 1000).toUTCString()}\r\n`;
const hops = (page) => page.getByRole('list', { name: 'Hops' });
const cardOf = (page, domain) => hops(page).getByRole('listitem').filter({ hasText: domain });

async function open(page, dns, text, result = 'FAIL') {
  Object.assign(dns.zone, HAND_RECORDS);
  await openDebugger(page);
  await openFiles(page, { 'a.eml': octets(DELIVERED + text) });
  await expectResult(page, result);
}

const AUTHOR = { body: 'One\r\nTwo\r\nThree\r\n' };
const listWith = (recipe) => ({ body: 'Banner\r\n\r\nOne\r\nTwo\r\nThree\r\nFooter\r\n', recipe });

test('a wrong recipe is red on its own hop, with the one that works beside it', async ({ page, dns }) => {
  await open(page, dns, handSigned(AUTHOR, listWith({ b: [{ c: [1, 3] }] })));
  await expect(verdict(page)).toContainText(
    'b.example (i=2): the recipe copies the wrong lines. Every range starts 2 lines early',
  );
  await expect(cardOf(page, 'b.example')).toContainText('at fault');
  await expect(cardOf(page, 'a.example')).not.toContainText('at fault');
  await expect(hops(page)).not.toContainText('Unsigned hop');
  await hops(page).getByRole('button', { name: 'm=2 recipe: fail' }).click();
  const repair = page
    .getByRole('tabpanel', { name: 'Why' })
    .getByRole('region', { name: 'Repair of the recipe of m=2' });
  await expect(repair).toContainText('wrote{"b":[{"c":[1,3]}]}works{"b":[{"c":[3,5]}]}');
  await expectResult(page, 'FAIL');
});

test('an invalid step stays in the list, marked', async ({ page, dns }) => {
  await open(page, dns, handSigned(AUTHOR, listWith({ b: [{ d: [] }, { c: [3, 5] }] })), 'PERMERROR');
  await expect(page.getByRole('region', { name: 'Recipe, back to m=1' }).getByRole('listitem')).toHaveText([
    /Body: \{"d":\[\]\}Invalid: it must hold a list of one or more strings/,
    /Body: keep lines 3 to 5/,
  ]);
  await expect(hops(page).getByRole('button', { name: 'm=2 recipe: fail' })).toBeVisible();
});

test('the dashed card needs a relay as the first suspect, and stands where its trace is', async ({ page, dns }) => {
  const text = handSigned(AUTHOR, listWith({ b: [{ c: [3, 6] }] }));
  await open(page, dns, text.replace('dkim2-signature:i=1', 'Received: by mx.relay.test\r\n$&'));
  await expect(hops(page)).toContainText(/a\.example.*Unsigned hop.*b\.example/s);
  await expect(hops(page).getByRole('button', { name: 'm=2 recipe: not checked' })).toBeVisible();
  await expect(hops(page)).not.toContainText(/at fault|first suspect/);
});

test('a dead end lists its suspects, and offers the step that fits a signature', async ({ page, dns }) => {
  await open(page, dns, handSigned({}, { ...FOOTER, sign: () => KEY.sign('something else') }));
  await expect(verdict(page).getByRole('list', { name: 'Suspects' }).getByRole('listitem')).toHaveText([
    /^whoever signed as b\.example \(i=2\)/,
    /^the DNS record of b\.example \(i=2\): the key was replaced/,
    /^a relay after b\.example \(i=2\)/,
  ]);
  await expect(verdict(page)).not.toContainText('Sent folder');
  await verdict(page).getByRole('button', { name: 'Compare them with the draft’s' }).click();
  await expect(page.getByRole('tab', { name: 'Hashed bytes' })).toHaveAttribute('aria-selected', 'true');
});

test('the table names the party at fault', async ({ page, dns }) => {
  Object.assign(dns.zone, HAND_RECORDS);
  await openDebugger(page);
  const messages = [handSigned(AUTHOR), handSigned(AUTHOR, listWith({ b: [{ c: [1, 3] }] })), handSigned(AUTHOR, {})];
  await openFiles(page, Object.fromEntries(messages.map((text, index) => [`${index}.eml`, octets(DELIVERED + text)])));
  await expect(page.getByRole('columnheader', { name: 'At fault' })).toBeVisible();
  await expect(page.getByRole('row').filter({ hasText: '1.eml' }).getByRole('cell').last()).toHaveText(
    /b\.example \(i=2\)$/,
  );
});
