// A seeded random walk through the browser's history, beside a plain list of what each entry should show.
import fc from 'fast-check';
import { expect, openDebugger, openFiles, openTab, paste, test, verdict, whenSaved } from './fixtures.ts';
import { linkTo, mboxOf } from './mail.ts';

const SEEDS = process.env.FUZZ_SEED ? [Number(process.env.FUZZ_SEED)] : [1, 2];
const STEPS = 35;

const mail = (subject, lines = 1) =>
  Buffer.from(`From: a@b.example\r\nSubject: ${subject}\r\n\r\n${'A line of the body.\r\n'.repeat(lines)}`);

/** An entry is the start screen `{}`, a message `{ subject, panel }`, or a table `{ table }`. */
async function expectShown(page, { subject, panel, table }) {
  if (subject) {
    await expect(page.getByLabel('Checked message').getByText(subject, { exact: true })).toBeVisible();
    await expect(verdict(page)).toHaveAttribute('aria-busy', 'false');
    await expect(page.getByRole('region', { name: 'Rebuilt message' })).toContainText(`Subject: ${subject}`);
    if (panel) await expect(page.getByRole('tab', { name: panel, selected: true })).toBeVisible();
  } else if (table) {
    await expect(page.getByRole('row', { name: `${table}.mbox #2` })).toContainText(`${table}-2`);
  } else {
    await expect(page.getByLabel('Raw message')).toBeVisible();
    await expect(page.getByLabel('Raw message')).toHaveValue('');
  }
  await expect(page.getByRole('main').getByRole('alert')).toHaveCount(0);
}

/** Each opens something under a new name, and gives the entry that this makes. */
const OPENINGS = {
  paste: (page, name) => paste(page, mail(name)).then(() => ({ subject: name })),
  link: (page, name) => page.goto(`/${linkTo({ message: mail(name) })}`).then(() => ({ subject: name })),
  large: (page, name) => openFiles(page, { 'a.eml': mail(name, 20_000) }).then(() => ({ subject: name })),
  table: (page, name) =>
    openFiles(page, { [`${name}.mbox`]: mboxOf([mail(`${name}-1`), mail(`${name}-2`)]) }).then(() => ({ table: name })),
};

const MOVES = [...Object.keys(OPENINGS), 'click', 'click', 'back', 'back', 'back', 'forward', 'forward', 'reload'];

for (const seed of SEEDS) {
  test(`each history entry shows its own message, on the walk of seed ${seed}`, async ({ page }) => {
    const entries = [{}];
    let at = 0;
    const add = (entry) => entries.splice(++at, entries.length, entry);
    await openDebugger(page);
    for (const [step, move] of fc.sample(fc.constantFrom(...MOVES), { seed, numRuns: STEPS }).entries()) {
      const entry = entries[at];
      await test.step(`${step}: ${move}`, async () => {
        if (move in OPENINGS) {
          add(await OPENINGS[move](page, `note-${step}`));
        } else if (move === 'click' && entry.table) {
          await page.getByRole('button', { name: `${entry.table}.mbox #1` }).click();
          add({ subject: `${entry.table}-1` });
        } else if (move === 'click' && entry.subject) {
          entry.panel = entry.panel === 'Drafts' ? 'Settings' : 'Drafts';
          await openTab(page, entry.panel);
        } else if (move === 'back' && at > 0) {
          at--;
          await page.goBack();
        } else if (move === 'forward' && at < entries.length - 1) {
          at++;
          await page.goForward();
        } else {
          await whenSaved(page);
          await page.reload();
          await page.waitForFunction(() => !globalThis.earlyWorker);
        }
        await expectShown(page, entries[at]);
      });
    }
  });
}
