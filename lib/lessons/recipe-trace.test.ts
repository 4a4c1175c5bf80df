import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ORIGINAL, ORIGINAL_BODY } from './delivery.ts';
import { traceRecipe } from './recipe-trace.ts';
import { buildRecipesMessage, LIST_BODY } from './recipes.ts';

const framesFor = async (body, nullRecipe = false) => (await buildRecipesMessage({ body, nullRecipe })).frames;
const textOf = ({ pieces }) => pieces.map(({ text }) => text).join('');
const lit = (rows) => rows.filter(({ touched }) => touched).map(textOf);
const originalHash = createHash('sha256').update(ORIGINAL_BODY.replaceAll('\n', '\r\n')).digest('base64');

test('each step lights what it reads and what it writes', async () => {
  const opening = ['Hello all,', '', 'Lunch is at noon. The menu:'];
  expect((await framesFor(LIST_BODY)).map((frame) => [lit(frame.received), lit(frame.rebuilt)])).toEqual([
    [[], []],
    [['List-Id: <team.list.example>'], []],
    [['Subject: [team] Lunch on Friday'], ['Subject: Lunch on Friday']],
    [opening, opening],
    [[], ['https://cafe.example/menu']],
    [
      ['', 'Ann'],
      ['', 'Ann'],
    ],
  ]);
});

test('a hash matches only once its last difference is undone', async () => {
  const frames = await framesFor(LIST_BODY);
  expect(frames.map(({ header }) => header.matches)).toEqual([false, false, true, true, true, true]);
  expect(frames.map(({ body }) => body.matches)).toEqual([false, false, false, false, false, true]);
});

test('a body that the recipe does not mention is there from the start', async () => {
  expect((await framesFor(ORIGINAL_BODY)).map(({ body }) => body.computed)).toEqual(Array(3).fill(originalHash));
});

test('a null recipe never gives a matching body', async () => {
  const frames = await framesFor(ORIGINAL_BODY, true);
  expect(frames.some(({ body }) => body.matches)).toBe(false);
  expect(frames.at(-1)).toMatchObject({ header: { matches: true }, body: { computed: null } });
});

test('whatever the list sends, the last frame is the original', () => {
  const line = fc.oneof(fc.constantFrom(...ORIGINAL_BODY.split('\n')), fc.string({ unit: 'grapheme' }));
  const rebuilds = async (lines) => {
    const frames = await framesFor(lines.join('\n'));
    expect(frames.slice(1).every(({ step }) => step)).toBe(true);
    expect(frames.at(-1).body).toEqual({ claimed: originalHash, computed: originalHash, matches: true });
  };
  return fc.assert(fc.asyncProperty(fc.array(line), rebuilds), { numRuns: 40, examples: [[[]]] });
});

test('says why it cannot draw a message', async () => {
  await expect(framesFor('x\n'.repeat(300))).rejects.toThrow('longer than the 200 lines');
  expect(() => traceRecipe(ORIGINAL)).toThrow('no recipe');
});
