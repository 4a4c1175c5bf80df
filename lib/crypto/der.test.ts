import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { tlv } from '../testing/der.ts';
import { readInteger, readSequence, unwrapSpki, wrapSpki } from './der.ts';

const OID = Buffer.from('06032b6570', 'hex');
const IDENTIFIER = tlv(0x30, OID);
const BITS = tlv(0x03, Buffer.of(0, 7));

test.each([
  ['ed25519', 'ed25519', {}, 32],
  ['nistp384', 'ec', { namedCurve: 'P-384' }, 97],
])('a SubjectPublicKeyInfo of %s is opened and written as Node has it', (type, nodeType, options, length) => {
  const spki = generateKeyPairSync(nodeType, options).publicKey.export({ type: 'spki', format: 'der' });
  expect(unwrapSpki(spki)).toEqual({ type, key: spki.subarray(-length) });
  expect(Buffer.from(wrapSpki(type, spki.subarray(-length)))).toEqual(spki);
});

test.each([
  ['an unknown algorithm', tlv(0x30, tlv(0x30, Buffer.from('06032b6571', 'hex')), BITS)],
  ['an identifier that is no sequence', tlv(0x30, tlv(0x04, OID), BITS)],
  ['a key that is no bit string', tlv(0x30, IDENTIFIER, tlv(0x04, Buffer.of(0, 7)))],
  ['unused bits', tlv(0x30, IDENTIFIER, tlv(0x03, Buffer.of(1, 6)))],
  ['a third member', tlv(0x30, IDENTIFIER, BITS, BITS)],
  ['no key', tlv(0x30, IDENTIFIER)],
  ['no DER', Buffer.of(1)],
])('one with %s is not opened', (_, bytes) => expect(unwrapSpki(bytes)).toBeNull());

test('trailing octets and missing integers are named', () => {
  expect(() => readSequence(Buffer.of(0x30, 0, 0))).toThrow('octets follow');
  expect(() => readInteger(undefined)).toThrow('integer is missing');
  expect(() => readInteger({ tag: 0x04, content: Buffer.of(1) })).toThrow('integer is missing');
});
