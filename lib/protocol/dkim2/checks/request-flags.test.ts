import { expect, test } from 'vitest';
import { FOOTER, FROM, findingsIn, handSigned, hashOf, NOT_GIVEN } from '../../../testing/hand-signer.ts';

const requests = (hops, options) => findingsIn(handSigned(...hops), /donot/, { draft: 'ietf-06', ...options });
const AUTHOR = { fields: [FROM, 'to:x'], signature: { f: 'donotmodify' } };
const KEPT = 'donotmodify i1.f pass: No later hop changed the body, or altered or removed a field.';
const MODIFIED = 'donotmodify i1.f modified-despite-flag: b.example (i=2) changed the message in m=2.';
const RESTORE_TO = { h: { to: [{ d: ['x'] }] } };
const ADDS_FIELD = { fields: [FROM, 'to:x', 'cc:y'], recipe: { h: { cc: [] } } };
const sha512 = (body) => `sha512:AAAA:${hashOf(body, 'sha512')}`;

test.each([
  ['adds a field', ADDS_FIELD, KEPT],
  ['adds a field, under another hash', { ...ADDS_FIELD, instance: { h: sha512('one\r\n') } }, KEPT],
  [
    'adds a field, and a second hash',
    { ...ADDS_FIELD, instance: { h: `sha256:HEADER:BODY,${sha512('one\r\n')}` } },
    KEPT,
  ],
  ['has a recipe that copies the body', { recipe: { b: [{ c: [1, 1] }] } }, KEPT],
  ['adds an instance without a recipe, under another hash', { instance: { h: sha512('one\r\n') } }, KEPT],
  ['removes a field that is not hashed', { recipe: { h: { 'x-a': [{ d: ['x'] }] } } }, KEPT],
  ['alters a field', { fields: [FROM, 'to:y'], recipe: RESTORE_TO }, MODIFIED],
  ['removes a field', { fields: [FROM], recipe: RESTORE_TO }, MODIFIED],
  ['changes the body', FOOTER, MODIFIED],
  ['changes the body, under another hash', { ...FOOTER, instance: { h: sha512(FOOTER.body) } }, MODIFIED],
])('donotmodify, and the next hop %s', async (_, hop, finding) =>
  expect(await requests([AUTHOR, hop])).toEqual([finding]),
);

test('removing one of two equal fields is a change', async () => {
  const author = { ...AUTHOR, fields: [FROM, 'to:x', 'to:x'] };
  const hop = { fields: [FROM, 'to:x'], recipe: { h: { to: [{ d: ['x', 'x'] }] } } };
  expect(await requests([author, hop])).toEqual([MODIFIED]);
});

test('one body hash that differs is a change', async () => {
  const hashes = (body) => ({ instance: { h: `sha256:HEADER:BODY,${sha512(body)}` } });
  expect(await requests([{ ...AUTHOR, ...hashes('one\r\n') }, hashes('other')])).toEqual([MODIFIED]);
});

test('a header that is declared lost was changed; one that was not given is not held against a hop', async () => {
  expect(await requests([AUTHOR, { recipe: { h: null } }], { draft: 'ietf-02' })).toEqual([MODIFIED]);
  expect(await requests([AUTHOR, { instance: {} }], { received: { fields: NOT_GIVEN } })).toEqual([KEPT]);
});

test('the first later change is named, and the asking hop’s own does not count', async () => {
  const third = { body: 'one\r\ntwo\r\nthree\r\n', recipe: { b: [{ c: [1, 2] }] } };
  expect(await requests([AUTHOR, FOOTER, third])).toEqual([MODIFIED]);
  expect(await requests([{}, { ...FOOTER, signature: AUTHOR.signature }])).toEqual([KEPT.replace('i1', 'i2')]);
});

test('donotexplode binds later hops only', async () => {
  const flags = (...all) => requests(all.map((f) => ({ signature: { f } })));
  expect(await flags('donotexplode', 'feedback', 'exploded')).toEqual([
    'donotexplode i1.f exploded-despite-flag: c.example (i=3) sent the message on to several recipients.',
  ]);
  expect(await flags('exploded', 'exploded,donotexplode', 'feedback')).toEqual([
    'donotexplode i2.f pass: No later hop says that it exploded the message.',
  ]);
});

test('from -07 the requests have no effect', async () => {
  expect(await requests([AUTHOR, FOOTER], { draft: 'ietf-07' })).toEqual([]);
});

test('a request whose m= cannot be read is held against every revision, revision 0 too', async () => {
  const author = { ...FOOTER, signature: { f: 'donotmodify', m: null } };
  expect(await requests([author])).toEqual([expect.stringContaining('modified-despite-flag')]);
});
