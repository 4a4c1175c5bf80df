import { expect, test } from 'vitest';
import { FOOTER, handSigned, outcomeOf, without } from '../../../testing/hand-signer.ts';

const NULL = { body: 'other\r\n', recipe: { b: null } };
const changed = (hop) => `${hop} changed the body without saying how.`;
const TRUSTED = 'That domain is among those trusted to do so.';
const LOST = 'The body hashes below it cannot be checked.';

test('a null recipe is an error, unless its own signer is trusted', async () => {
  const text = handSigned({}, NULL);
  expect(await outcomeOf(text, { trustNull: ['a.example', 'example', '!'] })).toEqual([
    'permerror',
    `null-recipe m2.r.b: ${changed('b.example (i=2)')} ${LOST}`,
  ]);
  expect(await outcomeOf(text, { trustNull: [' B.example. '] })).toEqual([
    'localpass',
    `null-recipe-trusted m2.r.b: ${changed('b.example (i=2)')} ${TRUSTED}`,
  ]);
});

test.each([
  [['b.example'], 'permerror'],
  [['c.example'], 'permerror'],
  [['b.example', 'c.example'], 'localpass'],
])('with two null recipes, trust in %j gives %s', async (trustNull, result) => {
  expect((await outcomeOf(handSigned({}, NULL, NULL), { trustNull }))[0]).toBe(result);
});

test('a null recipe that nobody signed is not trusted', async () => {
  const text = without('dkim2-signature:i=2', handSigned({}, NULL));
  expect(await outcomeOf(text, { trustNull: ['b.example', '!'] })).toContain(
    `null-recipe m2.r.b: ${changed('a hop that did not sign')} ${LOST}`,
  );
});

test('-09 has no trust, -08 has no error, and other recipes need neither', async () => {
  const trustNull = ['b.example'];
  expect((await outcomeOf(handSigned({}, NULL), { trustNull, draft: 'ietf-09' }))[0]).toBe('permerror');
  expect(await outcomeOf(handSigned({}, NULL), { draft: 'ietf-08' })).toEqual(['pass']);
  expect(await outcomeOf(handSigned({}, FOOTER), { trustNull })).toEqual(['pass']);
});
