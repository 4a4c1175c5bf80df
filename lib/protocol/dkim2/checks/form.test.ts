import { expect, test } from 'vitest';
import { FOOTER, handSigned, NOT_GIVEN, outcomeOf, verified, without } from '../../../testing/hand-signer.ts';

const twoHops = () => handSigned({}, FOOTER);
const twice = (start, text) => text.replace(new RegExp(`^${start}.*\r\n`, 'm'), '$&$&');
const sets = (...selectors) => ({
  signature: { s: selectors.map((name) => `${name}:ed25519-sha256:VALUE`).join(',') },
});
const TWO_HASHES = { instance: { h: 'sha256:HEADER:BODY|sha256:HEADER:BODY' } };
const GAP = 'Numbers run from 1 without gaps, and the next one present is';

test.each([
  [`instance-missing m1: ${GAP} m=2.`, () => without('message-instance:m=1', twoHops())],
  [`signature-missing i1: ${GAP} i=2.`, () => without('dkim2-signature:i=1', twoHops())],
  ['instance-missing m2: A signature covers m=2.', () => without('message-instance:m=2', twoHops())],
  ['instance-missing m1: A signature covers m=1.', () => without('message-instance', handSigned({}))],
  ['instance-duplicated m2~2: Two fields have m=2.', () => twice('message-instance:m=2', twoHops())],
  ['signature-duplicated i2~2: Two fields have i=2.', () => twice('dkim2-signature:i=2', twoHops())],
  ['instance-unsigned m2: No signature covers more than m=1.', () => without('dkim2-signature:i=2', twoHops())],
  ['hash-algorithm-duplicated m1.h: h= has sha256 twice.', () => handSigned(TWO_HASHES)],
  ['selector-duplicated i1.s: s= has the selector t twice.', () => handSigned(sets('s', 't', 'T'))],
  [
    'exploded-first i1.f: Only a hop that received the message can explode it.',
    () => handSigned({ signature: { f: 'feedback,exploded' } }),
  ],
  [
    'signature-syntax i3.m: It covers m=1, lower than the m=2 of the signature before it.',
    () => handSigned({}, FOOTER, { signature: { m: 1 } }),
  ],
  ['recipe-json m2.r: The recipe cannot be used. It has neither "h" nor "b".', () => handSigned({}, { recipe: {} })],
  [
    'recipe-step m2.r.h.x-a h.x-a: In h.x-a, the recipe names X-A, which this draft does not hash and a recipe may not name.',
    () => handSigned({}, { recipe: { h: { cc: [], 'x-a': [] } } }),
  ],
])('%s', async (problem, make) => expect((await outcomeOf(make())).slice(0, 2)).toEqual(['permerror', problem]));

test('a message with an instance and no signature lacks both', async () => {
  expect(await outcomeOf(without('dkim2-signature', handSigned({})))).toEqual([
    'permerror',
    'instance-unsigned m1: The message has no signature.',
    'signature-missing i1: No hop has signed.',
  ]);
});

test('a signature whose m= cannot be read is one fault: it might cover anything', async () => {
  expect(await outcomeOf(handSigned({}, { ...FOOTER, signature: { m: null } }))).toEqual([
    'permerror',
    'signature-tag-missing i2 m: The field has no m= tag.',
  ]);
});

test('from -05 to -07 an algorithm may sign twice, and no more', async () => {
  expect(await outcomeOf(handSigned(sets('a', 'b', 'c')), { draft: 'ietf-07' })).toEqual([
    'permerror',
    'too-many-selectors i1.s: s= has over 2 ed25519-sha256 signatures.',
  ]);
  const other = { signature: { s: `${sets('a', 'b').signature.s},c:later:AAAA` } };
  expect(await outcomeOf(handSigned(other), { draft: 'ietf-07' })).toEqual(['pass']);
});

test.each([
  ['ietf-11', [{ signature: { f: 'feedback' } }, { signature: { f: 'exploded' } }]],
  ['ietf-07', [{ signature: { f: 'exploded' } }]],
  ['ietf-06', [{}, { recipe: { h: { 'x-a': [] } } }]],
  ['ietf-04', [{ ...sets('s', 's'), instance: { h: 'sha256:HEADER:BODY,sha256:HEADER:BODY' } }]],
])('%s allows form %#', async (draft, hops) =>
  expect(await outcomeOf(handSigned(...hops), { draft })).toEqual(['pass']),
);

test('a null header is refused as a whole, and at most ten faults of a recipe are told', async () => {
  expect((await outcomeOf(handSigned({}, { recipe: { h: null } })))[1]).toContain('recipe-json m2.r h:');
  const h = Object.fromEntries([...'abcdefghijkl'].map((name) => [name, 1]));
  expect((await verified(handSigned({}, { recipe: { h } }))).problems).toHaveLength(10);
});

test('among a few pasted fields, only a duplicate is a fault of numbering', async () => {
  const received = { fields: NOT_GIVEN, body: NOT_GIVEN };
  expect(await outcomeOf(without('dkim2-signature', handSigned({})), { received })).toEqual(['incomplete']);
  expect((await outcomeOf(twice('message-instance', handSigned({})), { received }))[1]).toContain(
    'instance-duplicated',
  );
});
