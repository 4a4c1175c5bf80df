import { generateKeyPairSync, sign } from 'node:crypto';
import { expect, test } from 'vitest';
import {
  edKey,
  FOOTER,
  handSigned,
  hashOf,
  KEY,
  outcomeOf,
  verified,
  WAITING,
  without,
} from '../../../testing/hand-signer.ts';
import { STANDARD_SIGNING_FORM } from '../signing-input.ts';

const NAME = 's._domainkey.a.example';
const GOOD = 's:ed25519-sha256:VALUE';
const WRONG = `t:ed25519-sha256:${Buffer.alloc(64, 1).toString('base64')}`;
const signedAs = (s) => handSigned({ signature: { s } });
const incorrect = (selector) =>
  `signature-incorrect i1.signature ${selector}: It does not verify under ${selector}._domainkey.a.example.`;

test.each([
  [`${WRONG}|u:later:AAAA|${GOOD}`, ['pass']],
  [`${GOOD},${WRONG}`, ['fail', incorrect('t')]],
  [
    `u:later:AAAA|${WRONG}`,
    ['fail', 'no-signature-group i1.signature: Each alternative in s= has a signature that does not pass.'],
  ],
  [
    `${GOOD},u:later:AAAA`,
    [
      'permerror',
      'signature-algorithm-unknown i1.signature u: This draft has no algorithm named later. It has rsa-sha256, ed25519-sha256, mldsa44 and nistp384-sha384.',
    ],
  ],
])('s= number %#', async (s, outcome) => expect(await outcomeOf(signedAs(s))).toEqual(outcome));

test('up to -07 an unknown algorithm is skipped', async () => {
  expect(await outcomeOf(signedAs(`u:later:AAAA,${GOOD}`), { draft: 'ietf-07' })).toEqual(['pass']);
});

test('what is remembered of one check answers for no other key, and for no other value', async () => {
  const records = { 't._domainkey.a.example': edKey(2).record };
  expect(await outcomeOf(signedAs(`${GOOD},t:ed25519-sha256:VALUE`), { records })).toEqual(['fail', incorrect('t')]);
  // -04 lets a selector repeat, so both values meet the very same key.
  const sameKey = signedAs(`${GOOD},${WRONG.replace('t', 's')}`);
  expect(await outcomeOf(sameKey, { draft: 'ietf-04' })).toEqual(['fail', incorrect('s')]);
});

test('each item keeps as much of its key as was found', async () => {
  const item = async (options, text = handSigned({})) => {
    const { state, detail, keyName, record, key, variant } = (await verified(text, options)).signatures[0].items[0][0];
    return [state, detail, keyName, record?.keyType, key?.description, variant?.label];
  };
  const published = (record) => item({ records: { [NAME]: record } });
  const key = [NAME, 'ed25519', 'Ed25519, 256 bits'];
  const none = [undefined, undefined, undefined];
  expect(await item({})).toEqual(['pass', `It verifies under ${NAME}.`, ...key, null]);
  expect(await published(edKey(2).record)).toEqual(['fail', `It does not verify under ${NAME}.`, ...key, undefined]);
  expect(await published('p=')).toEqual([
    'permerror',
    expect.stringMatching(/^s\S+ has an empty p=/),
    NAME,
    'rsa',
    undefined,
    undefined,
  ]);
  expect(await published([])).toEqual(['permerror', `${NAME} has no TXT record.`, NAME, ...none]);
  expect(await published(new Error('why'))).toEqual([
    'temperror',
    `${NAME} could not be looked up: why.`,
    NAME,
    ...none,
  ]);
  expect(await item({ keys: WAITING })).toEqual(['unchecked', `Waiting for ${NAME}.`, NAME, ...none]);
  const dotted = handSigned({ sign: (input) => KEY.sign(input.replace('sha256:\r\n', 'sha256:.\r\n')) });
  expect((await item({ draft: 'ietf-00' }, dotted)).at(-1)).toBe('a dot for each signature value');
});

