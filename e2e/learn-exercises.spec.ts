// Does each lesson's exercises in order, as a reader would. Reset is pressed only where the exercise says so.
import { expect, expectResult, test, verdict } from './fixtures.ts';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const box = (page, name) => page.getByRole('textbox', { name, exact: true });
const settled = (page) => expect(page.getByRole('figure')).toHaveAttribute('aria-busy', 'false');

async function choose(page, name) {
  await page.getByRole('radio', { name, exact: true }).check();
  await settled(page);
}

async function edit(page, name, from, to) {
  const before = await box(page, name).inputValue();
  expect(before).toMatch(from);
  await box(page, name).fill(before.replace(from, to));
  await settled(page);
}

/** Each name is that of a heading, or of a check in the path. */
async function expectShown(page, ...names) {
  for (const name of names)
    await expect(page.getByRole('heading', { name, exact: true }).or(button(page, name))).toBeVisible();
}

async function expectHashes(page, header, body) {
  await expect(region(page, 'Header hash').getByText(header, { exact: true })).toBeVisible();
  await expect(region(page, 'Body hash').getByText(body, { exact: true })).toBeVisible();
}

async function expectPassingDrafts(page, expected) {
  const passing = page
    .getByRole('list', { name: 'Drafts' })
    .getByRole('listitem')
    .filter({ has: page.getByText('pass', { exact: true }) });
  const names = await passing.getByRole('button').allTextContents();
  // A later draft is free to give these samples other results.
  expect(names.filter((name) => Number(name.slice(1)) <= 11).join(' ')).toBe(expected);
}

