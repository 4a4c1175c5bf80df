import { expect, test } from 'vitest';
import { jsonToRecipe } from '../protocol/dkim2/recipe/read.ts';
import { describeRecipe } from './describe-recipe.ts';

test.each([
  [6, '“1”, “2”, “3”, “4”, “5” and “6”'],
  [7, '“1”, “2”, “3”, “4”, “5”, “6” and 1 more'],
  [10, '“1”, “2”, “3”, “4”, “5”, “6” and 4 more'],
])('a step that restores %i fields counts them all', (length, values) => {
  const d = Array.from({ length }, (_, index) => `${index + 1}`);
  const recipe = jsonToRecipe(JSON.stringify({ h: { comments: [{ d }] } }), '');
  expect(describeRecipe(recipe).steps[0].sentence).toBe(`Comments: restore ${values}`);
});

const sentenceOf = (recipe) => describeRecipe(jsonToRecipe(JSON.stringify(recipe), '')).steps.at(-1).sentence;
const restoring = (...d) => ({ b: [{ d }] });
const base64 = (content) => Buffer.from(content).toString('base64');

test.each([
  [{ h: { subject: [{ d: ['=?iso-8859-1?Q?Caf=E9?='] }] } }, 'Subject: restore “Café” (in encoded words)'],
  [
    restoring(base64('Café at nine,\r\nas ever')),
    'Body: restore 1 line, with base64 that reads “Café at nine, as ever”',
  ],
  [restoring('Caf=C3=A9 at=', ' nine'), 'Body: restore 2 lines, with quoted-printable that reads “Café at nine”'],
  [
    { h: { 'content-type': [{ d: ['text/plain; charset=koi8-r'] }] }, ...restoring('=E4=C1') },
    'Body: restore 1 line, with quoted-printable that reads “Да”',
  ],
  [restoring('Best', 'a=b'), 'Body: restore “Best” and “a=b”'],
  [restoring(base64(new Uint8Array(18))), `Body: restore “${'A'.repeat(24)}”`],
])('encoded text in a recipe is read, and other text is left: %j', (recipe, sentence) => {
  expect(sentenceOf(recipe)).toBe(sentence);
});
