// The format of November 2025, written out by hand.
import { expect, test } from 'vitest';
import { findingsIn, hashOf, KEY, NOT_GIVEN, outcomeOf, tagList, verified } from '../../../testing/hand-signer.ts';

const draft = 'mail-version';
const FIELDS = 'From: ann@a.example\r\nSubject: Hi\r\n';
const BODY = 'one  two\r\n';
const FIRST = { mv: 1, h: 'subject', hh: hashOf('subject:Hi\r\n'), bh: hashOf('one two\r\n') };

function signed({ instances = [FIRST], tags = {}, listed = 'from:ann@a.example\r\n', fields = FIELDS } = {}) {
  const own = {
    i: 1,
    mv: instances.length,
    a: 'ed25519-sha256',
    d: 'a.example',
    s: 's',
    h: 'from',
    bh: FIRST.bh,
    ...tags,
  };
  const written = instances.map((instance) => `mail-version:${tagList(instance)}\r\n`);
  const unsigned = `dkim2-signature:${tagList(own)}; b=`;
  const value = KEY.sign(listed + written.slice(0, own.mv).join('') + unsigned);
  return `${unsigned}${value}\r\n${written.reverse().join('')}${fields}\r\n${BODY}`;
}
const resultOf = async (text) => (await verified(text, { draft })).result;
const signatureOf = async (text, received) => (await verified(text, { draft, received })).signatures[0];

test.each([[[FIRST]], [[]]])(
  'a signature covers the fields that it lists, with the instances %j',
  async (instances) => {
    expect(await resultOf(signed({ instances }))).toBe('pass');
    expect(await resultOf(signed({ instances }).replace('ann@', 'ceo@'))).toBe('fail');
    expect(await resultOf(signed({ instances, listed: '' }))).toBe('fail');
  },
);

test('the listed fields come from the revision that is signed, and are never taken to be absent', async () => {
  const rewritten = { fields: 'From: list@b.example\r\nSubject: Hi\r\n' };
  const second = { ...FIRST, mv: 2, 'h.From': `b:${btoa('ann@a.example')}` };
  for (const mv of [0, 1]) {
    expect((await signatureOf(signed({ ...rewritten, instances: [FIRST, second], tags: { mv } }))).state).toBe('pass');
  }
  const gap = await signatureOf(signed({ instances: [{ ...FIRST, mv: 2 }], tags: { mv: 0 }, listed: '' }));
  expect(gap.reason).toBe('Not checked: the revision that it signs is missing.');
  expect((await signatureOf(signed(), { fields: NOT_GIVEN })).reason).toBe('Not checked: it was not given.');
});

test('an instance that nobody signed does not pass', async () => {
  const text = signed({ instances: [FIRST, { ...FIRST, mv: 2 }], tags: { mv: 1 } });
  expect(await outcomeOf(text, { draft })).toEqual(['permerror', expect.stringContaining('instance-unsigned m2')]);
});

test('a signature without an instance is incomplete while the body is not given', async () => {
  expect((await verified(signed({ instances: [] }), { draft, received: { body: NOT_GIVEN } })).result).toBe(
    'incomplete',
  );
});

test('the body hash of a signature whose revision is missing is not checked', async () => {
  expect(await findingsIn(signed({ tags: { mv: 2 } }), /Body/, { draft })).toEqual([
    expect.stringContaining('unchecked'),
  ]);
});

test('an instance without a hash leaves the message incomplete', async () => {
  expect(await resultOf(signed({ instances: [{ ...FIRST, hh: null }] }))).toBe('incomplete');
  expect(await resultOf(signed({ instances: [{ ...FIRST, bh: null }] }))).toBe('incomplete');
});

test('h= must name a field as often as it occurs', async () => {
  expect(await findingsIn(signed({ fields: `Subject: Pay\r\n${FIELDS}` }), /Coverage/, { draft })).toEqual([
    'Coverage m1.h field-uncovered Subject: h= names Subject fewer times than it occurs.',
  ]);
});

test('part hashes are those of the decoded parts', async () => {
  const parts = { 'ph.1': hashOf(BODY).replace(/^.{9}/, '$& '), 'ph.2': hashOf(BODY) };
  const partsOf = (tags, received) =>
    findingsIn(signed({ instances: [{ ...FIRST, ...tags }] }), /Part/, { draft, received });
  expect(await partsOf(parts)).toEqual([
    'Part 1 m1.ph.1 pass: The hash of the decoded part matches.',
    'Part 2 m1.ph.2 part-mismatch 2: There is no such part.',
  ]);
  expect(await partsOf({ 'ph.1': '!' })).toEqual([
    'Part 1 m1.ph.1 part-mismatch 1: The decoded part has another hash.',
  ]);
  for (const received of [{ body: NOT_GIVEN }, { fields: NOT_GIVEN }]) {
    expect(await partsOf({ 'ph.1': 'AAAA' }, received)).toEqual([
      'Part 1 m1.ph.1 unchecked: The revision is not known in full.',
    ]);
  }
});

test.each([
  [{}, {}, ['i1.bh pass: bh= matches the relaxed body.']],
  [{ bh: null, bh1: hashOf(BODY) }, {}, ['i1.bh1 signature-body-mismatch: bh1= does not match the relaxed body.']],
  [{}, { body: NOT_GIVEN }, ['i1.bh unchecked: Not checked: it was not given.']],
  [{ bh: null }, {}, []],
])('the signature’s own body hash: %#', async (tags, received, findings) => {
  expect(await findingsIn(signed({ tags }), /Body/, { draft, received })).toEqual(
    findings.map((text) => `Body hash ${text}`),
  );
});

test('a recipe on the first instance rebuilds a revision 0 that has nothing to check', async () => {
  expect(await resultOf(signed({ instances: [{ ...FIRST, b: 'c:1-1' }] }))).toBe('pass');
});

test('custody is shown as not checked, and so is a signature with numbered tags', async () => {
  expect(await findingsIn(signed(), /Custody/, { draft })).toEqual([
    'Custody i1.mf unchecked: This format has no chain of custody that can be enforced.',
  ]);
  const { result, signatures } = await verified(signed({ tags: { b1: 'AAAA' } }), { draft });
  expect([result, signatures[0].reason]).toEqual(['incomplete', expect.stringContaining('numbered tags')]);
});