const EXERCISES = {
  why: [
    async (page) => {
      await choose(page, 'Through a list');
      await expectShown(page, 'DKIM1 fail', 'DKIM2 pass');
      await expect(region(page, 'The message')).toContainText('[team]');
    },
    async (page) => {
      await choose(page, 'Replayed to a stranger');
      await expectShown(page, 'DKIM1 pass', 'DKIM2 fail');
    },
  ],
  fields: [
    async (page) => {
      await choose(page, 'Signature i=2');
      await page.getByRole('list', { name: 'Tags' }).getByText('<bo@reader.example>').hover();
      const lit = region(page, 'The field as written').locator('[data-highlight=true]');
      await expect(lit).toHaveText(`rt=${btoa('<bo@reader.example>')}`);
    },
    async (page) => {
      await choose(page, 'Bo’s forwarder');
      await expect(page.getByRole('radio', { name: /^Signature/ })).toHaveCount(3);
      await expect(page.getByRole('radio', { name: /^Instance/ })).toHaveCount(2);
    },
    async (page) => {
      await page.getByLabel('The list edits the message').uncheck();
      await expect(page.getByRole('radio', { name: 'Instance m=2' })).toHaveCount(0);
      for (const i of [1, 2, 3]) {
        await choose(page, `Signature i=${i}`);
        await expect(region(page, 'The field as written')).toContainText(`i=${i}; m=1;`);
      }
    },
  ],
  hashes: [
    async (page) => {
      await edit(page, 'Header', 'Lunch', 'Punch');
      await expectHashes(page, 'fail', 'pass');
      await edit(page, 'Header', 'Punch', 'Lunch');
      await expectHashes(page, 'pass', 'pass');
    },
    async (page) => {
      await edit(page, 'Header', 'SUBJECT', 'subject');
      await edit(page, 'Header', 'Lunch ', 'Lunch    ');
      await edit(page, 'Header', /^([\s\S]*)(From:.*\n)/, '$2$1');
      await expectHashes(page, 'pass', 'pass');
      await edit(page, 'Header', /upper(\n.*)lower/, 'lower$1upper');
      await expectHashes(page, 'fail', 'pass');
    },
    async (page) => {
      await edit(page, 'Header', /$/, '\nX-Spam: no');
      await expectHashes(page, 'pass', 'pass');
      await edit(page, 'Header', /$/, '\nReply-To: eve@spammer.example');
      await expectHashes(page, 'fail', 'pass');
    },
    async (page) => {
      await edit(page, 'Body', /\n+$/, '\n');
      await expectHashes(page, 'pass', 'pass');
      await edit(page, 'Body', 'is  ', 'is ');
      await expectHashes(page, 'pass', 'fail');
    },
  ],
  recipes: [
    async (page) => {
      await expect(region(page, 'Header hash of m=1')).toContainText('no match yet');
      while (await button(page, 'Next step').isEnabled()) await button(page, 'Next step').click();
      await expectShown(page, 'Header hash of m=1 pass', 'Body hash of m=1 pass');
    },
    async (page) => {
      await choose(page, 'JSON');
      await expect(region(page, 'The whole recipe')).toContainText('cafe.example/menu');
      await expect(region(page, 'The whole recipe')).not.toContainText(/Sent through|mailing list|Hello all/);
    },
    async (page) => {
      await page.getByText('Change what the list does').last().click();
      await edit(page, 'The body as the list sends it', 'Hello all,\n', '');
      await expect(region(page, 'The whole recipe')).toContainText('Hello all,');
      await expectResult(page, 'PASS');
    },
    async (page) => {
      await page.getByLabel('null recipe').check();
      await expectShown(page, 'Header hash of m=1 pass', 'Body hash of m=1 not checked');
    },
  ],
  signatures: [
    async (page) => {
      const input = region(page, 'Signing input');
      await choose(page, 'i=1 author.example');
      await expect(input).toContainText(/i=1;.*ed25519-sha256:;/);
      await choose(page, 'i=2 list.example');
      await expect(input).toContainText(/i=1;.*ed25519-sha256:[\w+/=]{88};.*i=2;.*ed25519-sha256:;/);
    },
    async (page) => {
      await choose(page, 'Add a line');
      await expectShown(page, 'm=2 body hash: fail', 'i=1 signature: pass', 'i=2 signature: pass');
    },
    async (page) => {
      await choose(page, 'Add a line and mend the hash');
      await expectShown(page, 'i=1 signature: pass', 'i=2 signature: fail');
      await expect(page.getByRole('button', { name: /hash: pass$/ })).toHaveCount(4);
    },
    async (page) => {
      await choose(page, 'Alter Ann’s timestamp');
      await expectShown(page, 'i=1 signature: fail', 'i=2 signature: fail');
      await choose(page, 'Refold the signatures');
      await expectResult(page, 'PASS');
    },
  ],
  custody: [
    async (page) => {
      await choose(page, 'Replayed');
      await expect(verdict(page)).toContainText('RCPT TO <vic@elsewhere.example> did not match');
      await expect(page.getByRole('button', { name: /(hash|signature): pass$/ })).toHaveCount(6);
    },
    async (page) => {
      await choose(page, 'Replayed and signed');
      await expect(verdict(page)).toContainText('i=3 mf= does not match the rt= of i=2');
    },
    async (page) => {
      await choose(page, 'Forwarded');
      await expectResult(page, 'PASS');
    },
    async (page) => {
      await page.getByRole('slider').fill('15');
      await expect(verdict(page)).toContainText('signature expired');
    },
  ],
  from: [
    async (page) => {
      await edit(page, 'First signing domain', /.+/, 'spammer.example');
      await expect(verdict(page)).toContainText('i=1 matching From is not authentic');
    },
    async (page) => {
      await edit(page, 'First signing domain', /.+/, 'mail.author.example');
      await expectResult(page, 'PASS');
      await page.getByLabel('publishes f=strict').check();
      await expect(verdict(page)).toContainText('forbids subdomain signing');
    },
    async (page) => {
      await choose(page, 'Puts in its own address');
      await expectResult(page, 'PASS');
      await choose(page, 'Puts in a bank’s');
      await expect(verdict(page)).toContainText('i=2 matching From is not authentic');
    },
    async (page) => {
      await edit(page, 'From, as first written', /.+/, 'Your bank <ann@author.example>');
      await expectResult(page, 'PASS');
    },
  ],
  bounces: [
    async (page) => {
      await choose(page, 'A spammer');
      await expectShown(
        page,
        'The bounce’s own signature pass',
        'What it returns pass',
        'Do the two belong together? fail',
      );
    },
    async (page) => {
      await page.getByLabel('With a forged Subject').check();
      await expectShown(
        page,
        'What it returns fail',
        'The bounce’s own signature pass',
        'Do the two belong together? pass',
      );
    },
    async (page) => {
      await choose(page, 'Its header');
      await expect(region(page, 'What it returns')).toContainText('m=2 header hash sha256 mismatch');
    },
    async (page) => {
      await choose(page, 'Ann');
      await expectShown(page, 'What it returns pass', 'Do the two belong together? fail');
    },
  ],
  history: [
    async (page) => {
      await expectPassingDrafts(page, '-05 -06 -07');
      await button(page, 'Check under ietf-07').click();
      await expectResult(page, 'PASS');
    },
    async (page) => {
      await choose(page, 'Signed by a subdomain');
      await expectPassingDrafts(page, '-00 -01 -02 -03 -04 -05 -06 -09 -11');
    },
    async (page) => {
      await choose(page, 'An older format');
      await expect(region(page, 'The first signature')).toContainText('i=1; v=1;');
    },
  ],
};

for (const [slug, exercises] of Object.entries(EXERCISES)) {
  test(`${slug}: each exercise gives its stated result, in order`, async ({ page }) => {
    await page.goto(`/learn/${slug}`);
    await expect(page.getByRole('article'), 'every lesson is in this file').toContainText(
      ` of ${Object.keys(EXERCISES).length}`,
    );
    const texts = await page.getByRole('list', { name: 'Things to try' }).getByRole('listitem').allTextContents();
    expect(texts).toHaveLength(exercises.length);
    for (const [index, exercise] of exercises.entries()) {
      if (texts[index].startsWith('Reset')) await button(page, 'Reset').click();
      await settled(page);
      await test.step(texts[index], () => exercise(page));
    }
  });
}
