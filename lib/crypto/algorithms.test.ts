// Node's own cryptography is the independent side.
import { createHash, generateKeyPairSync, privateEncrypt, sign, verify } from 'node:crypto';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { check, keyFor, twoHops } from '../testing/chains.ts';
import { ALGORITHMS, prepare } from './algorithms.ts';
import { digest } from './hash.ts';
import { generateRsaSecret } from './rsa-keygen.ts';

const INPUT = Buffer.from('signing input');
const verifies = async (algorithm, key, signature, input = INPUT) =>
  (await ALGORITHMS[algorithm].load()).readPublicKey(key).verify(signature, await prepare(algorithm, input));

afterEach(() => vi.unstubAllGlobals());

describe('RSA', () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const signature = sign('sha256', INPUT, privateKey);

  test.each(['spki', 'pkcs1'])('verifies under a %s key', async (type) => {
    const key = publicKey.export({ type, format: 'der' });
    expect([
      await verifies('rsa-sha256', key, signature),
      await verifies('rsa-sha256', key, signature, Buffer.from('x')),
    ]).toEqual([true, false]);
  });

  test('refuses the right digest in the wrong padding, and a value of the wrong length', async () => {
    const bare = privateEncrypt(privateKey, createHash('sha256').update(INPUT).digest());
    expect(await verifies('rsa-sha256', spki, bare)).toBe(false);
    expect(await verifies('rsa-sha256', spki, Buffer.concat([Buffer.of(0), signature]))).toBe(false);
  });

  test('generates keys and signs as others expect', async () => {
    const pair = (await ALGORITHMS['rsa-sha256'].load()).readSecretKey(generateRsaSecret(2048));
    const key = { key: Buffer.from(pair.publicKey), format: 'der', type: 'spki' };
    expect(verify('sha256', INPUT, key, pair.sign(await prepare('rsa-sha256', INPUT)))).toBe(true);
  });
});

test('P-384 accepts each plausible encoding, and names it', async () => {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const compressed = Buffer.concat([Buffer.of(2 + (spki.at(-1) & 1)), spki.subarray(-96, -48)]);
  const keys = {
    SubjectPublicKeyInfo: spki,
    'uncompressed point': spki.subarray(-97),
    'bare X‖Y': spki.subarray(-96),
    ', compressed point': compressed,
  };
  for (const [shape, bytes] of Object.entries(keys)) {
    const key = (await ALGORITHMS['nistp384-sha384'].load()).readPublicKey(bytes);
    expect(key.description).toContain(`${shape} (encoding unconfirmed)`);
    for (const [dsaEncoding, name] of [
      ['der', 'DER'],
      ['ieee-p1363', 'r‖s'],
    ]) {
      const signature = sign('sha384', INPUT, { key: privateKey, dsaEncoding });
      expect([await key.verify(signature, INPUT), await key.verify(signature, Buffer.of(1))]).toEqual([true, false]);
      expect(key.signatureShape(signature)).toContain(name);
    }
  }
});

test.each([true, false])('Ed25519 and hashes agree with Node, WebCrypto present: %s', async (present) => {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const signature = sign(null, createHash('sha256').update(INPUT).digest(), privateKey);
  const raw = publicKey.export({ type: 'spki', format: 'der' }).subarray(-32);
  const signed = await twoHops({ keys: [[await keyFor('', 'rsa-sha256')]] });
  if (!present) vi.stubGlobal('crypto', {});
  expect([
    await verifies('ed25519-sha256', raw, signature),
    await verifies('ed25519-sha256', raw, signature, Buffer.of(1)),
  ]).toEqual([true, false]);
  const chunks = [Buffer.alloc(5000, 1), Buffer.alloc(7, 2)];
  expect(Buffer.from(await digest('sha512', chunks))).toEqual(
    createHash('sha512').update(Buffer.concat(chunks)).digest(),
  );
  expect((await check(signed)).result).toBe('pass');
});
