// Adds a made-up draft as a real one is added: a profile, its line in profiles.ts, and its id in ids.ts.
import { expect, test, vi } from 'vitest';
import { HELP } from '../../../hosts/cli/help.ts';
import { addFields } from '../../../lab/edit.ts';
import { reportSchema } from '../../../report/schema.ts';
import { check, twoHops } from '../../../testing/chains.ts';
import { DRAFT_IDS, shortName } from './ids.ts';

vi.mock('./ids.ts', async (original) => {
  const ids = await original();
  ids.DRAFT_IDS.unshift('ietf-99');
  return { ...ids, CURRENT_DRAFT_ID: 'ietf-99' };
});

vi.mock('./profiles.ts', async (original) => {
  const [profiles, { DRAFT_IDS }] = [await original(), await import('./ids.ts')];
  const [{ revise }, { ignoring }] = [await import('../draft.ts'), await import('./changes.ts')];
  const previous = Object.values(profiles).find(({ id }) => id === DRAFT_IDS[1]);
  return { ...profiles, ietf99: revise(previous, 'ietf-99', [ignoring('Made-Up is not hashed', ['made-up'])]) };
});

const [, PREVIOUS] = DRAFT_IDS;

test('it gives the verdict, and the matrix names its rule', async () => {
  const report = await check(await twoHops({ tamper: addFields('Made-Up: 1') }));
  expect(report).toMatchObject({ draft: 'ietf-99', result: 'pass', notices: [] });
  expect(report.draftNotes).toEqual([
    `It fails under -00 to ${shortName(PREVIOUS)}; from -99 Made-Up is not hashed, so it passes under -99.`,
  ]);
  expect(reportSchema.safeParse(report).error).toBeUndefined();
});

test('the draft before it can still be chosen, and is now an old one', async () => {
  const { result, notices } = await check(await twoHops(), { draft: PREVIOUS });
  expect([result, notices.map(({ code }) => code)]).toEqual(['pass', ['old-draft']]);
});

test('the help names it', () => expect(HELP).toContain('ietf-99'));
