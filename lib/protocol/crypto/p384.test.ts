import { generateKeyPairSync, sign, verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { p384 } from './p384.ts';

const INPUT = Buffer.from('signing input');
const ORDER = 0xffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973n;

function newKey() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  const signed = (dsaEncoding) => sign('sha384', INPUT, { key: privateKey, dsaEncoding });
  return { publicKey, privateKey, signed, spki: publicKey.export({ type: 'spki', format: 'der' }) };
}

test.each([
  ['SubjectPublicKeyInfo', (spki) => spki],
  ['uncompressed point', (spki) => spki.subarray(-97)],
  ['bare X‖Y', (spki) => spki.subarray(-96)],
  ['compressed point', (spki) => Buffer.of(2 + (spki.at(-1) & 1), ...spki.subarray(-96, -48))],
])('a key may be a %s', async (shape, encode) => {
  const { spki, signed } = newKey();
  const key = p384.readPublicKey(encode(spki));
  expect(key.description).toBe(`P-384, ${shape} (encoding unconfirmed)`);
  expect(await key.verify(signed('der'), INPUT)).toBe(true);
});

test('a signature may be DER or r‖s, with s in either half', async () => {
  const { spki, signed } = newKey();
  const key = p384.readPublicKey(spki);
  const pair = signed('ieee-p1363');
  const otherS = ORDER - BigInt(`0x${pair.subarray(48).toString('hex')}`);
  const mirrored = Buffer.concat([pair.subarray(0, 48), Buffer.from(otherS.toString(16).padStart(96, '0'), 'hex')]);
  expect([await key.verify(pair, INPUT), await key.verify(mirrored, INPUT)]).toEqual([true, true]);
  expect([await key.verify(pair, Buffer.of(1)), await key.verify(Buffer.of(1), INPUT)]).toEqual([false, false]);
  expect([pair, signed('der')].map(key.signatureShape)).toEqual([
    'r‖s (encoding unconfirmed)',
    'DER (encoding unconfirmed)',
  ]);
});

test('a point off the curve is refused', () => {
  expect(() => p384.readPublicKey(Buffer.alloc(96, 1))).toThrow('not a point on P-384');
});

test('Node verifies what we sign', () => {
  const { publicKey, privateKey, spki } = newKey();
  const pair = p384.readSecretKey(Buffer.from(privateKey.export({ format: 'jwk' }).d, 'base64url'));
  expect(Buffer.from(pair.publicKey)).toEqual(spki.subarray(-97));
  expect(verify('sha384', INPUT, { key: publicKey, dsaEncoding: 'ieee-p1363' }, pair.sign(INPUT))).toBe(true);
});
