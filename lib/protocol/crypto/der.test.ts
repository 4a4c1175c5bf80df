import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { tlv } from '../../testing/der.ts';
import { integerElement, readInteger, readSequence, unwrapSpki, wrapSpki, writeSequence } from './der.ts';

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

test.each([0, 127, 128, 255, 256])('a member of %i octets is written and read', (length) => {
  const content = Buffer.alloc(length, 7);
  const der = tlv(0x30, tlv(0x04, content), tlv(0x05));
  const members = [
    { tag: 0x04, content },
    { tag: 0x05, content: Buffer.alloc(0) },
  ];
  expect([Buffer.from(writeSequence(members)), readSequence(der)]).toEqual([der, members]);
});

test.each([
  ['', 'cut short'],
  ['3003 0400', 'cut short'],
  ['3002 0401', 'cut short'],
  ['3081 02 0400', 'shortest form'],
  ['3080 0000', 'shortest form'],
  ['3100', 'not a DER sequence'],
])('%j is not DER', (hex, why) => expect(() => readSequence(Buffer.from(hex.replaceAll(' ', ''), 'hex'))).toThrow(why));

test.each([
  [0n, '00'],
  [127n, '7f'],
  [128n, '0080'],
  [256n, '0100'],
])('the integer %s is written %s', (value, hex) => {
  expect(Buffer.from(integerElement(value).content).toString('hex')).toBe(hex);
  expect(readInteger({ tag: 0x02, content: Buffer.from(hex, 'hex') })).toBe(value);
});

test.each(['80', '007f', ''])('%j is no positive integer in DER', (hex) => {
  expect(() => readInteger({ tag: 0x02, content: Buffer.from(hex, 'hex') })).toThrow('negative or padded');
});