test('a key without its padding is refused from -09', async () => {
  const records = { [NAME]: KEY.record.replace(/=$/, '') };
  expect(await outcomeOf(handSigned({}), { records })).toEqual([
    'permerror',
    expect.stringMatching(/^key-syntax .*padding/),
  ]);
  expect(await outcomeOf(handSigned({}), { records, draft: 'ietf-08' })).toEqual(['pass']);
});

test.each([
  [65_537, ['pass']],
  [3, ['permerror', `key-malformed i1.signature s: ${NAME} has the RSA exponent 3, where DKIM2 requires 65537.`]],
])('an RSA key with the exponent %i', async (publicExponent, outcome) => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024, publicExponent });
  const text = handSigned({
    signature: { s: 's:rsa-sha256:VALUE' },
    sign: (input) => sign('sha256', Buffer.from(input), privateKey).toString('base64'),
  });
  const records = { [NAME]: `p=${publicKey.export({ type: 'spki', format: 'der' }).toString('base64')}` };
  expect(await outcomeOf(text, { records })).toEqual(outcome);
});

test('an algorithm without a prehash is given the input itself', async () => {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  const text = handSigned({
    signature: { s: 's:nistp384-sha384:VALUE' },
    sign: (input) => sign('sha384', Buffer.from(input), privateKey).toString('base64'),
  });
  const records = { [NAME]: `k=nistp384; p=${publicKey.export({ type: 'spki', format: 'der' }).toString('base64')}` };
  expect(await outcomeOf(text, { records })).toEqual(['pass']);
});

const UNREADABLE_TAG = 'Not checked: a tag that it needs cannot be read.';

test.each([
  ['The name of its key cannot be read.', () => handSigned({ signature: { d: null } })],
  ['The name of its key cannot be read.', () => signedAs('a/b:ed25519-sha256:VALUE')],
  ['The signature value cannot be read.', () => signedAs('s:ed25519-sha256:!')],
  [UNREADABLE_TAG, () => signedAs(null)],
  [UNREADABLE_TAG, () => handSigned({ signature: { m: null } })],
  ['Not checked: it signs m=1, which is missing.', () => without('message-instance:m=1', handSigned({}, FOOTER))],
  ['Not checked: it signs m=2, which is missing.', () => without('message-instance:m=2', handSigned({}, FOOTER))],
  ['Not checked: it signs i=1, which is missing.', () => without('dkim2-signature:i=1', handSigned({}, {}))],
])('unchecked signature %#: %s', async (reason, make) => {
  expect((await verified(make())).signatures.at(-1)).toMatchObject({ state: 'unchecked', reason, faults: [] });
});

test('a signature that was checked has no reason', async () => {
  const text = handSigned({}, { sign: edKey(2).sign }, {});
  const { signatures } = await verified(text);
  expect(signatures.map(({ state, reason }) => `${state} ${reason}`)).toEqual(['pass null', 'fail null', 'pass null']);
});

test('a signing input has a digest for each hash and each form', async () => {
  let input;
  const remember = (text) => {
    input = text;
    return KEY.sign(text);
  };
  const [check] = (await verified(handSigned({ sign: remember }))).signatures;
  const digestOf = async (form, hash) => Buffer.from(await check.input.digest(form, hash)).toString('base64');
  expect(await digestOf(STANDARD_SIGNING_FORM, 'sha512')).toBe(hashOf(input, 'sha512'));
  expect(await digestOf({ ...STANDARD_SIGNING_FORM, finalLineEnd: false }, 'sha256')).toBe(hashOf(input.slice(0, -2)));
});

test.each([
  [new Error('why'), 'temperror', 'key-unavailable'],
  [[], 'permerror', 'key-missing'],
])('alternatives of which none has a key keep the key’s own error: %#', async (record, result, code) => {
  const text = signedAs(`${GOOD}|u:later:AAAA`);
  expect(await outcomeOf(text, { records: { [NAME]: record } })).toEqual([result, expect.stringContaining(code)]);
});
