import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { ed25519 as curve } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';
import { afterEach, expect, test, vi } from 'vitest';
import { ed25519 } from './ed25519.ts';

const OPERAND = Buffer.alloc(32, 7);

afterEach(() => vi.unstubAllGlobals());

function newKey() {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const seed = privateKey.export({ type: 'pkcs8', format: 'der' }).subarray(-32);
  return { spki, seed, raw: spki.subarray(-32), signature: sign(null, OPERAND, privateKey) };
}

test.each([
  ['with WebCrypto', crypto],
  ['without WebCrypto', {}],
  ['with a WebCrypto that lacks it', { subtle: { importKey: () => Promise.reject(new Error('unknown')) } }],
])('verifies what Node signs, %s', async (_, platform) => {
  const { raw, signature } = newKey();
  vi.stubGlobal('crypto', platform);
  const key = ed25519.readPublicKey(raw);
  expect(key.description).toBe('Ed25519, 256 bits');
  expect(await key.verify(signature, OPERAND)).toBe(true);
  expect(await key.verify(signature, Buffer.alloc(32))).toBe(false);
  expect(await key.verify(signature.subarray(1), OPERAND)).toBe(false);
});

test('WebCrypto is used where it has Ed25519', async () => {
  const { raw, signature } = newKey();
  const verify = vi.spyOn(crypto.subtle, 'verify');
  await ed25519.readPublicKey(raw).verify(signature, OPERAND);
  const calls = verify.mock.calls.length;
  verify.mockRestore();
  expect(calls).toBe(1);
});

test('signs as Node does', () => {
  const { raw, seed, signature } = newKey();
  const pair = ed25519.readSecretKey(seed);
  expect([Buffer.from(pair.publicKey), Buffer.from(pair.sign(OPERAND))]).toEqual([raw, signature]);
});

test('a key of the wrong length or in DER is refused', () => {
  expect(() => ed25519.readPublicKey(newKey().spki)).toThrow('wrapped in DER');
  expect(() => ed25519.readPublicKey(Buffer.alloc(33, 1))).toThrow('an Ed25519 key has 32 octets, and this one has 33');
});

test.each([
  ['the identity', `01${'00'.repeat(31)}`],
  ['the identity with its sign bit set', `01${'00'.repeat(30)}80`],
  ['the identity, not reduced', `ee${'ff'.repeat(30)}7f`],
  ['the point of order 2', `ec${'ff'.repeat(30)}7f`],
  ['a point of order 4', '00'.repeat(32)],
])('%s is refused as a key', (_, hex) => {
  expect(() => ed25519.readPublicKey(Buffer.from(hex, 'hex'))).toThrow('small order');
});

test('without WebCrypto too, a signature whose R is not reduced is refused, as RFC 8032 demands', async () => {
  const { raw, seed } = newKey();
  const order = curve.Point.Fn.ORDER;
  // R is the identity, so that S is the challenge times the secret scalar.
  const withR = (hex) => {
    const r = Buffer.from(hex, 'hex');
    const challenge = bytesToNumberLE(createHash('sha512').update(r).update(raw).update(OPERAND).digest());
    return Buffer.concat([r, numberToBytesLE((challenge * curve.utils.getExtendedPublicKey(seed).scalar) % order, 32)]);
  };
  const signature = withR(`ee${'ff'.repeat(30)}7f`);
  expect(curve.verify(signature, OPERAND, raw, { zip215: true })).toBe(true);
  vi.stubGlobal('crypto', {});
  expect(await ed25519.readPublicKey(raw).verify(signature, OPERAND)).toBe(false);
});
