// Node's own cryptography is the independent side.
import { constants, createHash, generateKeyPairSync, privateEncrypt, sign } from 'node:crypto';
import { expect, test } from 'vitest';
import { integer, oddNumber, pkcs1PublicKey, tlv } from '../../testing/der.ts';
import { rsa } from './rsa.ts';

const INPUT = Buffer.from('signing input');
const DIGEST = createHash('sha256').update(INPUT).digest();
const DIGEST_INFO = '3031300d060960864801650304020105000420';

function newKey(modulusLength = 1024) {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength });
  const der = (type) => publicKey.export({ type, format: 'der' });
  const modulus = BigInt(`0x${Buffer.from(publicKey.export({ format: 'jwk' }).n, 'base64url').toString('hex')}`);
  return {
    privateKey,
    der,
    modulus,
    key: rsa.readPublicKey(der('spki')),
    signature: sign('sha256', INPUT, privateKey),
  };
}

test.each([
  ['spki', 'SubjectPublicKeyInfo'],
  ['pkcs1', 'PKCS#1'],
])('verifies under a %s key, and recovers the digest', async (type, name) => {
  const { der, signature } = newKey();
  const key = rsa.readPublicKey(der(type));
  expect([await key.verify(signature, DIGEST), await key.verify(signature, Buffer.alloc(32))]).toEqual([true, false]);
  expect(key).toMatchObject({ description: `RSA, 1024 bits, ${name}`, rsa: { bits: 1024, exponent: 65537n } });
  expect(Buffer.from(key.rsa.recoverDigest(signature))).toEqual(DIGEST);
});

test('every octet of the padding counts', async () => {
  const { key, privateKey } = newKey();
  const block = Buffer.from(`0001${'ff'.repeat(74)}00${DIGEST_INFO}${DIGEST.toString('hex')}`, 'hex');
  const verifies = (padded) =>
    key.verify(privateEncrypt({ key: privateKey, padding: constants.RSA_NO_PADDING }, padded), DIGEST);
  expect(await verifies(block)).toBe(true);
  for (const at of block.keys()) {
    expect(await verifies(block.map((octet, index) => (index === at ? octet ^ 1 : octet))), `octet ${at}`).toBe(false);
  }
});

test('a signature plus the modulus is refused, although it is the same number modulo it', async () => {
  // 1028 bits leave room for the sum in a signature of 129 octets.
  const { key, modulus, signature } = newKey(1028);
  const sum = BigInt(`0x${signature.toString('hex')}`) + modulus;
  const other = Buffer.from(sum.toString(16).padStart(258, '0'), 'hex');
  expect([other.length, await key.verify(signature, DIGEST), await key.verify(other, DIGEST)]).toEqual([
    129,
    true,
    false,
  ]);
});

test('a value of another length is refused, and so is any under a key too short for the padding', async () => {
  const { key, signature } = newKey();
  expect(await key.verify(Buffer.concat([Buffer.of(0), signature]), DIGEST)).toBe(false);
  const tiny = rsa.readPublicKey(pkcs1PublicKey(oddNumber(384)));
  expect(await tiny.verify(Buffer.alloc(48, 1), DIGEST)).toBe(false);
});

test('signs as Node does, and publishes the same key', () => {
  const { privateKey, der, signature } = newKey();
  const pair = rsa.readSecretKey(privateKey.export({ type: 'pkcs1', format: 'der' }));
  expect([Buffer.from(pair.sign(DIGEST)), Buffer.from(pair.publicKey)]).toEqual([signature, der('spki')]);
});

const MODULUS = oddNumber(1024);
const NOT_A_KEY = 'it is neither a SubjectPublicKeyInfo nor a PKCS#1 RSA public key';

test.each([
  ['its modulus is even', () => pkcs1PublicKey(MODULUS + 1n)],
  ['its 16385 bits are past the limit of 16384', () => pkcs1PublicKey(oddNumber(16_385))],
  ...[1n, 65_536n, oddNumber(34)].map((exponent) => [
    'its exponent is not usable',
    () => pkcs1PublicKey(MODULUS, exponent),
  ]),
  [NOT_A_KEY, () => Buffer.from('junk')],
  [NOT_A_KEY, () => tlv(0x30, integer(MODULUS), integer(3n), integer(3n))],
  [NOT_A_KEY, () => Buffer.concat([pkcs1PublicKey(MODULUS), Buffer.of(0)])],
  [
    'it holds a key of type ed25519, not RSA',
    () => generateKeyPairSync('ed25519').publicKey.export({ type: 'spki', format: 'der' }),
  ],
])('key %# is refused: %s', (why, make) => expect(() => rsa.readPublicKey(make())).toThrow(why));

test('keys at the limits are read', () => {
  expect(rsa.readPublicKey(pkcs1PublicKey(oddNumber(16_384), 3n)).rsa).toMatchObject({ bits: 16_384, exponent: 3n });
  expect(rsa.readPublicKey(pkcs1PublicKey(MODULUS, oddNumber(33))).rsa.exponent).toBe(2n ** 32n + 1n);
});
